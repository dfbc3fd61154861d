"""Private: the plan as a mixed-integer program, written in PuLP."""

__all__: list[str] = []

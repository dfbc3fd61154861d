"""Private: views of the plan."""

__all__: list[str] = []

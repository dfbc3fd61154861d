"""Private: the evaluator, and the figures and words of a plan."""

__all__: list[str] = []

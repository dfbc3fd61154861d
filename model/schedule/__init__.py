"""Private: the coil schedule's jobs, its evaluator, and its figures and words."""

__all__: list[str] = []

"""Private: the plant as a drawing, and its editor."""

__all__: list[str] = []

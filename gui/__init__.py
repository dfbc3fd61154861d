"""Private: the window."""

__all__: list[str] = []

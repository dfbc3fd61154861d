"""Private: the hot loops of the search for a schedule."""

__all__: list[str] = []

"""Private: the search for a coil schedule."""

__all__: list[str] = []

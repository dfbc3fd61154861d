"""Private: a reader for each file format."""

__all__: list[str] = []

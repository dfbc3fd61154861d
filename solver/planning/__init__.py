"""Private: why late, what would help, quotes and the export."""

__all__: list[str] = []

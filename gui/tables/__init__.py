"""Private: the table editors."""

__all__: list[str] = []

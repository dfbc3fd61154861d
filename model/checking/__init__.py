"""Private: validation."""

__all__: list[str] = []

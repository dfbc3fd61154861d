"""Private: the result sheets of an export."""

__all__: list[str] = []

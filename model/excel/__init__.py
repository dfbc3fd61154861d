"""Private: the workbook's schema, and reading and writing it."""

__all__: list[str] = []

"""Private: finding a table in a sheet, and reading its cells."""

__all__: list[str] = []

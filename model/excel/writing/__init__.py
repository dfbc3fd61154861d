"""Private: saving a project as a workbook."""

__all__: list[str] = []

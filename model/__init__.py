"""The plant, its orders and plans, with their rules and costs. See docs/python.md; all else here is private."""

from ._public import BadInput, Workbook, open_workbook

__all__ = ["BadInput", "Workbook", "open_workbook"]

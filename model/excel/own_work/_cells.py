"""Cells as Coilplan writes them: text stays text, and a number keeps every digit."""

import datetime as dt
import math
import re
from typing import Any

from openpyxl.cell import WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill

from ...base._language import text_width
from ...project._dates import EARLIEST
from ...project._project import Cell
from ..formats._marks import Note

DATE_FORMAT = "yyyy-mm-dd"

_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_HEADER_FONT = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
_HEADER_FILL = PatternFill("solid", fgColor="1F3A5F")
_HEADER_PLACE = Alignment(vertical="center")


def cell_for(sheet: Any, value: Cell) -> Any:
    """A cell for `sheet.append`, in an ordinary or a write-only workbook."""
    if isinstance(value, float) and not math.isfinite(value):
        value = str(value)
    elif isinstance(value, dt.date) and value.year < max(1900, sheet.parent.epoch.year):
        value = value.isoformat()  # it lies before a spreadsheet's first day
    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, escaped(value) or None)
        if value.startswith(("=", "+", "-", "@", "#")):
            cell.data_type, cell.quotePrefix = "s", True
    elif isinstance(value, float) and float(f"{value:.16g}") != value:  # openpyxl would drop the 17th digit
        cell = WriteOnlyCell(sheet, repr(float(value)))
        cell.data_type = "n"
    else:
        cell = WriteOnlyCell(sheet)
        cell.value = value.replace(tzinfo=None) if isinstance(value, dt.datetime) else value
    return cell


def is_simple(value: Cell) -> bool:
    """Whether openpyxl writes the bare value as `cell_for` would, which it does several times faster."""
    if isinstance(value, str):
        return value[:1].isalpha() and value.isprintable() and "_x" not in value
    if isinstance(value, float):
        return math.isfinite(value) and float(f"{value:.16g}") == value
    return value is None or type(value) is int or (type(value) is dt.date and value >= EARLIEST)


def header_cell(sheet: Any, text: Cell) -> Any:
    cell = cell_for(sheet, text)
    cell.font, cell.fill, cell.alignment = _HEADER_FONT, _HEADER_FILL, _HEADER_PLACE
    return cell


def note_of(text: str, author: str = "Coilplan") -> Comment:
    lines = sum(text_width(line) // 42 + 1 for line in text.splitlines())
    return Comment(_NOT_XML.sub(" ", text), author, height=24 + 20 * lines, width=330)


def restored_note(note: Note) -> Comment:
    comment = note_of(note.text, note.author)
    if note.size:
        comment.width, comment.height = note.size
    return comment


def escaped(text: str) -> str:
    """Characters that XML cannot hold, in the form that spreadsheets turn back into them."""
    return _NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text)

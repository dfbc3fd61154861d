"""Keeping a planner's formulas alive when their rows move, their sheets are renamed and the file is written anew."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Collection, Mapping
from xml.sax.saxutils import escape

from openpyxl.utils import quote_sheetname
from openpyxl.utils.datetime import to_excel

from coilplan.model._project import Cell
from coilplan.model.excel._cells import escaped
from coilplan.model.excel._numbers import number_text
from coilplan.model.excel._values import UNCALCULATED, as_error

# A text in quotation marks, a reference into a named sheet, or a reference whose row is not fixed with $.
_PART = re.compile(
    r""""(?:[^"]|"")*"|(?P<sheet>'(?:[^']|'')+'|[\w.\[\]]+)!(?P<range>[$\w:]*)"""
    r"""|(?<![\w.$])(?P<column>\$?[A-Z]{1,3})(?P<row>\d+)(?![\w(!])"""
)
_BARE_FORMULA = re.compile(r'<c r="([A-Z]+\d+)"( s="\d+")?>(<f[ >][^<]*</f>)<v(?: ?/>|></v>)')


def sheets_in(formula: str) -> set[str]:
    """The names of the sheets that a formula refers to, in lower case."""
    return {_sheet_name(part) for part in _PART.finditer(formula) if part["sheet"]}


def renamed(formula: str, names: Mapping[str, str]) -> str:
    """`names` gives the new name for each old one in lower case."""

    def rename(part: re.Match[str]) -> str:
        new = names.get(_sheet_name(part)) if part["sheet"] else None
        return f"{quote_sheetname(new)}!{part['range']}" if new else part[0]

    return _PART.sub(rename, formula) if names else formula


def moved(formula: str, rows: int) -> str:
    """The formula for a row that lies this much further down, as a sort in a spreadsheet would leave it."""

    def move(part: re.Match[str]) -> str:
        if not part["row"]:
            return part[0]
        return f"{part['column']}{int(part['row']) + rows}" if int(part["row"]) + rows > 0 else "#REF!"

    return _PART.sub(move, formula) if rows else formula


def tables_in(formula: str) -> set[str]:
    """The Excel tables that a formula refers to, as in Table1[Tonnes]. Excel rejects a file that lacks one of them."""
    return (
        set(re.findall(r"([^\W\d][\w.]*)\[", re.sub(r"\"[^\"]*\"|'[^']*'", "", formula))) if "[" in formula else set()
    )


def refers_to(formulas: Collection[str], sheet: str) -> bool:
    return any(sheet.casefold() in sheets_in(formula) for formula in formulas if "!" in formula)


def with_results(saved: io.BytesIO, results: Mapping[str, Mapping[str, Cell]], epoch: dt.datetime) -> bytes:
    """A saved workbook with the last known value beside each formula, by part and address.

    openpyxl writes none, and a formula without one is blank to every reader but a spreadsheet.
    """
    stream = io.BytesIO()
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            part = old.read(name)
            new.writestr(name, _completed(part.decode(), results[name], epoch) if name in results else part)
    return stream.getvalue()


def _completed(xml: str, results: Mapping[str, Cell], epoch: dt.datetime) -> str:
    def complete(cell: re.Match[str]) -> str:
        value = results.get(cell[1], UNCALCULATED)
        if value == UNCALCULATED:
            return cell[0]
        if isinstance(value, bool):
            kind, text = "b", str(int(value))
        elif value is None or isinstance(value, str):
            kind, text = "e" if value and as_error(value) == value else "str", escape(escaped(value or ""))
        else:
            kind, text = "n", number_text(value if isinstance(value, int | float) else to_excel(value, epoch))
        return f'<c r="{cell[1]}"{cell[2] or ""} t="{kind}">{cell[3]}<v>{text}</v>'

    return _BARE_FORMULA.sub(complete, xml)


def _sheet_name(part: re.Match[str]) -> str:
    name = part["sheet"]
    return (name[1:-1].replace("''", "'") if name.startswith("'") else name).casefold()

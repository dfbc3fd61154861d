"""The planner's own sheets: taken out of an opened workbook, and put back into a saved one."""

import io
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.packaging.relationship import get_rels_path

from coilplan.model._issue import column_letter
from coilplan.model._language import tr
from coilplan.model._project import Carried, Cell
from coilplan.model.excel._cells import cell_for
from coilplan.model.excel._formulas import renamed, tables_in
from coilplan.model.excel._grid import Progress
from coilplan.model.excel._keep import formulas_lost
from coilplan.model.excel._schema import RECORD_SHEET, TABLES
from coilplan.model.excel._source import Source
from coilplan.model.excel._values import plain
from coilplan.model.excel.formats._package import EMPTY_SHEET
from coilplan.model.excel.formats._xlsx import Xlsx

_RESERVED = {name.casefold() for table in TABLES for name in (table.sheet, table.chinese, RECORD_SHEET)}
_NO_LINKS = b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
_OBJECTS = {"pivotTable", "oleObject", "package", "control", "ctrlProp", "slicer", "threadedComment", "image"}
_EXTENSIONS = re.compile(rb"<\w+:(sparklineGroup|dataValidation|conditionalFormatting)[ >]")
_FILLED = re.compile(rb"<(?:\w+:)?(?:v>[^<]|is>)")


@dataclass
class OwnSheets:
    book: bytes | None = None
    results: dict[str, dict[str, Cell]] = field(default_factory=dict)
    formulas: list[str] = field(default_factory=list)
    lost: list[str] = field(default_factory=list)


def take_own_sheets(
    source: Source, tables: Collection[str], results: Mapping[str, int], progress: Progress
) -> OwnSheets:
    """`tables` are the sheets that were read into the project; `results` those of an export, with their cells."""
    own, names = OwnSheets(), [name for name in source.names if name not in tables and name not in results]
    sheets = [source.sheet(name, lambda done: progress(0)) for name in names]
    names = [sheet.name for sheet in sheets if sheet.rows or not re.fullmatch(r"(Sheet|Tabelle|工作表)\d*", sheet.name)]
    titles = {name: free_title(name, source.names) for name in names}
    book: Any = None
    if isinstance(source.content, Xlsx):
        own.lost += _beyond_cells(source.content, names, results)
        try:
            book = _load_only(source.content, names)
        except Exception:  # openpyxl meets an unusual part with any error
            own.lost += [tr("The formulas and formats on “{sheet}”. Its values are kept.", sheet=n) for n in names]
    book = book or _values_only(source, names)
    own_tables = {name for sheet in book.worksheets for name in sheet.tables}
    for sheet in sheets:
        if sheet.name in titles:
            if orphans := [place for place, formula in sheet.formulas.items() if tables_in(formula) - own_tables]:
                own.lost.append(formulas_lost(sheet.name, orphans))
            for row, column in orphans:
                book[sheet.name].cell(row + 1, column + 1).value = plain(sheet.at(row, column))
            book[sheet.name].title = titles[sheet.name]
            own.formulas += sheet.formulas.values()
            values = {f"{column_letter(c)}{r + 1}": sheet.at(r, c) for r, c in sheet.formulas}
            own.results[titles[sheet.name]] = values
    own.formulas += [name.value for name in book.defined_names.values()]
    if names or book.defined_names or book._external_links:
        _rename_references(book, {old.casefold(): new for old, new in titles.items() if old != new})
        book.create_sheet(RECORD_SHEET)  # a workbook cannot be saved without a visible sheet
        book.active = len(book.sheetnames) - 1
        book.save(stream := io.BytesIO())
        own.book = stream.getvalue()
    return own


def start_book(carried: Carried, new_names: Mapping[str, str]) -> Any:
    """A workbook that holds the planner's own sheets and no others; write-only, and so quicker, if there are none."""
    if carried.book is None:
        return Workbook(write_only=True)
    book: Any = load_workbook(io.BytesIO(carried.book))
    del book[RECORD_SHEET]
    book.template = False
    for sheet in book.worksheets:
        sheet.sheet_view.tabSelected = False  # Excel would type into all selected sheets at once
    _rename_references(book, new_names)
    return book


def filled_cells(chunks: Iterable[bytes]) -> int:
    """In the XML of a sheet."""
    count, tail = 0, b""
    for chunk in chunks:
        head, end, tail = (tail + chunk).rpartition(b"c>")
        count += len(_FILLED.findall(head + end))
    return count


def _beyond_cells(content: Xlsx, own: list[str], results: Mapping[str, int]) -> list[str]:
    package, lost = content.package, []
    parts = [name.lower() for name in package.namelist()]
    if any("vbaproject" in name for name in parts):
        lost.append(tr("The macros."))
    if any(re.search(r"connections\.xml|richdata/|cellimages\.xml|xl/model/", name) for name in parts):
        lost.append(tr("The data connections, and pictures inside cells."))
    for name, part in content.parts.items():
        related = package.related(part) if package.has(part) else {}
        if name in results:
            if "comments" in related or filled_cells(package.chunks(part)) > results[name]:
                message = tr(
                    "What was added to “{sheet}”. Each export writes that sheet anew: rename it to keep it.", sheet=name
                )
                lost.append(message)
            continue
        drawing = related.get("drawing", "")
        is_drawn = package.has(drawing) and re.search(rb"Anchor[ >]", package.read(drawing))
        if is_drawn or related.keys() & _OBJECTS:
            lost.append(tr("The charts, pictures, shapes, pivot tables or discussions on “{sheet}”.", sheet=name))
        if name in own and any(_EXTENSIONS.search(chunk) for chunk in package.chunks(part)):
            lost.append(tr("The sparklines, newer conditional formats or drop-downs on “{sheet}”.", sheet=name))
    return lost


def _load_only(content: Xlsx, names: list[str]) -> Any:
    """The workbook with these sheets alone. The others are passed over as empty, because they may be large."""
    package = content.package
    for name, part in content.parts.items():
        if name not in names and name in content.names:
            package.stand_ins |= {part: EMPTY_SHEET, get_rels_path(part): _NO_LINKS}
    reader = package.reader()
    try:
        reader.read()
    finally:
        package.stand_ins.clear()
    for name in set(reader.wb.sheetnames) - set(names):
        del reader.wb[name]
    for sheet in reader.wb.worksheets:
        sheet._pivots = []  # openpyxl can damage one, and the planner is told that they are not kept
    return reader.wb


def _values_only(source: Source, names: list[str]) -> Any:
    book: Any = Workbook()
    book.remove(book.active)
    for name in names:
        sheet = book.create_sheet(name)
        for cells in source.sheet(name).rows:
            sheet.append([None if cell is None else cell_for(sheet, plain(cell)) for cell in cells])
    return book


def free_title(name: str, taken: Collection[str]) -> str:
    """The sheet's name, unless a table needs it."""
    if name.casefold() not in _RESERVED:
        return name
    return next(title for count in range(2, len(taken) + 3) if (title := f"{name} ({count})") not in taken)


def _rename_references(book: Any, names: Mapping[str, str]) -> None:
    if not names:
        return
    for holder in (book, *book.worksheets):
        for name in holder.defined_names.values():
            name.value = renamed(name.value, names)
    for sheet in book.worksheets:
        for cell in sheet._cells.values():
            if cell.data_type == "f" and isinstance(cell.value, str):
                cell.value = renamed(cell.value, names)
            elif cell.data_type == "f" and getattr(cell.value, "text", None):
                cell.value.text = renamed(cell.value.text, names)
        for rule in sheet.data_validations.dataValidation:
            rule.formula1 = rule.formula1 and renamed(rule.formula1, names)

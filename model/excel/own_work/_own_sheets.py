"""The planner's own sheets: taken out of an opened workbook, and put back into a saved one."""

import io
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import chain, pairwise
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.descriptors.serialisable import Serialisable
from openpyxl.packaging.relationship import get_rels_path

from ...base._issue import column_letter
from ...base._language import tr
from ...project._project import Carried, Cell
from ...project._schema import RECORD_SHEET, TABLES
from ...project._values import plain
from ..formats._grid import Place, Progress, Sheet
from ..formats._package import EMPTY_SHEET, NO_LINKS
from ..formats._source import Source
from ..formats._xlsx import Xlsx
from ._cells import cell_for, restored_note
from ._finish import Touches
from ._formulas import Renaming, formulas_of_rules, refers_to, tables_in
from ._keep import Keeper, more_lost, open_ranges_lost
from ._kept import Kept, kept_in
from ._whole_book import take_whole

_RESERVED = {name.casefold() for table in TABLES for name in (table.sheet, table.chinese, RECORD_SHEET)}
_OBJECTS = {"pivotTable", "oleObject", "package", "control", "ctrlProp", "slicer", "threadedComment", "image"}
_EXTENSIONS = re.compile(rb"<\w+:(sparklineGroup|conditionalFormatting)[ >]")
_LONGEST_TAG = 500  # bytes
_SET_UP = re.compile(rb'<sheetProtection [^>]*sheet="(?:1|true)"|<col [^>]*hidden="(?:1|true)"')
_UNUSED = re.compile(r"(Sheet|Tabelle|工作表)\d*")
_FILLED = re.compile(rb"<(?:\w+:)?(?:v>[^<]|is>)")


@dataclass
class OwnSheets:
    book: bytes | None = None
    results: dict[str, dict[str, Cell]] = field(default_factory=dict)
    formulas: list[str] = field(default_factory=list)
    lost: list[str] = field(default_factory=list)
    kept: Kept = field(default_factory=Kept)


def take_own_sheets(
    source: Source, tables: Collection[str], results: Mapping[str, int], keeper: Keeper, progress: Progress
) -> OwnSheets:
    """`tables` are the sheets that were read into the project; `results` those of an export, with their cells."""
    own, names = OwnSheets(), [name for name in source.names if name not in tables and name not in results]
    sheets = [source.sheet(name, lambda done: progress(0)) for name in names]
    own.formulas = [formula for sheet in sheets for formula in _formulas_on(sheet)]
    formulas = keeper.formulas + own.formulas
    sheets = [one for one in sheets if one.rows or not _UNUSED.fullmatch(one.name) or refers_to(formulas, one.name)]
    names, kept = [sheet.name for sheet in sheets], own.kept
    kept.setups, kept.titles = keeper.setups, {name: free_title(name, source.names) for name in names}
    book: Any = None
    if isinstance(source.content, Xlsx):
        own.lost += _beyond_cells(source.content, names, results)
        take_whole(source.content, kept, [*tables, *names])
        own.formulas += [name.value for scope in kept.names.values() for name in scope]
        try:
            book = _load_only(source.content, names) if names else None
        except Exception:  # openpyxl meets an unusual part with any error
            own.lost += [tr("The formulas and formats on “{sheet}”. Its values are kept.", sheet=n) for n in names]
    book = book or _values_only(source, names)
    for sheet in sheets:
        _take_marks(own, sheet, book[sheet.name])
    kept.tables |= {setup.excel_table.name.casefold() for setup in kept.setups.values() if setup.excel_table}
    own.lost += _tables_lost(keeper.excel_tables, kept)
    own.lost += _addresses_lost(sheets, keeper.renamed)
    if names:
        book.create_sheet(RECORD_SHEET)  # a workbook cannot be saved without a visible sheet
        book.active = len(book.sheetnames) - 1
        book.save(stream := io.BytesIO())
        own.book = stream.getvalue()
    return own


def start_book(carried: Carried, renaming: Renaming) -> tuple[Any, dict[str, Touches]]:
    """A workbook that holds the planner's own sheets and no others, and what is still to be done on them.

    It is write-only, and so quicker, if there are none.
    """
    if carried.book is None:
        return Workbook(write_only=True), {}
    book: Any = load_workbook(io.BytesIO(carried.book))
    del book[RECORD_SHEET]
    book.template = False
    kept, touches = kept_in(carried), {}
    for sheet in book.worksheets:
        name, notes = sheet.title, kept.notes[sheet.title]
        sheet.title = kept.titles[name]
        sheet.sheet_view.tabSelected = False  # Excel would type into all selected sheets at once
        for address, note in notes.items():
            if sheet[address].comment:
                sheet[address].comment = restored_note(note)
        _follow_cells(sheet, renaming, kept.tables, carried.results[name])
        _follow_rest(sheet, renaming)
        note_runs = {address: note.runs for address, note in notes.items() if note.runs}
        touches[sheet.title] = Touches(dict(carried.results[name]), kept.dynamic[name], kept.runs[name], note_runs)
    return book, touches


def filled_cells(chunks: Iterable[bytes]) -> int:
    """In the XML of a sheet."""
    count, tail = 0, b""
    for chunk in chunks:
        head, end, tail = (tail + chunk).rpartition(b"c>")
        count += len(_FILLED.findall(head + end))
    return count


def _formulas_on(sheet: Sheet) -> list[str]:
    """Everything on a sheet that can refer to another."""
    setup = sheet.setup
    rules = formulas_of_rules(setup.conditions, [*setup.validations, *setup.newer_validations])
    return [*sheet.formulas.values(), *rules]


def _take_marks(own: OwnSheets, sheet: Sheet, loaded: Any) -> None:
    """Note what openpyxl would drop, and cut the loaded sheet's ties to parts that it does drop."""
    kept, name = own.kept, sheet.name
    own.results[name] = {_address(place): sheet.at(*place) for place in sheet.formulas}
    kept.notes[name] = {_address(place): note for place, note in sheet.notes.items()}
    kept.runs[name] = {_address(place): runs for place, runs in sheet.runs.items()}
    kept.dynamic[name] = {_address(place) for place, array in sheet.arrays.items() if array.is_dynamic}
    own.lost += open_ranges_lost(sheet)
    for rule in sheet.setup.newer_validations:
        loaded.data_validations.append(rule)
    loaded.page_setup.id = None  # one printer's settings
    for table in loaded.tables.values():
        kept.tables.add(table.displayName.casefold())
        table.tableType = table.connectionId = None  # the query that filled it
        for column in table.tableColumns:
            column.queryTableFieldId = column.uniqueName = column.xmlColumnPr = None


def _tables_lost(tables: Mapping[str, str], kept: Kept) -> list[str]:
    return [
        tr("The Excel table “{table}” on “{sheet}”. Formulas that refer to it become values.", table=name, sheet=sheet)
        for name, sheet in tables.items()
        if name.casefold() not in kept.tables
    ]


def _addresses_lost(sheets: Iterable[Sheet], renamed: Collection[str]) -> list[str]:
    """A sheet's name that INDIRECT takes from a cell cannot be told from any other text, and so it is not changed."""
    lost = []
    for sheet in sheets:
        if any("INDIRECT(" in formula.upper() for formula in sheet.formulas.values()):
            texts = (cell for cells in sheet.rows for cell in cells if isinstance(cell, str))
            named = {text.partition("!")[0].strip("'").casefold() for text in texts}
            lost += [
                tr(
                    "What INDIRECT on “{sheet}” finds by a cell with the name “{name}”. A save renames that sheet.",
                    sheet=sheet.name,
                    name=name,
                )
                for name in renamed
                if name.casefold() in named
            ]
    return lost


def _beyond_cells(content: Xlsx, own: list[str], results: Mapping[str, int]) -> list[str]:
    package, lost = content.package, []
    parts = [name.lower() for name in package.namelist()]
    if any("vbaproject" in name for name in parts):
        lost.append(tr("The macros."))
    if any(re.search(r"connections\.xml|richdata/|cellimages\.xml|xl/model/", name) for name in parts):
        lost.append(tr("The data connections, and pictures inside cells."))
    if re.search(
        rb"<(?:\w+:)?fileSharing [^>]*(?:Password|hashValue)=", package.read(content.parser.workbook_part_name)
    ):
        lost.append(tr("The password to modify the file."))
    for name, part in content.parts.items():
        related = package.related(part) if package.has(part) else {}
        if name in results:
            has_more_cells = filled_cells(package.chunks(part)) > results[name]
            if has_more_cells or related.keys() & {"comments", "table"} or _has(content, part, _SET_UP):
                message = tr(
                    "What was added to “{sheet}”. Each export writes that sheet anew: rename it to keep it.", sheet=name
                )
                lost.append(message)
            continue
        drawing = related.get("drawing", "")
        is_drawn = package.has(drawing) and re.search(rb"Anchor[ >]", package.read(drawing))
        if is_drawn or related.keys() & _OBJECTS:
            lost.append(tr("The charts, pictures, shapes, pivot tables or discussions on “{sheet}”.", sheet=name))
        if name in own and _has(content, part, _EXTENSIONS):
            lost.append(more_lost(name))
    return lost


def _has(content: Xlsx, part: str, pattern: re.Pattern[bytes]) -> bool:
    chunks = chain([b""], content.package.chunks(part, squeezed=False))
    return any(pattern.search(before[-_LONGEST_TAG:] + chunk) for before, chunk in pairwise(chunks))


def _load_only(content: Xlsx, names: list[str]) -> Any:
    """The workbook with these sheets alone. The others are passed over as empty, because they may be large."""
    package = content.package
    for name, part in content.parts.items():
        if name not in names and name in content.names:
            package.stand_ins |= {part: EMPTY_SHEET, get_rels_path(part): NO_LINKS}
    reader = package.reader(keep_links=False)
    try:
        reader.read()
    finally:
        package.stand_ins.clear()
    for name in set(reader.wb.sheetnames) - set(names):
        del reader.wb[name]
    for sheet in reader.wb.worksheets:
        sheet._pivots = []  # openpyxl can damage one, and the planner is told that they are not kept
    for holder in (reader.wb, *reader.wb.worksheets):
        holder.defined_names.clear()  # they are kept with those of Coilplan's sheets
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


def _follow_cells(sheet: Any, renaming: Renaming, tables: set[str], results: Mapping[str, Cell]) -> None:
    """`tables` are the Excel tables that are kept."""
    for cell in sheet._cells.values():
        if cell.hyperlink:
            renaming.link(cell.hyperlink)
        formula = getattr(cell.value, "text", cell.value)
        if cell.data_type != "f" or not isinstance(formula, str):
            continue
        if tables_in(formula) - tables:
            result = cell_for(sheet, plain(results.get(cell.coordinate)))
            cell.value, cell.data_type = result.value, result.data_type
        elif isinstance(cell.value, str):
            cell.value = renaming.formula(formula)
        else:
            cell.value.text = renaming.formula(formula)


def _follow_rest(sheet: Any, renaming: Renaming) -> None:
    for rule in sheet.data_validations.dataValidation:
        renaming.validation(rule)
    for condition in sheet.conditional_formatting:
        for rule in condition.rules:
            renaming.condition(rule)
    for column in (column for table in sheet.tables.values() for column in table.tableColumns):
        for formula in filter(None, (column.calculatedColumnFormula, column.totalsRowFormula)):
            formula.text = renaming.optional(formula.text)
    parts, seen = list(sheet._charts), set()
    while parts:  # in a chart, the references are called `f` at any depth
        part = parts.pop()
        if isinstance(part, list | tuple):
            parts += part
        elif isinstance(part, Serialisable) and id(part) not in seen:
            seen.add(id(part))
            parts += vars(part).values()
            if isinstance(reference := vars(part).get("f"), str):
                vars(part)["f"] = renaming.formula(reference)


def _address(place: Place) -> str:
    return f"{column_letter(place[1])}{place[0] + 1}"

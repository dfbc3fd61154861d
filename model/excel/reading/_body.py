"""The rows below a header that are data, as against totals, repeated headers and notes at the foot."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...base._language import mark
from ...project._columns import Column, Kind, Table
from ...project._headers import key_of
from ...project._numbers import number_readings, split_unit
from ...project._project import Cell
from ...project._values import is_blank, trimmed
from ..formats._grid import Sheet

_TOTAL = re.compile(
    r"^\*+$|\b(sub-?|grand ?)?totals?\b|^(sum|summe|gesamt(summe|ergebnis)?|zwischensumme|overall result|σ)\b"
    r"|[合总總小共累]\s*[计計]|汇\s*总|总\s*和",
    re.IGNORECASE,
)
_NOTE = re.compile(
    r"[:：，。]|^#|^\*|^[-=]{2}|\S+ \S+ \S+|^page \d|^\(?\d+ (rows|records|orders)|^共|^第|^注|^制表", re.I
)

_TOTAL_ROW = mark("Row {row} was left out, because it is a total.")
_HEADER_ROW = mark("Row {row} was left out, because it repeats the title or the header.")
_NOTE_ROW = mark("Row {row} was left out, because it holds a remark and no data.")


@dataclass(frozen=True)
class Body:
    rows: dict[int, Sequence[Cell]]  # by their place in the sheet, with merged cells filled in
    left_out: dict[int, str]  # the reason, as a marked text with a place for the row
    groups: dict[int, list[str]] = field(default_factory=dict)  # row -> the headings above it, in a grouped list


def body_of(sheet: Sheet, first: int, table: Table, columns: dict[str, int], is_ours: bool) -> Body:
    """A row that might be data stays in, so that validation names what it lacks."""
    mapped = {columns[column.field]: column for column in table.columns if column.field in columns}
    required = [place for place, column in mapped.items() if column.required or _is_usual(column, table)]
    sums = {place: _Sum() for place, column in mapped.items() if column.kind is Kind.NUMBER}
    above = [] if is_ours else [cells for cells in sheet.rows[:first] if cells]
    ends, heads = {cells[-1] for cells in above}, set(map(_outline, above))

    def adds_up(index: int) -> bool:
        """In a book of our own, only a formula can be a sum that the planner added."""
        places = (place for place in sums if not is_ours or (index, place) in sheet.formulas)
        return any(sums[place].match(sheet.at(index, place)) for place in places)

    def reason(index: int, cells: Sequence[Cell]) -> str | None:
        if cells[-1] in ends and _outline(cells) in heads:
            return _HEADER_ROW
        filled = {place: cell for place in required if not _is_nothing(cell := sheet.at(index, place))}
        if len(filled) == len(required):
            name = filled[required[0]] if required else None
            return _TOTAL_ROW if isinstance(name, str) and _TOTAL.search(name) and adds_up(index) else None
        names = {trimmed(cell) for place, cell in filled.items() if place not in sums}
        is_candidate = not is_ours or any(isinstance(cell, float) for cell in cells)  # else a name, half entered
        if (is_candidate and _is_total(cells, names)) or (not names and adds_up(index)):
            return _TOTAL_ROW
        return _NOTE_ROW if not is_ours and _is_note(cells, list(map(trimmed, filled.values()))) else None

    body = Body({}, {})
    for index, cells in enumerate(sheet.rows):
        if cells and index >= first:
            if why := reason(index, cells):
                body.left_out[index] = why
            else:
                body.rows[index] = cells
            for place, running in sums.items():
                if not why:
                    running.add(sheet.at(index, place))
                elif why == _TOTAL_ROW:
                    running.restart()
    _fill_merged(sheet, body.rows, columns.get("tonnes"))
    return body


def _is_usual(column: Column, table: Table) -> bool:
    """Whether an optional column tells a row of data from a total as well as a required one does."""
    return (table.key, column.field) in (("orders", "product"), ("stock", "order"))


def _outline(cells: Sequence[Cell]) -> tuple[str, ...]:
    return tuple(map(trimmed, cells))


def _is_nothing(cell: Cell) -> bool:
    """Blank, or a mere dash or rule."""
    return is_blank(cell) or (isinstance(cell, str) and not cell.strip(" -–—_=/`$€£¥"))


def _is_total(cells: Sequence[Cell], names: set[str]) -> bool:
    """A row that lacks something, and has a word such as "Total" at its head, in a name's place or with no name."""
    texts = [trimmed(cell) for cell in cells if isinstance(cell, str) and not is_blank(cell)]
    labels = {text for text in texts if _TOTAL.search(text)}
    if not labels or len(names - labels) > 1:
        return False
    if any(key_of(label) in ("total", "subtotal", "grandtotal", "合计", "总计", "小计") for label in labels):
        return names <= labels or bool(names & labels) or texts[0] in labels
    return names <= labels and any(map(readings_of, cells))


def _is_note(cells: Sequence[Cell], required: list[str]) -> bool:
    """Nothing but words, and those that stand in required columns read as a sentence or a caption."""
    only_words = all(isinstance(cell, str) for cell in cells if not is_blank(cell))
    return only_words and all(_NOTE.search(text) for text in required)


class _Sum:
    """The running sum of a column, since the first row and since the last total, by each decimal mark."""

    def __init__(self) -> None:
        self._all, self._part = dict.fromkeys(".,", 0.0), dict.fromkeys(".,", 0.0)
        self._rows = 0

    def add(self, cell: Cell) -> None:
        self._rows += 1
        for decimal, number in readings_of(cell).items():
            self._all[decimal] += number
            self._part[decimal] += number

    def restart(self) -> None:
        self._part = dict.fromkeys(".,", 0.0)

    def match(self, cell: Cell) -> bool:
        pairs = ((number, sums[key]) for key, number in readings_of(cell).items() for sums in (self._all, self._part))
        return self._rows > 1 and any(number and math.isclose(number, total, abs_tol=0.006) for number, total in pairs)


def readings_of(cell: Cell) -> dict[str, float]:
    if isinstance(cell, str):
        return number_readings(split_unit(cell)[0])
    return dict.fromkeys(".,", cell) if isinstance(cell, int | float) else {}


def _fill_merged(sheet: Sheet, rows: dict[int, Sequence[Cell]], weight: int | None) -> None:
    """A cell that is merged downwards holds for each of its rows; but a weight would then count twice."""
    for (top, column), (bottom, _) in sheet.merged:
        if top in rows and column != weight and (value := sheet.at(top, column)) is not None:
            for index in range(top + 1, min(bottom + 1, len(sheet.rows))):
                if index in rows:
                    cells = [*rows[index], *[None] * (column + 1 - len(rows[index]))]
                    rows[index] = [*cells[:column], value, *cells[column + 1 :]]

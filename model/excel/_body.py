"""The rows below a header that are data, as against totals, repeated headers and notes at the foot."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from coilplan.model._language import mark
from coilplan.model._project import Cell
from coilplan.model.excel._columns import Kind, Table
from coilplan.model.excel._grid import Sheet
from coilplan.model.excel._headers import key_of
from coilplan.model.excel._numbers import number_readings, split_unit
from coilplan.model.excel._values import is_blank, trimmed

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


def body_of(sheet: Sheet, first: int, table: Table, columns: dict[str, int], is_ours: bool) -> Body:
    """A row that might be data stays in, so that validation names what it lacks."""
    rows = {index: cells for index, cells in enumerate(sheet.rows) if cells and index >= first}
    required = [
        (column, columns[column.field]) for column in table.columns if column.required and column.field in columns
    ]
    weight = columns.get("tonnes")
    left_out: dict[int, str] = {}
    sums = _Sums()
    above = [] if is_ours else [cells for cells in sheet.rows[:first] if cells]
    ends, heads = {cells[-1] for cells in above}, set(map(_outline, above))
    for index, cells in rows.items():
        filled = [(column, place) for column, place in required if not _is_nothing(sheet.at(index, place))]
        tonnes = None if weight is None else sheet.at(index, weight)
        if cells[-1] in ends and _outline(cells) in heads:
            left_out[index] = _HEADER_ROW
            continue
        if len(filled) == len(required):
            sums.add(tonnes)
            continue
        texts = [trimmed(cell) for cell in cells if isinstance(cell, str)]
        others = [trimmed(sheet.at(index, place)) for column, place in filled if column.kind is not Kind.NUMBER]
        if _is_total(texts, others, tonnes) or (
            not others and sums.match(tonnes) and (not is_ours or (index, weight) in sheet.formulas)
        ):
            left_out[index] = _TOTAL_ROW
            sums.restart()
        elif not is_ours and _is_note(cells, [trimmed(sheet.at(index, place)) for _, place in filled]):
            left_out[index] = _NOTE_ROW
        else:
            sums.add(tonnes)
    data = {index: cells for index, cells in rows.items() if index not in left_out}
    _fill_merged(sheet, data, weight)
    return Body(data, left_out)


def _outline(cells: Sequence[Cell]) -> tuple[str, ...]:
    return tuple(map(trimmed, cells))


def _is_nothing(cell: Cell) -> bool:
    """Blank, or a mere dash or rule."""
    return is_blank(cell) or (isinstance(cell, str) and not cell.strip(" -–—_=/`"))


def _is_total(texts: list[str], others: list[str], tonnes: Cell) -> bool:
    """A row that lacks something, and has a word such as "Total" where a name belongs, or with no name beside it."""
    labels = [text for text in texts if _TOTAL.search(text)]
    if not labels or len(set(others) - set(labels)) > 1:
        return False
    if any(key_of(label) in ("total", "subtotal", "grandtotal", "合计", "总计", "小计") for label in labels):
        return set(others) <= set(labels) or bool(set(others) & set(labels)) or labels[0] == texts[0]
    return set(others) <= set(labels) and not is_blank(tonnes)


def _is_note(cells: Sequence[Cell], required: list[str]) -> bool:
    """Nothing but words, and those that stand in required columns read as a sentence or a caption."""
    only_words = all(isinstance(cell, str) for cell in cells if not is_blank(cell))
    return only_words and all(_NOTE.search(text) for text in required)


class _Sums:
    """The running sums of the weights, since the first row and since the last total, by each decimal mark."""

    def __init__(self) -> None:
        self._all, self._part = dict.fromkeys(".,", 0.0), dict.fromkeys(".,", 0.0)
        self._rows = 0

    def add(self, cell: Cell) -> None:
        self._rows += 1
        for decimal, number in _readings(cell).items():
            self._all[decimal] += number
            self._part[decimal] += number

    def restart(self) -> None:
        self._part = dict.fromkeys(".,", 0.0)

    def match(self, cell: Cell) -> bool:
        pairs = ((number, sums[key]) for key, number in _readings(cell).items() for sums in (self._all, self._part))
        return self._rows > 1 and any(math.isclose(*pair, abs_tol=0.006) for pair in pairs)


def _readings(cell: Cell) -> dict[str, float]:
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

"""The rows of an exported list without its guard characters and group headings, and with each line's order."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise, takewhile

from ...base._language import mark
from ...project._columns import Table
from ...project._project import Cell
from ...project._values import is_blank, trimmed
from ._body import Body, readings_of
from ._items import fill_heads, shape_of
from ._list_headers import is_of_pivot

_GUARDS = "`'‘’´＇｀=\u200c\u200d"
_GUARDED = re.compile(
    r"=\"([^\"]*)\"|[`｀\u200c\u200d](.*?)`?|['‘’´＇]([\w./-]*\d[\w./: -]*)['’]?"
)  # keep Excel from reading a number
_COUNTED = re.compile(r"(.*\S) ?[(（](\d+) ?(?:items?|rows?|records?|orders?|项|条|Einträge|Zeilen)?[)）]")
_TELLING = ("order", "product", "due", "warehouse", "coil", "item", "next_operation")

_HEADING_ROW = mark("Row {row} was left out, because it is the heading of a group.")


def tidy_list(body: Body, headers: Sequence[str], table: Table, columns: dict[str, int]) -> None:
    if table.key not in ("orders", "stock"):
        return
    for index, cells in body.rows.items():
        if any(isinstance(cell, str) and cell[:1] in _GUARDS for cell in cells):
            body.rows[index] = list(map(_unguarded, cells))
    if any(map(is_of_pivot, headers)):
        _repeat_labels(body)
    headings = _headings(body, columns)
    _name_groups(body, headings)
    _leave_out(body, list(headings))
    if table.key == "orders" and "coil" not in columns:  # a coil with a blank order has none
        _leave_out(body, fill_heads(body.rows, headers, columns))


def _unguarded(cell: Cell) -> Cell:
    match = _GUARDED.fullmatch(trimmed(cell)) if isinstance(cell, str) else None
    return "".join(match.groups("")) if match else cell


def _repeat_labels(body: Body) -> None:
    """A pivot table leaves its first labels blank where they are those of the row above."""
    for above, index in pairwise(body.rows):
        cells = body.rows[index]
        blanks = len(list(takewhile(is_blank, cells)))
        if len(body.rows[above]) > blanks and sum(not is_blank(cell) for cell in cells) > 1:
            body.rows[index] = [*body.rows[above][:blanks], *cells[blanks:]]


def _leave_out(body: Body, rows: list[int]) -> None:
    for index in rows:
        del body.rows[index]
        body.left_out[index] = _HEADING_ROW


def _headings(body: Body, columns: dict[str, int]) -> dict[int, str]:
    """A heading is one label that counts its rows, stands beside their sum, or stands alone and is no order's name."""
    telling = [columns[field] for field in _TELLING if field in columns]
    labels = {index: label for index, cells in body.rows.items() if (label := _lone_label(cells, telling))}
    if not labels or len(telling) < 2 or "tonnes" not in columns:
        return {}

    def at(index: int, place: int) -> Cell:
        return body.rows[index][place] if place < len(body.rows[index]) else None

    indices, names = list(body.rows), [columns[field] for field in ("order", "coil") if field in columns]
    shapes = {shape_of(trimmed(at(index, place))) for index in indices if index not in labels for place in names}
    last = max((index for index in indices if index not in labels), default=-1)

    def is_heading(position: int) -> bool:
        index = indices[position]
        if _COUNTED.fullmatch(labels[index]):
            return True
        if shape_of(labels[index]) in shapes:
            return False
        if is_blank(weight := at(index, columns["tonnes"])):
            return True
        below = takewhile(lambda row: row not in labels, (indices[p] for p in range(position + 1, len(indices))))
        weights = [readings_of(at(row, columns["tonnes"])) for row in below]
        sums = {decimal: sum(numbers.get(decimal, 0.0) for numbers in weights) for decimal in ".,"}
        return any(math.isclose(n, sums[decimal], abs_tol=0.006) for decimal, n in readings_of(weight).items())

    return {
        index: labels[index] for p, index in enumerate(indices) if index in labels and index < last and is_heading(p)
    }


def _lone_label(cells: Sequence[Cell], telling: Sequence[int]) -> str:
    """The one cell that could identify a row, or else its one text. Beside other texts, it must count its rows."""
    names = [cells[place] for place in telling if place < len(cells) and not is_blank(cells[place])]
    if len(names) > 1:
        return ""
    texts = [cell for cell in cells if not is_blank(cell) and not readings_of(cell)]
    label = next(iter(names or texts), None)
    if not isinstance(label, str):
        return ""
    return trimmed(label) if set(texts) <= {label} or _COUNTED.fullmatch(trimmed(label)) else ""


def _name_groups(body: Body, headings: dict[int, str]) -> None:
    """A heading holds down to the next one; one that counts its rows holds for that many, through inner headings."""
    above: list[tuple[str, float]] = []  # each heading, and the rows that it still has
    for index in body.rows if headings else ():
        if index in headings:
            counted = _COUNTED.fullmatch(headings[index])
            above = [(label, left) for label, left in above if 0 < left < math.inf]
            above.append((counted[1], int(counted[2])) if counted else (headings[index], math.inf))
        else:
            body.groups[index] = [label for label, left in above if left > 0]
            above = [(label, left - 1) for label, left in above]

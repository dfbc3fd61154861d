"""Where a table stands in a file: its sheet, its header row and its columns."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, zip_longest
from operator import itemgetter
from typing import Any

from ...project._columns import Table
from ...project._headers import is_count, key_of, match_headers
from ...project._numbers import tonnes_in
from ...project._project import Cell
from ...project._values import trimmed
from ..formats._grid import Progress, Sheet
from ..formats._source import Source
from ._list_columns import LIST_ONLY, match_list
from ._style import date_order_in

Remembered = dict[str, Any]  # fit for JSON

_SEARCHED_ROWS, _SEARCHED_COLUMNS, _REMEMBERED = 100, 500, 50


@dataclass(frozen=True)
class Mapping:
    sheet: str
    header_row: int  # from 0; -1 if there is none
    columns: dict[str, int] = field(default_factory=dict)  # field -> column, from 0
    unit: str = ""  # of the weights, such as "kg"; "" for what the file says
    day_first: bool | None = None  # None: what the column's dates prove
    decimal: str = ""  # "." or ","; "" for what the numbers prove
    chosen: bool = False  # the planner has seen the columns, so that no choice between two needs a word
    statuses: tuple[int, ...] = ()  # further Status columns, besides those that their header gives away
    is_list: bool = True  # an import, and no sheet of the workbook itself


def guess_mapping(
    source: Source,
    table: Table,
    remembered: Remembered | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    progress: Progress | None = None,
    is_list: bool = True,
) -> Mapping:
    """The likeliest mapping, on the given sheet and row if any. It has no columns if nothing fits."""
    names = source.names if sheet is None else [sheet]
    best: tuple[tuple[int, ...], Mapping] = ((), Mapping("", -1))
    for done, name in enumerate(names):
        if progress:
            progress(done / len(names))
        head = source.head(name)
        is_known, mapping = _best_row(head, table, remembered or {}, header_row, source.is_ours, is_list)
        found, has_rows = required_in(mapping, table), len(head.rows) > mapping.header_row + 1
        score = (is_known, found, found and is_named(name, table), has_rows, name not in source.hidden)
        best = max(best, (score, mapping), key=itemgetter(0))
    return replace(best[1], is_list=is_list)


def _best_row(
    sheet: Sheet, table: Table, remembered: Remembered, only: int | None, is_ours: bool, is_list: bool
) -> tuple[bool, Mapping]:
    """The first row that is remembered or has all the required headers, or else the one that comes nearest."""
    best: tuple[tuple[int, ...], Mapping] = ((), Mapping(sheet.name, -1))
    filled = (index for index, cells in enumerate(sheet.rows) if cells)
    for row in islice(filled, _SEARCHED_ROWS) if only is None else [only]:
        headers, first = header_of(sheet, row, table, is_ours)
        found = candidates(sheet, headers, first, table, is_ours, is_list)
        columns = {name: places[0] for name, places in found.items()}
        if known := remembered.get(_signature(table, _texts(sheet, row))):
            return True, _as_remembered(Mapping(sheet.name, row, columns), known, table)
        if is_complete(mapping := Mapping(sheet.name, row, columns), table):
            return False, mapping
        is_no_title = sum(map(bool, headers)) > 2
        best = max(best, ((required_in(mapping, table), len(columns), is_no_title), mapping), key=itemgetter(0))
    return False, best[1]


def _as_remembered(guess: Mapping, known: Remembered, table: Table) -> Mapping:
    """An entry without statuses dates from format 1, when a list's further columns could not be chosen."""
    columns = dict(known["columns"])
    if "statuses" not in known:
        fields = {column.field for column in LIST_ONLY.get(table.key, ())}
        columns |= {f: place for f, place in guess.columns.items() if f in fields and place not in columns.values()}
    return replace(guess, columns=columns, unit=known["unit"], statuses=tuple(known.get("statuses", ())))


def candidates(
    sheet: Sheet, headers: Sequence[str], first: int, table: Table, is_ours: bool, is_list: bool
) -> dict[str, list[int]]:
    """For each field, the places of the columns that may stand for it, the surest first."""

    def cells(place: int) -> list[Cell]:
        return [sheet.at(row, place) for row in range(first, min(first + _SEARCHED_ROWS, len(sheet.rows)))]

    return match_list(headers, table, cells, is_ours) if is_list else match_headers(headers, table.columns)


def remember(remembered: Remembered | None, source: Source, mapping: Mapping, table: Table) -> Remembered:
    """Add a mapping for the next file with the same headers.

    The order of day and month and the decimal mark are left out: the same report from another desk may differ.
    """
    headers = _texts(source.head(mapping.sheet), mapping.header_row)
    entries = dict(remembered or {})
    if any(headers):
        entries.pop(signature := _signature(table, headers), None)
        entries[signature] = {
            "columns": dict(mapping.columns),
            "unit": mapping.unit,
            "statuses": list(mapping.statuses),
        }
    return dict(list(entries.items())[-_REMEMBERED:])


def preview(source: Source, mapping: Mapping, limit: int = 200) -> list[list[str]]:
    """The first rows of the sheet as text, all equally long."""
    sheet = source.head(mapping.sheet)
    rows = [_texts(sheet, row) for row in range(min(limit, len(sheet.rows)))]
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def headers_of(source: Source, mapping: Mapping) -> list[str]:
    """The header of each column of the preview; "" where it has none."""
    width = len(next(iter(preview(source, mapping)), ()))
    headers = _texts(source.head(mapping.sheet), mapping.header_row)
    return headers + [""] * (width - len(headers))


def header_of(sheet: Sheet, row: int, table: Table, is_ours: bool) -> tuple[list[str], int]:
    """The headers, joined with a second row of them if there is one, and the row on which the data begin."""
    upper, lower = _texts(sheet, row), [text if key_of(text) else "" for text in _texts(sheet, row + 1)]
    if is_ours or not any(upper) or not any(lower) or any(letter.isdigit() for text in lower for letter in text):
        return upper, row + 1
    joined, above, has_unit = [], "", False
    for top, below in zip_longest(upper, lower, fillvalue=""):
        above = top or (above if below else "")  # a header that is merged over several columns
        is_unit = bool(below and (tonnes_in(below) or is_count(below)))
        has_unit |= is_unit
        is_aside = is_unit or date_order_in(below) or below.startswith(("(", "（", "["))
        joined.append(f"{above} ({below.strip('()（）[]')})" if is_aside else f"{above}\n{below}".strip())
    alone, both, second = (match_headers(texts, table.columns) for texts in (upper, joined, lower))
    has_names = any(any(lower[p : p + 1]) for c in table.columns if c.is_text for p in alone.get(c.field, [])[:1])
    is_second = len(second) >= len(alone) > 1 or len(both) > len(alone) > 0 or (alone and has_unit and not has_names)
    return (joined, row + 2) if is_second else (upper, row + 1)


def required_in(mapping: Mapping, table: Table) -> int:
    return sum(column.required and column.field in mapping.columns for column in table.columns)


def is_complete(mapping: Mapping, table: Table) -> bool:
    return all(column.field in mapping.columns for column in table.columns if column.required)


def is_named(name: str, table: Table) -> bool:
    """Whether a sheet has one of the table's names, in the singular or the plural."""
    names = (table.sheet, table.chinese, table.chinese + "表", *table.aliases)
    return key_of(name).removesuffix("s") in {key_of(known).removesuffix("s") for known in names}


def _texts(sheet: Sheet, row: int) -> list[str]:
    cells: Sequence[Cell] = sheet.rows[row] if 0 <= row < len(sheet.rows) else ()
    return [trimmed(cell) for cell in cells[:_SEARCHED_COLUMNS]]


def _signature(table: Table, headers: list[str]) -> str:
    text = "|".join([table.key, *map(key_of, headers)]).rstrip("|")
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]

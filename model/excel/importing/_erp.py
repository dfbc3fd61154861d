"""What an imported list means as a whole: its items, its closed rows, and what is still due, and when."""

import re
from collections import Counter
from dataclasses import replace

from ...base._language import tr
from ...project._project import Project
from ...project._values import trimmed
from ..reading._items import has_item_names, has_lines, item_names
from ..reading._list_columns import ITEM, LIST_ONLY, REVISED_DUE
from ..reading._open_tonnes import take_open_tonnes
from ..reading._read_table import TableReading
from ..reading._status import closed_in, is_status, says_closed

_NEVER_SET = re.compile(r"\b(0001|1753|1899|1900|9999)(\d{4})?\b")


def settle(reading: TableReading, project: Project) -> set[int]:
    """Give the rows their final names, tonnes and dates, and return the `origin.row` of those that are closed."""
    if reading.table.key not in LIST_ONLY:
        return set()
    columns = reading.mapping.columns
    if "order" in columns and has_lines(reading.headers, columns):
        _name_items(reading, {order.order for order in project.orders})
    closed = _closed_rows(reading)
    if reading.table.key == "orders":
        if REVISED_DUE.field in columns:
            _take_revised_dates(reading, columns[REVISED_DUE.field])
        if "coil" not in columns:
            closed |= take_open_tonnes(reading, closed)
    return closed


def _name_items(reading: TableReading, known: set[str]) -> None:
    orders, place = [row.order for row in reading.rows], reading.mapping.columns.get(ITEM.field)
    numbers = set(orders) - {""}
    repeats = len(numbers) < sum(map(bool, orders))
    is_stock = reading.table.key == "stock"
    if is_stock and numbers & known:  # coils repeat their order's number, and must go by the orders' names
        repeats = False
    if not repeats and not has_item_names(known, numbers):
        return
    if place is not None:
        items = list(map(trimmed, reading.cells(place)))
        message = tr("Each order is named by its number and its item in “{header}”.", header=reading.header(place))
    elif not is_stock and "coil" not in reading.mapping.columns:
        place, items = reading.mapping.columns["order"], _places_in_order(orders)
        message = tr(
            "The list does not number its items, so each is named by its order and its place in it. Export the line "
            "numbers too, so that the names stay the same when a line is removed."
        )
    else:
        return
    names = item_names(orders, items, known)
    reading.rows = tuple(replace(row, order=name) for row, name in zip(reading.rows, names, strict=True))
    reading.forget(place)
    reading.note(reading.mapping.header_row, place, message)


def _places_in_order(orders: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    places = []
    for order in orders:
        seen[order] += 1
        places.append(str(seen[order]))
    return places


def _closed_rows(reading: TableReading) -> set[int]:
    mapping = reading.mapping
    by_header = (
        p for p, header in enumerate(reading.headers) if is_status(header) and p not in mapping.columns.values()
    )
    chosen = [mapping.columns["status"]] if "status" in mapping.columns else []
    of_coils = reading.table.key == "stock" or "coil" in mapping.columns
    groups = ((index, text) for index, texts in reading.body.groups.items() for text in texts)
    reasons = {index: (0, text) for index, text in groups if says_closed(text) and index in reading.body.rows}
    for place in dict.fromkeys((*chosen, *mapping.statuses, *by_header)):
        header, cells = reading.header(place), reading.cells(place)
        for index, cell, is_closed in zip(reading.body.rows, cells, closed_in(header, cells, of_coils), strict=True):
            if is_closed:
                reasons.setdefault(index, (place, f"{header}: {trimmed(cell)}".removeprefix(": ")))
    for index, (place, text) in sorted(reasons.items()):
        reading.note(index, place, tr("This row gives no order, because it says “{text}”.", text=text))
    return {index + 1 for index in reasons}


def _take_revised_dates(reading: TableReading, place: int) -> None:
    revised = reading.read_at(reading.table.column("due"), place)
    rows, changed = list(reading.rows), 0
    for position, (cell, fields) in enumerate(zip(reading.cells(place), revised, strict=True)):
        if not _is_no_date(trimmed(cell)) and fields.get("due", ()) != rows[position].due:
            rows[position] = reading.with_value(rows[position], "due", fields, place)
            changed += 1
    reading.rows = tuple(rows)
    reading.forget(place)
    if changed:
        message = tr(
            "Where “{header}” has a date, it was taken in place of “{first}”. Rows changed: {count}.",
            header=reading.header(place),
            first=reading.header(reading.mapping.columns["due"]),
            count=changed,
        )
        reading.note(reading.mapping.header_row, place, message)


def _is_no_date(text: str) -> bool:
    """Blank, or what a database writes for a date that was never set."""
    return not text.strip("0./-–—: ") or bool(_NEVER_SET.search(text))

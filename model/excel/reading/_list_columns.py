"""The columns that only an imported list has, and which of a list's headers stands for which column."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

from ...base._language import mark
from ...project import _aliases as aliases
from ...project._columns import Column, Kind, Table
from ...project._dates import date_readings
from ...project._headers import key_of, match_header, match_headers
from ...project._numbers import number_readings, split_unit, tonnes_in
from ...project._project import Cell
from ...project._values import trimmed
from ._list_headers import (
    DOUBTFULLY_OPEN,
    delivered_rank,
    is_of_line,
    may_weigh_order,
    open_rank,
    plain_header,
    says_count,
    says_revised_due,
    says_weight,
    unit_of,
    without_first,
)
from ._status import is_status
from ._units import unit_places

# fmt: off
STATUS = Column("status", "Status", "状态", Kind.TEXT, mark("A row that is Closed, Cancelled or Void gives no order."))
ITEM = Column("item", "Order item", "行项目", Kind.NAME,
              mark("The item's number within its order. Where an order has several, orders are named ORDER-ITEM."),
              aliases=aliases.ITEM)
OPEN = Column("open", "Open quantity", "未交数量", Kind.NUMBER,
              mark("What is still to be delivered. It is planned in place of what was ordered."), weight=True)
DELIVERED = Column("delivered", "Delivered quantity", "已交数量", Kind.NUMBER,
                   mark("What has been delivered. It comes off what was ordered."), weight=True)
COUNT = Column("count", "Ordered count", "订货件数", Kind.NUMBER,
               mark("What was ordered, in the unit of an open or delivered quantity that is no weight."),
               aliases=aliases.LIST_COUNT)
REVISED_DUE = Column("revised_due", "Revised due", "变更后交货期", Kind.DATE,
                     mark("Where it is filled, it is planned in place of the first due date."))
# fmt: on

LIST_ONLY = {"orders": (STATUS, ITEM, OPEN, DELIVERED, COUNT, REVISED_DUE), "stock": (STATUS, ITEM)}

_MORE_NAMES = {
    "order": aliases.LIST_ORDER,
    "customer": aliases.LIST_CUSTOMER,
    "product": aliases.LIST_PRODUCT,
    "tonnes": aliases.LIST_QUANTITY,
    "due": aliases.LIST_DUE,
    "priority": aliases.LIST_PRIORITY,
    "since": aliases.LIST_SINCE,
    "tolerance": aliases.LIST_TOLERANCE,
}
_LAST_ORDER = Column("order", "Order", "订单号", Kind.NAME, "", aliases=aliases.LIST_ORDER_LAST)
_RUNNING_NUMBER = replace(ITEM, aliases=aliases.LIST_RUNNING_NUMBER)
_OF_EACH_LINE = ("product", "tonnes", "due")
_ITEM_NUMBER = re.compile(r"\d{1,7}([.\-/]\d{1,3}){0,2}|[A-Za-z]")

Cells = Callable[[int], Sequence[Cell]]  # the first cells of the column at a place


def list_columns(table: Table) -> tuple[Column, ...]:
    """Every column that a list for this table can have."""
    return (*known_columns(table), *LIST_ONLY.get(table.key, ()))


@cache
def known_columns(table: Table) -> tuple[Column, ...]:
    """The table's own columns, with the further names that they have in lists."""
    return tuple(map(_with_more_names, table.columns)) if table.key in LIST_ONLY else table.columns


def match_list(headers: Sequence[str], table: Table, cells: Cells, is_ours: bool) -> dict[str, list[int]]:
    """For each field, the places of the headers that may stand for it, the surest first."""
    if table.key not in LIST_ONLY:
        return match_headers(headers, table.columns)
    names = list(map(plain_header, headers))
    if any(map(is_of_line, headers)):  # beside its lines, a "name" is the order's
        names = ["ID" if header.lower() == "name" else name for header, name in zip(headers, names, strict=True)]
    found = amounts_and_dates(headers, cells) if table.key == "orders" else {}
    taken = {place for places in found.values() for place in places}
    free = ["" if place in taken else name for place, name in enumerate(names)]
    found |= match_headers(free, [c for c in known_columns(table) if is_ours or _may_be_guessed(c, free, table, cells)])
    if not is_ours and "tolerance" in found:
        found["tolerance"] = [place for place in found["tolerance"] if "%" in names[place]]
    for field in found.keys() & _OF_EACH_LINE:  # an order's line beats the order's head
        found[field].sort(key=lambda place: not is_of_line(headers[place]))
    _find_item(headers, found, cells, of_coils=table.key == "stock" or "coil" in found)
    if table.key == "orders":
        _fall_back(names, table, found)
        _prefer_weight(names, found, cells)
        _find_count(free, found)
    taken = {place for places in found.values() for place in places}
    found["status"] = [place for place, header in enumerate(headers) if place not in taken and is_status(header)]
    found["status"].sort(key=lambda place: not match_header(names[place], STATUS))
    return {field: places for field, places in found.items() if places}


def amounts_and_dates(headers: Sequence[str], cells: Cells) -> dict[str, list[int]]:
    """The places of open and delivered quantities, weights before counts, and of revised due dates."""
    found = {}
    for column, rank_of in ((OPEN, open_rank), (DELIVERED, delivered_rank)):
        ranked = [
            (says_count(header), not says_weight(header), not is_of_line(header), rank, place)
            for place, header in enumerate(headers)
            if (rank := rank_of(header)) is not None and _holds(cells(place), _is_number)
        ]
        found[column.field] = [entry[-1] for entry in sorted(ranked)]
    for place in [place for place in found[OPEN.field] if open_rank(headers[place]) == DOUBTFULLY_OPEN]:
        if found[DELIVERED.field] or not any(trimmed(cell).strip("0.,-") for cell in cells(place)):
            found[OPEN.field].remove(place)
    revised = (place for place, header in enumerate(headers) if says_revised_due(header))
    found[REVISED_DUE.field] = [place for place in revised if _holds(cells(place), _is_date)]
    return found


def item_places(headers: Sequence[str], cells: Cells) -> list[int]:
    """An "Item" may as well be a product, and a "Line" a mill: only their values tell."""
    names = list(map(plain_header, headers))
    places = match_headers(names, [ITEM]).get(ITEM.field, [])
    for place in match_headers(names, [_RUNNING_NUMBER]).get(ITEM.field, []):
        starts_again = [trimmed(cell) for cell in cells(place)].count("1") > 1
        places += [place] * (starts_again or is_of_line(headers[place]))
    texts = {place: set(map(trimmed, cells(place))) - {""} for place in places}
    fitting = [place for place in places if sum(map(_is_item, texts[place])) * 2 > len(texts[place])]
    return sorted(fitting, key=lambda place: not _counts_from_one(cells(place)))


def _with_more_names(column: Column) -> Column:
    names = (*column.aliases, *_MORE_NAMES.get(column.field, ()))
    if column.field == "tonnes":  # any weight beats a quantity, which may be a count
        first = names.index("Open quantity") if "Open quantity" in names else len(names)
        names = (*names[:first], *aliases.LIST_WEIGHT, *names[first:])
    return replace(column, aliases=names)


def _may_be_guessed(column: Column, names: Sequence[str], table: Table, cells: Cells) -> bool:
    """Some of Coilplan's own headers mean something else in a mill's list."""
    if column.field == "promised":
        return False
    if column.field == "arrives":  # 到货日期 is as often the day on which a coil came
        return any(key_of(name) in (key_of(column.header), key_of(column.chinese)) for name in names)
    if column.field == "coil_weight":  # and not the weight of the row's one coil, nor a range
        places = match_headers(names, [column]).get(column.field, [])
        others = match_headers(["" if p in places else name for p, name in enumerate(names)], known_columns(table))
        weights = [cell for place in places for cell in cells(place) if trimmed(cell)]
        is_order_list = "coil" not in others and any(says_weight(names[p]) for p in others.get("tonnes", ()))
        return is_order_list and all(isinstance(cell, float) and 0 < cell < 100 for cell in weights)
    return True


def _find_item(headers: Sequence[str], found: dict[str, list[int]], cells: Cells, of_coils: bool) -> None:
    products = found.get("product", [])
    taken = {place for field, places in found.items() if field != "product" for place in places}
    for place in (place for place in item_places(headers, cells) if place not in taken):
        if of_coils and _may_be_of_coil(headers[place], cells(place)):
            continue
        if products[:1] != [place] or _counts_from_one(cells(place)):
            found[ITEM.field] = [place]
            found["product"] = [other for other in products if other != place]
            return


def _may_be_of_coil(header: str, cells: Sequence[Cell]) -> bool:
    """A coil has a line, a position in the yard and a running number of its own."""
    texts = [text for cell in cells if (text := trimmed(cell))]
    is_running = len(texts) > 3 and texts == [str(number + 1) for number in range(len(texts))]
    is_place = key_of(header) in ("position", "pos") and not any(text.lstrip("0") == "10" for text in texts)
    is_line = key_of(header) in map(key_of, ("Line", *aliases.LIST_RUNNING_NUMBER))
    return is_running or is_place or is_line


def _fall_back(names: Sequence[str], table: Table, found: dict[str, list[int]]) -> None:
    """Fill a required column with the next best thing."""
    taken = {place for places in found.values() for place in places}
    free = ["" if place in taken else without_first(name) for place, name in enumerate(names)]
    wanted = [column for column in known_columns(table) if column.field in ("due", "tonnes")]
    for field, places in match_headers(free, [_LAST_ORDER, *wanted]).items():
        found.setdefault(field, places)
    if "due" not in found:
        found["due"] = found.pop(REVISED_DUE.field)
    ordered, opened = found.get("tonnes", []), found[OPEN.field]
    if opened and not says_count(names[opened[0]]):
        is_only_weight = says_weight(names[opened[0]]) and not any(says_weight(names[place]) for place in ordered)
        if not ordered or is_only_weight:
            found["tonnes"] = [*found.pop(OPEN.field), *ordered]


def _prefer_weight(names: Sequence[str], found: dict[str, list[int]], cells: Cells) -> None:
    """Any weight beats a quantity that is not known to be one."""
    known = found.get("tonnes", [])
    if any(says_weight(names[place]) for place in known):
        return
    units = (
        trimmed(cell)
        for place in unit_places(names, is_list=True)
        if not says_weight(names[place])
        for cell in cells(place)
    )
    taken = {place for places in found.values() for place in places}
    if not known or not any(map(tonnes_in, units)):
        weights = [place for place, name in enumerate(names) if place not in taken and may_weigh_order(name)]
        found["tonnes"] = [*(place for place in weights if any(map(_is_number, cells(place)))), *known]


def _find_count(names: Sequence[str], found: dict[str, list[int]]) -> None:
    """The ordered quantity beside a weight, of which an open or delivered quantity is a share."""
    weights = found.get("tonnes", [])
    if (
        weights
        and names[weights[0]]
        and says_weight(names[weights[0]])
        and (found.get(OPEN.field) or found.get(DELIVERED.field))
    ):
        counts = match_headers(names, [COUNT]).get(COUNT.field, [])
        quantities = [place for place in weights[1:] if not says_weight(names[place])]
        found[COUNT.field] = [place for place in (*quantities, *counts) if not unit_of(names[place])]


def _holds(cells: Sequence[Cell], fits: Callable[[Cell], bool]) -> bool:
    """Whether a column is empty, or has a value of the kind."""
    filled = [cell for cell in cells if trimmed(cell).strip("-")]
    return not filled or any(map(fits, filled))


def _is_number(cell: Cell) -> bool:
    return not isinstance(cell, bool) and bool(number_readings(split_unit(trimmed(cell))[0]))


def _is_date(cell: Cell) -> bool:
    return bool(date_readings(trimmed(cell))) or not trimmed(cell).strip("0./-") or not isinstance(cell, str | float)


def _is_item(text: str) -> bool:
    return bool(_ITEM_NUMBER.fullmatch(text))


def _counts_from_one(cells: Sequence[Cell]) -> bool:
    return any(trimmed(cell).lstrip("0") in ("1", "10", "1.1") for cell in cells)

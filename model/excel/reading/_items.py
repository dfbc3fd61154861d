"""Orders that have several items under one number."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from ...project._project import Cell
from ...project._values import trimmed
from ._list_headers import is_of_line, words_of

_OF_THE_LINE = ("item", "product", "tonnes", "open", "delivered", "count", "revised_due")
_OF_THE_ORDER = ("order", "customer", "due", "priority")
_NAMES_A_LINE = re.compile(r"\b(line|item)\b|position|行|reject|absage|拒绝")


def has_lines(headers: Sequence[str], columns: dict[str, int]) -> bool:
    """Whether the rows are an order's lines: by an item column, or by a header such as "Order Lines/Quantity"."""
    return "item" in columns or any(is_of_line(header) for header in headers)


def fill_heads(rows: dict[int, Sequence[Cell]], headers: Sequence[str], columns: dict[str, int]) -> list[int]:
    """Give an order's further lines what is written on its first only. Returns the rows that are a head and no line."""
    if "order" not in columns or not has_lines(headers, columns):
        return []

    def at(index: int, place: int) -> str:
        return trimmed(rows[index][place]) if place < len(rows[index]) else ""

    def is_line(index: int) -> bool:
        return bool(at(index, columns.get("item", columns.get("tonnes", columns["order"]))).strip("0"))

    heads: dict[int, int] = {}  # a further line -> the first
    for above, index in pairwise(rows):
        if not at(index, columns["order"]) and is_line(index) and (above in heads or at(above, columns["order"])):
            heads[index] = heads.get(above, above)
    fields = {place: field for field, place in columns.items()}

    def is_of_head(place: int) -> bool:
        """A column that no further line fills is the head's, unless its header gives it to the line."""
        if fields.get(place) in _OF_THE_LINE or any(at(index, place) for index in heads):
            return False
        is_the_lines = is_of_line(headers[place]) or _NAMES_A_LINE.search(words_of(headers[place]))
        return fields.get(place) in _OF_THE_ORDER or not is_the_lines

    shared = set(filter(is_of_head, range(len(headers)))) if heads else set()
    for index, first in heads.items():
        cells = [*rows[index], *[None] * (len(rows[first]) - len(rows[index]))]
        for place in shared:
            if at(first, place):
                cells[place] = rows[first][place]
        rows[index] = cells
    naming_a_line = [columns[field] for field in ("item", "product") if field in columns]
    if not naming_a_line:
        return []
    firsts = dict.fromkeys(heads.values())
    return [first for first in firsts if not any(at(first, place) for place in naming_a_line)]


def item_names(orders: Sequence[str], items: Sequence[str], known: Collection[str]) -> list[str]:
    """ORDER-ITEM for each row, spelled as the workbook does where only the item's leading zeros differ."""
    spelled = {_without_zeros(name): name for name in known}
    names = [f"{order}-{item}" if order and item else order for order, item in zip(orders, items, strict=True)]
    return [name if name in known else spelled.get(_without_zeros(name), name) for name in names]


def has_item_names(known: Collection[str], orders: Collection[str]) -> bool:
    """Whether a workbook's names are numbers like these with an item after them. SO-11 is no item of order SO."""
    shapes = set(map(shape_of, orders))
    parts = (name.rpartition("-") for name in known if shape_of(name) not in shapes)
    return any(order and shape_of(order) in shapes for order, _, _ in parts)


def shape_of(name: str) -> str:
    return re.sub(r"\d+", "0", name)


def _without_zeros(name: str) -> str:
    order, dash, item = name.rpartition("-")
    return order + dash + item.lstrip("0") if dash else name

"""The unit of a column of weights, from its header, a column of units or the title above it."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from ...project._aliases import LIST_UNIT, UNIT
from ...project._columns import Column, Kind
from ...project._headers import is_count, match_headers
from ...project._numbers import split_unit, tonnes_in
from ...project._project import Cell
from ...project._values import Shown, trimmed
from ..formats._grid import Sheet
from ._list_headers import plain_header, says_weight

UNKNOWN_UNIT = "?"

_UNIT = Column("unit", UNIT[0], UNIT[0], Kind.TEXT, "", aliases=UNIT)
_LIST_UNIT = replace(_UNIT, aliases=(*UNIT, *LIST_UNIT))
_IN_TITLE = re.compile(r"(?:单位|單位|\bunits?|\buom|\bin|[(\[])\s*[:=]?\s*([^\W\d_]+)", re.IGNORECASE)


class UnitColumn(NamedTuple):
    place: int
    texts: list[str]  # one for each row

    @property
    def units(self) -> list[Decimal | str]:
        """For each row the tonnes in its unit, or the unit's name if it is no weight."""
        return [tonnes_in(text) or text or UNKNOWN_UNIT for text in self.texts]


def unit_places(headers: Sequence[str], is_list: bool) -> list[int]:
    """The places of the headers that announce units."""
    names = list(map(plain_header, headers)) if is_list else headers
    return match_headers(names, [_LIST_UNIT if is_list else _UNIT]).get("unit", [])


def unit_column(
    named: Sequence[int], rows: Sequence[Sequence[Cell]], weights: int, taken: Collection[int]
) -> UnitColumn | None:
    """The column that names each row's unit: the weights' right neighbour if that holds units, else by its header."""
    for place in (weights + 1, *named):
        texts = [trimmed(cells[place]) if place < len(cells) else "" for cells in rows]
        words = set(texts) - {""}
        units = {word for word in words if tonnes_in(word) or is_count(word)}
        if place in named:  # 单位 also means a firm, whose name is longer than any unit's
            fits = bool(units) or any(map(_is_short, words))
        else:  # a lone G or T may be a grade
            fits = len(units) * 2 >= len(words) and any(len(word) > 1 or not word.isascii() for word in units)
        if fits and place not in taken:
            only = next(iter(words)) if len(words) == 1 else ""
            return UnitColumn(place, [text or only for text in texts])
    return None


def units_of_others(
    headers: Sequence[str], rows: Sequence[Sequence[Cell]], place: int, amounts: Collection[int]
) -> set[int]:
    """The columns of units that say nothing of this amount: a list's weights and quantities each have their own."""
    is_weight, beside = place < len(headers) and says_weight(headers[place]), place + 1
    if all(says_weight(headers[other]) == is_weight for other in amounts):
        return set()
    others = {other for other in unit_places(headers, is_list=True) if says_weight(headers[other]) != is_weight}
    has_weights = any(tonnes_in(trimmed(cells[beside])) for cells in rows if beside < len(cells))
    return others | {beside} if is_weight and not has_weights else others - {beside}


def names_unit(cell: Cell) -> bool:
    """Whether a weight brings its own unit, in its text or in its number format."""
    return bool(cell.unit if isinstance(cell, Shown) else isinstance(cell, str) and split_unit(trimmed(cell))[1])


def unit_in_title(sheet: Sheet, header_row: int) -> Decimal | None:
    """The unit in a line such as "Unit: kg" or "All weights in kg" above the header."""
    texts = (" ".join(map(trimmed, cells)) for cells in sheet.rows[: max(header_row, 0)])
    words = (word for text in texts for word in _IN_TITLE.findall(unicodedata.normalize("NFKC", text)))
    units = {tonnes_in(word) for word in words if word.lower() not in ("g", "to")} - {None}
    return units.pop() if len(units) == 1 else None


def _is_short(word: str) -> bool:
    """No longer than the name of a unit: ten letters, or two Chinese characters."""
    return len(word) <= (10 if word.isascii() else 2)

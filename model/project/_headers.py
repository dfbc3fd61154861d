"""Which header stands for which column, and in which unit."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple

from ..base._language import tr
from ._columns import Column, Kind
from ._numbers import tonnes_in

_BRACKETS = re.compile(r"[(\[【〔{<]([^)\]】〕}>]*)[)\]】〕}>]")
_COUNTS = (
    "pc pcs piece pieces ea each st stk coil coils roll rolls sheets m m2 km ft units 件 卷 个 张 支 捆 包 米 件数 卷数"
)
_OTHER_SCALES = re.compile(r"kg|lb|%|\bmin|week|month|year|shift|000|千|万|公斤|分钟|周|月|年|班")
_TONNE_WORDS = re.compile(r"(?<![a-z])ton|吨|噸")
_NO_UNIT = 1000  # added to the rank of a weight without a unit, so that any with one comes first


class Match(NamedTuple):
    rank: float  # 0 for the schema's own header; the lower, the surer
    unit: Decimal | None = None  # tonnes, if the header names a unit of weight
    odd_unit: str = ""  # what the header says that may change the meaning of the numbers


def key_of(text: str) -> str:
    """A header or a sheet's name without case, accents, spacing, punctuation and the commonest abbreviations."""
    letters = unicodedata.normalize("NFKD", text.replace("№", "#")).casefold().replace("#", "number")
    key = "".join(letter for letter in letters if letter.isalnum())
    return re.sub("(no|nr|num|nbr|nummer)$", "number", key).replace("qty", "quantity")


def is_count(unit: str) -> bool:
    return key_of(unit) in _COUNTS.split()


@lru_cache(maxsize=20_000)
def match_header(header: str, column: Column) -> Match | None:
    header = unicodedata.normalize("NFKC", header).strip()
    if not header or len(header) > 120:
        return None
    bare, asides = _BRACKETS.sub(" ", header).strip(" *:"), _BRACKETS.findall(header)
    rank = _rank(bare, column)
    for start in range(max(len(bare) - 14, 1), len(bare)) if column.weight else ():  # a unit without brackets
        if (tonnes_in(unit := bare[start:]) or is_count(unit)) and (rank is None or key_of(bare) not in _ranks(column)):
            name = re.sub(r"(?i)[\W_]in[\W_]*$", "", bare[:start])
            if (shorter := _rank(name, column)) is not None:
                bare, asides, rank = name, [*asides, unit.strip(" /_,:-")], shorter
                break
    if rank is None:
        is_unit = column.field == "tonnes" and len(header) > 1 and key_of(header) != "to" and tonnes_in(header)
        return Match(len(_ranks(column)), tonnes_in(header)) if is_unit else None
    rank += 0.5 * bool(asides)
    if column.weight:
        return _weight(rank, bare, asides, column.field == "tonnes")
    odd = [aside for aside in asides if _OTHER_SCALES.search(aside.lower()) and aside != column.unit]
    return Match(rank, None, odd[0] if odd and column.kind in (Kind.NUMBER, Kind.WHOLE) else "")


def match_headers(headers: Sequence[str], columns: Sequence[Column]) -> dict[str, list[int]]:
    """For each field, the places of the headers that may stand for it, the surest first."""
    found = sorted(
        (match.rank, place, column.field)
        for column in columns
        for place, header in enumerate(headers)
        if header and (match := match_header(header, column))
    )
    places: dict[str, list[int]] = {}
    taken: set[int] = set()
    for _, place, field in found:
        if place not in taken:
            taken.add(place)
            places.setdefault(field, []).append(place)
    return places


def odd_unit(unit: str, column: Column) -> str:
    return tr(
        "The header says “{unit}”, but the unit of {column} is “{expected}”. Convert the numbers if need be, and take "
        "that out of the header.",
        unit=unit,
        column=column.title,
        expected=tr(column.unit) if column.unit else "1",
    )


def _rank(name: str, column: Column) -> float | None:
    """By the whole name, or by one of its lines or languages."""
    ranks = _ranks(column)
    if key_of(name) in ranks:
        return ranks[key_of(name)]
    lines = [line for line in name.split("\n") if line.strip()]
    if len({line.isascii() for line in lines}) == 1:  # the last line decides: "Order" above "date" is no order
        lines = lines[-1:]
    parts = [part for line in lines for part in (line, re.sub("[ -~]", "", line), re.sub("[^ -~]", "", line))]
    return min((ranks[key_of(part)] + 0.25 for part in parts if key_of(part) in ranks), default=None)


def _weight(rank: float, bare: str, asides: list[str], is_total: bool) -> Match | None:
    odd = ""
    for aside in asides:
        word, *per = re.split(r"/| per ", re.sub(r"^(in |unit ?:?|单位 ?:?)", "", aside.strip().lower()))
        if is_count(word) or (per and is_total):  # pieces, or the weight of one
            return None
        if unit := tonnes_in(word):
            return Match(rank, unit)
        odd = odd if key_of(aside) in ("item", "net", "total", "required", "必填", "") else aside
    return (
        Match(rank, Decimal(1), odd)
        if _TONNE_WORDS.search(bare.lower())
        else Match(rank + _NO_UNIT * (rank >= 1), None, odd)
    )


@cache
def _ranks(column: Column) -> dict[str, int]:
    others = {key_of(alias): rank for rank, alias in reversed(list(enumerate(column.aliases, 1)))}
    return others | {key_of(column.header): 0, key_of(column.chinese): 0}

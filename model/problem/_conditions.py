"""A condition on one property of an order, as a planner writes it in a cell: `GI, G*`, `<=1250`, `0.4..0.8`."""

import datetime as dt
import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from fnmatch import fnmatchcase

from ..project._project import Cell

_NUMBER = r"[+-]?(?:\d+(?:\.\d+)?|\.\d+)"
_RANGE = re.compile(rf"({_NUMBER})\s*\.\.\s*({_NUMBER})")
_COMPARISON = re.compile(rf"(<=|>=|<|>)\s*({_NUMBER})")
_COMPARE: dict[str, Callable[[float, float], bool]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
}
# What a planner may have meant as a comparison, a range or a list, but is only a value.
_MISTAKEN = re.compile(r"^[<>=≤≥＜＞]|\.\.|[…，；;、]")


def text_in(value: Cell) -> str:
    """A value as conditions see it: without spaces around it, and in lower case."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, dt.datetime) and value.time() == dt.time():
        return value.date().isoformat()
    return "" if value is None else str(value).strip().lower()


def number_in(value: Cell) -> float:
    """NaN, which meets no comparison, if the value is no number."""
    if isinstance(value, int | float):
        return float(value)
    text = text_in(value)
    return float(text) if re.fullmatch(_NUMBER, text) else math.nan


@dataclass(frozen=True, slots=True)
class _Value:
    pattern: str

    def holds(self, text: str, number: float) -> bool:
        only_wildcards = self.pattern.replace("[", "[[]")
        return number == number_in(self.pattern) or fnmatchcase(text, only_wildcards)


@dataclass(frozen=True, slots=True)
class _Comparison:
    sign: str
    limit: float

    def holds(self, text: str, number: float) -> bool:
        return _COMPARE[self.sign](number, self.limit)


@dataclass(frozen=True, slots=True)
class _Range:
    least: float
    most: float

    def holds(self, text: str, number: float) -> bool:
        return self.least <= number <= self.most


@dataclass(frozen=True, slots=True)
class Condition:
    entries: tuple[_Value | _Comparison | _Range, ...]

    def holds(self, value: Cell) -> bool:
        """Whether any entry holds. A blank meets nothing."""
        text, number = text_in(value), number_in(value)
        return bool(text) and any(entry.holds(text, number) for entry in self.entries)

    @property
    def looks_mistaken(self) -> bool:
        """Whether an entry is probably not what was meant, as in `=<5`, `≥5` or `9..1`."""
        return any(
            _MISTAKEN.search(entry.pattern) if isinstance(entry, _Value) else _is_backwards(entry)
            for entry in self.entries
        )


def condition_of(cell: Cell) -> Condition:
    """Any cell is a condition: what is no comparison and no range is a value."""
    return Condition(tuple(_entry(part.strip()) for part in text_in(cell).split(",")))


def _entry(text: str) -> _Value | _Comparison | _Range:
    if found := _RANGE.fullmatch(text):
        return _Range(float(found[1]), float(found[2]))
    if found := _COMPARISON.fullmatch(text):
        return _Comparison(found[1], float(found[2]))
    return _Value(text)


def _is_backwards(entry: _Comparison | _Range) -> bool:
    return isinstance(entry, _Range) and entry.least > entry.most

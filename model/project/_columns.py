"""What the schema says about a column and about a table."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import Any

from ..base._language import language
from ._project import Project, Row


class Kind(StrEnum):
    NAME = "name"  # identifies something; blank is ""
    TEXT = "text"  # free text; blank is ""
    NUMBER = "number"
    WHOLE = "whole"
    DATE = "date"
    FLAG = "flag"  # yes or no
    MOMENT = "moment"  # a date with its time, to the second


def in_language(english: str, chinese: str) -> str:
    """One of a pair of names that the file format fixes, and that therefore stay out of the catalogue."""
    return chinese if language() == "zh" else english


@dataclass(frozen=True, eq=False)
class Column:
    """`help`, `unit` and `blank` are marked texts: show them through `tr`."""

    field: str
    header: str
    chinese: str
    kind: Kind
    help: str
    unit: str = ""
    required: bool = False
    blank: str = ""  # what a blank cell means
    refers: str = ""  # the key of the table whose names it holds
    aliases: tuple[str, ...] = ()  # other headers that mean the same, the most telling first
    least: float = 0.0
    most: float = 1e15
    positive: bool = False  # 0 is not allowed
    weight: bool = False  # in tonnes, so that a file may give it in another unit of weight
    since: int = 1  # the first format that has it

    @property
    def title(self) -> str:
        return in_language(self.header, self.chinese)

    @property
    def is_text(self) -> bool:
        return self.kind in (Kind.NAME, Kind.TEXT)

    @property
    def empty(self) -> str | None:
        """The value of a blank cell."""
        return "" if self.is_text else None

    def allows(self, number: float) -> bool:
        return math.isfinite(number) and self.least <= number <= self.most and not (self.positive and number == 0)


@dataclass(frozen=True, eq=False)
class Table:
    key: str  # the attribute of `Project`
    row: type[Any]
    sheet: str
    chinese: str
    help: str
    columns: tuple[Column, ...]
    identity: tuple[str, ...] = ()  # the fields that no two rows may share
    required: bool = False  # no plan can be made while it is empty
    aliases: tuple[str, ...] = ()
    derived: tuple[Column, ...] = ()  # written to help a reader, and never read
    since: int = 1  # the first format that has it
    has_conditions: bool = False  # each further column is a condition on the orders' property of that name

    @property
    def title(self) -> str:
        return in_language(self.sheet, self.chinese)

    def column(self, field: str) -> Column:
        return self._by_field[field]

    def rows(self, project: Project) -> tuple[Any, ...]:
        """The table's rows; the settings count as one."""
        held = getattr(project, self.key)
        return (held,) if isinstance(held, Row) else held or ()

    def filled(self, project: Project, rows: Iterable[Row]) -> Project:
        """The project with these rows in place of the table's."""
        is_single = isinstance(getattr(project, self.key), Row)
        change: dict[str, Any] = {self.key: next(iter(rows)) if is_single else tuple(rows)}
        return replace(project, **change)

    def names(self, project: Project) -> list[str]:
        """The names that other tables may refer to, each once."""
        return [name for name in dict.fromkeys(getattr(row, self.name_field) for row in self.rows(project)) if name]

    @cached_property
    def name_field(self) -> str:
        return next(name for name in reversed(self.identity) if self.column(name).kind is Kind.NAME)

    @cached_property
    def _by_field(self) -> dict[str, Column]:
        return {column.field: column for column in self.columns}

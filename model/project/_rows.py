"""Changing some rows of a frozen table. A table in which nothing changes stays the same object."""

from collections.abc import Callable, Container
from dataclasses import replace
from typing import Any, TypeVar

from ._project import Row

R = TypeVar("R", bound=Row)


class Refused(Exception):
    """An edit that makes no sense. The text is the reason, in a planner's words."""


def mapped(rows: tuple[R, ...], change: Callable[[R], R | None]) -> tuple[R, ...]:
    """Pass each row through `change`, and leave out those for which it gives None."""
    result = [new for row in rows if (new := change(row)) is not None]
    same = len(result) == len(rows) and all(new is old for new, old in zip(result, rows, strict=True))
    return rows if same else tuple(result)


def without(rows: tuple[R, ...], goes: Callable[[R], bool]) -> tuple[R, ...]:
    return mapped(rows, lambda row: None if goes(row) else row)


def with_values(row: R, **values: Any) -> R:
    """Set some fields, and forget any unreadable text that stood in them."""
    if all(getattr(row, field) == value for field, value in values.items()) and not row.unread:
        return row
    return replace(row, **values, unread=tuple(entry for entry in row.unread if entry[0] not in values))


def free_name(stem: str, taken: Container[str], first: int = 1) -> str:
    """The stem with the lowest number that gives a new name."""
    while f"{stem} {first}" in taken:
        first += 1
    return f"{stem} {first}"

"""The value of a cell that may be blank."""

from typing import TypeVar

_T = TypeVar("_T")


def given(value: _T | None, blank: _T) -> _T:
    return blank if value is None else value


def required(value: _T | None) -> _T:
    if value is None:
        raise ValueError("a required value is blank: validate the project first")
    return value

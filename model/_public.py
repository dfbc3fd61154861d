"""Opening a workbook from a script. Every start of the program imports this, so what is heavy comes late."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .excel.reading._opened import Opened


class BadInput(ValueError):
    """The input cannot be planned. The message has a line for each fault, with its place and its cure."""


class Workbook:
    """A project without errors, as `open_workbook` read it."""

    def __init__(self, opened: "Opened", path: Path, stamp: object, lists: tuple[Path, ...]) -> None:
        self._opened, self._path, self._stamp, self._lists = opened, path, stamp, lists

    @property
    def warnings(self) -> tuple[str, ...]:
        """What should be checked in the input, and what an export cannot carry over."""
        from .base._fold import folded

        return (*(issue.text() for issue in folded(self._opened.issues)), *self._opened.lost)


def open_workbook(
    path: str | os.PathLike[str],
    *,
    orders: str | os.PathLike[str] | None = None,
    stock: str | os.PathLike[str] | None = None,
    day_first: bool | None = None,
) -> Workbook:
    """Read a project, with the orders and the stock of other files if any are given. Raises `BadInput`.

    `day_first` says how to read a date such as 03/04/2027.
    """
    from .base._files import stamp
    from .base._fold import folded
    from .excel._import_files import read_with_lists
    from .excel.formats._grid import BadFile

    book = Path(path).absolute()
    lists = [None if name is None else Path(name).absolute() for name in (orders, stock)]
    before = stamp(book)
    try:
        opened = read_with_lists(book, *lists, day_first=day_first)
    except BadFile as reason:
        raise BadInput(str(reason)) from None
    if errors := [issue.text() for issue in folded(opened.issues) if issue.is_error]:
        raise BadInput("\n".join(errors))
    return Workbook(opened, book, before, tuple(filter(None, lists)))

"""A sheet as plain rows of cells, whatever the format of its file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from ...base._language import tr
from ...base._sizes import MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from ...project._project import Cell
from ...project._values import is_blank
from ._marks import Array, Link, Look, Note, Setup

Progress = Callable[[float], None]  # told the share that is done; it cancels by raising
Place = tuple[int, int]  # row and column, from 0


class BadFile(Exception):
    """The file cannot be used at all. The message gives the reason in plain words."""


class Enough(Exception):
    """The sheet has all the rows that were asked for."""


@dataclass(eq=False)
class Sheet:
    name: str
    most: int = MAX_ROWS  # filled rows to take
    rows: list[Sequence[Cell]] = field(default_factory=list)  # from row 1; a blank row is empty
    cut: bool = False  # there were more than `most`
    epoch_1904: bool = False
    merged: list[tuple[Place, Place]] = field(default_factory=list)  # first and last cell
    hidden_rows: list[int] = field(default_factory=list)
    formulas: dict[Place, str] = field(default_factory=dict)
    looks: dict[Place, Look] = field(default_factory=dict)
    arrays: dict[Place, Array] = field(default_factory=dict)  # those of the formulas that are array formulas
    notes: dict[Place, Note] = field(default_factory=dict)
    runs: dict[Place, str] = field(default_factory=dict)  # the XML of texts with several fonts
    links: dict[Place, Link] = field(default_factory=dict)
    setup: Setup = field(default_factory=Setup)
    has_more: bool = False  # sparklines, newer conditional formats, or anything else that could not be read
    separator: str = ""  # between the cells, if the sheet is a text file
    remarks: list[str] = field(default_factory=list)  # what had to be assumed in reading it
    _filled: int = 0
    _cells: int = 0

    def add(self, index: int, cells: list[Cell]) -> None:
        """Set a row. Raises `Enough` at the first filled row past `most`."""
        if all(map(is_blank, cells)):
            return
        while cells[-1] is None:
            cells.pop()
        self._filled += 1
        self._cells += len(cells)
        if self._cells > MAX_CELLS or not 0 <= index < MAX_ROWS:
            raise too_many_cells(self.name)
        if self._filled > self.most:
            self.cut = True
            raise Enough
        self.rows.extend([()] * (index + 1 - len(self.rows)))
        self.rows[index] = cells

    def at(self, row: int, column: int) -> Cell:
        return self.rows[row][column] if 0 <= row < len(self.rows) and column < len(self.rows[row]) else None


class Format(Protocol):
    """An opened file of one format."""

    names: list[str]
    hidden: set[str]

    def fill(self, sheet: Sheet, progress: Progress) -> None: ...


def put(cells: list[Cell], column: int, value: Cell) -> None:
    if not 0 <= column < MAX_COLUMNS:
        raise ValueError(f"column {column} lies outside any sheet")
    cells.extend([None] * (column + 1 - len(cells)))
    cells[column] = value


def part_of(progress: Progress | None, start: float, end: float) -> Progress:
    """The progress of one stage, as a part of the whole."""
    return lambda done: progress(start + (end - start) * min(done, 1.0)) if progress else None


def too_many_cells(sheet: str) -> BadFile:
    return BadFile(
        tr(
            "The sheet “{sheet}” has more than {rows} rows or {cells} cells. Delete what is not needed.",
            sheet=sheet,
            rows=f"{MAX_ROWS:,}",
            cells=f"{MAX_CELLS:,}",
        )
    )


def no_table() -> BadFile:
    return BadFile(tr("The file is neither a spreadsheet nor a table as text. Choose an xlsx, xls, ods or CSV file."))


def password_protected() -> BadFile:
    return BadFile(tr("The file is protected by a password. Open it in Excel, and save a copy without the password."))

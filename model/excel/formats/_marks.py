"""What a sheet holds besides its values, as the reader hands it to the writer. `Any` is an object of openpyxl."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Look(NamedTuple):
    """How a planner has marked a cell."""

    number_format: str
    fill: Any
    font: Any
    protection: Any = None  # if it is not the usual "locked"


class Note(NamedTuple):
    text: str
    author: str = ""
    size: tuple[int, int] | None = None  # width and height in pixels
    runs: str = ""  # the XML of its text, if parts of it have a font of their own


class Link(NamedTuple):
    target: str | None  # a file or a web page
    location: str | None  # a place in that, or in this workbook
    tooltip: str | None


class Array(NamedTuple):
    """Of an array formula."""

    is_one_cell: bool
    is_dynamic: bool  # it spills over as many cells as it needs


class Outline(NamedTuple):
    """How a row or a column is hidden or grouped."""

    hidden: bool = False
    level: int = 0
    collapsed: bool = False

    def put_on(self, dimension: Any) -> None:
        dimension.hidden, dimension.outlineLevel, dimension.collapsed = self


class ColumnSetup(NamedTuple):
    width: float | None = None  # None: fitted to its content
    outline: Outline = Outline()
    protection: Any = None  # of its empty cells, and so of rows that are added


@dataclass
class Setup:
    """What belongs to a sheet as a whole. Rows and columns count from 0."""

    state: str = "visible"
    tab_colour: Any = None
    protection: Any = None
    has_open_ranges: bool = False  # that certain people may edit although the sheet is protected
    columns: dict[int, ColumnSetup] = field(default_factory=dict)
    rows: dict[int, Outline] = field(default_factory=dict)
    is_filtered: bool = False  # so that it is a filter that hides its hidden rows
    conditions: list[Any] = field(default_factory=list)
    validations: list[Any] = field(default_factory=list)
    newer_validations: list[Any] = field(default_factory=list)  # Excel stores those that look at another sheet apart
    tables: list[Any] = field(default_factory=list)

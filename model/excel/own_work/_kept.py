"""What an opened workbook had besides its rows and its own sheets, and a save puts back. `Any` is openpyxl's."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...project._project import Carried, ColumnKey
from ..formats._marks import ColumnSetup, Note


class ExcelTable(NamedTuple):
    """An Excel table that the planner has laid over one of Coilplan's sheets."""

    name: str
    style: Any
    headers: dict[ColumnKey, str]  # as formulas know the columns
    formulas: dict[ColumnKey, str]  # that Excel enters in each row that is added


@dataclass
class TableSetup:
    """How the planner has set up one of Coilplan's sheets."""

    state: str = "visible"
    tab_colour: Any = None
    protection: Any = None
    columns: dict[ColumnKey, ColumnSetup] = field(default_factory=dict)
    row_levels: int = 0  # of its groups of rows
    conditions: list[Any] = field(default_factory=list)
    validations: list[Any] = field(default_factory=list)
    excel_table: ExcelTable | None = None


class OtherBook(NamedTuple):
    """The two parts of a link to another workbook, as they were read."""

    content: bytes
    relationships: bytes


@dataclass
class Kept:
    setups: dict[str, TableSetup] = field(default_factory=dict)  # by table
    tables: set[str] = field(default_factory=set)  # the Excel tables that a save keeps, in lower case
    names: dict[str, list[Any]] = field(default_factory=dict)  # named ranges, by sheet; "" for the whole workbook
    other_books: list[OtherBook] = field(default_factory=list)  # formulas know them by number
    properties: dict[str, Any] = field(default_factory=dict)  # of openpyxl's workbook: theme, protection and the like
    # Of the planner's own sheets, by the names that they were opened with:
    titles: dict[str, str] = field(default_factory=dict)  # the names that they are saved with
    notes: dict[str, dict[str, Note]] = field(default_factory=dict)  # by address
    runs: dict[str, dict[str, str]] = field(default_factory=dict)  # the XML of texts with several fonts, by address
    dynamic: dict[str, set[str]] = field(default_factory=dict)  # the addresses of dynamic arrays


def kept_in(carried: Carried) -> Kept:
    return carried.kept if isinstance(carried.kept, Kept) else Kept()

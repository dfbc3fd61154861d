"""One result sheet: a table with a frozen header, a filter, fitted widths and its print set-up."""

import datetime as dt
import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.filters import FilterColumn
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from ...base._language import language, text_width, tr
from ...problem._problem import Flags, Floats
from ..own_work._cells import cell_for, header_cell, is_simple

Look = Literal["", "total", "limit", "alert", "wrap", "right", "strong", "changeover"]

# `_)` leaves a space between a number and the text to its right.
DATE, TONNES, HOURS, COST, WHOLE, SHARE = "yyyy-mm-dd_)", "#,##0.0_)", "0.00_)", "#,##0.00_)", "#,##0_)", "0.0%_)"
TIME = "hh:mm_)"
DAYS_ON_A_PAGE = 14

_PAGE_WIDTH = 108  # characters across a sheet of A4 at full size, with some to spare for a wider font
_LINE_HEIGHT = 15  # points
_RIGHT = Alignment(horizontal="right", vertical="center", indent=2)  # clear of the filter's button
_WIDEST = 44
_LOOKS: dict[Look, dict[str, Any]] = {
    "": {},
    "total": {"font": Font(name="Calibri", size=11, bold=True), "fill": PatternFill("solid", fgColor="EAF0F6")},
    "limit": {"font": Font(name="Calibri", size=11, italic=True, color="5B6776")},
    "alert": {
        "font": Font(name="Calibri", size=11, bold=True, color="B93A0E"),
        "fill": PatternFill("solid", fgColor="FDE5DC"),
    },
    "changeover": {"font": Font(name="Calibri", size=11, italic=True), "fill": PatternFill("solid", fgColor="FCEFD9")},
    "wrap": {"alignment": Alignment(wrap_text=True, horizontal="left", indent=1)},
    "right": {"alignment": Alignment(horizontal="right")},
    "strong": {"font": Font(name="Calibri", size=11, bold=True)},
}


@dataclass(frozen=True)
class Column:
    title: str
    format: str = ""  # of its numbers or dates
    width: float | None = None  # for long text in the last column, which wraps; other columns are fitted


@dataclass(frozen=True, eq=False)
class ByDay:
    """A column a day, to the right of the other columns."""

    dates: Sequence[dt.date]
    values: Floats  # (rows, T); NaN is left blank
    format: str
    alerts: Flags | None = None  # (rows, T)


class Sheet:
    """Rows are only appended, so that a write-only workbook can stream them."""

    def __init__(self, book: Workbook, title: str, place: int, progress: Callable[[float], None]) -> None:
        self.cells: Any = book.create_sheet(title, place)
        self.rows = 0
        self.widths: list[float] = []
        self._progress = progress
        self._styles: dict[tuple[str, Look], Any] = {}
        setup = self.cells.page_setup
        setup.orientation, setup.paperSize, setup.fitToHeight = "landscape", 9, 0  # A4
        self.cells.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        self.cells.sheet_properties.tabColor = "0B66B3"
        self.cells.page_margins.left = self.cells.page_margins.right = 0.4
        self.cells.page_margins.top = self.cells.page_margins.bottom = 0.7
        self.cells.oddHeader.left.text, self.cells.oddFooter.right.text = "&A", "&P / &N"
        # &F is the file's name. The time tells the floor which of two lists is the newer.
        self.cells.oddHeader.right.text = tr(
            "{name} · exported {time}", name="&F", time=f"{dt.datetime.now():%Y-%m-%d %H:%M}"
        )
        self.cells.page_margins.header = self.cells.page_margins.footer = 0.35

    def set_widths(self, widths: Sequence[float]) -> None:
        self.widths = list(widths)
        for at, width in enumerate(widths, 1):
            self.cells.column_dimensions[get_column_letter(at)].width = width

    def cell(self, value: Any, number_format: str = "", look: Look = "") -> Any:
        if isinstance(value, str) or not number_format:
            if not look and is_simple(value):
                return value
            value = cell_for(self.cells, value)
            if not look:
                return value
        if (style := self._styles.get((number_format, look))) is None:
            sample = Cell(self.cells, 1, 1)
            for name, part in {"number_format": number_format or "General", **_LOOKS[look]}.items():
                setattr(sample, name, part)
            style = self._styles[number_format, look] = sample._style  # type: ignore[attr-defined]
        if isinstance(value, Cell):
            value._style = style  # type: ignore[attr-defined]
            return value
        # Looking a style up is most of the cost of a cell, so it is done once and copied.
        return Cell(self.cells, 1, 1, value, style)

    def append(self, cells: Sequence[Any] = ()) -> None:
        self.cells.append(cells)
        self.rows += 1

    def advance(self, row: int, rows: int) -> None:
        if row % 250 == 0:
            self._progress(row / rows)

    def header(self, columns: Sequence[Column]) -> list[Any]:
        cells = [header_cell(self.cells, column.title) for column in columns]
        for cell, column in zip(cells, columns, strict=True):
            if column.format:
                cell.alignment = _RIGHT
        return cells

    def make_room(self, text: str, width: float) -> None:
        """Make the next row high enough for a text that wraps."""
        if (lines := math.ceil(1.05 * text_width(text) / width)) > 1:
            self.cells.row_dimensions[self.rows + 1].height = min(409, lines * _LINE_HEIGHT)

    def break_page(self, after_row: int) -> None:
        self.cells.row_breaks.append(Break(id=after_row))

    def table(
        self,
        columns: Sequence[Column],
        rows: Sequence[Sequence[Any]],
        by_day: ByDay | None = None,
        *,
        frozen: int = 1,
        looks: dict[int, Look] | None = None,
        alerts: Collection[tuple[int, int]] = (),
        run_on: Collection[int] = (),
    ) -> None:
        """`frozen` columns stay in sight and are printed on every page. The other keywords count rows from 0.

        The rows of `run_on` end in a text that runs on over the blank cells to its right, and so widens no column.
        """
        self._set_up(columns, rows, by_day, frozen, run_on)
        dates = by_day.dates if by_day else ()
        header = self.header([*columns, *[Column("")] * len(dates)])
        for cell, date in zip(header[len(columns) :], dates, strict=True):
            cell.value, cell.number_format = date, day_format() + "_)"
        self.append(header)
        for at, row in enumerate(rows):
            self.advance(at, len(rows))
            if columns[-1].width:
                self.make_room(row[-1], columns[-1].width)
            look = looks.get(at, "") if looks else ""
            cells = [
                None
                if value in (None, "") and not look
                else self.cell(value, column.format, "alert" if (at, n) in alerts else "wrap" if column.width else look)
                for n, (column, value) in enumerate(zip(columns, row, strict=True))
            ]
            self.append(cells + self._days(by_day, at, look) if by_day else cells)

    def _days(self, by_day: ByDay, row: int, look: Look) -> list[Any]:
        values = by_day.values[row]
        filled = range(len(values)) if look else np.flatnonzero(~np.isnan(values)).tolist()
        cells: list[Any] = [None] * (filled[-1] + 1 if filled else 0)
        for day in filled:
            value, alert = values.item(day), by_day.alerts is not None and by_day.alerts[row, day]
            cells[day] = self.cell(
                None if math.isnan(value) else round(value, 6), by_day.format, "alert" if alert else look
            )
        return cells

    def _set_up(
        self,
        columns: Sequence[Column],
        rows: Sequence[Sequence[Any]],
        by_day: ByDay | None,
        frozen: int,
        run_on: Collection[int],
    ) -> None:
        measured = [row for at, row in enumerate(rows) if at not in run_on]
        widths = [column.width or _fitted(column, {row[at] for row in measured}) for at, column in enumerate(columns)]
        if by_day:
            widest = np.nanmax(np.abs(by_day.values), initial=0.0)
            widths += [max(9.5, len(f"{widest:,.1f}") + 2)] * len(by_day.dates)
            if len(by_day.dates) > DAYS_ON_A_PAGE:
                self._print_by_fortnights(widths, len(columns))
            self.cells.print_title_cols = f"A:{get_column_letter(frozen)}"
        self.set_widths(widths)
        self.cells.print_options.gridLines = True
        self.cells.print_title_rows = "1:1"
        self.cells.freeze_panes = f"{get_column_letter(frozen + 1)}2"
        self.cells.auto_filter.ref = f"A1:{get_column_letter(len(widths))}{len(rows) + 1}"
        # The filter takes in the days, so that a sort moves whole rows. A button on a day would cover its date.
        days = range(len(columns), len(widths))
        self.cells.auto_filter.filterColumn = [FilterColumn(day, hiddenButton=True, showButton=False) for day in days]

    def _print_by_fortnights(self, widths: Sequence[float], labels: int) -> None:
        self.cells.sheet_properties.pageSetUpPr.fitToPage = False
        self.cells.page_setup.scale = max(10, int(100 * _PAGE_WIDTH / sum(widths[: labels + DAYS_ON_A_PAGE])))
        for column in range(labels + DAYS_ON_A_PAGE, len(widths), DAYS_ON_A_PAGE):
            self.cells.col_breaks.append(Break(id=column))


def day_format() -> str:
    return 'm"月"d"日"' if language() == "zh" else "d mmm"


def blank_if_nothing(values: Floats) -> Floats:
    return np.where(np.abs(values) > 5e-4, values, np.nan)


def _fitted(column: Column, values: set[Any]) -> float:
    numbers = [abs(value) for value in values if isinstance(value, int | float)]
    widths = [text_width(value) for value in values if isinstance(value, str)]
    widths += [len(f"{max(numbers, default=0):,.2f}"), 10 if column.format == DATE else 0]
    return min(_WIDEST, max(text_width(column.title) + 5, max(widths) + 2))  # the header has the filter's button too

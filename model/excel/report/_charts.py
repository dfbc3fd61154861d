"""Excel's own charts, which follow the cells that they show."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from openpyxl.chart import BarChart, LineChart, Reference, Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor
from openpyxl.drawing.text import CharacterProperties
from openpyxl.drawing.xdr import XDRPositiveSize2D

from coilplan.model._language import tr
from coilplan.model.excel.report._sheet import DAYS_ON_A_PAGE, Sheet, day_format

_ROW_PIXELS, _CHARACTER_PIXELS = 20, 7
_EMU = 9525  # a drawing's units in a pixel


class Level(NamedTuple):
    title: str
    row: int  # of the sheet, from 1
    limit_row: int | None


def add_level_charts(sheet: Sheet, levels: Sequence[Level], days: int, unit: str) -> None:
    """Below the table, two abreast and six to a printed page: a bar a day, and the limit as a line."""
    first = len(sheet.widths) - days + 1  # the column of the first day
    edges = [0.0]
    for width in [*sheet.widths[: first - 1 + DAYS_ON_A_PAGE], *[9.0] * 20]:
        edges.append(edges[-1] + width * _CHARACTER_PIXELS)
    half = max(480.0, edges[first - 1 + min(days, DAYS_ON_A_PAGE)] / 2)
    middle = min(range(len(edges)), key=lambda at: abs(edges[at] - half))
    rows = max(10, int(0.34 * half / _ROW_PIXELS))
    for at, level in enumerate(levels):
        top = sheet.rows + 1 + at // 2 * (rows + 1)
        if at % 6 == 0:
            sheet.break_page(top)
        chart = _bars(level.title, unit)
        chart.series.append(_series(sheet, level.row, first, days))
        chart.series[0].graphicalProperties = GraphicalProperties(solidFill="6FA8D6")
        chart.set_categories(Reference(sheet.cells, first, 1, first + days - 1, 1))
        chart.x_axis.number_format = day_format()
        if level.limit_row:
            line = LineChart()
            line.series.append(limit := _series(sheet, level.limit_row, first, days))
            limit.graphicalProperties = GraphicalProperties(ln=LineProperties(solidFill="1B2430", w=15875))
            limit.smooth = False
            chart += line
        _place(sheet, chart, middle * (at % 2), top, min(edges[middle], 2 * half - edges[middle]) - 16, rows)


def add_cost_chart(sheet: Sheet, first_row: int, last_row: int) -> None:
    """Beside the figures, which are in the first two columns."""
    chart = _bars(tr("Cost by kind"), "")
    chart.type, chart.legend, chart.x_axis.scaling.orientation = "bar", None, "maxMin"
    chart.y_axis.crosses = "max"
    chart.add_data(Reference(sheet.cells, 2, first_row, 2, last_row))
    chart.set_categories(Reference(sheet.cells, 1, first_row, 1, last_row))
    chart.series[0].graphicalProperties = GraphicalProperties(solidFill="0B66B3")
    _place(sheet, chart, 4, 2, sheet.widths[4] * _CHARACTER_PIXELS - 16, 15)


def _bars(title: str, unit: str) -> Any:
    chart: Any = BarChart(gapWidth=40)
    chart.roundedCorners = False
    chart.title, chart.y_axis.title = title, unit or None
    for text, size in ((chart.title, 1200), (chart.y_axis.title, 1000)):
        if text:
            text.overlay = False
            text.tx.rich.p[0].pPr.defRPr = CharacterProperties(sz=size, b=size > 1000)
    chart.x_axis.delete = chart.y_axis.delete = False  # else Excel hides both
    chart.y_axis.number_format, chart.y_axis.scaling.min = "#,##0", 0
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E1E5EA"))
    chart.legend.position = "b"
    return chart


def _series(sheet: Sheet, row: int, first: int, days: int) -> Any:
    """Named by the cell to the left of the days."""
    return Series(Reference(sheet.cells, first - 1, row, first + days - 1, row), title_from_data=True)


def _place(sheet: Sheet, chart: Any, column: int, row: int, pixels: float, rows: int) -> None:
    size = XDRPositiveSize2D(round(pixels * _EMU), rows * _ROW_PIXELS * _EMU)
    chart.anchor = OneCellAnchor(AnchorMarker(col=column, row=row), size)
    sheet.cells.add_chart(chart)

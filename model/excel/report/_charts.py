"""Excel's own charts, which follow the cells that they show."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from openpyxl.chart import BarChart, LineChart, Reference, Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties

from ...base._language import tr
from ...problem._problem import Floats
from ...project._columns import in_language
from ._sheet import DAYS_ON_A_PAGE, Sheet, day_format

_LEAST_WIDTH = 150  # characters, for two charts
_INSET = 72_000  # 2 mm in a drawing's units


class Part(NamedTuple):
    """A share of a level that is shown by itself."""

    name: str
    values: Floats  # (T,)


class Level(NamedTuple):
    title: str
    values: Floats  # (T,)
    limits: Floats | None  # (T,)
    part: Part | None


class _Numbers:
    """A hidden copy of the rows that a sheet's charts show. A sort would put the rows themselves under wrong titles."""

    def __init__(self, sheet: Sheet) -> None:
        self._cells = sheet.cells.parent.create_sheet(tr("{sheet} (charts)", sheet=sheet.cells.title))
        self._cells.sheet_state = "hidden"
        self._rows = 0

    def series(self, name: str, values: Floats) -> Any:
        self._cells.append([name, *values.round(6).tolist()])
        self._rows += 1
        return Series(Reference(self._cells, 1, self._rows, len(values) + 1, self._rows), title_from_data=True)


def add_level_charts(sheet: Sheet, levels: Sequence[Level], days: int, names: Sequence[str], unit: str) -> None:
    """Below the table, two abreast and six to a printed page: a bar a day, and the limit as a line.

    `names` are those of the bars and of the line.
    """
    first = len(sheet.widths) - days + 1  # the column of the first day
    edges = [0.0, *accumulate(sheet.widths[: first - 1 + DAYS_ON_A_PAGE])]
    while edges[-1] < _LEAST_WIDTH:  # a short plan's charts reach past its table
        edges.append(edges[-1] + 9)
    middle = min(range(1, len(edges)), key=lambda at: abs(edges[at] - edges[-1] / 2))
    sides, rows = ((0, middle), (middle, len(edges) - 1)), int(edges[-1] / 15)
    sheet.cells.print_options.gridLines = False
    numbers = _Numbers(sheet)
    for at, level in enumerate(levels):
        top = sheet.rows + 1 + at // 2 * (rows + 1)
        if at % 6 == 0:
            sheet.break_page(top)
        chart = _bars(level.title, unit)
        chart.series.append(numbers.series(names[0], level.values))
        chart.series[0].graphicalProperties = GraphicalProperties(solidFill="6FA8D6")
        if level.part:
            chart.series.append(part := numbers.series(*level.part))
            part.graphicalProperties = GraphicalProperties(solidFill="E0912F")
            chart.overlap = 100  # at the foot of the day's bar
        chart.set_categories(Reference(sheet.cells, first, 1, first + days - 1, 1))
        chart.x_axis.number_format = in_language(day_format(), "m/d")  # 3月10日 would be broken before its 日
        if level.limits is not None:
            line = LineChart()
            line.series.append(limit := numbers.series(names[1], level.limits))
            limit.graphicalProperties = GraphicalProperties(ln=LineProperties(solidFill="1B2430", w=15875))
            limit.smooth = False
            chart += line
        _place(sheet, chart, *sides[at % 2], top, rows)


def add_cost_chart(sheet: Sheet, first_row: int, last_row: int, title: str) -> None:
    """Beside the figures, which are in the first two columns."""
    chart = _bars(title, "")
    chart.type, chart.legend, chart.x_axis.scaling.orientation = "bar", None, "maxMin"
    chart.y_axis.crosses = "max"
    chart.add_data(Reference(sheet.cells, 2, first_row, 2, last_row))
    chart.set_categories(Reference(sheet.cells, 1, first_row, 1, last_row))
    chart.series[0].graphicalProperties = GraphicalProperties(solidFill="0B66B3")
    _place(sheet, chart, 3, 5, 4, 16)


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


def _place(sheet: Sheet, chart: Any, left: int, right: int, top: int, rows: int) -> None:
    """Between two columns' left edges, counted from 0."""
    chart.anchor = TwoCellAnchor("oneCell", AnchorMarker(left, _INSET, top), AnchorMarker(right, 0, top + rows))
    sheet.cells.add_chart(chart)

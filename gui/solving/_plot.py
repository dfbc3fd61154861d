"""Best cost, lower bound and gap against time, drawn while the solver runs."""

from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QSizePolicy, QWidget

# isort: split
import pyqtgraph as pg

from ...model.base._language import tr
from ...model.plan._describe import format_cost, format_percent
from ...solver.search._types import Progress
from ..base._theme import colours
from ..base._widgets import tooltip

# The ticks within a factor of ten, by the pixels that it must have for their labels to fit.
_LOG_TICKS: tuple[tuple[int, tuple[float, ...]], ...] = ((170, (1, 1.5, 2, 3, 4, 5, 7)), (60, (1, 2, 5)), (38, (1, 3)))


def focus(costs: Sequence[float], bounds: Sequence[float]) -> tuple[float, float]:
    """The costs to show: around the latest plan and bound, however far off the first ones were."""
    bound = bounds[-1]
    cost = costs[-1] if costs else bound
    reach = 3 * (cost - bound) if cost - bound > 1e-9 * cost else 0.05 * cost or 1.0
    low, high = max(min(bounds), bound - reach), min(max(costs, default=cost), cost + reach)
    return (low, high) if high - low > 1e-9 * high else (max(0.0, low - reach), high + reach)


class _Axis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, text: Callable[[float], str]) -> None:
        super().__init__("left")
        self._text = text

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._text(10**value if self.logMode else value) for value in values]

    def logTickValues(self, low: float, high: float, size: float, ticks: object) -> list[tuple[float, list[float]]]:
        pixels = max(size, 1) / (high - low)  # for a factor of ten
        steps = next((steps for least, steps in _LOG_TICKS if pixels > least), (1,))
        decades = range(int(np.floor(low)), int(np.ceil(high)) + 1, 1 + int(18 / pixels))
        values = [decade + float(np.log10(step)) for decade in decades for step in steps]
        return [(1.0, [value for value in values if low <= value <= high])]


class ProgressPlot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        look = colours()
        self._history: Sequence[Progress] = ()
        self._now = 0.0
        self.whole = QCheckBox(tr("Show the first plans too"))
        self.whole.setToolTip(tooltip(tr("The first plans can cost far more than the last. Uses a logarithmic scale.")))
        self.whole.toggled.connect(self._draw)
        upper, self._lower = pg.GraphicsLayoutWidget(), pg.GraphicsLayoutWidget()
        self.costs = self._panel(upper, tr("Cost"), format_cost)
        self.gaps = self._panel(self._lower, tr("Gap"), format_percent)
        self.gaps.setLogMode(y=True)
        self.cost = self._curve(self.costs, tr("Best cost"), look.accent, Qt.PenStyle.SolidLine)
        self.bound = self._curve(self.costs, tr("No plan costs less"), look.good, Qt.PenStyle.DashLine)
        self.gap = self._curve(self.gaps, tr("Gap"), look.text, Qt.PenStyle.SolidLine)
        self.operating_gap = self._curve(self.gaps, tr("Operating gap"), look.warning, Qt.PenStyle.DotLine)
        layout = self._layout = QGridLayout(self)
        layout.setContentsMargins(6, 6, 6, 0)
        layout.addWidget(upper, 0, 0)
        layout.addWidget(self._lower, 1, 0)
        layout.setRowStretch(0, 3)
        layout.addWidget(self.whole, 0, 0, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)  # beside the legend

    def show_gaps(self, shown: bool) -> None:
        self._lower.setVisible(shown)
        self._layout.setRowStretch(1, 2 if shown else 0)
        self.costs.getAxis("bottom").setStyle(showValues=not shown)
        self.costs.showLabel("bottom", not shown)

    def name_costs(self, title: str) -> None:
        self.costs.setLabel("left", title, color=colours().muted)

    def show_history(self, history: Sequence[Progress], now: float) -> None:
        self._history, self._now = history, 1.02 * now  # so that the very last step has some length
        self._draw()

    def _panel(self, canvas: pg.GraphicsLayoutWidget, title: str, text: Callable[[float], str]) -> pg.PlotItem:
        look = colours()
        canvas.setBackground(look.surface)
        canvas.setAntialiasing(True)
        canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        canvas.ci.layout.setContentsMargins(0, 0, 8, 0)
        legend = pg.LegendItem(colCount=2, labelTextColor=look.text, horSpacing=12)
        legend.layout.setContentsMargins(0, 0, 0, 0)
        canvas.addItem(legend, row=0, col=0)
        canvas.ci.layout.setAlignment(legend, Qt.AlignmentFlag.AlignRight)
        legend.setMaximumSize(320, 22)
        panel = canvas.addPlot(row=1, col=0, axisItems={"left": _Axis(text)}, enableMenu=False)
        panel.legend = legend
        panel.setLabel("left", title, color=look.muted)
        panel.setLabel("bottom", tr("Seconds"), color=look.muted)
        panel.setMouseEnabled(False, False)
        panel.hideButtons()
        panel.showGrid(y=True, alpha=0.5)
        for side in ("left", "bottom"):
            axis = panel.getAxis(side)
            axis.setPen(look.border)
            axis.setTextPen(look.muted)
            axis.setStyle(maxTickLevel=0)
            axis.enableAutoSIPrefix(False)
        return panel

    def _curve(self, panel: pg.PlotItem, name: str, colour: str, line: Qt.PenStyle) -> pg.PlotDataItem:
        return panel.plot([], [], name=name, pen=pg.mkPen(colour, width=2, style=line))

    def _draw(self) -> None:
        whole = self.whole.isChecked()
        costs = self._trace(self.cost, lambda point: point.cost, positive=whole)
        bounds = self._trace(self.bound, lambda point: point.lower_bound or None, positive=whole)
        gaps = self._trace(self.gap, lambda point: point.gap, positive=True)
        gaps += self._trace(self.operating_gap, lambda point: point.operating_gap, positive=True)
        self.costs.setLogMode(y=whole)
        low, high = _decades(costs + bounds) if whole else focus(costs, bounds or [0.0])
        self.costs.setYRange(low, high, padding=0.08)
        self.gaps.setYRange(*_decades(gaps or [0.001, 1.0]), padding=0.08)
        widest = format_cost(10**high if whole else high)
        for panel in (self.costs, self.gaps):
            panel.setXRange(0, max(self._now, 0.1), padding=0.01)
            panel.getAxis("left").setWidth(max(90, self.fontMetrics().horizontalAdvance(widest) + 44))

    def _trace(self, curve: pg.PlotDataItem, value: Callable[[Progress], float | None], positive: bool) -> list[float]:
        """Draw a figure as steps, each value lasting until the next, and return the values drawn."""
        times: list[float] = []
        values: list[float] = []
        end = self._now
        for point in self._history:
            figure = value(point)
            if figure is None or not np.isfinite(figure):
                continue
            if positive and figure <= 0:
                end = point.seconds  # a logarithmic scale has no place for it
            else:
                end = self._now
                if not values or figure != values[-1]:
                    times.append(point.seconds)
                    values.append(figure)
        curve.setData(np.repeat([*times, end], 2)[1:-1], np.repeat(values, 2))
        return values


def _decades(values: Sequence[float]) -> tuple[float, float]:
    return float(np.log10(min(values, default=1.0))) - 0.1, float(np.log10(max(values, default=1.0))) + 0.1

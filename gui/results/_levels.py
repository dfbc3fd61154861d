"""Load, stock and feed: for each place, a bar a day against its limit."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from ...model.base._language import tr
from ...model.plan._describe import describe_level, describe_stock_parts, format_percent, format_tonnes
from ...model.plan._figures import line_load
from ...model.problem._problem import Floats, Ints
from ...model.rules._continuous import CONTINUOUS
from ...model.rules._feed_cover import FEED_COVER
from ...model.rules._hours import HOURS
from ...model.rules._room import ROOM
from ...model.rules._rule import Rule
from ..base._document import Selection
from ..base._theme import colours, series
from ._chart import Cell, DayChart
from ._grid import Grid, Heading
from ._paint import CENTRE, LEFT, faded, fill, hatch, swatch, text_width, write


@dataclass(frozen=True, eq=False)
class _Level:
    place: int
    heading: Heading
    value: Floats  # (T,)
    limit: Floats  # (T,) infinite where there is none
    of_order: Floats  # (T,) the selected order's part
    set_aside: Floats | None = None  # (T,) the part of a stock that is held or has no order


class _LevelChart(DayChart):
    series_index: int
    rules: tuple[Rule, ...]
    levels: list[_Level]

    def _take(self, levels: list[_Level], value_name: str, limit_name: str) -> None:
        self.levels, self.headings = levels, [level.heading for level in levels]
        rows = {level.place: row for row, level in enumerate(levels)}
        for broken in self.shown.plan.violations:
            if broken.rule in self.rules and broken.place in rows and broken.column is not None:
                self.broken.setdefault((rows[broken.place], broken.column), []).append(broken)
        self.keys = [(swatch(self._bar_colour()), value_name), (_limit_key, limit_name)]
        if (selection := self.document.selection) and self._selected_items().size:
            self.keys.append((_order_part, tr("Order {order}", order=selection.name)))

    def _selected_items(self) -> Ints:
        return self.shown.items_of(self.document.selection)

    def _bar_colour(self) -> QColor:
        return faded(series(self.series_index), 0.8)

    def paint_row(self, painter: QPainter, grid: Grid, row: int) -> None:
        c, level, band = colours(), self.levels[row], grid.band(row)
        limited = bool(np.isfinite(level.limit).all())
        top = max(float(level.value.max()), float(level.limit.max()) if limited else 0.0) or 1.0
        texts = _numbers(level.value, grid)
        base = band.bottom() - 16
        scale = (base - band.top() - 8) / top
        gap = 0.0 if grid.day_width < 5 else max(0.5, grid.day_width * 0.08)
        steps = []
        for column in grid.columns_in_sight:
            value, limit = max(0.0, float(level.value[column])), float(level.limit[column])
            bar = QRectF(grid.x(column) + gap, base - value * scale, grid.day_width - 2 * gap, value * scale)
            fill(painter, bar, self._bar_colour())
            if level.set_aside is not None and (aside := float(level.set_aside[column]) * scale):
                _set_aside(painter, QRectF(bar.left(), base - aside, bar.width(), aside))
            if (row, column) in self.broken:
                low, high = sorted((value, limit))
                missed = QRectF(bar.left(), base - high * scale, bar.width(), (high - low) * scale)
                if value > limit:
                    fill(painter, missed, c.danger)
                else:
                    hatch(painter, missed, c.danger)
            if level.of_order[column] > 1e-3:
                part = max(3.0, float(level.of_order[column]) * scale)
                _order_part(painter, QRectF(bar.left(), bar.top(), bar.width(), part))
            steps += [QPointF(grid.x(column + side), base - limit * scale) for side in (0, 1)]
        if limited:
            painter.setPen(_limit_pen())
            painter.drawPolyline(QPolygonF(steps))
        for column, text in texts.items():
            write(painter, QRectF(grid.x(column), base + 1, grid.day_width, 12), text, c.muted, CENTRE, 10)
        if not texts:
            peak = int(level.value.argmax())
            text = tr("highest: {value} on {date}", value=_short(level.value[peak]), date=self.shown.problem.date(peak))
            write(painter, QRectF(band.left() + 4, base + 1, band.width(), 12), text, c.muted, LEFT, 10)

    def explain(self, cell: Cell, point: QPointF) -> list[str]:
        return [describe_level(self.shown.plan, self.rules[0], self.levels[cell[0]].place, cell[1])]


class LoadChart(_LevelChart):
    series_index = 4
    rules = (HOURS, CONTINUOUS)

    def prepare(self) -> None:
        plan, items, load = self.shown.plan, self.shown.problem.items, line_load(self.shown.plan)
        own = self._selected_items()
        levels = [
            _Level(
                k,
                Heading(line.operation, line.name, format_percent(load[k]), Selection("operation", line.operation)),
                plan.hours_used[k],
                plan.problem.operations.hours[k],
                (plan.made[own] / items.rate[own, None])[items.operation[own] == k].sum(axis=0),
            )
            for k, line in enumerate(self.shown.project.operations)
        ]
        self._take(levels, tr("Hours used"), tr("Hours available"))


class StockChart(_LevelChart):
    series_index = 2
    rules = (ROOM,)

    def prepare(self) -> None:
        plan, own, levels = self.shown.plan, self._selected_items(), []
        set_aside = plan.problem.warehouses.set_aside
        for w, store in enumerate(self.shown.project.warehouses):
            room = float(plan.problem.warehouses.room[w])
            figure = tr("room {tonnes} t", tonnes=_short(room)) if np.isfinite(room) else tr("no limit")
            heading = Heading(store.warehouse, store.name, figure, Selection("warehouse", store.warehouse))
            part = plan.stock[own][plan.problem.items.warehouse[own] == w].sum(axis=0)
            levels.append(_Level(w, heading, plan.stored[w], np.full(plan.problem.days, room), part, set_aside[w]))
        self._take(levels, tr("Stock at the end of the day (t)"), tr("Room (t)"))
        if set_aside.any():
            self.keys.insert(1, (_set_aside, tr("Held, or without an order")))

    def explain(self, cell: Cell, point: QPointF) -> list[str]:
        parts = describe_stock_parts(self.shown.problem, self.levels[cell[0]].place, cell[1])
        return [*super().explain(cell, point), *parts]


class FeedChart(_LevelChart):
    series_index = 9
    rules = (FEED_COVER,)

    def prepare(self) -> None:
        plan, own, levels = self.shown.plan, self._selected_items(), []
        for k, line in enumerate(self.shown.project.operations):
            figure = tr("cover {days} d", days=f"{line.feed_cover:g}") if line.feed_cover else tr("no cover")
            heading = Heading(line.operation, line.name, figure, Selection("operation", line.operation))
            cover = plan.problem.operations.cover[k] if line.feed_cover else np.full(plan.problem.days, np.inf)
            part = plan.stock[own[:-1]][plan.problem.items.operation[own[1:]] == k].sum(axis=0)
            levels.append(_Level(k, heading, plan.feed[k], cover, part))
        levels.sort(key=lambda level: not np.isfinite(level.limit[0]))
        self._take(levels, tr("Feed waiting at the end of the day (t)"), tr("Cover required (t)"))


def _short(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else format_tonnes(round(value, 1))


def _numbers(values: Floats, grid: Grid) -> dict[int, str]:
    """The values of the days in sight, as exact as there is room for; none if there is no room."""
    for form in (_short, _shortest) if grid.day_width > 16 else ():
        texts = {column: form(values[column]) for column in grid.columns_in_sight}
        if text_width(max(texts.values(), key=len, default=""), 10) <= grid.day_width - 3:
            return texts
    return {}


def _shortest(value: float) -> str:
    return tr("{thousands}k", thousands=f"{value / 1000:.1f}") if value >= 1000 else f"{max(0.0, value):.0f}"


def _limit_pen() -> QPen:
    return QPen(QColor(colours().text), 1.2)


def _limit_key(painter: QPainter, box: QRectF) -> None:
    painter.setPen(_limit_pen())
    painter.drawLine(QPointF(box.left(), box.center().y()), QPointF(box.right(), box.center().y()))


def _set_aside(painter: QPainter, box: QRectF) -> None:
    fill(painter, box, colours().muted)


def _order_part(painter: QPainter, box: QRectF) -> None:
    fill(painter, box, colours().accent)
    hatch(painter, box, colours().surface)

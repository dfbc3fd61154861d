"""Load, stock and feed: for each place, a bar a day against its limit."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from ...model.base._language import tr
from ...model.plan import _describe as words
from ...model.plan._describe import format_percent, format_tonnes
from ...model.plan._figures import line_load
from ...model.problem._problem import Floats, sum_by
from ...model.rules._feed_cover import FEED, FEED_COVER
from ...model.rules._hours import HOURS
from ...model.rules._one_family import NOT_SET_UP, REPEATED_CHANGEOVER
from ...model.rules._room import ROOM
from ...model.rules._rule import Measure, Place, Rule, SharedRule
from ..base._document import Selection
from ..base._theme import colours, series
from ._chart import Cell, DayChart
from ._grid import Grid, Heading
from ._paint import CENTRE, LEFT, changeover, faded, fill, hatch, swatch, text_width, write

_VIEW_OF_PLACE = {Place.LINE: "load", Place.WAREHOUSE: "stock", Place.PURCHASE: "lots"}


def view_of(rule: Rule) -> str:
    """The name of the view that marks where the rule is broken."""
    if isinstance(rule, SharedRule) and rule.gauge is FEED:
        return "feed"
    if rule in (NOT_SET_UP, REPEATED_CHANGEOVER):
        return "campaigns"
    return _VIEW_OF_PLACE.get(rule.place, "orders")


@dataclass(frozen=True, eq=False)
class _Level:
    place: int
    heading: Heading
    value: Floats  # (T,)
    limit: Floats  # (T,) infinite where there is none
    foot: Floats | None = None  # (T,) the part that is not the orders': changeovers, or stock that is set aside


class _LevelChart(DayChart):
    """It draws the gauge of one rule, and also marks and tells the other rules of its view."""

    series_index: int
    rule: SharedRule
    levels: list[_Level]

    def _take(self, levels: list[_Level], value_name: str, limit_name: str) -> None:
        self.levels, self.headings = levels, [level.heading for level in levels]
        rows = {level.place: row for row, level in enumerate(levels)}
        for broken in self.shown.plan.violations:
            if view_of(broken.rule) == view_of(self.rule) and broken.column is not None:
                self.broken.setdefault((rows[broken.place], broken.column), []).append(broken)
        self.keys = [(swatch(self._bar_colour()), value_name), (_limit_key, limit_name)]
        self._of_order = self._part_of_order()
        if (selection := self.document.selection) and self.shown.items_of(selection).size:
            self.keys.append((_order_part, tr("Order {order}", order=selection.name)))

    def _part_of_order(self) -> Floats:
        """(P, T) what the gauge reads of the selected order."""
        shown, gauge = self.shown, self.rule.gauge
        if gauge.measure is Measure.MADE:
            tonnes, members = shown.plan.lots, shown.ways_of(self.document.selection)
        else:
            tonnes, members = shown.plan.stock, shown.items_of(self.document.selection)
        terms = gauge.terms(shown.problem)
        own = np.isin(terms.member, members)
        return sum_by(terms.place[own], tonnes[terms.member[own]] * terms.weight[own, None], len(self.levels))

    def _is_missed(self, cell: Cell) -> bool:
        """Whether the bar itself is on the wrong side of its limit."""
        rules = (broken.rule for broken in self.broken.get(cell, ()))
        return any(isinstance(rule, SharedRule) and rule.gauge is self.rule.gauge for rule in rules)

    def paint_foot(self, painter: QPainter, box: QRectF) -> None:
        fill(painter, box, colours().muted)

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
            if level.foot is not None and (foot := float(level.foot[column]) * scale):
                self.paint_foot(painter, QRectF(bar.left(), base - foot, bar.width(), foot))
            if self._is_missed((row, column)):
                low, high = sorted((value, limit))
                missed = QRectF(bar.left(), base - high * scale, bar.width(), (high - low) * scale)
                if value > limit:
                    fill(painter, missed, c.danger)
                else:
                    hatch(painter, missed, c.danger)
            if (of_order := self._of_order.item(level.place, column)) > 1e-3:
                part = max(3.0, of_order * scale)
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
        plan, rule, at = self.shown.plan, self.rule, (self.levels[cell[0]].place, cell[1])
        others = words.describe_other_levels(plan, rule.place, *at, (rule.gauge,))
        return [words.describe_level(plan, rule, *at), *others]


class LoadChart(_LevelChart):
    series_index = 4
    rule = HOURS

    def prepare(self) -> None:
        plan, load = self.shown.plan, line_load(self.shown.plan)
        levels = [
            _Level(
                k,
                Heading(line.operation, line.name, format_percent(load[k]), Selection("operation", line.operation)),
                plan.hours_used[k],
                plan.problem.operations.hours[k],
                plan.changeover_hours[k],
            )
            for k, line in enumerate(self.shown.project.operations)
        ]
        self._take(levels, tr("Hours used"), tr("Hours available"))
        if plan.problem.one_family_lines:
            self.keys.insert(1, (self.paint_foot, tr("Changeover hours")))

    def paint_foot(self, painter: QPainter, box: QRectF) -> None:
        changeover(painter, box.adjusted(0, -max(0.0, 2 - box.height()), 0, 0))  # at least two pixels high

    def explain(self, cell: Cell, point: QPointF) -> list[str]:
        return [*super().explain(cell, point), *self.shown.describe_changeovers(*cell)]


class StockChart(_LevelChart):
    series_index = 2
    rule = ROOM

    def prepare(self) -> None:
        plan, levels = self.shown.plan, []
        set_aside = plan.problem.warehouses.set_aside
        for w, store in enumerate(self.shown.project.warehouses):
            room = float(plan.problem.warehouses.room[w])
            figure = tr("room {tonnes} t", tonnes=_short(room)) if np.isfinite(room) else tr("no limit")
            heading = Heading(store.warehouse, store.name, figure, Selection("warehouse", store.warehouse))
            levels.append(_Level(w, heading, plan.stored[w], np.full(plan.problem.days, room), set_aside[w]))
        self._take(levels, tr("Stock at the end of the day (t)"), tr("Room (t)"))
        if set_aside.any():
            self.keys.insert(1, (self.paint_foot, tr("Held, or without an order")))

    def explain(self, cell: Cell, point: QPointF) -> list[str]:
        parts = words.describe_stock_parts(self.shown.problem, self.levels[cell[0]].place, cell[1])
        return [*super().explain(cell, point), *parts]


class FeedChart(_LevelChart):
    series_index = 9
    rule = FEED_COVER

    def prepare(self) -> None:
        plan, levels = self.shown.plan, []
        for k, line in enumerate(self.shown.project.operations):
            figure = tr("cover {days} d", days=f"{line.feed_cover:g}") if line.feed_cover else tr("no cover")
            heading = Heading(line.operation, line.name, figure, Selection("operation", line.operation))
            cover = plan.problem.operations.cover[k] if line.feed_cover else np.full(plan.problem.days, np.inf)
            levels.append(_Level(k, heading, plan.feed[k], cover))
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


def _order_part(painter: QPainter, box: QRectF) -> None:
    fill(painter, box, colours().accent)
    hatch(painter, box, colours().surface)

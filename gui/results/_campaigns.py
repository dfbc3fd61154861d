"""The campaign chart: each line's days, filled by family and changeover in proportion to the hours."""

from collections.abc import Iterable
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QMenu

from ...model.base._language import tr
from ...model.plan._describe import describe_changeover, describe_level, format_cost, format_percent, format_tonnes
from ...model.plan._figures import family_name, line_load, lots_on
from ...model.rules._hours import HOURS
from ...model.rules._rule import Place
from ..base._document import Selection
from ..base._theme import colours, icon, series, text_on
from . import _paint as paint
from ._blocks import Block, Use, joined, lay_out, maintenance_hours
from ._chart import Cell
from ._dragging import Drop, Grip, LotChart
from ._grid import Grid, Heading

_ORDERS_IN_TIP = 8
_NARROWEST_CHANGEOVER = 2.0  # pixels, also for one that takes no time


class CampaignChart(LotChart):
    row_heights = (52, 110)
    readable_day = 30.0

    def prepare(self) -> None:
        shown, load = self.shown, line_load(self.shown.plan)
        self.headings = [
            Heading(line.operation, line.name, format_percent(load[k]), Selection("operation", line.operation))
            for k, line in enumerate(shown.project.operations)
        ]
        self._blocks = [lay_out(shown, line) for line in range(len(self.headings))]
        self._pinned = {(int(shown.runs.of_way[way]), column) for way, column in shown.pinned}
        for broken in shown.plan.violations:
            if broken.rule.place is Place.LINE and broken.column is not None:
                self.broken.setdefault((broken.place, broken.column), []).append(broken)
        for (way, column), violations in shown.broken_lots.items():
            self.broken.setdefault((int(shown.problem.ways.operation[way]), column), []).extend(violations)
        self.keys = [(_idle, tr("Idle hours")), (_maintenance, tr("Maintenance"))]
        if not shown.problem.is_exclusive.all():
            self.keys.insert(0, (_start_up_key, tr("Start-up")))
        if shown.problem.one_family_lines:
            self.keys.insert(0, (_changeover_key, tr("Changeover")))
        if self._pinned or shown.pinned_changeovers:
            self.keys.append((paint.pin, tr("Pinned")))
        self._own = shown.ways_of(selection := self.document.selection)
        if selection and self._own.size:
            self.keys.append((_lot_mark, tr("Order {order}", order=selection.name)))

    def paint_row(self, painter: QPainter, grid: Grid, row: int) -> None:
        runs, track, columns = self.shown.runs, self._track(grid, row), grid.columns_in_sight
        _idle(painter, track)
        blocks = [block for column in columns for block in self._blocks[row][column]]
        for stretch in joined(blocks):
            box = self._box(grid, row, stretch).intersected(track)
            if stretch.use is Use.WORK:
                self._paint_work(painter, box, row, stretch.run)
            elif stretch.use is Use.MAINTENANCE:
                _maintenance(painter, box)
        for column in columns if grid.day_width >= 12 else ():  # a notch at each midnight
            for y in (track.top(), track.bottom() - 4):
                paint.fill(painter, QRectF(grid.x(column) - 0.5, y, 1, 4), colours().surface)
        for block in blocks:
            self._paint_marks(painter, grid, row, block)
        keys = [(self._key(row, run), self._name(run)) for run in runs.rows_of(row) if runs.tonnes[run].any()]
        paint.legend(painter, QRectF(grid.area.left() + 4, track.bottom() + 1, grid.area.width(), 14), keys, 10)

    def explain(self, cell: Cell, point: QPointF) -> list[str]:
        shown, block = self.shown, self._block_at(cell, point)
        day = [describe_level(shown.plan, HOURS, *cell)]
        if down := maintenance_hours(shown, *cell):
            day.append(tr("Maintenance: {hours} h", hours=format_tonnes(down)))
        if block and block.changeover:
            is_empty = block.changeover.is_empty
            notes = [tr("The line makes nothing of this family before its next changeover.")] if is_empty else []
            return [describe_changeover(shown.problem, block.changeover), *notes, *day]
        return [*(self._explain_work(block) if block else ()), *shown.describe_changeovers(*cell), *day]

    def holds_lot(self, cell: Cell, point: QPointF) -> bool:
        return self._block_at(cell, point) is not None

    def grips(self, cell: Cell, point: QPointF) -> list[Grip]:
        if (block := self._block_at(cell, point)) is None:
            return []
        row = cell[0]
        mark = self._lot_box(self._box(self.grid(), row, block))
        if (own := self._own_lots(block)) and mark.adjusted(-2, -2, 2, 2).contains(point):
            return [Grip(tr("This lot"), [(way, block.column) for way in own], [mark])]
        if block.campaign is None:
            days = self.shown.runs.campaign(block.run, block.column)
            whole = [each for day in days for each in self._blocks[row][day] if each.run == block.run]
        else:
            whole = self._blocks_of(row, block.campaign)
        grips = [self._grip_of(tr("The whole campaign"), row, whole, block.campaign)]
        if block.use is Use.WORK:
            grips.append(self._grip_of(tr("This day of the campaign"), row, [block]))
        return grips

    def line_of(self, row: int, grip: Grip) -> int | None:
        return row

    def drop(self, grip: Grip, source: Cell, point: QPointF, days: int) -> Drop:
        """A whole campaign that is dragged onto another of its line takes that one's place in the running order."""
        grid = self.grid()
        if grip.campaign is None or self.other_line_at(grip, source, point) is not None:
            return super().drop(grip, source, point, days)
        line, index = grip.campaign
        campaigns = self.shown.runs.running_orders[line]
        boxes = [[self._box(grid, line, each) for each in self._blocks_of(line, at)] for at in range(len(campaigns))]
        earlier = [at for at in range(index) if point.x() < boxes[at][-1].right()]
        later = [at for at in range(index + 1, len(boxes)) if point.x() > boxes[at][0].left()]
        if earlier:
            to, x = earlier[0], boxes[earlier[0]][0].left()
            text = tr("Run before {family}", family=family_name(self.shown.problem, campaigns[to].family))
        elif later:
            to, x = later[-1], boxes[later[-1]][-1].right()
            text = tr("Run after {family}", family=family_name(self.shown.problem, campaigns[to].family))
        else:
            return super().drop(grip, source, point, days)
        track = self._track(grid, line)
        gap = QRectF(x - 3, track.top() - 3, 6, track.height() + 6)
        return Drop([gap], text, x, partial(self.editor.reorder, line, index, to))

    def extend_menu(self, menu: QMenu, cell: Cell, point: QPointF) -> None:
        super().extend_menu(menu, cell, point)
        if any(block.changeover for block in self._blocks[cell[0]][cell[1]]):
            is_pinned = cell in self.shown.pinned_changeovers
            text = tr("Unpin this day's changeovers") if is_pinned else tr("Pin this day's changeovers")
            symbol = icon("pin-off-outline" if is_pinned else "pin-outline")
            menu.addAction(symbol, text, lambda: self.editor.pin([], not is_pinned, [cell]))

    def _explain_work(self, block: Block) -> list[str]:
        shown, runs, at = self.shown, self.shown.runs, (block.run, block.column)
        tonnes, taken = format_tonnes(runs.tonnes[at]), format_tonnes(runs.hours[at])
        lines = [tr("{family}: {tonnes} t in {hours} h", family=self._name(block.run), tonnes=tonnes, hours=taken)]
        if self._starts_up(block):
            cost = shown.problem.families.start_up_cost[runs.family[block.run]]
            lines.append(tr("Start-up, at a cost of {cost}", cost=format_cost(cost, self.shown.problem.currency)))
        ways = lots_on(shown.plan, runs.ways_of(block.run), block.column)
        for way in ways[:_ORDERS_IN_TIP]:
            order, tonnes = shown.order_of(way), format_tonnes(shown.plan.lots[way, block.column])
            lines.append("  " + tr("{order}: {tonnes} t, due {date}", order=order.order, tonnes=tonnes, date=order.due))
        if len(ways) > _ORDERS_IN_TIP:
            lines.append("  " + tr("and {count} more", count=len(ways) - _ORDERS_IN_TIP))
        return lines

    def _blocks_of(self, row: int, campaign: int) -> list[Block]:
        own = self.shown.runs.running_orders[row][campaign]
        return [
            each for day in self._blocks[row][own.first : own.last + 1] for each in day if each.campaign == campaign
        ]

    def _grip_of(self, name: str, row: int, blocks: list[Block], campaign: int | None = None) -> Grip:
        grid, places = self.grid(), []
        for block in _work(blocks):
            ways = self.shown.runs.ways_of(block.run)
            places += [
                (way, block.column) for way in ways[np.flatnonzero(self.shown.plan.lots[ways, block.column])].tolist()
            ]
        boxes = [self._box(grid, row, block) for block in blocks]
        return Grip(name, places, boxes, None if campaign is None else (row, campaign))

    def _starts_up(self, block: Block) -> bool:
        runs = self.shown.runs
        has_changeovers = self.shown.problem.operations.one_family[runs.line[block.run]]
        return bool(runs.start_ups[block.run, block.column] and not has_changeovers)

    def _own_lots(self, block: Block) -> list[int]:
        lots, of_way = self.shown.plan.lots, self.shown.runs.of_way
        own = self._own.tolist() if block.use is Use.WORK else []
        return [way for way in own if of_way[way] == block.run and lots[way, block.column] > 0]

    def _block_at(self, cell: Cell, point: QPointF) -> Block | None:
        """The small marks come first, since they lie on top of the work."""
        grid, blocks = self.grid(), self._blocks[cell[0]][cell[1]]
        work = [(block, self._box(grid, cell[0], block)) for block in _work(blocks)]
        rings = [(block, self._lot_box(box)) for block, box in work if self._own_lots(block)]
        changeovers = [(block, self._box(grid, cell[0], block)) for block in blocks if block.changeover]
        return next((block for block, box in rings + changeovers + work if box.contains(point)), None)

    def _track(self, grid: Grid, row: int) -> QRectF:
        return grid.band(row).adjusted(0, 8, 0, -17)

    def _box(self, grid: Grid, row: int, block: Block) -> QRectF:
        track = self._track(grid, row)
        box = QRectF(grid.x(block.start), track.top(), (block.end - block.start) * grid.day_width, track.height())
        if block.changeover:
            wider = max(0.0, _NARROWEST_CHANGEOVER - box.width()) / 2
            box.adjust(-wider, -4, wider, 0)
        return box

    def _lot_box(self, box: QRectF) -> QRectF:
        return QRectF(box.center().x() - 6, box.bottom() - 9, 12, 12)

    def _rank(self, row: int, run: int) -> int:
        return run - int(self.shown.runs.line.searchsorted(row))

    def _name(self, run: int) -> str:
        return family_name(self.shown.problem, int(self.shown.runs.family[run]))

    def _colour(self, row: int, run: int) -> QColor:
        return series(self._rank(row, run)) if self.shown.runs.family[run] >= 0 else QColor(colours().muted)

    def _key(self, row: int, run: int) -> paint.Mark:
        return lambda painter, box: self._paint_work(painter, box, row, run, named=False)

    def _paint_work(self, painter: QPainter, box: QRectF, row: int, run: int, *, named: bool = True) -> None:
        """A block bears its family's name, or where that does not fit, the number that the row's legend gives it."""
        colour = self._colour(row, run)
        paint.fill(painter, box.adjusted(0, 0, -0.8 if box.width() > 3 else 0.4, 0), colour)
        number = str(self._rank(row, run) + 1)
        for text, size, margin in [(self._name(run), 10, 2)] * named + [(number, 10, 2), (number, 8, -2)]:
            if paint.text_width(text, size, bold=True) <= box.width() - margin:
                paint.write(painter, box.adjusted(-1, 0, 1, 0), text, text_on(colour), paint.CENTRE, size, bold=True)
                break

    def _paint_marks(self, painter: QPainter, grid: Grid, row: int, block: Block) -> None:
        c, box = colours(), self._box(grid, row, block)
        if block.changeover:
            paint.changeover(painter, box)
            hours = tr("{hours} h", hours=format_tonnes(block.hours))
            if paint.text_width(hours, 10) <= box.width() - 2:
                paint.write(painter, box.adjusted(0, 4, 0, 0), hours, c.surface, paint.CENTRE, 10)
            if (row, block.column) in self.shown.pinned_changeovers:
                paint.badge(painter, QRectF(box.center().x(), box.top() + 3, 0, 0), paint.pin)
        elif block.use is Use.WORK:
            if self._starts_up(block):
                paint.triangle(painter, box.topLeft() + QPointF(0, 1), c.text, min(4.0, grid.day_width / 3))
            if (block.run, block.column) in self._pinned:
                paint.pin(painter, QRectF(box.center().x(), box.top() + 6, 0, 0), text_on(self._colour(row, block.run)))
            if self._own_lots(block):
                _lot_mark(painter, self._lot_box(box))


def _work(blocks: Iterable[Block]) -> list[Block]:
    return [block for block in blocks if block.use is Use.WORK]


def _idle(painter: QPainter, box: QRectF) -> None:
    paint.fill(painter, box, paint.faded(colours().border, 0.45))


def _maintenance(painter: QPainter, box: QRectF) -> None:
    paint.fill(painter, box, colours().surface)
    paint.hatch(painter, box, colours().muted)


def _start_up_key(painter: QPainter, box: QRectF) -> None:
    paint.triangle(painter, box.center() + QPointF(0, 4), colours().text)


def _changeover_key(painter: QPainter, box: QRectF) -> None:
    paint.changeover(painter, box.adjusted(4, 0, -4, 0))


def _lot_mark(painter: QPainter, box: QRectF) -> None:
    painter.setPen(QPen(QColor(colours().text), 2))
    painter.setBrush(QColor(colours().surface))
    painter.drawEllipse(box.adjusted(1, 1, -1, -1))

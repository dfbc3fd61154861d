"""The campaign chart: each line's days, filled by family in proportion to the hours."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from ...model.base._language import tr
from ...model.plan._describe import describe_level, format_cost, format_percent, format_tonnes
from ...model.plan._figures import family_name, line_load, lots_on
from ...model.rules._hours import HOURS
from ...model.rules._rule import HOURS_ROUNDING, Place
from ..base._document import Selection
from ..base._theme import colours, series, text_on
from . import _paint as paint
from ._chart import Cell
from ._dragging import Grip, LotChart
from ._grid import Grid, Heading

_ORDERS_IN_TIP = 8


@dataclass(frozen=True)
class _Block:
    """A family's work on one day. `start` and `end` count days from the start of the plan."""

    run: int  # the row of `Runs`; -1 for maintenance
    column: int
    start: float
    end: float


class CampaignChart(LotChart):
    row_heights = (52, 110)
    readable_day = 30.0

    def prepare(self) -> None:
        shown, load = self.shown, line_load(self.shown.plan)
        self.headings = [
            Heading(line.operation, line.name, format_percent(load[k]), Selection("operation", line.operation))
            for k, line in enumerate(shown.project.operations)
        ]
        self._blocks = [self._lay_out(line) for line in range(len(self.headings))]
        self._pinned = {(int(shown.runs.of_way[way]), column) for way, column in shown.pinned}
        for broken in shown.plan.violations:
            if broken.rule.place is Place.LINE and broken.column is not None:
                self.broken.setdefault((broken.place, broken.column), []).append(broken)
        for (way, column), violations in shown.broken_lots.items():
            self.broken.setdefault((int(shown.problem.ways.operation[way]), column), []).extend(violations)
        self.keys = [(_start_up_key, tr("Start-up")), (_idle, tr("Idle hours")), (_maintenance, tr("Maintenance"))]
        if self._pinned:
            self.keys.append((paint.pin, tr("Pinned")))
        self._own = shown.ways_of(selection := self.document.selection)
        if selection and self._own.size:
            self.keys.append((_lot_mark, tr("Order {order}", order=selection.name)))

    def paint_row(self, painter: QPainter, grid: Grid, row: int) -> None:
        runs, track, columns = self.shown.runs, self._track(grid, row), grid.columns_in_sight
        _idle(painter, track)
        blocks = [block for column in columns for block in self._blocks[row][column]]
        for stretch in _joined(blocks):
            self._paint_block(painter, self._box(grid, row, stretch).intersected(track), row, stretch.run)
        for column in columns if grid.day_width >= 12 else ():  # a notch at each midnight
            for y in (track.top(), track.bottom() - 4):
                paint.fill(painter, QRectF(grid.x(column) - 0.5, y, 1, 4), colours().surface)
        for block in blocks:
            if block.run >= 0:
                box = self._box(grid, row, block)
                if runs.start_ups[block.run, block.column]:
                    paint.triangle(painter, box.topLeft() + QPointF(0, 1), colours().text, min(4.0, grid.day_width / 3))
                if (block.run, block.column) in self._pinned:
                    paint.pin(
                        painter, QRectF(box.center().x(), box.top() + 6, 0, 0), text_on(self._colour(row, block.run))
                    )
                if self._own_lots(block):
                    _lot_mark(painter, self._lot_box(box))
        keys = [(self._key(row, run), self._name(run)) for run in runs.rows_of(row) if runs.tonnes[run].any()]
        paint.legend(painter, QRectF(grid.area.left() + 4, track.bottom() + 1, grid.area.width(), 14), keys, 10)

    def explain(self, cell: Cell, point: QPointF) -> list[str]:
        shown, block = self.shown, self._block_at(cell, point)
        day = [describe_level(shown.plan, HOURS, *cell)]
        if (down := self._usual_hours(cell[0]) - shown.problem.operations.hours[cell]) > 0:
            day.append(tr("Maintenance: {hours} h", hours=format_tonnes(down)))
        if block is None:
            return day
        runs, at = shown.runs, (block.run, block.column)
        tonnes, taken = format_tonnes(runs.tonnes[at]), format_tonnes(runs.hours[at])
        lines = [tr("{family}: {tonnes} t in {hours} h", family=self._name(block.run), tonnes=tonnes, hours=taken)]
        if runs.start_ups[at]:
            cost = shown.problem.families.start_up_cost[runs.family[block.run]]
            lines.append(tr("Start-up, at a cost of {cost}", cost=format_cost(cost)))
        ways = lots_on(shown.plan, runs.ways_of(block.run), block.column)
        for way in ways[:_ORDERS_IN_TIP]:
            order, tonnes = shown.order_of(way), format_tonnes(shown.plan.lots[way, block.column])
            lines.append("  " + tr("{order}: {tonnes} t, due {date}", order=order.order, tonnes=tonnes, date=order.due))
        if len(ways) > _ORDERS_IN_TIP:
            lines.append("  " + tr("and {count} more", count=len(ways) - _ORDERS_IN_TIP))
        return lines + day

    def holds_lot(self, cell: Cell, point: QPointF) -> bool:
        return self._block_at(cell, point) is not None

    def grips(self, cell: Cell, point: QPointF) -> list[Grip]:
        if (block := self._block_at(cell, point)) is None:
            return []
        grid, row, runs = self.grid(), cell[0], self.shown.runs
        mark = self._lot_box(self._box(grid, row, block))
        if (own := self._own_lots(block)) and mark.adjusted(-2, -2, 2, 2).contains(point):
            return [Grip(tr("This lot"), [(way, block.column) for way in own], [mark])]
        ways = runs.ways_of(block.run)

        def grip(name: str, days: range) -> Grip:
            lots = np.argwhere(self.shown.plan.lots[ways, days.start : days.stop] > 0)
            boxes = [
                self._box(grid, row, each) for day in days for each in self._blocks[row][day] if each.run == block.run
            ]
            return Grip(name, [(int(ways[at]), days[day]) for at, day in lots.tolist()], boxes)

        return [
            grip(tr("The whole campaign"), runs.campaign(block.run, block.column)),
            grip(tr("This day of the campaign"), range(block.column, block.column + 1)),
        ]

    def _lay_out(self, line: int) -> list[list[_Block]]:
        """Idle hours and maintenance go where they split no campaign that could be shown in one piece."""
        runs, hours, days = self.shown.runs, self.shown.problem.operations.hours[line], []
        turns, usual = runs.turns(line), self._usual_hours(line)
        for column, today in enumerate(turns):
            used, down = float(runs.hours[today, column].sum()), max(0.0, usual - hours[column])
            idle = max(0.0, hours[column] - used)
            parts: list[tuple[int | None, float]] = [(run, float(runs.hours[run, column])) for run in today]
            goes_on = today and column + 1 < len(turns) and turns[column + 1][:1] == today[-1:]
            came_in = len(today) == 1 and column > 0 and turns[column - 1][-1:] == today
            at = len(parts) - 1 if goes_on and not came_in else len(parts)
            parts[at:at] = [(run, time) for run, time in ((None, idle), (-1, down)) if time > HOURS_ROUNDING]
            start, blocks = float(column), []
            for run, time in parts:
                end = start + time / (used + idle + down)
                if run is not None:
                    blocks.append(_Block(run, column, start, end))
                start = end
            days.append(blocks)
        return days

    def _usual_hours(self, line: int) -> float:
        return self.shown.project.operations[line].hours or 0.0

    def _own_lots(self, block: _Block) -> list[int]:
        lots, of_way = self.shown.plan.lots, self.shown.runs.of_way
        return [int(way) for way in self._own if of_way[way] == block.run and lots[way, block.column] > 0]

    def _block_at(self, cell: Cell, point: QPointF) -> _Block | None:
        grid, blocks = self.grid(), self._blocks[cell[0]][cell[1]]
        boxes = [(block, self._box(grid, cell[0], block)) for block in blocks if block.run >= 0]
        marked = [(block, self._lot_box(box)) for block, box in boxes if self._own_lots(block)]
        return next((block for block, box in marked + boxes if box.contains(point)), None)

    def _track(self, grid: Grid, row: int) -> QRectF:
        return grid.band(row).adjusted(0, 8, 0, -17)

    def _box(self, grid: Grid, row: int, block: _Block) -> QRectF:
        track = self._track(grid, row)
        return QRectF(grid.x(block.start), track.top(), (block.end - block.start) * grid.day_width, track.height())

    def _lot_box(self, box: QRectF) -> QRectF:
        return QRectF(box.center().x() - 6, box.bottom() - 9, 12, 12)

    def _rank(self, row: int, run: int) -> int:
        return run - int(self.shown.runs.line.searchsorted(row))

    def _name(self, run: int) -> str:
        return family_name(self.shown.problem, int(self.shown.runs.family[run]))

    def _colour(self, row: int, run: int) -> QColor:
        return series(self._rank(row, run)) if self.shown.runs.family[run] >= 0 else QColor(colours().muted)

    def _key(self, row: int, run: int) -> paint.Mark:
        return lambda painter, box: self._paint_block(painter, box, row, run, named=False)

    def _paint_block(self, painter: QPainter, box: QRectF, row: int, run: int, *, named: bool = True) -> None:
        """A block bears its family's name, or where that does not fit, the number that the row's legend gives it."""
        if run < 0:
            _maintenance(painter, box)
            return
        colour = self._colour(row, run)
        paint.fill(painter, box.adjusted(0, 0, -0.8 if box.width() > 3 else 0.4, 0), colour)
        number = str(self._rank(row, run) + 1)
        for text, size, margin in [(self._name(run), 10, 2)] * named + [(number, 10, 2), (number, 8, -2)]:
            if paint.text_width(text, size, bold=True) <= box.width() - margin:
                paint.write(painter, box.adjusted(-1, 0, 1, 0), text, text_on(colour), paint.CENTRE, size, bold=True)
                break


def _joined(blocks: list[_Block]) -> Iterator[_Block]:
    """Blocks of one family that meet at midnight, as one."""
    joined = None
    for block in blocks:
        if joined and joined.run == block.run and block.start - joined.end < 1e-6:
            block = _Block(block.run, joined.column, joined.start, block.end)
        elif joined:
            yield joined
        joined = block
    if joined:
        yield joined


def _idle(painter: QPainter, box: QRectF) -> None:
    paint.fill(painter, box, paint.faded(colours().border, 0.45))


def _maintenance(painter: QPainter, box: QRectF) -> None:
    paint.fill(painter, box, colours().surface)
    paint.hatch(painter, box, colours().muted)


def _start_up_key(painter: QPainter, box: QRectF) -> None:
    paint.triangle(painter, box.center() + QPointF(0, 4), colours().text)


def _lot_mark(painter: QPainter, box: QRectF) -> None:
    painter.setPen(QPen(QColor(colours().text), 2))
    painter.setBrush(QColor(colours().surface))
    painter.drawEllipse(box.adjusted(1, 1, -1, -1))

"""One line's coils as the rows of a table, and the bars that show their sizes."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from ...model.base._language import tr
from ...model.plan._describe import format_column, format_cost
from ...model.problem._problem import Floats
from ...model.schedule._describe import family_of
from ...model.schedule._links import LinkKind
from ..base._dates import weekday
from ..base._theme import colours, icon
from ..base._widgets import tooltip
from ..results._paint import CENTRE, LEFT, RIGHT, faded, fill, write
from ._bars import family_colour
from ._board import Board
from ._sizes import Size
from ._words import describe_job, lead, planned_day, until, when

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_ROOT = QModelIndex()
_LEAST_BAR = 0.45  # of the cell, for the smallest value


class Column(NamedTuple):
    header: str
    text: Callable[[int], str]  # of a job
    align: Qt.AlignmentFlag = LEFT
    size: Size | None = None
    value: Callable[[int], object] | None = None  # for the clipboard, where that is not the text
    widest: str = ""  # a text that it must have room for, though few rows may have such a one
    is_missed: Callable[[int], bool] | None = None  # marks the text


class CoilRows(QAbstractTableModel):
    board: Board

    def __init__(self) -> None:
        super().__init__()
        self.line = 0
        self.jobs: tuple[int, ...] = ()
        self.columns: list[Column] = []

    def show_line(self, board: Board, line: int) -> None:
        self.beginResetModel()
        self.board, self.line, self.jobs = board, line, board.schedule.sequences[line]
        self.columns = _columns(board, line)
        self.endResetModel()

    def block(self, rows: range) -> list[list[object]]:
        """With the headers."""
        cells = [[(column.value or column.text)(self.jobs[row]) for column in self.columns] for row in rows]
        return [[column.header for column in self.columns], *cells]

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.jobs)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> object:
        if orientation != Qt.Orientation.Horizontal:
            return None
        column = self.columns[section]
        return column.header if role == Role.DisplayRole else column.align if role == Role.TextAlignmentRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        job, column = self.jobs[index.row()], self.columns[index.column()]
        if role == Role.DisplayRole:
            return column.text(job)
        if role == Role.TextAlignmentRole:
            return column.align
        if role == Role.ToolTipRole:
            return tooltip(describe_job(self.board, job))
        if role == Role.DecorationRole and index.column() == 0:
            if self.board.is_broken[job]:
                return icon("alert-circle", colours().danger)
            return icon("pin", colours().accent) if index.row() < self.board.pinned(self.line) else None
        if role == Role.ForegroundRole and column.is_missed and column.is_missed(job):
            return QColor(colours().danger)
        return None


def _columns(board: Board, line: int) -> list[Column]:
    schedule, shop, jobs = board.schedule, board.shop, board.shop.jobs

    def time_column(header: str, times: Floats, text: Callable[[int], str]) -> Column:
        return Column(header, text, value=lambda job: f"{shop.moment(times[job])}")

    def size_column(size: Size) -> Column:
        def value(job: int) -> float | None:
            return None if math.isnan(size.values[job]) else float(size.values[job])

        return Column(size.name, size.text, CENTRE, size, value)

    def cost(job: int) -> float:
        return round(schedule.links[job].cost, 2)

    family = [Column(tr("Family"), partial(family_of, schedule))] if shop.lines.families[line] else []
    return [
        Column(tr("No."), lambda job: str(board.place[job] + 1), RIGHT, value=lambda job: int(board.place[job]) + 1),
        Column(tr("Coil"), lambda job: jobs.coil[job]),
        Column(tr("Order"), board.order_name),
        *family,
        *map(size_column, board.sizes(line)),
        Column(tr("Tonnes"), lambda job: format_column(jobs.tonnes[job]), RIGHT, value=jobs.tonnes.item),
        time_column(tr("Start"), schedule.start, lambda job: when(board, float(schedule.start[job]))),
        time_column(tr("End"), schedule.end, partial(until, board))._replace(widest=f"{weekday(shop.date(1))} 00:00 "),
        Column(tr("Planned for"), partial(planned_day, board), is_missed=lambda job: not schedule.is_on_plan[job]),
        Column(tr("Cost"), lambda job: format_cost(cost(job)) if cost(job) else "", RIGHT, value=cost, widest="00,000"),
        Column(tr("Before this coil"), partial(lead, board)),
    ]


class CoilDelegate(QStyledItemDelegate):
    """A size is a bar in the middle of its cell, so that the rows together draw the profile of the strip."""

    def __init__(self, rows: CoilRows) -> None:
        super().__init__(rows)
        self._rows = rows

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        rows, c = self._rows, colours()
        job, size, cell = rows.jobs[index.row()], rows.columns[index.column()].size, QRectF(option.rect)
        painter.save()
        if size is None or math.isnan(size.values[job]):
            super().paint(painter, option, index)
        else:
            if option.state & QStyle.StateFlag.State_Selected:
                fill(painter, cell, c.accent_soft)
            bar = QRectF(0, 0, (cell.width() - 8) * (_LEAST_BAR + (1 - _LEAST_BAR) * size.share(job)), cell.height())
            bar.moveCenter(cell.center())
            fill(painter, bar, faded(family_colour(int(rows.board.family[job])), 0.4))
            write(painter, cell, size.text(job), c.text, CENTRE, 12)
        if rows.board.is_after_stop[job]:
            link = rows.board.schedule.links[job]
            colour = c.text if link.kind is LinkKind.CHANGEOVER else c.warning
            edge = QRectF(cell.left(), cell.top(), cell.width(), 2)
            fill(painter, edge, colour if link.hours else faded(colour, 0.25))
        painter.restore()

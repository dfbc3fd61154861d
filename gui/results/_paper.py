"""Lists on A4 pages, in black on white. It touches no widget, so a worker thread can draw them."""

import datetime as dt
from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, Qt
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from ...model.base._language import tr
from ...model.project._project import Operation
from ._paint import LEFT, RIGHT, fill, outline, text_width, write

_ROW, _TEXT = 19, 11  # pixels, at 96 to the inch
_INK, _PALE, _RULE = "#000000", "#e8e8e8", "#b8b8b8"


class Column(NamedTuple):
    header: str
    share: float  # of the width
    align: Qt.AlignmentFlag = LEFT


class Form(NamedTuple):
    """What all the pages of a file have in common."""

    title: str
    columns: Sequence[Column]  # the last is for ticking off
    warning: str  # at the foot
    plan_name: str  # at the head, with the time: the floor must know which of two lists is the newer
    printed: dt.datetime


def print_pdf(form: Form, draw: Callable[["Paper"], None]) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(form.title)
    writer.setCreator("Coilplan")
    writer.setResolution(96)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(14, 14, 14, 12))
    with QPainter(writer) as painter:
        draw(Paper(writer, painter, form))
    return bytes(buffer.data().data())


class Paper:
    """Each line starts a page. A day stays on one page if it fits on one."""

    def __init__(self, writer: QPdfWriter, painter: QPainter, form: Form) -> None:
        self._writer, self._painter, self._form = writer, painter, form
        self._width, self._end = writer.width(), writer.height() - 22
        self._page, self._y = 0, 0.0
        self._line, self._date, self._total = Operation(), "", ""

    def begin_day(self, line: Operation, date: str, total: str, rows: int) -> None:
        if self._page:
            self._y += 8
        height = _ROW * (2 + rows)
        needed = height if height < self._end - 4 * _ROW else 6 * _ROW
        is_new_line = line is not self._line
        self._line, self._date, self._total = line, date, total
        if is_new_line or self._y + needed > self._end:
            self._turn_page()
        self._day_heading(date)

    def make_room(self, rows: int) -> bool:
        """Whether that took a new page."""
        if full := self._y + rows * _ROW > self._end:
            self._turn_page()
            self._day_heading(tr("{date} (continued)", date=self._date))
        return full

    def row(self, texts: Sequence[str], *, bold: bool = False, tick_box: bool = False, framed: bool = False) -> None:
        """A text on the left runs on into blank cells, and is set smaller before it is cut short."""
        x, columns = 0.0, self._form.columns
        for at, text in enumerate(texts):
            if text:
                end = next((later for later in range(at + 1, len(texts)) if texts[later]), len(texts))
                spanned = columns[at:end] if columns[at].align == LEFT else [columns[at]]
                share = sum(column.share for column in spanned)
                box = QRectF(x + 4, self._y, self._width * share - 8, _ROW)
                size = _TEXT if len(text) * _TEXT <= box.width() else _fitting_size(text, box.width(), bold)
                write(self._painter, box, text, _INK, columns[at].align, size, bold=bold)
            x += self._width * columns[at].share
        if framed:
            outline(self._painter, QRectF(0.5, self._y + 0.5, self._width - 1, _ROW - 1), _INK, 0.8)
        if tick_box:
            outline(self._painter, QRectF(self._width - 16, self._y + 4, 10, 10), _INK, 0.6)
        self._y += _ROW
        fill(self._painter, QRectF(0, self._y - 0.5, self._width, 0.5), _RULE)

    def _turn_page(self) -> None:
        if self._page:
            self._writer.newPage()
        self._page, self._y = self._page + 1, 34.0
        line, form = self._line, self._form
        title = f"{line.operation} · {line.name}" if line.name else line.operation
        head = QRectF(4, 0, self._width - 8, 28)
        printed = tr("Printed {time}", time=f"{form.printed:%Y-%m-%d %H:%M}")
        taken = min(max(text_width(form.plan_name, 10), text_width(printed, 10)) + 2, head.width() / 2)
        write(self._painter, head.adjusted(0, 0, -taken - 8, 0), title, _INK, LEFT, 19, bold=True)
        for top, text in ((0, form.plan_name), (14, printed)):  # so that a long name cannot push the time out
            write(self._painter, QRectF(head.right() - taken, top, taken, 14), text, _INK, RIGHT, 10)
        foot = QRectF(4, self._end + 4, self._width - 8, 16)
        write(self._painter, foot, tr("Page {number}", number=self._page), _INK, RIGHT, 10)
        write(self._painter, foot.adjusted(0, 0, -60, 0), form.warning, _INK, LEFT, 10, bold=True)
        self.row([column.header for column in form.columns])
        self._y += 4

    def _day_heading(self, title: str) -> None:
        box = QRectF(0, self._y, self._width, _ROW + 3)
        fill(self._painter, box, _PALE)
        box.adjust(4, 0, -4, 0)
        write(self._painter, box, title, _INK, LEFT, 13, bold=True)
        write(self._painter, box, self._total, _INK, RIGHT, _TEXT)
        self._y += box.height()


def _fitting_size(text: str, width: float, bold: bool) -> int:
    return next((size for size in range(_TEXT, 7, -1) if text_width(text, size, bold=bold) <= width), 7)

"""The floor lists on A4 pages, in black on white. It touches no widget, so a worker thread can draw them."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QBuffer, QMarginsF, QRectF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from ...model.base._language import tr
from ...model.plan._describe import format_column, format_tonnes
from ...model.plan._floor import FloorCampaign, FloorChangeover, FloorDay, floor_days
from ._paint import LEFT, RIGHT, fill, outline, text_width, write
from ._shown import Shown

_ROW, _TEXT = 19, 11  # pixels, at 96 to the inch
_SHARES = (0.19, 0.29, 0.12, 0.09, 0.09, 0.09, 0.07, 0.06)  # of the width, by column
_FIRST_NUMBER = 5
_INK, _PALE, _RULE = "#000000", "#e8e8e8", "#b8b8b8"


def floor_pdf(shown: Shown, lines: range, columns: range, progress: Callable[[float], None]) -> bytes:
    days = [day for day in floor_days(shown.project, shown.plan) if day.line in lines and day.column in columns]
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(tr("Floor lists"))
    writer.setCreator("Coilplan")
    writer.setResolution(96)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(14, 14, 14, 12))
    with QPainter(writer) as painter:
        pages = _Pages(writer, painter, shown)
        for at, day in enumerate(days):
            progress(at / len(days))
            pages.add(day)
    return bytes(buffer.data().data())


class _Pages:
    """Each line starts a page. A day stays on one page if it fits on one."""

    def __init__(self, writer: QPdfWriter, painter: QPainter, shown: Shown) -> None:
        self._writer, self._painter, self._shown = writer, painter, shown
        self._width, self._end = writer.width(), writer.height() - 22
        self._page, self._line, self._y = 0, -1, 0.0

    def add(self, day: FloorDay) -> None:
        height = _ROW * (2 + len(day.work) + sum(len(campaign.lots) for campaign in day.campaigns))
        needed = height if height < self._end - 4 * _ROW else 6 * _ROW
        if day.line != self._line or self._y + needed > self._end:
            self._turn_page(day.line)
        self._day_heading(day, self._shown.day(day.column))
        for each in day.work:
            if isinstance(each, FloorChangeover):
                self._changeover(day, each)
            else:
                self._campaign(day, each)
        self._y += 8

    def _changeover(self, day: FloorDay, changeover: FloorChangeover) -> None:
        self._make_room(day, 1)
        outline(self._painter, QRectF(0.5, self._y + 0.5, self._width - 1, _ROW - 1), _INK, 0.8)
        self._row([changeover.title, *[""] * 5, f"{changeover.hours:.2f}"], bold=True)
        self._tick_box()

    def _campaign(self, day: FloorDay, campaign: FloorCampaign) -> None:
        name = tr("{family} (start-up)", family=campaign.family) if campaign.starts_up else campaign.title
        self._make_room(day, 2)
        self._row([name, *[""] * 4, format_column(campaign.tonnes), f"{campaign.hours:.2f}"], bold=True)
        for order, product, source, target, tonnes, hours in campaign.lots:
            if self._make_room(day, 1):
                self._row([campaign.title], bold=True)
            self._row([order.order, product, str(order.due), source, target, format_column(tonnes), f"{hours:.2f}"])
            self._tick_box()

    def _tick_box(self) -> None:
        """At the end of the last row."""
        outline(self._painter, QRectF(self._width - 16, self._y - _ROW + 4, 10, 10), _INK, 0.6)

    def _make_room(self, day: FloorDay, rows: int) -> bool:
        if full := self._y + rows * _ROW > self._end:
            self._turn_page(day.line)
            self._day_heading(day, tr("{date} (continued)", date=self._shown.day(day.column)))
        return full

    def _turn_page(self, line: int) -> None:
        if self._page:
            self._writer.newPage()
        self._page, self._line, self._y = self._page + 1, line, 34.0
        row = self._shown.project.operations[line]
        title = f"{row.operation} · {row.name}" if row.name else row.operation
        write(self._painter, QRectF(4, 0, self._width - 8, 28), title, _INK, LEFT, 19, bold=True)
        footer = QRectF(4, self._end + 4, self._width - 8, 16)
        write(self._painter, footer, tr("Page {number}", number=self._page), _INK, RIGHT, 10)
        if not self._shown.plan.keeps_hard_rules:
            write(
                self._painter,
                footer,
                tr("This plan breaks a rule and cannot be run as it is."),
                _INK,
                LEFT,
                10,
                bold=True,
            )
        headers = (
            tr("Campaign and order"),
            tr("Product"),
            tr("Due"),
            tr("From"),
            tr("To"),
            tr("Tonnes"),
            tr("Hours"),
            tr("Done"),
        )
        self._row(headers)
        self._y += 4

    def _day_heading(self, day: FloorDay, title: str) -> None:
        box = QRectF(0, self._y, self._width, _ROW + 3)
        fill(self._painter, box, _PALE)
        box.adjust(4, 0, -4, 0)
        write(self._painter, box, title, _INK, LEFT, 13, bold=True)
        total = tr(
            "{tonnes} t in {used} h of {hours} h",
            tonnes=format_tonnes(day.tonnes),
            used=format_tonnes(day.hours),
            hours=format_tonnes(day.hours_available),
        )
        write(self._painter, box, total if day.work else tr("No work"), _INK, RIGHT, _TEXT)
        self._y += box.height()

    def _row(self, texts: Sequence[str], *, bold: bool = False) -> None:
        """A text runs on into blank cells, and is set smaller before it is cut short."""
        x = 0.0
        for at, text in enumerate(texts):
            if text:
                end = next((later for later in range(at + 1, len(texts)) if texts[later]), len(texts))
                box = QRectF(x + 4, self._y, self._width * sum(_SHARES[at:end]) - 8, _ROW)
                size = _TEXT if len(text) * _TEXT <= box.width() else _fitting_size(text, box.width(), bold)
                write(self._painter, box, text, _INK, RIGHT if at >= _FIRST_NUMBER else LEFT, size, bold=bold)
            x += self._width * _SHARES[at]
        self._y += _ROW
        fill(self._painter, QRectF(0, self._y - 0.5, self._width, 0.5), _RULE)


def _fitting_size(text: str, width: float, bold: bool) -> int:
    return next((size for size in range(_TEXT, 7, -1) if text_width(text, size, bold=bold) <= width), 7)

"""A chart as a picture, for the clipboard or a file."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QBuffer, QMarginsF, QRect, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from ...model.base._language import tr
from ..base._dialogs import choose_picture, write_file
from ..base._theme import colours, icon
from ._paint import LEFT, fill, write

_MARGIN, _TITLE = 12, 28


@dataclass(frozen=True)
class Picture:
    title: str
    size: QSize
    paint: Callable[[QPainter, QSize], None]

    @property
    def page(self) -> QSize:
        return self.size + QSize(2 * _MARGIN, 2 * _MARGIN + _TITLE)

    def image(self) -> QImage:
        scale = 2 if self.page.width() * self.page.height() < 4_000_000 else 1
        image = QImage(self.page * scale, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(scale)
        self._draw(image)
        return image

    def encoded(self, suffix: str) -> bytes:
        """As SVG or PDF, by the file's ending, or else as PNG."""
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        if suffix == ".svg":
            svg = QSvgGenerator()
            svg.setOutputDevice(buffer)
            svg.setSize(self.page)
            svg.setViewBox(QRect(0, 0, self.page.width(), self.page.height()))
            self._draw(svg)
        elif suffix == ".pdf":
            pdf = QPdfWriter(buffer)
            pdf.setResolution(72)
            pdf.setPageSize(
                QPageSize(QSizeF(self.page), QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
            )
            pdf.setPageMargins(QMarginsF())
            self._draw(pdf)
        else:
            self.image().save(buffer, "PNG")  # type: ignore[call-overload]
        return bytes(buffer.data().data())

    def _draw(self, device: QPaintDevice) -> None:
        with QPainter(device) as painter:
            fill(painter, QRectF(0, 0, self.page.width(), self.page.height()), colours().surface)
            box = QRectF(_MARGIN + 10, _MARGIN, self.size.width() - 10, _TITLE - 8)
            write(painter, box, self.title, colours().text, LEFT, 15, bold=True)
            painter.translate(_MARGIN, _MARGIN + _TITLE)
            self.paint(painter, self.size)


def copy_picture(picture: Picture) -> None:
    QApplication.clipboard().setImage(picture.image())


def save_picture(parent: QWidget, picture: Picture) -> None:
    if path := choose_picture(parent, tr("Save the chart"), tr("Chart")):
        write_file(parent, path, picture.encoded(path.suffix.lower()))


def add_picture_actions(menu: QMenu, parent: QWidget, picture: Picture) -> None:
    menu.addAction(icon("content-copy"), tr("Copy the chart"), lambda: copy_picture(picture))
    menu.addAction(icon("image-outline"), tr("Save the chart…"), lambda: save_picture(parent, picture))

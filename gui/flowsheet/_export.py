"""The drawing as a PNG, SVG or PDF file, always dark on white for print."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSize
from PySide6.QtGui import QColor, QImage, QPageLayout, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from ..base._theme import LIGHT
from ._look import Look
from ._outline import rect
from ._paint import paint_sheet
from ._sheet import Sheet

_SHARPNESS, _MOST_PIXELS = 2.5, 8000


def picture(sheet: Sheet, look: Look) -> QImage:
    size = _area(sheet).size()
    scale = min(_SHARPNESS, _MOST_PIXELS / max(size.width(), size.height()))
    image = QImage((size * scale).toSize(), QImage.Format.Format_RGB32)
    image.fill(QColor(LIGHT.surface))
    _paint(image, image.size(), sheet, look)
    return image


def drawing_file(sheet: Sheet, look: Look, path: Path) -> bytes:
    """The content for a file of this name, whose suffix decides the format."""
    buffer, area = QBuffer(), _area(sheet)
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if path.suffix.lower() == ".svg":
        svg = QSvgGenerator()
        svg.setOutputDevice(buffer)
        svg.setTitle(path.stem)
        svg.setDescription("Coilplan")
        svg.setResolution(96)
        svg.setSize(area.size().toSize())
        svg.setViewBox(QRectF(0, 0, area.width(), area.height()))
        _paint(svg, svg.size(), sheet, look)
    elif path.suffix.lower() == ".pdf":
        pdf = QPdfWriter(buffer)
        pdf.setCreator("Coilplan")
        pdf.setResolution(96)
        wide = area.width() >= area.height()
        way = QPageLayout.Orientation.Landscape if wide else QPageLayout.Orientation.Portrait
        pdf.setPageLayout(QPageLayout(QPageSize(QPageSize.PageSizeId.A4), way, QMarginsF(24, 24, 24, 24)))
        _paint(pdf, QSize(pdf.width(), pdf.height()), sheet, look)
    else:
        picture(sheet, look).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _area(sheet: Sheet) -> QRectF:
    return rect(sheet.bounds.grown(20, 20))


def _paint(device: QPaintDevice, size: QSize, sheet: Sheet, look: Look) -> None:
    area = _area(sheet)
    scale = min(size.width() / area.width(), size.height() / area.height())
    with QPainter(device) as painter:
        painter.translate(size.width() / 2, size.height() / 2)
        painter.scale(scale, scale)
        painter.translate(-area.center())
        painter.fillRect(area, QColor(LIGHT.surface))
        paint_sheet(painter, sheet, look, LIGHT)

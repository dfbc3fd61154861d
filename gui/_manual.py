"""The manual under F1: the pages of docs/, with their pictures, read from the disk."""

import re
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from PySide6.QtCore import QPointF, QRectF, Qt, QUrl, Slot
from PySide6.QtGui import (
    QColor,
    QDesktopServices,
    QImage,
    QKeySequence,
    QPainter,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QLineEdit, QTextBrowser, QToolBar, QVBoxLayout, QWidget

from ..model.base._language import tr
from ..resources import FOLDER
from .base._theme import colours, icon

MANUAL = FOLDER.parent / "docs"
CONTENTS = "README.md"

_TEXT_WIDTH = 860  # pixels; pictures are scaled down to it
_MARGIN = 24


def anchor_of(heading: str) -> str:
    """As GitHub makes it, so that one link serves there and here."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


class Manual(QWidget):
    def __init__(self, parent: QWidget, folder: Path = MANUAL) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(tr("Coilplan manual"))
        self.resize(_TEXT_WIDTH + 2 * _MARGIN + 24, min(820, self.screen().availableGeometry().height() - 60))
        self._folder, self.browser = folder, _Browser()
        self.search = QLineEdit(placeholderText=tr("Find on this page"), clearButtonEnabled=True)
        self.search.returnPressed.connect(self._find)
        bar = QToolBar(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        back = bar.addAction(icon("arrow-left"), tr("Back"), QKeySequence.StandardKey.Back, self.browser.backward)
        back.setEnabled(False)
        self.browser.backwardAvailable.connect(back.setEnabled)
        bar.addAction(icon("format-list-bulleted"), tr("Contents"), lambda: self.open_page(CONTENTS))
        bar.addWidget(self.search)
        self.addAction("", QKeySequence.StandardKey.Find, lambda: self.search.setFocus())
        self.addAction("", QKeySequence.StandardKey.Cancel, self.close)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(bar)
        layout.addWidget(self.browser)
        self.browser.setFocus()

    def open_page(self, name: str) -> None:
        self.browser.follow(QUrl.fromLocalFile(self._folder / name))
        self.show()
        self.raise_()
        self.activateWindow()

    @Slot()
    def _find(self) -> None:
        if not self.browser.find(self.search.text()):
            self.browser.moveCursor(QTextCursor.MoveOperation.Start)
            self.browser.find(self.search.text())


class _Browser(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.anchorClicked.connect(self.follow)
        self.sourceChanged.connect(self._dress)

    @Slot(QUrl)
    def follow(self, link: QUrl) -> None:
        url = self.source().resolved(link)
        if not url.isLocalFile():
            QDesktopServices.openUrl(url)
        elif Path(url.toLocalFile()).suffix == ".md":
            self.setSource(url)
            self._go_to_heading(url.fragment())

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        path = Path(self.source().resolved(name).toLocalFile())
        if kind != QTextDocument.ResourceType.ImageResource.value:
            try:
                return path.read_text(encoding="utf-8")
            except OSError:
                return tr("This page of the manual is missing: {name}", name=path.name)
        picture, ratio = QImage(str(path)), self.devicePixelRatioF()
        if picture.width() > _TEXT_WIDTH:
            picture = picture.scaledToWidth(round(_TEXT_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation)
            picture.setDevicePixelRatio(ratio)
        if not picture.isNull():  # a frame sets a screenshot off from the page
            picture = picture.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)
            with QPainter(picture) as painter:
                painter.setPen(QColor(colours().muted))
                painter.drawRect(QRectF(QPointF(), picture.deviceIndependentSize()).adjusted(0, 0, -1, -1))
        return picture

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    def _go_to_heading(self, anchor: str) -> None:
        for block in self._blocks():
            if block.blockFormat().headingLevel() and anchor_of(block.text()) == anchor:
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(round(top))
                return

    @Slot()
    def _dress(self) -> None:
        """Qt sets Markdown without any air: add margins, and quiet the tables and code."""
        self.document().setDocumentMargin(_MARGIN)
        for block in self._blocks():
            look = block.blockFormat()
            if look.headingLevel():
                look.setTopMargin(20)
                look.setBottomMargin(8)
            elif look.nonBreakableLines():
                look.setBackground(QColor(colours().window))
            elif not QTextCursor(block).currentTable():
                look.setTopMargin(4 if block.textList() else 10)
                look.setBottomMargin(4 if block.textList() else 10)
            QTextCursor(block).setBlockFormat(look)
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                frame = table.format()
                frame.setBorder(0)
                frame.setCellSpacing(0)
                frame.setCellPadding(5)
                frame.setTopMargin(6)
                frame.setBottomMargin(10)
                table.setFormat(frame)
                for row, column in product(range(table.rows()), range(table.columns())):
                    cell = table.cellAt(row, column)
                    rule = cell.format().toTableCellFormat()
                    rule.setBottomBorder(1)
                    rule.setBottomBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                    rule.setBottomBorderBrush(QColor(colours().border))
                    cell.setFormat(rule)

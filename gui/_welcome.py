"""The first page: start a project, or carry on with one."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, Slot
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from ..model.base._language import mark, tr
from .base._document import Document
from .base._preferences import recent_files
from .base._theme import app_icon, colours, icon
from .base._widgets import card, label, tooltip

_STARTS = (  # action, icon, title, text
    ("sample", "factory", mark("Try the sample plant"), mark("A synthetic mill with its orders, ready to solve")),
    ("new", "vector-polyline-plus", mark("Draw a new plant"), mark("Start from an empty flowsheet")),
    ("open", "folder-open-outline", mark("Open a workbook"), mark("A project, or a plan that you exported")),
    ("template", "microsoft-excel", mark("Save a blank template"), mark("Enter the whole plant in Excel")),
    ("first_plan", "book-open-outline", mark("A first plan in ten minutes"), mark("The manual's first page")),
)


class WelcomePage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        logo = QLabel()
        logo.setPixmap(app_icon().pixmap(56, 56))
        head = QGridLayout()
        head.setHorizontalSpacing(14)
        head.setVerticalSpacing(0)
        head.addWidget(logo, 0, 0, 2, 1)
        head.addWidget(label("Coilplan", "title"), 0, 1)
        head.addWidget(label(tr("What each line makes each day, and for which order."), "muted"), 1, 1)
        head.setColumnStretch(1, 1)

        starts, self._recent = QVBoxLayout(), QVBoxLayout()
        for name, picture, title, text in _STARTS:
            entry = _Entry(picture, tr(title), tr(text))
            entry.setObjectName(name)
            entry.clicked.connect(self._start)
            starts.addWidget(entry)

        grid = QGridLayout()
        grid.setSpacing(16)
        grid.addLayout(head, 1, 0, 1, 2)
        for column, (title, entries) in enumerate(((tr("Start"), starts), (tr("Recent"), self._recent))):
            panel = card()
            layout = QVBoxLayout(panel)
            layout.setContentsMargins(14, 12, 14, 12)
            layout.addWidget(label(title, "heading"))
            layout.addLayout(entries)
            layout.addStretch()
            entries.setSpacing(2)
            grid.addWidget(panel, 2, column)
            grid.setColumnStretch(column, 1)
        grid.setRowStretch(0, 2)
        grid.setRowStretch(3, 3)
        centre = QHBoxLayout(self)
        centre.addStretch(1)
        centre.addLayout(grid, 5)
        centre.addStretch(1)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        while (item := self._recent.takeAt(0)) and (old := item.widget()):
            old.deleteLater()
        paths = recent_files()[: len(_STARTS)]
        for path in paths:
            entry = _Entry("file-table-outline", path.name, str(path.parent))
            entry.setProperty("path", str(path))
            entry.setToolTip(tooltip(str(path)))
            entry.clicked.connect(self._open)
            self._recent.addWidget(entry)
        if not paths:
            self._recent.addWidget(label(tr("The workbooks that you open will be listed here."), "muted", wrap=True))

    @Slot()
    def _start(self) -> None:
        self._document.requested.emit(self.sender().objectName())

    @Slot()
    def _open(self) -> None:
        self._document.file_requested.emit(Path(self.sender().property("path")))


class _Entry(QPushButton):
    """A flat button with an icon and two lines."""

    def __init__(self, icon_name: str, title: str, text: str) -> None:
        super().__init__()
        self.setProperty("role", "entry")
        self.setAccessibleName(title)
        self.setAutoDefault(True)  # Enter presses it
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        picture = QLabel()
        picture.setPixmap(icon(icon_name, colours().accent).pixmap(32, 32))
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(8, 8, 8, 8)
        self._grid.setHorizontalSpacing(12)
        self._grid.setVerticalSpacing(1)
        self._grid.addWidget(picture, 0, 0, 2, 1)
        self._grid.addWidget(label(self._shortened(title), "strong"), 0, 1)
        self._grid.addWidget(label(self._shortened(text), "muted"), 1, 1)
        self._grid.setColumnStretch(1, 1)

    def sizeHint(self) -> QSize:
        return self._grid.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self._grid.sizeHint()

    def _shortened(self, text: str) -> str:
        return self.fontMetrics().elidedText(
            text, Qt.TextElideMode.ElideMiddle, 50 * self.fontMetrics().averageCharWidth()
        )

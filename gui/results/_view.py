"""What the views of a plan have in common, and the simplest of them: a chart under a row of tools."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from ...model.base._language import tr
from ..base._document import Document
from ..base._theme import icon
from ..base._widgets import Role, label, tooltip
from ._chart import DayChart
from ._picture import Picture, copy_picture, save_picture
from ._shown import Shown


class View(QWidget):
    """The page calls `show_plan` for another plan and then `show_selection`, and only while the view is in sight."""

    shown: Shown

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 8, 0, 0)

    def show_plan(self, shown: Shown) -> None:
        self.shown = shown

    def show_selection(self) -> None:
        """Show the document's selection."""


class ChartView(View):
    def __init__(self, chart: DayChart, hint: str) -> None:
        super().__init__(chart.document)
        self.chart = chart
        self.panel = Panel(chart.title, chart, chart_tools(chart), hint)
        self.column.addWidget(self.panel)

    def show_selection(self) -> None:
        self.chart.show_plan(self.shown)  # charts mark the selected order's lots


class ShortLabel(QLabel):
    """Plain text that takes the width that there is. What is cut off can be read in the tooltip."""

    def __init__(self, text: str, role: Role) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.say(text)

    def say(self, text: str) -> None:
        self.whole = text
        self.setText(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, self.width()))
        self.setToolTip("" if self.text() == text else tooltip(text))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.say(self.whole)


class Panel(QFrame):
    """A card with a title, a hint and tools above its content."""

    def __init__(self, title: str, content: QWidget, tools: Sequence[QWidget] = (), hint: str = "") -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.title, self.hint = label(title, "heading"), ShortLabel(hint, "muted")
        row = QHBoxLayout()
        row.setContentsMargins(9, 0, 2, 0)
        row.setSpacing(4)
        row.addWidget(self.title)
        row.addSpacing(10)
        row.addWidget(self.hint, 1)
        for each in tools:
            row.addWidget(each)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(2, 4, 2, 4)
        self.column.setSpacing(2)
        self.column.addLayout(row)
        self.column.addWidget(content, 1)
        self.title.setMinimumHeight(26)


def tool(text: str, icon_name: str, run: Callable[[], object]) -> QToolButton:
    made = QToolButton()
    made.setIcon(icon(icon_name))
    made.setToolTip(text)
    made.setAccessibleName(text)
    made.clicked.connect(lambda: run())
    return made


def action_tool(action: QAction, *, named: bool = True) -> QToolButton:
    made = QToolButton()
    made.setDefaultAction(action)
    action.visibleChanged.connect(lambda: made.setHidden(not action.isVisible()))
    if named:
        made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return made


def picture_tools(parent: QWidget, picture: Callable[[], Picture]) -> list[QWidget]:
    return [
        tool(tr("Copy the chart"), "content-copy", lambda: copy_picture(picture())),
        tool(tr("Save the chart…"), "image-outline", lambda: save_picture(parent, picture())),
    ]


def chart_tools(chart: DayChart) -> list[QWidget]:
    return [
        tool(tr("Zoom out"), "magnify-minus-outline", lambda: chart.zoom(-1)),
        tool(tr("Zoom in"), "magnify-plus-outline", lambda: chart.zoom(1)),
        tool(tr("Show all days"), "arrow-expand-horizontal", lambda: chart.set_day_width(0)),
        *picture_tools(chart, chart.picture),
    ]

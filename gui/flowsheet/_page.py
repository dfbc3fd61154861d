"""The flowsheet page: the tools, the canvas, the day slider and the side panel."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from ...model.base._issue import Issue
from ...model.editing._drawing import Key
from ..base._document import Document
from ..base._widgets import card
from ._canvas import Canvas
from ._commands import Commands
from ._day_bar import DayBar
from ._hint_bar import HintBar
from ._panel import Panel
from ._problems import thing_of
from ._state import State
from ._tools import Tools


class FlowsheetPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.state = State(document, self)
        commands = Commands(self.state)
        self.canvas = Canvas(commands)
        self.tools, self.hint_bar = Tools(self.canvas), HintBar(commands)
        self.day_bar, self.panel = DayBar(self.state), Panel(commands)
        self._is_new = True

        sheet, left = card(), QWidget()
        _stack(sheet, [self.canvas], 3)
        _stack(left, [self.tools, self.hint_bar, sheet, self.day_bar], 0).setStretchFactor(sheet, 1)
        splitter = QSplitter(Qt.Orientation.Horizontal)
        splitter.addWidget(left)
        splitter.addWidget(self.panel)
        splitter.setChildrenCollapsible(False)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([10_000, self.panel.minimumWidth()])
        _stack(self, [splitter], 0).setContentsMargins(8, 2, 0, 6)
        self.setFocusProxy(self.canvas)
        document.replaced.connect(self._start_over)
        self.state.followed.connect(self._reveal)
        self.state.updated.connect(self._fit_if_new)

    def show_issue(self, issue: Issue) -> bool:
        """Go to the field or shape that a problem is about. False if it is better mended in the tables."""
        state = self.state
        state.refresh()
        thing = thing_of(state.project, issue)
        if thing and issue.table == "routes" and issue.index is not None:
            if issue.field not in ("operation", "warehouse"):
                return False
            named = Key(issue.field, getattr(state.project.routes[issue.index], issue.field))
            thing = named if named in state.sheet.drawing.shapes else thing
        if thing is None or not state.sheet.drawing.shapes_of(thing):
            return False
        state.pick([thing])
        self._reveal()
        if editor := self.panel.form.editor_for(issue):
            self.panel.go_to(editor)
        return editor is not None or issue.table == "routes"

    def showEvent(self, event: QShowEvent) -> None:
        self.state.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.state.trace = None

    @Slot()
    def _reveal(self) -> None:
        """Bring what another view selected into sight."""
        if len(selected := self.state.look.selected) == 1:
            room = self.state.sheet.room(next(iter(selected)))
            if not room.meets(self.canvas.seen()):
                self.canvas.reveal(room)

    @Slot()
    def _start_over(self) -> None:
        self._is_new = True

    @Slot()
    def _fit_if_new(self) -> None:
        if self._is_new:
            self._is_new = False
            self.canvas.fit()


def _stack(parent: QWidget, parts: list[QWidget], margin: int) -> QVBoxLayout:
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(2)
    for part in parts:
        layout.addWidget(part)
    return layout

"""The page's two views of the coils: all lines on the clock, and one line in order."""

from PySide6.QtCore import QPoint, QSignalBlocker, Slot
from PySide6.QtWidgets import QFrame, QHBoxLayout, QTabBar, QVBoxLayout, QWidget

from ...model.base._language import tr
from ..base._widgets import menu_text
from ..results._paint import RIGHT
from ..results._view import ShortLabel, action_tool, picture_tools, tool
from ._board import Board
from ._coil_list import CoilList
from ._editor import ScheduleEditor
from ._gantt import Gantt
from ._profile import Profile
from ._words import describe_line, describe_way, remarks


class CoilView(QFrame):
    """A card whose foot tells the present coil's way through the mill, beside the tools that move and pin it."""

    def __init__(self, editor: ScheduleEditor) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._editor, self._choice = editor, editor.choice
        self.way, self.reason = ShortLabel("", "strong"), ShortLabel("", "muted")

    def show_board(self, board: Board) -> None:
        raise NotImplementedError

    def show_choice(self) -> None:
        board, job, count = self._choice.board, self._choice.current, len(self._choice.jobs)
        if job is None:
            self.way.say(tr("Click a coil to see its way through the mill. Drag it to another place or line."))
            self.reason.say(tr("Double-click or Shift+click chooses a run. Right-click for more."))
        else:
            chosen = tr("Chosen coils: {count}", count=count) if count > 1 else ""
            self.way.say(describe_way(board, job))
            self.reason.say(" · ".join(filter(None, [chosen, *remarks(board, job)])))

    def _lay_out(self, parts: list[QWidget], tools: list[QWidget]) -> None:
        """The last part takes the room that is left."""
        editor, texts, foot = self._editor, QVBoxLayout(), QHBoxLayout()
        texts.addWidget(self.way)
        texts.addWidget(self.reason)
        foot.setContentsMargins(9, 2, 2, 0)
        foot.addLayout(texts, 1)
        for action in (editor.earlier, editor.later, editor.other_line, editor.pin, editor.unpin, editor.along):
            foot.addWidget(action_tool(action, named=False))
        foot.addSpacing(12)
        for each in tools:
            foot.addWidget(each)
        column = QVBoxLayout(self)
        column.setContentsMargins(2, 4, 2, 4)
        column.setSpacing(2)
        for part in parts:
            column.addWidget(part, int(part is parts[-1]))
        column.addLayout(foot)
        self.setFocusProxy(parts[-1])


class AllLinesView(CoilView):
    def __init__(self, editor: ScheduleEditor) -> None:
        super().__init__(editor)
        self.chart = chart = Gantt(editor)
        tools: list[QWidget] = [
            tool(tr("Zoom out"), "magnify-minus-outline", lambda: chart.zoom(-1)),
            tool(tr("Zoom in"), "magnify-plus-outline", lambda: chart.zoom(1)),
            tool(tr("Show all days"), "arrow-expand-horizontal", chart.show_all),
        ]
        self._lay_out([chart], tools + picture_tools(chart, chart.picture))

    def show_board(self, board: Board) -> None:
        self.chart.show_board(board)

    def show_choice(self) -> None:
        super().show_choice()
        self.chart.show_choice()


class OneLineView(CoilView):
    def __init__(self, editor: ScheduleEditor) -> None:
        super().__init__(editor)
        self.lines = QTabBar(expanding=False)
        self.coils = CoilList(editor, self._line_at)
        self.profile = Profile(self.coils, editor.choice)
        copy = tool(tr("Copy the list"), "content-copy", lambda: self.coils.copy(range(0)))
        self.summary, head = ShortLabel("", "muted"), QWidget()
        self.summary.setAlignment(RIGHT)
        row = QHBoxLayout(head)
        row.setContentsMargins(0, 0, 9, 0)
        row.addWidget(self.lines)
        row.addWidget(self.summary, 1)
        self._lay_out([head, self.profile, self.coils], [copy])
        self.lines.currentChanged.connect(self.open_line)

    def show_board(self, board: Board) -> None:
        names = [menu_text(name) for name in board.lines]
        if names != [self.lines.tabText(at) for at in range(self.lines.count())]:
            with QSignalBlocker(self.lines):
                while self.lines.count():
                    self.lines.removeTab(0)
                for name in names:
                    self.lines.addTab(name)
        self._show_line(self.lines.currentIndex())

    def show_choice(self) -> None:
        super().show_choice()
        if self._choice.line not in (None, self.coils.rows.line):
            self._show_line(self._choice.line or 0)
        self.coils.show_choice()
        self.profile.update()

    @Slot(int)
    def open_line(self, line: int) -> None:
        """A chosen coil stays chosen if it passes that line."""
        board, job = self._choice.board, self._choice.current
        self._show_line(line)
        if job is not None and self._choice.line != line:
            self._choice.choose(next((each for each in board.way(job) if board.schedule.line[each] == line), None))
        self.show_choice()

    def _show_line(self, line: int) -> None:
        with QSignalBlocker(self.lines):
            self.lines.setCurrentIndex(line)
        self.coils.show_line(self._choice.board, line)
        self.profile.show_line()
        self.summary.say(describe_line(self._choice.board, line))

    def _line_at(self, point: QPoint) -> int | None:
        tab = self.lines.tabAt(self.lines.mapFromGlobal(point))
        return tab if tab >= 0 else None

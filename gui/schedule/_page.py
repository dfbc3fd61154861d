"""The page that shows the schedule. Only the view in sight does any work."""

from PySide6.QtCore import QSignalBlocker, Qt, Slot
from PySide6.QtGui import QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from ...model.base._language import tr
from ..base._document import Document
from ..base._widgets import EmptyState, button, label
from ._agreement_view import AgreementView
from ._board import Board
from ._boards import Boards
from ._coil_pdf import export_coil_lists
from ._controls import Controls
from ._editor import ScheduleEditor
from ._figures import Figures
from ._news import News, remove_schedule
from ._options import has_sequencing
from ._run import ScheduleRun
from ._views import AllLinesView, CoilView, OneLineView

_VIEWS = ("all_lines", "one_line", "agreement")


class SchedulePage(QWidget):
    def __init__(self, document: Document, run: ScheduleRun) -> None:
        super().__init__()
        self._document, self._run, request = document, run, document.requested.emit
        self.boards = Boards(document, self)
        self.editor = ScheduleEditor(self.boards, run, self)
        self.choice = self.editor.choice
        self.figures, self.controls = Figures(), Controls(document, run)
        self.news = News(document, self.boards, run, self.editor)
        self.all_lines, self.one_line = AllLinesView(self.editor), OneLineView(self.editor)
        self.agreement = AgreementView()
        self._views = (self.all_lines, self.one_line, self.agreement)
        self._drawn: dict[QWidget, Board] = {}
        self.tabs, self._stack = QTabBar(expanding=False), QStackedWidget()
        for title, view in zip((tr("All lines"), tr("One line"), tr("Plan and schedule")), self._views, strict=True):
            self.tabs.addTab(title)
            self._stack.addWidget(view)
        self.search = QLineEdit(placeholderText=tr("Find a coil or order"), clearButtonEnabled=True)
        self.search.setAccessibleName(self.search.placeholderText())
        self.matches = label(role="muted")
        self._print = button(tr("Coil lists as PDF…"), lambda: request("coil_lists"), "printer-outline")
        self._solve = button(tr("Solve"), lambda: request("solve"), "play", primary=True)
        self._problems = button(tr("Show the problems"), lambda: request("problems"), primary=True)
        self._schedule = button(tr("Schedule"), lambda: request("make_schedule"), "play", primary=True)
        self._rules = button(tr("Sequence rules"), lambda: document.table_requested.emit("sequence_rules"))
        self._remove = button(tr("Remove the schedule"), lambda: remove_schedule(document), "delete-outline")
        self._offers = [self._solve, self._problems, self._schedule, self._rules, self._remove]
        self.empty = EmptyState("timetable", "", "", self._offers)
        self._content = QWidget()
        self._lay_out()

        QShortcut(
            QKeySequence.StandardKey.Find,
            self,
            self._begin_search,
            context=Qt.ShortcutContext.WidgetWithChildrenShortcut,
        )
        self.search.textChanged.connect(self._find)
        self.search.returnPressed.connect(self._find)
        self.tabs.currentChanged.connect(self._show_view)
        self.choice.changed.connect(self._show_choice)
        self.all_lines.chart.opened.connect(self._open_line)
        self.agreement.opened.connect(self._open_job)
        self.boards.changed.connect(self._show_board)
        run.changed.connect(self._refresh)
        document.changed.connect(self._refresh)
        document.analysed.connect(self._refresh)
        document.replaced.connect(self._start_afresh)

    def show_view(self, name: str) -> None:
        """One of all_lines, one_line and agreement."""
        self.tabs.setCurrentIndex(_VIEWS.index(name))

    def print_lists(self) -> None:
        export_coil_lists(self.window(), self.boards.now(), self._document.source.name)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        self._show_board()

    def _lay_out(self) -> None:
        top, middle = QHBoxLayout(), QHBoxLayout()
        top.addWidget(self.figures, 1)
        top.addWidget(self.controls, alignment=Qt.AlignmentFlag.AlignRight)
        self.search.setMaximumWidth(220)
        middle.addWidget(self.tabs, 1)
        for part in (self.matches, self.search, self._print):
            middle.addWidget(part)
        column = QVBoxLayout(self._content)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addLayout(middle)
        column.addWidget(self._stack, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 8, 10, 8)
        layout.setSpacing(4)
        layout.addLayout(top)
        layout.addWidget(self.empty, 1)
        layout.addWidget(self._content, 1)
        layout.addWidget(self.news)  # below the views, which must not shift under a drag
        self._content.hide()
        self.figures.hide()

    @Slot()
    def _refresh(self) -> None:
        if self.isVisible():
            self.boards.update()
            if self.boards.board is None:
                self._show_board()

    @Slot()
    def _show_board(self) -> None:
        board = self.boards.board
        if board and board is not getattr(self.choice, "board", None):
            self.choice.follow(board)
            self.figures.show_board(board)
        if self.isVisible():
            self.empty.setVisible(board is None)
            self._content.setVisible(board is not None)
            self.figures.setVisible(board is not None)
            if board is None:
                self._explain_absence()
            self._show_view()

    @Slot()
    def _show_view(self) -> None:
        board, view = self.boards.board, self._views[self.tabs.currentIndex()]
        if board:
            if self._drawn.get(view) is not board:
                self._drawn[view] = board
                view.show_board(board)
            self._stack.setCurrentWidget(view)
            self.setFocusProxy(view)
            self.editor.enable()
            self._show_choice()

    @Slot()
    def _show_choice(self) -> None:
        view, found, job = self._views[self.tabs.currentIndex()], self.choice.found, self.choice.current
        if isinstance(view, CoilView):
            view.show_choice()
        if job in found:
            self.matches.setText(tr("{number} of {count}", number=found.index(job or 0) + 1, count=len(found)))
        else:
            self.matches.setText(tr("Not in the schedule") if self.search.text().strip() and not found else "")

    @Slot(int)
    def _open_line(self, line: int) -> None:
        self.show_view("one_line")
        self.one_line.open_line(line)
        self.one_line.setFocus()

    @Slot(int)
    def _open_job(self, job: int) -> None:
        self.choice.choose(job)
        self.show_view("one_line")
        self.one_line.setFocus()

    def _begin_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    @Slot()
    def _find(self) -> None:
        if self._stack.currentWidget() is self.agreement:
            self.show_view("all_lines")
        self.choice.find(self.search.text())

    @Slot()
    def _start_afresh(self) -> None:
        """Another file must not inherit a zoom or a choice."""
        self.boards.forget()
        self.choice.forget()
        self.all_lines.chart.show_all()
        with QSignalBlocker(self.search):
            self.search.clear()
        self._content.hide()

    def _explain_absence(self) -> None:
        title, text, buttons = self._absence()
        self.empty.say(title, text)
        for each in self._offers:
            each.setVisible(each in buttons)

    def _absence(self) -> tuple[str, str, list[QWidget]]:
        project, is_blocked = self._document.project, self._document.analysis.problem is None
        about = tr("The schedule puts the plan's first days on the clock: which coil runs next on each line, and when.")
        if self._run.running:
            return tr("Scheduling…"), tr("Press Stop at any time to take the best schedule so far."), []
        if project.schedule and is_blocked:
            kept = tr("It is kept, and comes back once the errors in the data are mended.")
            return tr("The schedule cannot be shown"), kept, [self._problems]
        if is_blocked or project.plan is None:
            needs = tr("It needs a plan first.")
            return tr("No schedule yet"), f"{about} {needs}", [self._problems if is_blocked else self._solve]
        if project.schedule and self.boards.is_current:
            return tr("The schedule cannot be shown"), self.boards.obstacle, [self._remove]
        if project.schedule:
            return tr("Reading the schedule…"), "", []
        if has_sequencing(project):
            return tr("No schedule yet"), about, [self._schedule]
        simple = tr(
            "This plant has no sequence rules, so its coils are ordered by family and planned day. To have them "
            "run from wide to narrow, give the orders a column Width, and the line a row in Sequence rules."
        )
        return tr("No schedule yet"), f"{about}\n\n{simple}", [self._schedule, self._rules]

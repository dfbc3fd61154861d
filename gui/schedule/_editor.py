"""Makes the planner's changes to a schedule, and says what each costs or why it cannot be."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QPoint, Qt, Signal, Slot
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QInputDialog, QMenu, QWidget

from ...model.base._language import tr
from ...model.editing._edit_schedule import Gap, Rearranged, is_in_place, moved, pin_head, retimed, with_rearranged
from ...model.plan._describe import format_cost
from ...model.schedule._describe import format_on_plan
from ...model.schedule._evaluate import Schedule
from ...model.schedule._jobs import CannotSchedule
from ..base._theme import icon
from ._boards import Boards
from ._choice import Choice
from ._run import ScheduleRun
from ._words import when


class Preview(NamedTuple):
    text: str
    is_allowed: bool = True


class ScheduleEditor(QObject):
    done = Signal(str)  # what a change did
    refused = Signal(str)  # why there was none

    def __init__(self, boards: Boards, run: ScheduleRun, parent: QWidget) -> None:
        super().__init__(parent)
        self._boards, self._run, self._page = boards, run, parent
        self.choice = Choice(self)
        self._cut: list[tuple[str, int]] = []  # by coil and step, which outlast a change of the data
        self.widen = self._action(tr("Choose the whole run"), self.choice.widen, "Ctrl+A", "select-group")
        self.earlier = self._action(tr("Run earlier"), partial(self.nudge, -1), "Alt+Left; Alt+Up", "arrow-left")
        self.later = self._action(tr("Run later"), partial(self.nudge, 1), "Alt+Right; Alt+Down", "arrow-right")
        self.other_line = self._action(tr("Another line"), self.ask_line, "Ctrl+L", "swap-vertical")
        self.cut = self._action(tr("Cut"), self._remember, "Ctrl+X", "content-cut")
        self.insert = self._action(tr("Insert the cut coils before this one"), self._insert, "Ctrl+V", "content-paste")
        self.pin = self._action(tr("Pin up to here"), partial(self._pin, True), "Ctrl+P", "pin-outline")
        self.unpin = self._action(tr("Unpin from here"), partial(self._pin, False), "Ctrl+U", "pin-off-outline")
        self.actions = self.findChildren(QAction)
        self.choice.changed.connect(self.enable)

    def preview(self, gap: Gap) -> Preview | None:
        """None if the chosen coils are there already."""
        board, jobs = self.choice.board, self.choice.jobs
        if not jobs or is_in_place(board.schedule, jobs, gap):
            return None
        try:
            after = moved(board.schedule, jobs, gap).schedule
        except CannotSchedule as reason:
            return Preview(str(reason), is_allowed=False)
        place = f"{board.lines[gap.line]} · {when(board, float(after.start[jobs[0]]))}"
        return Preview(tr("{place} · cost {change}", place=place, change=_cost_change(board.schedule, after)))

    def move(self, gap: Gap, jobs: tuple[int, ...] = ()) -> None:
        """The chosen coils, unless others are given."""
        jobs, schedule = jobs or self.choice.jobs, self.choice.board.schedule
        if not jobs or is_in_place(schedule, jobs, gap):
            return
        if self._rearrange(tr("Move coils"), partial(moved, schedule, jobs, gap)):
            self.choice.choose_all(jobs)

    def nudge(self, by: int) -> None:
        """Past one neighbour."""
        line, places = self.choice.line, self.choice.places
        place = places.start - 1 if by < 0 else places.stop + 1
        if line is not None and 0 <= place <= len(self.choice.board.sequences[line]):
            self.move(Gap(line, place))

    def ask_line(self) -> None:
        """Asks only if there is more than one line to choose from."""
        board, choice = self.choice.board, self.choice
        lines = {board.lines[line]: line for line in board.lines_for(choice.jobs) if line != choice.line}
        if not lines:
            self.refused.emit(
                tr("These coils may run on no other line. The tables Other lines and Line rules decide that.")
            )
            return
        name, agreed = next(iter(lines)), True
        if len(lines) > 1:
            name, agreed = QInputDialog.getItem(self._page, tr("Move coils"), tr("Line"), list(lines), editable=False)
        if agreed:
            self.move(self.same_time_on(lines[name]))

    def same_time_on(self, line: int) -> Gap:
        board = self.choice.board
        return board.gap_at(line, float(board.schedule.start[self.choice.jobs[0]]))

    def retime(self) -> None:
        self._rearrange(tr("Work out the times again"), partial(retimed, self.choice.board.schedule))

    def show_menu(self, view: QWidget, at: QPoint, job: int | None) -> None:
        if job is not None and job not in self.choice.jobs:
            self.choice.choose(job)
        menu = QMenu(view)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(view.actions())
        menu.popup(at)

    @Slot()
    def enable(self) -> None:
        choice = self.choice
        for action in self.actions:
            action.setEnabled(choice.line is not None)
        if choice.line is not None:
            pinned = choice.board.pinned(choice.line)
            self.insert.setEnabled(bool(self._cut))
            self.pin.setEnabled(choice.places.stop > pinned)
            self.unpin.setEnabled(choice.places.start < pinned)

    def _action(self, text: str, run: Callable[[], object], keys: str, icon_name: str) -> QAction:
        action = QAction(icon(icon_name), text, self)
        action.setShortcuts(QKeySequence.listFromString(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.setToolTip(f"{text} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
        action.triggered.connect(lambda: run())
        return action

    def _remember(self) -> None:
        self._cut = [self.choice.board.key(job) for job in self.choice.jobs]
        self.enable()

    def _insert(self) -> None:
        board, line = self.choice.board, self.choice.line
        jobs = tuple(job for key in self._cut if (job := board.job_with(key)) is not None)
        if jobs and line is not None:
            self.move(Gap(line, self.choice.places.start), jobs)

    def _pin(self, is_pinned: bool) -> None:
        board, line, places = self.choice.board, self.choice.line, self.choice.places
        if line is not None and self._may_edit():
            length = places.stop if is_pinned else places.start
            self._boards.edit(
                tr("Pin") if is_pinned else tr("Unpin"), *pin_head(board.project, board.schedule, line, length)
            )
            text = tr(
                "Pinned coils on {line}, which Schedule leaves in their order: {count}.",
                line=board.lines[line],
                count=length,
            )
            self.done.emit(text)

    def _rearrange(self, step: str, make: Callable[[], Rearranged]) -> bool:
        board = self.choice.board
        if not self._may_edit():
            return False
        try:
            project, schedule = with_rearranged(board.project, make())
        except CannotSchedule as reason:
            self.refused.emit(f"{tr('Nothing was changed.')} {reason}")
            return False
        self._boards.edit(step, project, schedule)
        self.done.emit(
            tr(
                "The cost is now {cost} ({change}). On plan: {share}, from {before}.",
                cost=format_cost(schedule.cost),
                change=_cost_change(board.schedule, schedule),
                share=format_on_plan(schedule.on_plan),
                before=format_on_plan(board.schedule.on_plan),
            )
        )
        return True

    def _may_edit(self) -> bool:
        if self._run.running:
            self.refused.emit(tr("The search is still running. Stop it before you change the schedule."))
        return not self._run.running and self._boards.is_current


def _cost_change(before: Schedule, after: Schedule) -> str:
    change = round(after.cost - before.cost, 2)
    return ("+" if change > 0 else "−" if change < 0 else "±") + format_cost(abs(change))

"""Makes the planner's changes to a schedule, and says what each costs or why it cannot be."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QPoint, Qt, Signal, Slot
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QInputDialog, QMenu, QWidget

from ...model.base._language import list_names, tr
from ...model.editing._edit_schedule import Gap, Rearranged, is_in_place, pin_head, retimed, with_rearranged
from ...model.plan._describe import format_cost, format_tonnes
from ...model.schedule._describe import describe_wait, format_on_plan
from ...model.schedule._evaluate import Schedule
from ...model.schedule._jobs import CannotSchedule
from ..base._theme import icon
from ..base._widgets import tooltip
from ._boards import Boards
from ._choice import Choice
from ._lookahead import Lookahead, Wish
from ._options import set_takes_along, takes_along
from ._run import ScheduleRun
from ._words import when

_NOTED_WAIT = 0.1  # hours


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
        self.lookahead = Lookahead(self)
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
        self.along = QAction(icon("link-variant"), tr("Other steps follow"), self, checkable=True)
        self.along.setChecked(takes_along())
        self.along.setToolTip(
            tooltip(tr("When you move a coil, move its steps on other lines too, if those lines would wait for it."))
        )
        self.along.toggled.connect(set_takes_along)
        self.choice.changed.connect(self.enable)

    def preview(self, gap: Gap) -> Preview | None:
        """None if the chosen coils are there already, or until `lookahead` has found the answer."""
        board, jobs = self.choice.board, self.choice.jobs
        if not jobs or is_in_place(board.schedule, jobs, gap):
            return None
        outcome = self.lookahead.soon(Wish(board, jobs, gap, self.along.isChecked()))
        if not isinstance(outcome, Rearranged):
            return None if outcome is None else Preview(str(outcome), is_allowed=False)
        after = outcome.schedule
        parts = [board.lines[gap.line], when(board, float(after.start[jobs[0]]))]
        if (wait := _new_wait(board.schedule, after, jobs)) is not None:
            parts.append(tr("the line waits {hours} h", hours=format_tonnes(float(after.waits[wait]))))
        if (share := format_on_plan(after.on_plan)) != format_on_plan(board.schedule.on_plan):
            parts.append(f"{tr('On plan')} {share}")
        if lines := _also_changed(board.schedule, after, jobs):
            parts.append(tr("also moves on {lines}", lines=lines))
        return Preview(
            tr("{place} · cost {change}", place=" · ".join(parts), change=_cost_change(board.schedule, after))
        )

    def move(self, gap: Gap, jobs: tuple[int, ...] = ()) -> None:
        """The chosen coils, unless others are given."""
        jobs, board = jobs or self.choice.jobs, self.choice.board
        if not jobs or is_in_place(board.schedule, jobs, gap) or not self._may_edit():
            return
        outcome = self.lookahead.now(Wish(board, jobs, gap, self.along.isChecked()))
        if isinstance(outcome, CannotSchedule):
            self._refuse(outcome)
        else:
            self._take(tr("Move coils"), outcome, jobs)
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
        if self._may_edit():
            try:
                self._take(tr("Work out the times again"), retimed(self.choice.board.schedule))
            except CannotSchedule as reason:
                self._refuse(reason)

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

    def _take(self, step: str, change: Rearranged, jobs: tuple[int, ...] = ()) -> None:
        """`jobs` are those that the planner moved."""
        before = self.choice.board
        project, schedule = with_rearranged(before.project, change)
        self._boards.edit(step, project, schedule)
        text = tr(
            "The cost is now {cost} ({change}). On plan: {share}, from {before}.",
            cost=format_cost(schedule.cost, project.settings.currency),
            change=_cost_change(before.schedule, schedule),
            share=format_on_plan(schedule.on_plan),
            before=format_on_plan(before.schedule.on_plan),
        )
        if (wait := _new_wait(before.schedule, schedule, jobs)) is not None:
            text += " " + describe_wait(schedule, wait)
        if lines := _also_changed(before.schedule, schedule, jobs):
            text += " " + tr("The coils' other steps moved too, on {lines}.", lines=lines)
        self.done.emit(text)

    def _refuse(self, reason: CannotSchedule) -> None:
        self.refused.emit(f"{tr('Nothing was changed.')} {reason}")

    def _may_edit(self) -> bool:
        if self._run.running:
            self.refused.emit(tr("The search is still running. Stop it before you change the schedule."))
        elif not self._boards.is_current:
            self.refused.emit(f"{tr('Nothing was changed.')} {tr('Reading the schedule…')}")
        return not self._run.running and self._boards.is_current


def _new_wait(before: Schedule, after: Schedule, jobs: tuple[int, ...]) -> int | None:
    """The moved job for which its line now stands longest, if that is longer than it was."""
    job = max(jobs, key=after.waits.__getitem__, default=None)
    return job if job is not None and after.waits[job] > before.waits[job] + _NOTED_WAIT else None


def _also_changed(before: Schedule, after: Schedule, jobs: tuple[int, ...]) -> str:
    """The names of the lines on which any other job has a new place."""
    moving = set(jobs)
    old, new = ([[job for job in line if job not in moving] for line in each.sequences] for each in (before, after))
    return list_names([name for line, name in enumerate(before.shop.lines.names) if old[line] != new[line]])


def _cost_change(before: Schedule, after: Schedule) -> str:
    change = round(after.cost - before.cost, 2)
    return ("+" if change > 0 else "−" if change < 0 else "±") + format_cost(abs(change))

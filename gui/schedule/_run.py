"""One search for a schedule at a time, on a snapshot of the project, while the planner carries on working."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal, Slot

from ...model.base._language import mark, tr
from ...model.plan._describe import format_cost
from ...model.project._project import Project
from ...model.schedule._build import build_shop
from ...model.schedule._describe import PROVEN_BEST, format_on_plan
from ...model.schedule._jobs import CannotSchedule
from ...model.schedule._stored import stored_schedule, with_schedule
from ...solver.schedule._types import ScheduleOptions, ScheduleProgress, ScheduleResult
from ..base._analysis import Analysis, analyse
from ..base._document import Document
from ..base._errors import log_error
from ..base._tasks import Job, Task, when_free
from ..base._widgets import Tone, issue_text
from ._options import time_limit

_STOPS = {
    "optimal": PROVEN_BEST,
    "time": mark("It is the best that was found within the time limit."),
    "iterations": mark("It is the best that was found."),
    "cancelled": mark("It is the best that was found until you pressed Stop."),
}


class ScheduleRun(QObject):
    changed = Signal()  # it started or ended, or its outcome was forgotten
    progressed = Signal()  # at most ten times a second

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._task: Task | None = None
        self._error: BaseException | None = None
        self.options = ScheduleOptions()
        self.progress: ScheduleProgress | None = None
        self.result: ScheduleResult | None = None
        document.replaced.connect(self._forget)
        document.changed.connect(self._forget_outcome)

    @property
    def running(self) -> bool:
        return self._task is not None

    def start(self) -> None:
        self._forget()
        self.options = ScheduleOptions(time_limit=time_limit())
        self._task = Task(partial(_search, self._document.project, self._document.analysis, self.options))
        self._task.progressed.connect(self._note)
        self._task.finished.connect(self._end_when_free)
        self._task.start()
        self.changed.emit()

    def stop(self) -> None:
        if self._task:
            self._task.cancel()

    def finish(self) -> None:
        """Stop, and wait until the best schedule is in the project."""
        if self._task:
            self._task.cancel()
            self._task.wait()
            self._end()

    def verdict(self) -> tuple[str, Tone]:
        """How the search stands or how it ended; nothing once the project has changed again."""
        currency = self._document.project.settings.currency
        if self.running and self.progress:
            cost, share = format_cost(self.progress.cost, currency), format_on_plan(self.progress.on_plan)
            return tr("Scheduling… cost {cost}, on plan {share}", cost=cost, share=share), "accent"
        if self.running:
            return tr("Scheduling…"), "accent"
        if isinstance(self._error, CannotSchedule):
            return str(self._error), "danger"
        if self._error:
            return tr("The solver failed: {reason}", reason=self._error), "danger"
        if not self.result:
            return "", "accent"
        schedule, failure = self.result.schedule, self.result.failure
        if not len(schedule.shop.jobs):
            return tr(
                "The plan makes no coil in the days that are scheduled. Raise Schedule days in the settings."
            ), "warning"
        cost, share = format_cost(schedule.cost, currency), format_on_plan(schedule.on_plan)
        made = tr("The schedule costs {cost}, and {share} of its tonnes are on plan.", cost=cost, share=share)
        if failure:
            return f"{failure} {tr('The best schedule until then is kept.')} {made}", "danger"
        pins = tr("Pinned coils are taken as given.") if any(schedule.shop.heads) else ""
        return f"{made} {tr(_STOPS[self.result.stop])} {pins}".strip(), "good"

    @Slot(object)
    def _note(self, progress: ScheduleProgress) -> None:
        if self.sender() is self._task:
            self.progress = progress
            self.progressed.emit()

    @Slot()
    def _end_when_free(self) -> None:
        when_free(self._end)

    def _end(self) -> None:
        task = self._task
        if not task or task.running:
            return
        result = None
        if task.result:
            after, result = task.result
            project = replace(self._document.project, schedule=after.schedule, scheduled=after.scheduled)
            self._document.edit(tr("Schedule"), project)
        elif task.error and not isinstance(task.error, CannotSchedule):
            log_error(task.error)
        self._task, self._error, self.result = None, task.error, result
        self.changed.emit()

    @Slot()
    def _forget_outcome(self) -> None:
        if self.result or self._error:
            self._forget()

    @Slot()
    def _forget(self) -> None:
        if self._task:
            self._task.cancel()  # and nobody takes its schedule
        self._task = self._error = self.result = self.progress = None
        self.changed.emit()


def _search(project: Project, known: Analysis, options: ScheduleOptions, job: Job) -> tuple[Project, ScheduleResult]:
    from ...solver.running._schedule import find_schedule

    analysis = known if known.project is project else analyse(project)
    if analysis.problem is None:
        raise CannotSchedule(
            tr("The data are not ready to be scheduled. {error}", error=issue_text(analysis.errors[0]))
        )
    shop = build_shop(project, analysis.problem)
    result = find_schedule(shop, options, job.report, job.cancel, start=stored_schedule(project, shop))
    return with_schedule(project, result.schedule, is_best=result.stop == "optimal"), result

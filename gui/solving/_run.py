"""One solve at a time, on a snapshot of the project, while the planner carries on working."""

from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QObject, Signal, Slot

from ...model.base._language import mark, tr
from ...model.editing._edit_plan import Move, what_moved
from ...model.plan._describe import (
    describe_blank_penalties,
    describe_gap,
    describe_idleness,
    describe_promises,
    describe_stop,
    format_tonnes,
)
from ...model.plan._evaluate import Evaluation
from ...model.plan._news import OrderNews, describe_moved_share, describe_news, order_news
from ...model.plan._proven import proven_bound
from ...model.problem._problem import Problem
from ...model.project._project import Project
from ...solver.search._types import Options, Progress, Result
from ..base._analysis import Analysis
from ..base._document import Document
from ..base._errors import log_error
from ..base._tasks import Job, Task, when_free
from ..base._widgets import Tone

_BREACH = {  # by whether it is proven to be the least
    True: mark("The plan breaches the rules by {tonnes} t, and no plan can do better."),
    False: mark("The plan breaches the rules by {tonnes} t. More time may lessen that."),
}


@dataclass(frozen=True)
class Outcome:
    before: Project
    after: Project
    result: Result
    # These three are None if there were not two plans to compare.
    old_plan: Evaluation | None = None
    news: list[OrderNews] | None = None
    moves: list[Move] | None = None


class SolveRun(QObject):
    changed = Signal()  # it started or ended, or its outcome was taken or forgotten
    planned = Signal()  # it ran to its end, and its plan is in the project
    progressed = Signal()  # at most ten times a second

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._task: Task | None = None
        self._error: BaseException | None = None
        self.options = Options()
        self.history: list[Progress] = []
        self.outcome: Outcome | None = None
        self.is_held = False  # the plan was edited meanwhile, so the planner chooses between the two
        document.replaced.connect(self._forget)

    @property
    def running(self) -> bool:
        return self._task is not None

    def start(self, analysis: Analysis, problem: Problem, options: Options, from_plan: bool) -> None:
        self._forget()
        self.options = options
        self._task = Task(partial(_solve, analysis, problem, options, from_plan, self.history))
        self._task.progressed.connect(self.progressed)
        self._task.finished.connect(self._end_when_free)
        self._task.start()
        self.changed.emit()

    def stop(self) -> None:
        if self._task:
            self._task.cancel()

    def finish(self) -> None:
        """Stop, and wait until the best plan is in the project."""
        if self._task:
            self._task.cancel()
            self._task.wait()
            self._end()

    def take_plan(self) -> None:
        """Put the solver's plan into the project as it is now, as one step of the history."""
        if self.outcome:
            self.is_held, after = False, self.outcome.after
            now = self._document.project
            planned = replace(now, plan=after.plan, changeover_plan=after.changeover_plan, solved=after.solved)
            self._document.edit(tr("Solve"), planned)
            self.changed.emit()

    def news(self) -> tuple[str, Tone]:
        """What the last solve did to the orders and to the next days."""
        outcome = self.outcome
        if not (outcome and outcome.old_plan and outcome.result.plan) or outcome.news is None or self.is_held:
            return "", "accent"
        told = [each for each in outcome.news if each.turn.is_major] or outcome.news  # the page lists them all
        sentences = [*describe_news(told), *describe_moved_share(outcome.old_plan, outcome.result.plan)]
        return "\n".join(sentences), "accent" if all(each.turn.is_good for each in outcome.news) else "warning"

    def verdict(self) -> tuple[str, Tone]:
        """How the last solve ended, in sentences."""
        if self._error:
            return tr("The solver failed: {reason}", reason=self._error), "danger"
        if not self.outcome:
            return "", "accent"
        result = self.outcome.result
        plan, stop = result.plan, result.failure or describe_stop(result.stop)
        if plan is None:
            advice = "" if result.failure else tr("It had not found a plan yet. Give it more time.")
            return f"{stop} {advice}".strip(), "danger" if result.failure else "warning"
        if self.is_held:
            return tr("You changed the plan while the solver ran, so the solver's plan has not replaced it."), "warning"
        if result.failure:
            return f"{stop} {tr('The best plan until then is kept.')}", "danger"
        idle = describe_idleness(plan)
        sentences = [*idle, stop, describe_gap(plan.cost, proven_bound(self.outcome.after, plan))]
        if plan.problem.pinned is not None:
            sentences.append(tr("Pinned lots and frozen days are taken as given."))
        sentences += (missed := describe_promises(plan))
        if plan.breach:
            sentences.append(tr(_BREACH[result.least_breach_proven], tonnes=format_tonnes(plan.breach)))
        sentences += describe_blank_penalties(self.outcome.after, plan)
        return " ".join(sentences), "warning" if plan.breach or missed or idle else "good"

    @Slot()
    def _end_when_free(self) -> None:
        when_free(self._end)

    def _end(self) -> None:
        if not self._task or self._task.running:
            return
        was_stopped = self._task.job.cancel.is_set()
        self.outcome, self._error, self._task = self._task.result, self._task.error, None
        if self._error:
            log_error(self._error)
        if self.outcome and self.outcome.result.plan:
            now, before = self._document.project, self.outcome.before
            is_edited = now.plan is not before.plan or now.changeover_plan != before.changeover_plan
            self.is_held = is_edited or now.settings.frozen_days != before.settings.frozen_days
            if not self.is_held:
                self.take_plan()
                if not was_stopped:
                    self.planned.emit()
                return
        self.changed.emit()

    @Slot()
    def _forget(self) -> None:
        if self._task:
            self._task.cancel()  # and nobody takes its plan
        self._task, self._error, self.outcome, self.is_held, self.history = None, None, None, False, []
        self.changed.emit()


def _solve(
    analysis: Analysis, problem: Problem, options: Options, from_plan: bool, history: list[Progress], job: Job
) -> Outcome:
    from ...solver.running._record import with_result
    from ...solver.running._solve import solve

    def note(progress: Progress) -> None:
        if len(history) > 1 and _figures(history[-2]) == _figures(history[-1]) == _figures(progress):
            history[-1] = progress  # only the clock has moved
        else:
            history.append(progress)
        job.report(progress)

    result = solve(problem, options, note, job.cancel, start=analysis.plan if from_plan else None)
    outcome = Outcome(analysis.project, with_result(analysis.project, options, result), result)
    old, new = analysis.plan, result.plan
    if old is None or new is None:
        return outcome
    news = order_news(old, new, was_solved=not analysis.out_of_date)
    return replace(outcome, old_plan=old, news=news, moves=what_moved(problem, old.lots, new.lots))


def _figures(progress: Progress) -> tuple[float | None, ...]:
    return progress.cost, progress.breach, progress.lower_bound, progress.gap

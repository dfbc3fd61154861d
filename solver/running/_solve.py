"""Solve in a child process, which can be killed at any moment, and keep the best of what it reports."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ...model.plan._evaluate import Evaluation, as_little_breach, evaluate
from ...model.problem._problem import Problem
from ..search._search import Search
from ..search._types import Options, Progress, Result
from ._child import Child
from ._request import Packed, Request, Update, answer
from ._worker import End


def solve(
    problem: Problem,
    options: Options,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    *,
    start: Evaluation | None = None,
) -> Result:
    """Find the least breach, then the least cost. This blocks, and calls `on_progress` in the caller's thread.

    If the plan `start` keeps the hard rules, pins and promises, the result is no worse. Promises that cannot all
    hold are broken, as few as may be. A solver that fails raises nothing: the result gives the reason, with the best
    plan until then.
    """
    if start is not None and start.lots.shape != problem.empty_plan().shape:
        raise ValueError("start is not a plan of this problem: it needs a row for each way and a column for each day")
    request = Request(problem, options, Packed.of(start) if start else None, time.monotonic())
    watch = _Watch(request, on_progress)
    end = Child(watch.take, request.began, options.time_limit, cancel).run(partial(answer, request))
    return watch.result(end)


class _Watch:
    """The parent's side has all that is needed for a result."""

    def __init__(self, request: Request, on_progress: Callable[[Progress], None] | None) -> None:
        self._request, self._on_progress = request, on_progress
        self._plan: Packed | None = None
        self._first_plan: Progress | None = None
        search = Search(request.problem, request.options, began=request.began)
        if request.start is not None:
            search.start_from(*request.start.unpacked(request.problem))
        self._start = search.best
        self._note(search.progress())

    def take(self, update: Update | None) -> None:
        if update:
            self._plan = update.plan or self._plan
        self._note(update.progress if update else self._progress)

    def result(self, end: End) -> Result:
        plan, problem = self._start, self._request.problem
        if self._plan:
            plan = evaluate(problem, *self._plan.unpacked(problem))
        return Result(
            stop=end.stop,
            plan=plan,
            lower_bound=self._progress.lower_bound,
            least_breach_proven=self._progress.least_breach_proven,
            seconds=self._seconds(),
            first_plan_seconds=self._first_plan.seconds if self._first_plan else None,
            iterations=self._progress.iteration,
            failure=end.failure,
            conflict=end.conflict,
        )

    def _note(self, progress: Progress) -> None:
        self._progress = progress = replace(progress, seconds=self._seconds())
        first = self._first_plan
        if progress.breach is not None and not (first and as_little_breach(first.breach or 0.0, progress.breach)):
            self._first_plan = progress
        if self._on_progress:
            self._on_progress(progress)

    def _seconds(self) -> float:
        return time.monotonic() - self._request.began

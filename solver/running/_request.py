"""The child's task in a solve, and what passes between the processes."""

from dataclasses import dataclass

import numpy as np

from ...model.plan._evaluate import Evaluation, evaluate
from ...model.problem._problem import Changes, Floats, Ints, Problem
from ..search._search import Search
from ..search._types import Options, Progress
from ._methods import run_method
from ._pins import Conflict
from ._promises import keepable
from ._worker import End, Send


@dataclass(frozen=True, eq=False)
class Packed:
    """A plan on its way between the processes."""

    places: Ints  # flat, in its lots
    tonnes: Floats
    changes: Changes

    @staticmethod
    def of(plan: Evaluation) -> "Packed":
        return Packed(np.flatnonzero(plan.lots), plan.lots[plan.lots != 0], plan.changes)

    def unpacked(self, problem: Problem) -> tuple[Floats, Changes]:
        lots = problem.empty_plan()
        lots.put(self.places, self.tonnes)
        return lots, self.changes


@dataclass(frozen=True, eq=False)
class Request:
    problem: Problem
    options: Options
    start: Packed | None
    began: float  # by `time.monotonic`, which all processes share


@dataclass(frozen=True, eq=False)
class Update:
    progress: Progress
    plan: Packed | None  # a new best one


def answer(request: Request, send: Send) -> End:
    def report(progress: Progress, plan: Evaluation | None) -> None:
        send(Update(progress, Packed.of(plan) if plan else None))

    start = evaluate(request.problem, *request.start.unpacked(request.problem)) if request.start else None
    problem, fallback = keepable(request.problem, start, request.options)
    search = Search(problem, request.options, report, began=request.began)
    try:
        if request.start:
            search.start_from(*request.start.unpacked(request.problem))
        if fallback:
            search.offer(fallback.lots, fallback.changes)
        return End(run_method(search))
    except Conflict as conflict:
        return End("cancelled", str(conflict), conflict.pins)

"""The child process of a solve. It reads a request, and writes each change to its standard output as it comes."""

import os
import pickle
import traceback
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

import numpy as np

from ...model.base._language import set_language, tr
from ...model.plan._evaluate import Evaluation
from ...model.problem._problem import Changes, Floats, Ints, Problem
from ..engines._interface import EngineError
from ..search._search import Search
from ..search._types import Options, Progress, Stop
from ._methods import run_method
from ._pins import Conflict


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
    language: str


@dataclass(frozen=True, eq=False)
class Update:
    progress: Progress
    plan: Packed | None  # a new best one


@dataclass(frozen=True)
class End:
    stop: Stop
    failure: str | None = None
    conflict: tuple[tuple[int, int], ...] = ()


def work(request_file: Path) -> NoReturn:
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must stay out of the channel

    def send(message: Update | End) -> None:
        channel.write(pickle.dumps(message))
        channel.flush()

    def report(progress: Progress, plan: Evaluation | None) -> None:
        send(Update(progress, Packed.of(plan) if plan else None))

    request: Request = pickle.loads(request_file.read_bytes())
    set_language(request.language)
    search = Search(request.problem, request.options, report, began=request.began)
    try:
        if request.start:
            search.offer(*request.start.unpacked(request.problem))
        end = End(run_method(search))
    except Conflict as conflict:
        end = End("cancelled", str(conflict), conflict.pins)
    except Exception as error:
        os.write(2, traceback.format_exc().encode("utf-8", "replace"))
        end = End("cancelled", _in_words(error))
    send(end)
    os._exit(0)  # without waiting for threads, or freeing a large model piece by piece


def _in_words(error: Exception) -> str:
    if isinstance(error, EngineError):
        return str(error)
    if isinstance(error, MemoryError):
        return tr("The solver ran out of memory. Close other programs, or plan fewer days or orders.")
    return tr("The solver met an unexpected error: {reason}", reason=repr(error))

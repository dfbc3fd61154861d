"""Solve in a child process, which can be killed at any moment, and keep the best of what it reports."""

import logging
import os
import pickle
import queue
import subprocess
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

from ...model.base._files import is_disk_full, no_room_for_temporary_files
from ...model.base._language import language, tr
from ...model.plan._evaluate import Evaluation, as_little_breach, evaluate
from ...model.problem._problem import Problem
from ..engines._interface import POLL_SECONDS
from ..engines._process import child_process, own_command
from ..search._search import Search
from ..search._types import Options, Progress, Result
from ._worker import End, Packed, Request, Update

_HEARTBEAT = 0.25  # seconds after which progress is reported even if nothing changed
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")

_log = logging.getLogger(__name__)
_log.addHandler(logging.NullHandler())


def solve(
    problem: Problem,
    options: Options,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    *,
    start: Evaluation | None = None,
) -> Result:
    """Find the least breach, then the least cost. This blocks, and calls `on_progress` in the caller's thread.

    If the plan `start` keeps the hard rules, pins and promises, the result is no worse. A solver that fails
    raises nothing: the result gives the reason, with the best plan until then.
    """
    if start is not None and start.lots.shape != problem.empty_plan().shape:
        raise ValueError("start is not a plan of this problem: it needs a row for each way and a column for each day")
    request = Request(problem, options, Packed.of(start) if start else None, time.monotonic(), language())
    watch = _Watch(request, on_progress, cancel or threading.Event())
    try:
        with TemporaryDirectory(prefix="coilplan-", ignore_cleanup_errors=True) as folder:
            end = _run_worker(request, Path(folder), watch)
    except OSError as error:
        reason = no_room_for_temporary_files() if is_disk_full(error) else error
        end = End("cancelled", tr("The solver could not be started: {reason}", reason=reason))
    return watch.result(end)


def _run_worker(request: Request, folder: Path, watch: "_Watch") -> End:
    (folder / "request").write_bytes(pickle.dumps(request))
    command = own_command("--worker", str(folder / "request"))
    # The engines' files go into this folder too, so that none is left when they are killed.
    environment = {**os.environ, **_ONE_THREAD, "TMPDIR": str(folder)}
    with (
        (folder / "errors").open("wb") as errors,
        child_process(command, environment=environment, stderr=errors, leader=True) as worker,
    ):
        end = watch.follow(worker)
    watch.drain()
    if text := (folder / "errors").read_text(encoding="utf-8", errors="replace"):
        _log.error("The solver wrote:\n%s", text)
    if end is None:
        message = tr("The solver ended unexpectedly, with code {code}.", code=worker.returncode)
        return End("cancelled", message)
    return end


class _Watch:
    """The parent's side: it has its own clock, and all that is needed for a result."""

    def __init__(
        self, request: Request, on_progress: Callable[[Progress], None] | None, cancel: threading.Event
    ) -> None:
        self._request, self._on_progress, self._cancel = request, on_progress, cancel
        self._messages: queue.SimpleQueue[Update | End | None] = queue.SimpleQueue()
        self._plan: Packed | None = None
        self._first_plan: Progress | None = None
        self._open = False
        search = Search(request.problem, request.options, began=request.began)
        if request.start is not None:
            search.offer(*request.start.unpacked(request.problem))
        self._start = search.best
        self._note(search.progress())

    def follow(self, worker: "subprocess.Popen[bytes]") -> End | None:
        """None if the worker died."""
        threading.Thread(target=self._read, args=(worker.stdout,), daemon=True).start()
        self._open = True
        limit = self._request.options.time_limit
        grace = min(0.25, 0.02 * limit)  # for a plan that is on its way
        while not self._cancel.is_set():
            if self._seconds() > limit + grace:
                return End("time")
            try:
                message = self._messages.get(timeout=POLL_SECONDS)
            except queue.Empty:
                if self._seconds() > self._progress.seconds + _HEARTBEAT:
                    self._note(self._progress)
                continue
            if isinstance(message, Update):
                self._take(message)
                continue
            if message is None:
                self._open = False
                with suppress(subprocess.TimeoutExpired):
                    worker.wait(0.5)  # for its own exit code
            return message
        return End("cancelled")

    def drain(self) -> None:
        """Take what the worker wrote before it was killed."""
        with suppress(queue.Empty):
            while self._open and (message := self._messages.get(timeout=0.2)):
                if isinstance(message, Update):
                    self._take(message)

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

    def _read(self, channel: IO[bytes]) -> None:
        try:
            with channel, suppress(EOFError, pickle.UnpicklingError):  # a kill may cut the last message short
                while True:
                    self._messages.put(pickle.load(channel))
        finally:
            self._messages.put(None)

    def _take(self, update: Update) -> None:
        self._plan = update.plan or self._plan
        self._note(update.progress)

    def _note(self, progress: Progress) -> None:
        self._progress = progress = replace(progress, seconds=self._seconds())
        first = self._first_plan
        if progress.breach is not None and not (first and as_little_breach(first.breach or 0.0, progress.breach)):
            self._first_plan = progress
        if self._on_progress:
            self._on_progress(progress)

    def _seconds(self) -> float:
        return time.monotonic() - self._request.began

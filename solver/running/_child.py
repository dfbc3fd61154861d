"""Run a task in a child process, which can be killed at any moment, and pass on what it reports."""

import logging
import os
import pickle
import queue
import subprocess
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

from ...model.base._files import is_disk_full, no_room_for_temporary_files
from ...model.base._language import language, tr
from ..engines._interface import POLL_SECONDS
from ..engines._process import child_process, own_command
from ._worker import End, Task

_HEARTBEAT = 0.25  # seconds after which progress is reported even if nothing changed
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")

_log = logging.getLogger(__name__)
_log.addHandler(logging.NullHandler())


class Child:
    """The parent's side, which has its own clock. `take` gets each update, and None when there was none for a while.

    `began` is by `time.monotonic`, which all processes share.
    """

    def __init__(
        self, take: Callable[[Any], None], began: float, time_limit: float, cancel: threading.Event | None
    ) -> None:
        self._take, self._cancel = take, cancel or threading.Event()
        grace = min(0.25, 0.02 * time_limit)  # for a result that is on its way
        self._deadline = began + time_limit + grace
        self._messages: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._open = False

    def run(self, task: Task) -> End:
        """Blocks. A child that fails raises nothing: the end gives the reason."""
        try:
            with TemporaryDirectory(prefix="coilplan-", ignore_cleanup_errors=True) as folder:
                return self._run_in(Path(folder), task)
        except OSError as error:
            reason = no_room_for_temporary_files() if is_disk_full(error) else error
            return End("cancelled", tr("The solver could not be started: {reason}", reason=reason))

    def _run_in(self, folder: Path, task: Task) -> End:
        (folder / "request").write_bytes(pickle.dumps((task, language())))
        command = own_command("--worker", str(folder / "request"))
        # The engines' files go into this folder too, so that none is left when they are killed.
        environment = {**os.environ, **_ONE_THREAD, "TMPDIR": str(folder)}
        with (
            (folder / "errors").open("wb") as errors,
            child_process(command, environment=environment, stderr=errors, leader=True) as worker,
        ):
            end = self.follow(worker)
        self._drain()
        if text := (folder / "errors").read_text(encoding="utf-8", errors="replace"):
            _log.error("The solver wrote:\n%s", text)
        if end is None:
            message = tr("The solver ended unexpectedly, with code {code}.", code=worker.returncode)
            return End("cancelled", message)
        return end

    def follow(self, worker: "subprocess.Popen[bytes]") -> End | None:
        """None if the worker died."""
        threading.Thread(target=self._read, args=(worker.stdout,), daemon=True).start()
        self._open = True
        last_taken = time.monotonic()
        while not self._cancel.is_set():
            if time.monotonic() > self._deadline:
                return End("time")
            try:
                message = self._messages.get(timeout=POLL_SECONDS)
            except queue.Empty:
                if time.monotonic() > last_taken + _HEARTBEAT:
                    last_taken = time.monotonic()
                    self._take(None)
                continue
            if message is None:
                self._open = False
                with suppress(subprocess.TimeoutExpired):
                    worker.wait(0.5)  # for its own exit code
            if message is None or isinstance(message, End):
                return message
            last_taken = time.monotonic()
            self._take(message)
        return End("cancelled")

    def _drain(self) -> None:
        """Take what the worker wrote before it was killed."""
        with suppress(queue.Empty):
            while self._open and (message := self._messages.get(timeout=0.2)):
                if not isinstance(message, End):
                    self._take(message)

    def _read(self, channel: IO[bytes]) -> None:
        try:
            with channel, suppress(EOFError, pickle.UnpicklingError):  # a kill may cut the last message short
                while True:
                    self._messages.put(pickle.load(channel))
        finally:
            self._messages.put(None)

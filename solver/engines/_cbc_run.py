"""One run of the CBC program that PuLP bundles. PuLP's own call cannot be cancelled, and fails on spaces in a path."""

import os
import queue
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from struct import error as StructError
from subprocess import Popen
from tempfile import TemporaryDirectory
from typing import IO

from ...model.base._files import is_disk_full, no_room_for_temporary_files
from ...model.base._language import tr
from ._interface import POLL_SECONDS, EngineError
from ._process import child_process


@cache
def cbc_path() -> Path:
    from pulp import PULP_CBC_CMD

    path = Path(PULP_CBC_CMD.pulp_cbc_path).resolve()  # without the "..", whose folder a bundle lacks
    if path.parts[-3:-1] == ("win", "arm64") and not path.exists():  # Windows on ARM emulates the one for x64
        return path.parents[1] / "i64" / path.name
    return path


@contextmanager
def private_folder() -> Iterator[Path]:
    """CBC works in here, on bare ASCII file names, so the folder's own name may be anything."""
    try:
        with TemporaryDirectory(prefix="coilplan-", ignore_cleanup_errors=True) as name:
            yield Path(name)
    except (OSError, StructError) as error:
        reason = no_room_for_temporary_files() if isinstance(error, OSError) and is_disk_full(error) else error
        raise EngineError(tr("The CBC engine could not be run: {reason}", reason=reason)) from error


def run_cbc(
    folder: Path, commands: Sequence[str], should_stop: Callable[[], bool], on_line: Callable[[str], None] | None = None
) -> bool:
    """True if CBC ran to its end, false if it was stopped."""
    if should_stop():
        return False
    lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()
    last: deque[str] = deque(maxlen=3)
    with _started([str(cbc_path()), *commands, "-quit"], folder, live=on_line is not None) as (process, log):
        threading.Thread(target=_read, args=(log, lines), daemon=True).start()
        while not should_stop():
            with suppress(queue.Empty):
                line = lines.get(timeout=POLL_SECONDS)
                if line is None:
                    if code := process.wait():
                        error = EngineError(tr("The CBC engine ended unexpectedly, with code {code}.", code=code))
                        error.add_note("\n".join(last))
                        raise error
                    return True
                last.append(line)
                if on_line:
                    on_line(line)
    return False


def cbc_version() -> str:
    lines: list[str] = []
    with private_folder() as folder:
        run_cbc(folder, [], lambda: False, lines.append)
    return next((line.split()[1] for line in lines if line.startswith("Version: ")), "?")


@contextmanager
def _started(command: list[str], folder: Path, *, live: bool) -> Iterator[tuple["Popen[bytes]", IO[bytes]]]:
    """CBC and its log. On a pipe it holds the log back until some kilobytes are full, but not on a terminal."""
    ours, theirs = _terminal_or_pipe() if live else os.pipe()
    with ExitStack() as stack:
        try:
            process = stack.enter_context(child_process(command, folder=folder, stdout=theirs))
        except BaseException:
            os.close(ours)
            raise
        finally:
            os.close(theirs)
        yield process, os.fdopen(ours, "rb")


def _terminal_or_pipe() -> tuple[int, int]:
    if sys.platform != "win32":
        with suppress(OSError):
            return os.openpty()
    return os.pipe()


def _read(output: IO[bytes], lines: "queue.SimpleQueue[str | None]") -> None:
    with output, suppress(OSError):  # a terminal ends with an error, where a pipe just ends
        for line in output:
            lines.put(line.decode("ascii", "replace").strip())
    lines.put(None)

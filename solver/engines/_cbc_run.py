"""One run of the CBC program that PuLP bundles. PuLP's own call cannot be cancelled, and fails on spaces in a path."""

import queue
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from struct import error as StructError
from tempfile import TemporaryDirectory
from typing import IO

from coilplan.model._language import tr
from coilplan.solver.engines._interface import POLL_SECONDS, EngineError
from coilplan.solver.engines._process import child_process


@cache
def cbc_path() -> Path:
    from pulp import PULP_CBC_CMD

    return Path(PULP_CBC_CMD.pulp_cbc_path).resolve()  # without the "..", whose folder a bundle lacks


@contextmanager
def private_folder() -> Iterator[Path]:
    """CBC works in here, on bare ASCII file names, so the folder's own name may be anything."""
    try:
        with TemporaryDirectory(prefix="coilplan-", ignore_cleanup_errors=True) as name:
            yield Path(name)
    except (OSError, StructError) as error:
        raise EngineError(tr("The CBC engine could not be run: {reason}", reason=error)) from error


def run_cbc(
    folder: Path, commands: Sequence[str], should_stop: Callable[[], bool], on_line: Callable[[str], None] | None = None
) -> bool:
    """True if CBC ran to its end, false if it was stopped."""
    if should_stop():
        return False
    lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()
    last: deque[str] = deque(maxlen=3)
    with child_process([str(cbc_path()), *commands, "-quit"], folder=folder) as process:
        threading.Thread(target=_read, args=(process.stdout, lines), daemon=True).start()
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


def _read(output: IO[bytes], lines: "queue.SimpleQueue[str | None]") -> None:
    with output:
        for line in output:
            lines.put(line.decode("ascii", "replace").strip())
    lines.put(None)

"""The child process. It reads a task, and writes each of its updates to the standard output as it comes."""

import os
import pickle
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from ...model.base._language import set_language, tr
from ..engines._interface import EngineError
from ..search._types import Stop

Send = Callable[[object], None]


@dataclass(frozen=True)
class End:
    stop: Stop
    failure: str | None = None
    conflict: tuple[tuple[int, int], ...] = ()


Task = Callable[[Send], End]  # which can be pickled


def work(request_file: Path) -> NoReturn:
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must stay out of the channel

    def send(message: object) -> None:
        channel.write(pickle.dumps(message))
        channel.flush()

    task, language = pickle.loads(request_file.read_bytes())
    set_language(language)
    try:
        end = task(send)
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

"""The terminal: results on standard output, all else on standard error, and the exit code."""

import errno
import io
import json
import os
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from dataclasses import dataclass, field
from enum import IntEnum
from typing import TextIO

from ...model.base._issue import Issue

_READER_GONE = (errno.EPIPE, errno.EINVAL, errno.EIO)  # a closed pipe, the same on Windows, and a closed terminal


class Exit(IntEnum):
    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    RULE_BROKEN = 3


@dataclass(frozen=True)
class Answer:
    """What a command has to say, in words and as JSON."""

    code: Exit
    lines: Iterable[str] = ()
    data: Mapping[str, object] = field(default_factory=dict)


class BadInput(Exception):
    """Nothing was written."""

    def __init__(self, message: str, issues: Iterable[Issue] = ()) -> None:
        super().__init__(message)
        self.issues = tuple(issues)


def prepare_streams() -> None:
    """Write UTF-8 to a file or pipe, where Windows would choose a code page that fails on most names."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")


@contextmanager
def output_diverted() -> Iterator[None]:
    """Send to standard error whatever a library prints, from Python or from C."""
    with ExitStack() as restore:
        with suppress(OSError):  # a program without a console has neither stream
            kept = os.dup(1)
            restore.callback(os.close, kept)
            restore.callback(os.dup2, kept, 1)
            os.dup2(2, 1)
        restore.callback(_write, sys.stdout, "")  # flushes what a library wrote to the stream that it had kept
        restore.enter_context(redirect_stdout(sys.stderr))
        yield


def say(text: str) -> None:
    _write(sys.stdout, _harmless(text) + "\n")


def say_json(data: Mapping[str, object]) -> None:
    _write(sys.stdout, json.dumps(data, allow_nan=False) + "\n")


def warn(text: str) -> None:
    draw(_harmless(text) + "\n")


def draw(text: str) -> None:
    """Write to standard error as it is. A log on a full disk must not cost the plan, so this cannot fail."""
    with suppress(OSError):
        _write(sys.stderr, text)


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:  # a program without a console
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        _silence(stream)
        if error.errno not in _READER_GONE:
            raise


def _silence(stream: TextIO) -> None:
    """Python flushes the stream once more as it exits, and a failure there would change the exit code."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _harmless(text: str) -> str:
    """A name from a workbook must not steer the terminal."""
    return "".join(" " if unicodedata.category(c) == "Cc" and c != "\n" else c for c in text)

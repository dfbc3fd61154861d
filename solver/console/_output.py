"""The terminal: results on standard output, all else on standard error, and the exit code."""

import io
import json
import sys
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum

from coilplan.model._issue import Issue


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


def say(text: str) -> None:
    print(_harmless(text))


def say_json(data: Mapping[str, object]) -> None:
    print(json.dumps(data, allow_nan=False))


def warn(text: str) -> None:
    if sys.stderr:  # a program without a console has none
        print(_harmless(text), file=sys.stderr)


def _harmless(text: str) -> str:
    """A name from a workbook must not steer the terminal."""
    return "".join(" " if unicodedata.category(c) == "Cc" and c != "\n" else c for c in text)

"""Translation of every text that a planner reads. The English text is the key."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from coilplan.resources import FOLDER

LANGUAGES = {"en": "English", "zh": "简体中文"}

_chosen = "en"
_override: ContextVar[str | None] = ContextVar("language", default=None)


def language() -> str:
    return _override.get() or _chosen


def set_language(code: str) -> None:
    """Choose the language of the whole program."""
    global _chosen
    _chosen = code


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Use another language for a while, in this thread alone."""
    token = _override.set(code)
    try:
        yield
    finally:
        _override.reset(token)


@cache
def catalogue(code: str) -> dict[str, str]:
    if code == "en":
        return {}
    texts: dict[str, str] = json.loads((FOLDER / "translations" / f"{code}.json").read_text(encoding="utf-8"))
    return texts


def tr(text: str, /, **values: object) -> str:
    """Translate a literal or a text from `mark`, and fill in its `{named}` places."""
    translated = catalogue(language()).get(text, text)
    return translated.format(**values) if values else translated


def mark(text: str, /) -> str:
    """Put a text in the catalogue now, for `tr` to translate when it is shown."""
    return text

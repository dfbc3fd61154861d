"""Translation of every text that a planner reads. The English text is the key."""

import json
import unicodedata
from collections.abc import Iterable
from functools import cache

from ...resources import FOLDER

LANGUAGES = {"en": "English", "zh": "简体中文"}

_chosen = "en"


def language() -> str:
    return _chosen


def set_language(code: str) -> None:
    """Choose the language of the whole program."""
    global _chosen
    _chosen = code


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


def list_names(names: Iterable[str], most: int = 6, more: int = 0) -> str:
    """The first few names for a sentence, each once, and a count of the others and of `more`."""
    unique = list(dict.fromkeys(names))
    shown, more = tr(", ").join(unique[:most]), more + max(0, len(unique) - most)
    return tr("{names} and {count} more", names=shown, count=more) if more else shown


def text_width(text: str) -> int:
    """In the widths of a Latin letter; a Chinese character takes two."""
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)

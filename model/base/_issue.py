"""A problem in a project or a file, with its place."""

import difflib
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum


class Severity(StrEnum):
    ERROR = "error"  # stands in the way of a plan
    WARNING = "warning"


@dataclass(frozen=True, slots=True)
class Issue:
    severity: Severity
    table: str  # the attribute of `Project`; "" for the file as a whole
    index: int | None  # the row in that table (0 for the settings); None if it is about no row of the project
    field: str  # "" if it is about no one column
    sheet: str
    cell: str  # such as "C7"
    message: str

    @property
    def is_error(self) -> bool:
        return self.severity is Severity.ERROR

    @property
    def is_bad_plan_row(self) -> bool:
        """A lot or planned changeover that does not fit. It is never an error, because a solve replaces the plan."""
        return self.table in ("plan", "changeover_plan") and self.index is not None

    def text(self) -> str:
        """The message after its place, which is written as a spreadsheet writes it."""
        place = "!".join(part for part in (self.sheet, self.cell) if part)
        return f"{place}: {self.message}" if place else self.message


def column_letter(index: int) -> str:
    """A, B, .. Z, AA for 0, 1, .. 25, 26."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def loosely(name: str) -> str:
    """A name without its case, the width of its letters and its repeated spaces."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def nearest(name: str, known: Collection[str], cutoff: float = 0.0) -> str | None:
    """The known name that looks most like this one."""
    by_key = {loosely(other).lstrip("0"): other for other in known}
    found = difflib.get_close_matches(loosely(name).lstrip("0")[:100], by_key, n=1, cutoff=cutoff)
    return by_key[found[0]] if found else None

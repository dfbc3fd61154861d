"""The outcome of opening a workbook."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...base._issue import Issue
from ...base._language import tr
from ...checking._validate import validate
from ...project._columns import Kind
from ...project._dates import DAY_FIRST, MONTH_FIRST, date_readings
from ...project._project import Project
from ...project._schema import BY_KEY


@dataclass(frozen=True)
class Opened:
    project: Project
    issues: tuple[Issue, ...] = ()  # the notes, and then what validation finds
    notes: tuple[Issue, ...] = ()  # what only reading the file can find
    lost: tuple[str, ...] = ()  # what a save cannot carry over; if there is any, the file must be left untouched
    asks_date_order: bool = False  # read it again with `day_first` to settle some dates


def validated(project: Project, notes: Sequence[Issue], lost: Sequence[str], asks_date_order: bool) -> Opened:
    issues = validate(project)
    if asks_date_order:
        issues = [_with_flag(project, issue) for issue in issues]
    return Opened(project, (*notes, *issues), tuple(notes), tuple(lost), asks_date_order)


def _with_flag(project: Project, issue: Issue) -> Issue:
    """The window asks which of day and month comes first. These issues are for the command line, which cannot."""
    table = BY_KEY[issue.table]
    text = "" if issue.index is None else dict(table.rows(project)[issue.index].unread).get(issue.field, "")
    if (
        not text
        or table.column(issue.field).kind is not Kind.DATE
        or not {DAY_FIRST, MONTH_FIRST} <= date_readings(text).keys()
    ):
        return issue
    return replace(
        issue, message=tr("{problem} Or add --dates day-first or --dates month-first.", problem=issue.message)
    )

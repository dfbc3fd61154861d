"""The outcome of opening a workbook."""

from dataclasses import dataclass

from coilplan.model._issue import Issue
from coilplan.model._project import Project


@dataclass(frozen=True)
class Opened:
    project: Project
    issues: tuple[Issue, ...] = ()  # the notes, and then what validation finds
    notes: tuple[Issue, ...] = ()  # what only reading the file can find
    lost: tuple[str, ...] = ()  # what a save cannot carry over; if there is any, the file must be left untouched
    asks_date_order: bool = False  # read it again with `day_first` to settle some dates

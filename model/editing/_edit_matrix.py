"""A line's changeovers as a matrix, with From down and To across, and the edits of its cells."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..problem._detours import best_detours
from ..project._columns import Column
from ..project._project import Changeover, Family, Project
from ..project._schema import CHANGEOVERS
from ..project._values import TYPED, Style, trimmed, with_cell
from ._edit_families import settle_families

COST, HOURS = CHANGEOVERS.column("cost"), CHANGEOVERS.column("hours")
_DASHES = "-‐‑–—−－"


class PairEntry(NamedTuple):
    source: str
    target: str
    text: str
    style: Style = TYPED


class Matrix:
    """The cost or the hours of one line. It takes any project, however wrong or unfinished."""

    def __init__(self, project: Project, line: str, column: Column) -> None:
        self.line, self.column = line, column
        families: dict[str, Family] = {}
        for family in project.families:
            if family.operation == line and family.family:
                families.setdefault(family.family, family)
        self.names = list(families)
        self.position = {name: place for place, name in enumerate(self.names)}
        # What a blank stands for, by the family that is changed to.
        self.usual = [row.start_up_cost if column is COST else row.start_up_hours or 0.0 for row in families.values()]
        self.rows: dict[tuple[int, int], Changeover] = {}
        self.figures = np.empty((len(self.names), len(self.names)))
        self.figures[:] = [math.nan if usual is None else usual for usual in self.usual]
        for row in reversed(project.changeovers):  # of a pair that is listed twice, the first row is shown
            if cell := self.cell_of(row):
                self.rows[cell] = row
        for cell, row in self.rows.items():
            figure = getattr(row, column.field)
            if figure is not None:
                self.figures[cell] = figure if column.allows(figure) else math.nan
            elif column.field in dict(row.unread):
                self.figures[cell] = math.nan
        np.fill_diagonal(self.figures, 0.0)
        self.middles, _ = best_detours(self.figures)

    def cell_of(self, row: Changeover) -> tuple[int, int] | None:
        source, target = self.position.get(row.source), self.position.get(row.target)
        if row.operation != self.line or source is None or target is None or source == target:
            return None
        return source, target


def is_dash(text: str) -> bool:
    """Whether the text is blank, or a dash that stands for a blank."""
    return not trimmed(text).strip(_DASHES)


def set_changeovers(project: Project, line: str, column: Column, entries: Iterable[PairEntry]) -> Project:
    """A pair has a row only while that holds something, be it only a note. The diagonal is passed over."""
    rows: list[Changeover | None] = list(project.changeovers)
    index_of: dict[tuple[str, str], int] = {}
    for index, row in enumerate(project.changeovers):
        if row.operation == line:
            index_of.setdefault((row.source, row.target), index)
    for source, target, text, style in entries:
        if source == target:
            continue
        index = index_of.setdefault((source, target), len(rows))
        if index == len(rows):
            rows.append(None)
        bare = Changeover(line, source, target)
        row = with_cell(rows[index] or bare, column, "" if is_dash(text) else text, style)
        has_own_work = any(extra.note or extra.link for extra in row.extras)
        rows[index] = row if row != bare or has_own_work else None
    return replace(project, changeovers=tuple(row for row in rows if row))


def with_new_families(project: Project, line: str, names: Sequence[str]) -> Project:
    """Add families that changeovers name already. Each starts up at the cost of the dearest changeover to it."""
    dearest: dict[str, float] = {}
    for row in project.changeovers:
        if row.operation == line and row.cost is not None and COST.allows(row.cost):
            dearest[row.target] = max(row.cost, dearest.get(row.target, 0.0))
    new = (Family(line, name, dearest.get(name)) for name in names)
    return settle_families(project, replace(project, families=(*project.families, *new))) if names else project

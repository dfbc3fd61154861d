"""The small changes to a plant that "What would help?" weighs: more hours, speed or slots, or a higher hard limit."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ...model.base._language import tr
from ...model.editing._scenarios import with_hours, with_more_slots, with_speed
from ...model.plan._describe import format_percent, format_tonnes
from ...model.plan._evaluate import Evaluation
from ...model.problem._problem import Floats, Ints, Problem
from ...model.project._project import Project
from ...model.project._rows import with_values
from ...model.rules._hours import HOURS
from ...model.rules._limits import Limit, limits_of
from ...model.rules._room import ROOM
from ...model.rules._rule import Place, SharedRule
from ._worth import Worth

WORTH_TELLING = 0.01
_DAY = 24  # hours
_MORE_TONNES = 10.0  # a day


@dataclass(frozen=True, eq=False)
class Remedy:
    text: str
    rule: SharedRule
    place: int
    more: Floats  # (T,) what it adds to the rule's bound at the place
    apply: Callable[[Project], Project] | None  # None if the rule does not say which cell holds its bound

    def saving(self, worth: Worth) -> float:
        return float(worth[self.rule][self.place] @ self.more)


def remedies(project: Project, plan: Evaluation, worth: Worth) -> Iterator[Remedy]:
    problem = plan.problem
    for limit in limits_of(problem):
        for place in np.flatnonzero(np.isfinite(limit.bound).any(axis=1)).tolist():
            if limit.rule is HOURS:
                yield from _for_line(plan, place, worth[HOURS][place])
            elif limit.rule is ROOM:
                yield _one_more_slot(project, problem, place)
            elif not limit.rule.is_soft:
                yield _higher_limit(problem, limit, place)


def _for_line(plan: Evaluation, line: int, hour_worth: Floats) -> Iterator[Remedy]:
    """An hour on the day when it is worth most, and on all full days. A day without an hour left calls for speed."""
    problem, hours = plan.problem, plan.problem.operations.hours[line]
    is_full = (hour_worth > WORTH_TELLING) & (hours > 0)
    has_hour_left = hours + 1 <= _DAY
    if (is_full & ~has_hour_left).any():
        yield _more_speed(plan, line)
    columns = np.flatnonzero(is_full & has_hour_left)
    if len(columns):
        yield _one_more_hour(problem, line, columns[[hour_worth[columns].argmax()]])
    if len(columns) > 1:
        yield _one_more_hour(problem, line, columns)


def _more_speed(plan: Evaluation, line: int) -> Remedy:
    name, hours = plan.problem.operations.names[line], plan.problem.operations.hours[line]
    share = float(1 / hours.max())
    text = tr(
        "An hour's more output a day from {place}, by running {share} faster", place=name, share=format_percent(share)
    )
    running = hours - plan.changeover_hours[line]  # a changeover gets no faster
    return Remedy(text, HOURS, line, running * share, partial(with_speed, line=name, factor=1 + share))


def _one_more_hour(problem: Problem, line: int, columns: Ints) -> Remedy:
    name, hours = problem.operations.names[line], problem.operations.hours[line]

    def apply(project: Project) -> Project:
        for column in columns.tolist():
            date = problem.date(column)
            project = with_hours(project, name, date, date, float(hours[column]) + 1)
        return project

    if len(columns) > 1:
        text = tr("One more hour for {place} on each of {count} full days", place=name, count=len(columns))
    else:
        text = tr("One more hour for {place} on {date}", place=name, date=problem.date(columns[0]))
    more = np.zeros(problem.days)
    more[columns] = 1.0
    return Remedy(text, HOURS, line, more, apply)


def _one_more_slot(project: Project, problem: Problem, store: int) -> Remedy:
    row = project.warehouses[store]
    more = np.full(problem.days, row.coil_weight or 0.0)
    apply = partial(with_more_slots, warehouse=row.warehouse, slots=1)
    return Remedy(tr("One more slot in {place}", place=row.warehouse), ROOM, store, more, apply)


def _higher_limit(problem: Problem, limit: Limit, place: int) -> Remedy:
    """A day on which nothing is allowed, as within the lead time, stays so."""
    rule = limit.rule
    words = tr(rule.words.limit, place=rule.place.names(problem)[place])
    text = tr("Raise {limit} by {tonnes} t a day", limit=words, tonnes=format_tonnes(_MORE_TONNES))
    more = _MORE_TONNES / rule.gauge.tonnes_per_unit(problem)[place] * (limit.bound[place] > 0)
    return Remedy(text, rule, place, more, partial(_raised, rule, place) if rule.field else None)


def _raised(rule: SharedRule, place: int, project: Project) -> Project:
    def higher(row: object) -> dict[str, Any]:
        return {rule.field: getattr(row, rule.field) + _MORE_TONNES}

    if rule.place is Place.PURCHASE:
        return replace(project, settings=replace(project.settings, **higher(project.settings)))
    table = "operations" if rule.place is Place.LINE else "warehouses"
    rows = list(getattr(project, table))
    rows[place] = with_values(rows[place], **higher(rows[place]))
    changes: dict[str, Any] = {table: tuple(rows)}
    return replace(project, **changes)

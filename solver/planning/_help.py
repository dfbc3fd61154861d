"""What would help: estimates of what one more hour or slot would save, from the prices of the plan's LP.

The campaigns are fixed, and a price holds only for a small change. A scenario tells what the change really does.
"""

import datetime as dt
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...model.base._language import tr
from ...model.checking._planned import require_feasible
from ...model.editing._scenarios import with_hours, with_more_slots, with_speed
from ...model.plan._describe import format_percent
from ...model.plan._evaluate import Evaluation, Violation
from ...model.problem._problem import Floats, Problem
from ...model.project._project import Project
from ...model.rules._room import ROOM
from ..engines._choose import EngineName, make_engine
from ..fast._fixed import solve_with_campaigns

_WORTH_TELLING = 0.01
_COLLAPSE = 20
_DAY = 24  # hours


@dataclass(frozen=True, slots=True)
class Help:
    """More hours for a line, or more speed where its day has no hour left; with neither, a slot for a warehouse."""

    place: str
    saving: float | None = None  # None if it lessens the breach, which comes before any cost
    hours: tuple[tuple[dt.date, float], ...] = ()
    faster: float = 0.0  # a fraction

    def text(self) -> str:
        if self.faster:
            share = format_percent(self.faster)
            return tr(
                "An hour's more output a day from {place}, by running {share} faster", place=self.place, share=share
            )
        if len(self.hours) > 1:
            return tr("One more hour for {place} on each of {count} full days", place=self.place, count=len(self.hours))
        if self.hours:
            return tr("One more hour for {place} on {date}", place=self.place, date=self.hours[0][0])
        return tr("One more slot in {place}", place=self.place)

    def applied(self, project: Project) -> Project:
        if self.faster:
            return with_speed(project, self.place, 1 + self.faster)
        for date, hours in self.hours:
            project = with_hours(project, self.place, date, date, hours)
        return project if self.hours else with_more_slots(project, self.place, 1)


def what_would_help(
    project: Project, plan: Evaluation, engine: EngineName = "cbc", should_stop: Callable[[], bool] = bool
) -> list[Help] | None:
    """The largest saving first; None if stopped. `plan` is the project's. Raises `Refused` and `EngineError`."""
    require_feasible(plan)
    plans = [plan]
    if plan.breach:
        # A solve puts breach before cost, so whatever lessens it has a price that is no sum of money. Such prices
        # are told from the others in that they collapse once a little more breach is allowed.
        more = Violation(ROOM, 0, 0, 1 + 0.01 * plan.breach)
        plans.append(replace(plan, violations=(*plan.violations, more)))
    priced = [solve_with_campaigns(plan.problem, each, make_engine(engine), should_stop) for each in plans]
    strict, lenient = priced[0], priced[-1]
    if strict is None or lenient is None:
        return None
    hour, room = np.stack([strict.hour, lenient.hour], axis=-1), np.stack([strict.room, lenient.room], axis=-1)
    changes = [
        (Help(row.warehouse), price.sum(axis=0) * (row.coil_weight or 0.0))
        for row, price in zip(project.warehouses, room, strict=True)
    ]
    for line, price in enumerate(hour):
        changes += _for_line(plan.problem, line, price)
    return [
        replace(change, saving=None if saving > _COLLAPSE * (1 + abs(with_more_breach)) else float(saving))
        for change, (saving, with_more_breach) in sorted(changes, key=lambda change: -change[1][0])
        if saving > _WORTH_TELLING
    ]


def _for_line(problem: Problem, line: int, price: Floats) -> Iterator[tuple[Help, Floats]]:
    """An hour on the day when it is worth most, and on all days when it is worth something. `price` is (T, 2)."""
    name, hours = problem.operations.names[line], problem.operations.hours[line]
    full = (price[:, 0] > _WORTH_TELLING) & (hours > 0)
    if (hours[full] + 1 > _DAY).any():
        yield Help(name, faster=float(1 / hours.max())), hours @ price / hours.max()
    if days := np.flatnonzero(full & (hours + 1 <= _DAY)).tolist():
        best = [days[price[days, 0].argmax()]]
        for chosen in [best] if days == best else [best, days]:
            more = tuple((problem.date(column), float(hours[column]) + 1) for column in chosen)
            yield Help(name, hours=more), price[chosen].sum(axis=0)

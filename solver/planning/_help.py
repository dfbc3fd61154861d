"""What would help: estimates of what one more hour or slot would save, from the prices of the plan's LP.

The campaigns are fixed, and a price holds only for a small change. A scenario tells what the change really does.
"""

import datetime as dt
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from coilplan.model._describe import format_percent
from coilplan.model._evaluate import Evaluation
from coilplan.model._language import tr
from coilplan.model._problem import Floats, Problem
from coilplan.model._project import Project
from coilplan.model._scenarios import with_hours, with_more_slots, with_speed
from coilplan.solver._types import EngineName
from coilplan.solver.engines._choose import make_engine

_WORTH_TELLING = 0.01
_DAY = 24  # hours


@dataclass(frozen=True, slots=True)
class Help:
    """More hours for a line, or more speed where its day has no hour left; with neither, a slot for a warehouse."""

    place: str
    saving: float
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
    """The largest saving first; None if it was stopped. `plan` is the project's. Raises `EngineError`."""
    from coilplan.solver.fast._fixed import solve_with_campaigns

    problem, lines = plan.problem, plan.problem.operations
    prices = solve_with_campaigns(problem, plan, make_engine(engine), should_stop)
    if prices is None or should_stop():
        return None
    helps = [
        Help(row.warehouse, float(price.sum()) * (row.coil_weight or 0.0))
        for row, price in zip(project.warehouses, prices.room, strict=True)
    ]
    for name, hours, price in zip(lines.names, lines.hours, prices.hour, strict=True):
        helps += _for_line(problem, name, hours, price)
    return sorted((each for each in helps if each.saving > _WORTH_TELLING), key=lambda each: -each.saving)


def _for_line(problem: Problem, name: str, hours: Floats, price: Floats) -> Iterator[Help]:
    """An hour on the day when it is worth most, and on all days when it is worth something."""
    full = (price > _WORTH_TELLING) & (hours > 0)
    if (hours[full] + 1 > _DAY).any():
        yield Help(name, float(price @ hours / hours.max()), faster=float(1 / hours.max()))
    if days := np.flatnonzero(full & (hours + 1 <= _DAY)).tolist():
        best = [max(days, key=price.__getitem__)]
        for chosen in [best] if days == best else [best, days]:
            yield Help(name, float(price[chosen].sum()), tuple((problem.date(t), float(hours[t]) + 1) for t in chosen))

"""A plan in its two forms: the planner's rows of lots, and the (N, T) array `made`."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..project._project import Lot, Project
from ._problem import Floats, Problem

_NOTHING = 1e-9  # tonnes


def place_of(problem: Problem, lot: Lot) -> tuple[int, int] | None:
    """The lot's item and column, or None if the problem has no such order, step or day."""
    order = problem.order_index.get(lot.order)
    if order is None or lot.step is None or lot.date is None:
        return None
    item, column = int(problem.orders.first[order]) + lot.step, (lot.date - problem.start).days
    known = lot.step >= 0 and item <= problem.orders.last[order] and 0 <= column < problem.days
    return (item, column) if known else None


def made_of(problem: Problem, lots: Iterable[Lot]) -> Floats:
    """Add the lots up. Those that fit nowhere are left out: validation names them."""
    made = problem.empty_plan()
    for lot in lots:
        if (place := place_of(problem, lot)) and lot.tonnes and 0 < lot.tonnes < np.inf:
            made[place] += lot.tonnes
    return made


def pins_of(problem: Problem, project: Project) -> Floats | None:
    """The tonnes that pins and frozen days fix, with NaN elsewhere; None if nothing is fixed."""
    if project.plan is None:
        return None
    places = [place for lot in project.plan if lot.pinned and (place := place_of(problem, lot))]
    frozen = project.settings.frozen_days or 0
    if not places and not frozen:
        return None
    made = made_of(problem, project.plan)
    pinned = np.full_like(made, np.nan)
    pinned[:, :frozen] = made[:, :frozen]
    for place in places:
        pinned[place] = made[place]
    return pinned


def lots_of(problem: Problem, made: Floats, earlier: Iterable[Lot] = ()) -> tuple[Lot, ...]:
    """The rows of a plan, by date, order and step. A lot that stays in place keeps its pin and the planner's work."""
    marked = (lot for lot in earlier if lot.pinned or lot.own or lot.extras)
    kept = {place: lot for lot in marked if (place := place_of(problem, lot))}
    listed = made > _NOTHING
    for place, lot in kept.items():
        listed[place] |= bool(lot.pinned)  # a pin of 0 t keeps a day free
    dates = [problem.date(column) for column in range(problem.days)]
    orders, steps = problem.items.order.tolist(), problem.items.step.tolist()
    columns, items = np.nonzero(listed.T)
    lots = []
    for item, column, tonnes in zip(items.tolist(), columns.tolist(), made[items, columns].tolist(), strict=True):
        lot = Lot(dates[column], problem.orders.names[orders[item]], steps[item], tonnes)
        old = kept.get((item, column))
        lots.append(replace(lot, pinned=old.pinned, own=old.own, extras=old.extras) if old else lot)
    return tuple(lots)

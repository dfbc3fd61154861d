"""A plan's lots in their two forms: the planner's rows, and an (M, T) array."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..project._project import Lot, Project
from ._problem import Floats, Problem

_NOTHING = 1e-9  # tonnes


def place_of(problem: Problem, lot: Lot) -> tuple[int, int] | None:
    """The lot's way and column, or None if the problem has no such order, step or day.

    A lot whose line is blank, or not allowed, is on the step's first allowed line.
    """
    order = problem.order_index.get(lot.order)
    if order is None or lot.step is None or lot.date is None:
        return None
    item, column = int(problem.orders.first[order]) + lot.step, (lot.date - problem.start).days
    known = lot.step >= 0 and item <= problem.orders.last[order] and 0 <= column < problem.days
    if not known:
        return None
    if not (lot.operation and lot.step):
        return item, column
    names, line = problem.operations.names, problem.ways.operation
    named = (way for way in problem.ways.listed(item).tolist() if names[line[way]] == lot.operation)
    return next(named, item), column


def lots_as_array(problem: Problem, rows: Iterable[Lot]) -> Floats:
    """Add the rows up. Those that fit nowhere are left out: validation names them."""
    lots = problem.empty_plan()
    for lot in rows:
        if (place := place_of(problem, lot)) and lot.tonnes and 0 < lot.tonnes < np.inf:
            lots[place] += lot.tonnes
    return lots


def pins_of(problem: Problem, project: Project) -> Floats | None:
    """The tonnes that pins and frozen days fix, with NaN elsewhere; None if nothing is fixed."""
    if project.plan is None:
        return None
    places = [place for lot in project.plan if lot.pinned and (place := place_of(problem, lot))]
    frozen = project.settings.frozen_days or 0
    if not places and not frozen:
        return None
    lots = lots_as_array(problem, project.plan)
    pinned = np.full_like(lots, np.nan)
    pinned[:, :frozen] = lots[:, :frozen]
    for place in places:
        pinned[place] = lots[place]
    return pinned


def lots_as_rows(problem: Problem, lots: Floats, earlier: Iterable[Lot] = ()) -> tuple[Lot, ...]:
    """By date, order and step. A lot that stays in place keeps its pin and the planner's work."""
    marked = (lot for lot in earlier if lot.pinned or lot.own or lot.extras)
    kept = {place: lot for lot in marked if (place := place_of(problem, lot))}
    listed = lots > _NOTHING
    for place, lot in kept.items():
        listed[place] |= bool(lot.pinned)  # a pin of 0 t keeps a day free
    dates = [problem.date(column) for column in range(problem.days)]
    item = problem.ways.item
    orders, steps = problem.items.order[item].tolist(), problem.items.step[item].tolist()
    named_line = np.where(problem.ways.has_other_lines[item], problem.ways.operation, -1).tolist()
    lines = (*problem.operations.names, "")
    by_item = np.argsort(item, kind="stable")
    columns, ranks = np.nonzero(listed[by_item].T)
    ways = by_item[ranks]
    rows = []
    for way, column, tonnes in zip(ways.tolist(), columns.tolist(), lots[ways, columns].tolist(), strict=True):
        lot = Lot(
            dates[column], problem.orders.names[orders[way]], steps[way], tonnes, operation=lines[named_line[way]]
        )
        old = kept.get((way, column))
        rows.append(replace(lot, pinned=old.pinned, own=old.own, extras=old.extras) if old else lot)
    return tuple(rows)

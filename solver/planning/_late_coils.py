"""Reasons for lateness that lie in an order's own coils: they are still on their way, or held."""

from collections.abc import Iterator

import numpy as np

from ...model.problem._problem import Problem
from ...model.rules._rule import TONNES_ROUNDING
from ._advance import Against, Obstacle
from ._reasons import Cause, Reason


def awaited_coils(problem: Problem, obstacles: list[Obstacle], finish: dict[int, int]) -> Iterator[tuple[int, Reason]]:
    """The item and reason for coils that come too late. `finish` is the earliest column of each order."""
    items = problem.items
    too_late = [(int(problem.orders.last[order]), column) for order, column in finish.items()]  # from that column on
    for restraint, item, column in obstacles:
        if restraint.cause is Cause.COOLING:
            before = int(items.before[item])
            too_late.append((before, max(0, column - int(items.cooling[before]) + 1)))
    for item, column in too_late:
        in_time = items.present[item, column - 1] if column else items.opening[item]
        if (tonnes := float(items.owned[item] - in_time)) > TONNES_ROUNDING:
            all_arrive = items.owned[item] - items.present[item, -1] <= TONNES_ROUNDING
            days = column + np.flatnonzero(items.arriving[item, column:] * all_arrive)
            store = problem.warehouses.names[items.warehouse[item]]
            yield item, Reason(Cause.ON_ITS_WAY, (store,), tuple(map(problem.date, days.tolist())), tonnes=tonnes)


def held_coils(problem: Problem, obstacles: list[Obstacle]) -> Iterator[tuple[int, Reason]]:
    """The item and reason for held coils that are already past an obstacle."""
    items = problem.items
    for item in sorted({_first_past(problem, obstacle) for obstacle in obstacles}):
        while item >= 0:
            if items.held[item] > TONNES_ROUNDING:
                store = problem.warehouses.names[items.warehouse[item]]
                yield item, Reason(Cause.HELD, (store,), (), tonnes=float(items.held[item]))
            item = int(items.after[item])


def _first_past(problem: Problem, obstacle: Obstacle) -> int:
    """The first item whose stock the obstacle does not hold up; -1 if there is none."""
    items, (restraint, item, _) = problem.items, obstacle
    if restraint.cause is Cause.COOLING:
        before = int(items.before[item])
        has_to_wait = items.cooling[before] or items.owned[before] > items.opening[before]
        return before if has_to_wait else -1
    if restraint.against is Against.STEP_AFTER:
        return int(items.after[item])
    return -1 if restraint.cause is None else item

"""A plan as an engine gives it, rid of the engine's rounding and held against pins and promises."""

import numpy as np

from ...model.plan._evaluate import KILOGRAM, Evaluation
from ...model.problem._changeovers import by_line_and_day
from ...model.problem._problem import Floats, Problem
from ...model.rules._rule import TONNES_ROUNDING

_DUST = 1e-8  # tonnes that are no lot
_HAIR = 1e-5  # tonnes by which an engine may miss an order


def tidy(problem: Problem, lots: Floats) -> Floats:
    """A copy without dust, with exact pins, and in which no order is short by a hair: a huge penalty would show it."""
    lots = np.where(lots > _DUST, lots, 0.0)
    last = problem.orders.last
    finishing = problem.ways.by_item(lots)[last]
    short = problem.items.make[last, None] - finishing.cumsum(axis=1)
    done = (abs(short) < _HAIR) & (finishing > _HAIR)
    orders = np.flatnonzero(done.any(axis=1))
    columns = done[orders].argmax(axis=1)
    ways = problem.ways.of_item[last[orders]]
    ways = np.where(ways >= 0, ways, ways[:, :1])
    largest = ways[np.arange(len(ways)), lots[ways, columns[:, None]].argmax(axis=1)]
    lots[largest, columns] += short[orders, columns]
    lots[ways] *= np.arange(problem.days) <= columns[:, None, None]
    if problem.pinned is not None:
        np.copyto(lots, problem.pinned, where=abs(lots - problem.pinned) <= TONNES_ROUNDING)
    return lots


def keeps_commitments(plan: Evaluation, rounding: float = TONNES_ROUNDING) -> bool:
    pinned, promised = plan.problem.pinned, plan.problem.promised
    if pinned is not None and (abs(plan.lots - pinned) > rounding).any():
        return False
    planned = by_line_and_day(plan.problem, plan.changes)
    if any(planned.get(day, ()) != families for day, families in plan.problem.fixed_days.items()):
        return False
    return promised is None or not (plan.finished < promised - rounding).any()


def rounding_gain(plan: Evaluation) -> float:
    """About the most that the evaluator's rounding can save this plan. Bounds hold for the exact limits."""
    problem, families = plan.problem, plan.problem.families
    day = problem.orders.penalty.max(initial=0.0) + problem.items.holding.max(initial=0.0)
    unseen = (plan.output > _DUST) & (plan.output <= KILOGRAM)
    barely_warm = plan.warm & (plan.output < families.minimum[:, None] - _DUST)
    spared = families.start_up_cost @ (unseen | barely_warm & ~problem.is_exclusive[:, None]).sum(axis=1)
    return float(1e-6 * plan.cost + TONNES_ROUNDING * problem.days * day + spared)

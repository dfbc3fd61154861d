"""A plan as an engine gives it, rid of the engine's rounding and held against pins and promises."""

import numpy as np

from ...model.plan._evaluate import KILOGRAM, TONNES_ROUNDING, Evaluation
from ...model.problem._problem import Floats, Problem

_DUST = 1e-8  # tonnes that are no lot
_HAIR = 1e-5  # tonnes by which an engine may miss an order


def tidy(problem: Problem, made: Floats) -> Floats:
    """A copy without dust, with exact pins, and in which no order is short by a hair: a huge penalty would show it."""
    made = np.where(made > _DUST, made, 0.0)
    last = problem.orders.last
    lots = made[last]
    short = problem.items.make[last, None] - lots.cumsum(axis=1)
    done = (abs(short) < _HAIR) & (lots > _HAIR)
    orders = np.flatnonzero(done.any(axis=1))
    columns = done[orders].argmax(axis=1)
    lots[orders, columns] += short[orders, columns]
    lots[orders] *= np.arange(problem.days) <= columns[:, None]
    made[last] = lots
    if problem.pinned is not None:
        np.copyto(made, problem.pinned, where=abs(made - problem.pinned) <= TONNES_ROUNDING)
    return made


def keeps_commitments(plan: Evaluation, rounding: float = TONNES_ROUNDING) -> bool:
    pinned, promised = plan.problem.pinned, plan.problem.promised
    if pinned is not None and (abs(plan.made - pinned) > rounding).any():
        return False
    return promised is None or not (plan.finished < promised - rounding).any()


def rounding_gain(plan: Evaluation) -> float:
    """About the most that the evaluator's rounding can save this plan. Bounds hold for the exact limits."""
    problem, families = plan.problem, plan.problem.families
    day = problem.orders.penalty.max(initial=0.0) + problem.items.holding.max(initial=0.0)
    unseen = (plan.output > _DUST) & (plan.output <= KILOGRAM)
    barely_warm = plan.warm & (plan.output < families.minimum[:, None] - _DUST)
    spared = families.start_up_cost @ (unseen | barely_warm).sum(axis=1)
    return float(1e-6 * plan.cost + TONNES_ROUNDING * problem.days * day + spared)

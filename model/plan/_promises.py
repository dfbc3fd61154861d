"""The promised dates that a plan keeps and breaks."""

import datetime as dt
from dataclasses import dataclass, replace

import numpy as np

from ..problem._problem import Flags, Problem
from ..rules._rule import TONNES_ROUNDING
from ._evaluate import Evaluation
from ._status import order_status


@dataclass(frozen=True, slots=True)
class BrokenPromise:
    order: int
    promised: dt.date
    finished: dt.date | None  # None if not within the plan's days
    tonnes: float  # that are missing on the promised date


def broken_promises(plan: Evaluation) -> list[BrokenPromise]:
    """By their dates. One before the start is broken unless the order's stock is finished already."""
    problem, orders = plan.problem, plan.problem.orders
    promised = np.flatnonzero(orders.promised <= problem.days)
    if not len(promised):
        return []
    finish, broken = order_status(plan).finish, []
    for order in promised[np.argsort(orders.promised[promised], kind="stable")].tolist():
        column = int(orders.promised[order]) - 1
        by_then = plan.finished[order, column] if column >= 0 else problem.items.opening[orders.last[order]]
        missing = float(orders.tonnes[order] - by_then)
        if missing > TONNES_ROUNDING:
            finished = problem.date(finish[order]) if finish[order] >= 0 else None
            broken.append(BrokenPromise(order, problem.date(column), finished, missing))
    return broken


def with_kept_promises(plan: Evaluation) -> Problem:
    """The plan's problem, without the promises that the plan breaks."""
    promised = plan.problem.promised
    if promised is None:
        return plan.problem
    is_broken = np.asarray((plan.finished < promised - TONNES_ROUNDING).any(axis=1))
    return without_promises(plan.problem, is_broken)


def without_promises(problem: Problem, orders: Flags | bool = True) -> Problem:
    """A solver need not keep the promises of these orders. Their dates stay, so that a plan still tells of them."""
    if problem.promised is None or not np.any(orders):
        return problem
    rest = np.where(np.reshape(orders, (-1, 1)), 0.0, problem.promised)
    return replace(problem, promised=rest if rest.any() else None)

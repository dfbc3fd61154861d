"""How each order fares under a plan."""

from dataclasses import dataclass

import numpy as np

from ..problem._problem import Flags, Floats, Ints
from ..rules._rule import TONNES_ROUNDING
from ._evaluate import Evaluation


@dataclass(frozen=True, eq=False)
class OrderStatus:
    """Arrays of shape (O,)."""

    finish: Ints  # the column in which the order is complete; -1 if not within the horizon
    is_due: Flags  # due on or before the last day
    is_late: Flags  # due, and not complete by its due date
    days_late: Ints  # for an order that stays short, up to the day after the horizon
    tonnes_short: Floats  # not finished on the last day, whether due or not
    tonnes_on_time: Floats  # finished by the due date; 0 unless due
    tonnes_late: Floats  # the rest of a late order; else 0


def order_status(plan: Evaluation) -> OrderStatus:
    problem, orders = plan.problem, plan.problem.orders
    opening = problem.items.opening[orders.last]
    finished = np.column_stack([opening, plan.finished])  # by the model's day, from 0
    complete = finished >= orders.tonnes[:, None] - TONNES_ROUNDING
    day = np.where(complete[:, -1], complete.argmax(axis=1), problem.days + 1)
    is_due = orders.due <= problem.days
    is_late = is_due & (day > np.maximum(orders.due, 0))
    by_due = finished[np.arange(len(day)), np.clip(orders.due, 0, problem.days)]
    return OrderStatus(
        finish=np.where(complete[:, -1], np.maximum(day - 1, 0), -1),
        is_due=is_due,
        is_late=is_late,
        days_late=np.where(is_late, day - orders.due, 0),
        tonnes_short=np.where(complete[:, -1], 0.0, orders.tonnes - finished[:, -1]),
        tonnes_on_time=np.where(is_late, by_due, orders.tonnes) * is_due,
        tonnes_late=np.where(is_late, orders.tonnes - by_due, 0.0),
    )

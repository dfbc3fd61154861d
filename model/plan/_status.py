"""How each order fares under a plan."""

from dataclasses import dataclass

import numpy as np

from ..problem._problem import Flags, Floats, Ints
from ..rules._rule import TONNES_ROUNDING
from ._evaluate import Evaluation

CRUMB = 1.0  # tonnes; less is far below a coil, and gets no row of its own in a list for people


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
    backlog: Floats  # tonnes late, summed over the days
    cost: Floats  # of its lateness
    nearly_finished: Ints  # the column from which less than a crumb is missing; -1 if there is none

    @property
    def is_crumb(self) -> Flags:
        """Late, but by less than a crumb."""
        return self.is_late & (self.tonnes_late < CRUMB)

    @property
    def late_by_cost(self) -> Ints:
        """The late orders, the dearest first. Where they cost the same, as with no penalty, the backlog decides."""
        ranked = np.lexsort((-self.backlog, -self.cost))
        return ranked[self.is_late[ranked]]


def order_status(plan: Evaluation) -> OrderStatus:
    problem, orders = plan.problem, plan.problem.orders
    opening = problem.items.opening[orders.last]
    finished = np.column_stack([opening, plan.finished])  # by the model's day, from 0
    complete = finished >= orders.tonnes[:, None] - TONNES_ROUNDING
    day = np.where(complete[:, -1], complete.argmax(axis=1), problem.days + 1)
    is_due = orders.due <= problem.days
    is_late = is_due & (day > np.maximum(orders.due, 0))
    by_due = finished[np.arange(len(day)), np.clip(orders.due, 0, problem.days)]
    missing = orders.tonnes[:, None] - plan.finished
    is_owed = (orders.due[:, None] <= np.arange(1, problem.days + 1)) & (missing > TONNES_ROUNDING)
    backlog = (missing * is_owed).sum(axis=1)
    return OrderStatus(
        finish=np.where(complete[:, -1], np.maximum(day - 1, 0), -1),
        is_due=is_due,
        is_late=is_late,
        days_late=np.where(is_late, day - orders.due, 0),
        tonnes_short=np.where(complete[:, -1], 0.0, orders.tonnes - finished[:, -1]),
        tonnes_on_time=np.where(is_late, by_due, orders.tonnes) * is_due,
        tonnes_late=np.where(is_late, orders.tonnes - by_due, 0.0),
        backlog=backlog,
        cost=backlog * orders.penalty,
        nearly_finished=np.where(missing[:, -1] < CRUMB, (missing < CRUMB).argmax(axis=1), -1),
    )

"""The figures of a plan that the window, the export and the floor lists all show."""

from dataclasses import dataclass

import numpy as np

from coilplan.model._evaluate import KILOGRAM, Evaluation, sum_by
from coilplan.model._language import tr
from coilplan.model._problem import Flags, Floats, Ints, Problem
from coilplan.model._status import OrderStatus, order_status


@dataclass(frozen=True)
class KeyFigures:
    tonnes_due: float  # of the orders due on or before the last day
    tonnes_on_time: float
    orders_due: int
    late_orders: int
    overdue_orders: int  # the late orders that were due before the first day
    start_ups: int
    bottleneck: int | None  # the line with the largest share of its hours used; None if nothing runs

    @property
    def share_on_time(self) -> float:
        return self.tonnes_on_time / self.tonnes_due if self.tonnes_due else 1.0


@dataclass(frozen=True, eq=False)
class Runs:
    """What each line makes, by family. Shape G: a row for each family, and for each line's work without one."""

    line: Ints  # (G,) ascending
    family: Ints  # (G,) -1 for the work without a family
    of_item: Ints  # (N,) the item's row; -1 for a purchase
    tonnes: Floats  # (G, T)
    hours: Floats  # (G, T)
    start_ups: Flags  # (G, T)
    turn: Ints  # (G, T) sorts a line's day: first what carries on from yesterday, last what goes on tomorrow

    def on(self, line: int, column: int) -> list[int]:
        """The rows that run on a line and day, in turn."""
        rows = np.flatnonzero((self.line == line) & (self.tonnes[:, column] > KILOGRAM))
        return [int(row) for row in rows[np.argsort(self.turn[rows, column], kind="stable")]]


def line_load(plan: Evaluation) -> Floats:
    """(K,) the share of each line's hours that the plan uses; 0 for a line without hours."""
    used, hours = plan.hours_used.sum(axis=1), plan.problem.operations.hours.sum(axis=1)
    return np.divide(used, hours, out=np.zeros(len(used)), where=hours > 0)


def key_figures(plan: Evaluation) -> KeyFigures:
    orders, status, load = plan.problem.orders, order_status(plan), line_load(plan)
    return KeyFigures(
        tonnes_due=float(orders.tonnes[status.is_due].sum()),
        tonnes_on_time=float(status.tonnes_on_time.sum()),
        orders_due=int(status.is_due.sum()),
        late_orders=int(status.is_late.sum()),
        overdue_orders=int((status.is_late & (orders.due < 1)).sum()),
        start_ups=int(plan.start_ups.sum()),
        bottleneck=int(load.argmax()) if load.any() else None,
    )


def runs(plan: Evaluation) -> Runs:
    items, families = plan.problem.items, plan.problem.families
    plain = np.unique(items.operation[(items.operation >= 0) & (items.family < 0)])
    line = np.concatenate([families.operation, plain])
    family = np.concatenate([np.arange(len(families.names)), np.full(len(plain), -1)])
    order = np.argsort(line, kind="stable")
    unsorted = np.where(items.family >= 0, items.family, len(families.names) + np.searchsorted(plain, items.operation))
    of_item = np.append(np.argsort(order), -1)[np.where(items.operation >= 0, unsorted, -1)]
    tonnes = sum_by(of_item, plan.made, len(line))
    start_ups = np.vstack([plan.start_ups, np.zeros((len(plain), plan.problem.days), dtype=bool)])[order]
    running = np.pad(tonnes > KILOGRAM, ((0, 0), (1, 1)))
    running[:, 0] = np.append(families.running, np.zeros(len(plain), dtype=bool))[order]
    turn = running[:, 2:].astype(np.int64) - running[:, :-2]
    hours = sum_by(of_item, plan.made / items.rate[:, None], len(line))
    return Runs(line[order], family[order], of_item, tonnes, hours, start_ups, turn)


def family_name(problem: Problem, family: int) -> str:
    return tr("No family") if family < 0 else problem.families.names[family]


def status_name(status: OrderStatus, order: int) -> str:
    if status.is_late[order]:
        return tr("Late") if status.finish[order] >= 0 else tr("Short")
    if status.is_due[order]:
        return tr("On time")
    return tr("Ready early") if status.finish[order] >= 0 else tr("Not yet due")

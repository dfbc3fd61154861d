"""The figures of a plan that the window, the export and the floor lists all show."""

import math
from dataclasses import dataclass

import numpy as np

from ..base._language import tr
from ..problem._problem import Flags, Floats, Ints, Problem, sum_by
from ._evaluate import KILOGRAM, Evaluation
from ._running_order import Campaign, running_order
from ._status import OrderStatus, order_status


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
    def tonnes_late(self) -> float:
        return self.tonnes_due - self.tonnes_on_time

    @property
    def share_on_time(self) -> float | None:
        """Rounded down to a tenth of a percent, so that 100% means all. None if nothing is due."""
        return math.floor(1000 * self.tonnes_on_time / self.tonnes_due + 1e-9) / 1000 if self.tonnes_due else None


@dataclass(frozen=True, eq=False)
class Runs:
    """What each line makes, by family. Shape G: a row for each family, and for each line's work without one."""

    line: Ints  # (G,) ascending
    family: Ints  # (G,) -1 for the work without a family
    of_way: Ints  # (M,) the way's row; -1 for a purchase
    tonnes: Floats  # (G, T)
    hours: Floats  # (G, T)
    start_ups: Flags  # (G, T)
    running_orders: tuple[list[Campaign], ...]  # of each line

    def rows_of(self, line: int) -> list[int]:
        return [int(row) for row in np.flatnonzero(self.line == line)]

    def ways_of(self, row: int) -> Ints:
        return np.flatnonzero(self.of_way == row)

    def turns(self, line: int) -> list[list[int]]:
        """For each day, the rows that run on the line. With one family at a time, its changeovers give their order.

        Otherwise the order is a suggestion that keeps campaigns together: a day opens as the last one closed.
        """
        rows = self.rows_of(line)
        days = [[rows[at] for at in np.flatnonzero(day > KILOGRAM)] for day in self.tonnes[rows].T]
        campaigns = enumerate(self.running_orders[line])
        turn = {(each.family, column): index for index, each in campaigns for column in each.columns}
        last = -1
        for column, (today, tomorrow) in enumerate(zip(days, [*days[1:], []], strict=True)):
            rank = {row: (row != last, row in tomorrow, bool(self.start_ups[row, column])) for row in today}
            today.sort(key=rank.__getitem__)
            today.sort(key=lambda row: turn.get((int(self.family[row]), column), math.inf))
            last = today[-1] if today else last
        return days

    def campaign(self, row: int, column: int) -> range:
        """The days around this one on which the row runs without a pause and without another start-up."""
        running = self.tonnes[row] > KILOGRAM
        carries_on = running[:-1] & running[1:] & ~self.start_ups[row, 1:]
        edges = np.flatnonzero(~np.pad(carries_on, 1))  # edge t lies before column t
        return range(int(edges[edges <= column].max()), int(edges[edges > column].min()))


def line_load(plan: Evaluation) -> Floats:
    """(K,) the share of each line's hours that the plan uses; 0 for a line without hours."""
    used, hours = plan.hours_used.sum(axis=1), plan.problem.operations.hours.sum(axis=1)
    return np.where(hours > 0, used / np.maximum(hours, 1e-12), 0.0)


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
    ways, families = plan.problem.ways, plan.problem.families
    on_line = ways.operation >= 0
    plain = np.unique(ways.operation[on_line & (ways.family < 0)])  # the lines that have work without a family
    line = np.concatenate([families.operation, plain])
    family = np.concatenate([np.arange(len(families.names)), np.full(len(plain), -1)])
    by_line = np.argsort(line, kind="stable")
    unsorted = np.where(ways.family >= 0, ways.family, len(families.names) + np.searchsorted(plain, ways.operation))
    of_way = np.full(len(on_line), -1)
    of_way[on_line] = np.argsort(by_line)[unsorted[on_line]]
    start_ups = np.vstack([plan.start_ups, np.zeros((len(plain), plan.problem.days), dtype=bool)])
    return Runs(
        line=line[by_line],
        family=family[by_line],
        of_way=of_way,
        tonnes=sum_by(of_way, plan.lots, len(line)),
        hours=sum_by(of_way, plan.lot_hours, len(line)),
        start_ups=start_ups[by_line],
        running_orders=tuple(running_order(plan, k) for k in range(len(plan.problem.operations.names))),
    )


def lots_on(plan: Evaluation, among: Ints, column: int) -> list[int]:
    """Those of the ways that have a lot on the day, the earliest due first."""
    problem, ways = plan.problem, among[plan.lots[among, column] > KILOGRAM]
    item = problem.ways.item[ways]
    due = problem.orders.due[problem.items.order[item]]
    return [int(way) for way in ways[np.lexsort((item, due))]]


def family_name(problem: Problem, family: int) -> str:
    return tr("No family") if family < 0 else problem.families.names[family]


def status_name(status: OrderStatus, order: int) -> str:
    if status.is_late[order]:
        return tr("Late") if status.finish[order] >= 0 else tr("Short")
    if status.is_due[order]:
        return tr("On time")
    return tr("Ready early") if status.finish[order] >= 0 else tr("Not yet due")

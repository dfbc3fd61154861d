"""A plan cut into pieces that can move without making their order later.

An order's tonnes pass its steps first in, first out. A piece is the tonnes that share all their days: it follows
one path, a column for each step, or T for "never". Tonnes of an order are alike, so every plan in which no order is
later can be reached by sending shares of the pieces along other paths.

Shapes: P pieces, S steps of the longest route. A piece's last step is in the last place. Sizes are finished tonnes.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...model.plan._evaluate import Evaluation
from ...model.problem._problem import Floats, Ints
from ...model.rules._material import still_cooling
from ._advance import tonnes_per_finished

_SLIVER = 1e-4  # tonnes that are left where they are


@dataclass(frozen=True, eq=False)
class Pieces:
    """The last T pieces are the new order, finished on each day in turn. Together they have one size."""

    item: Ints  # (P, S) -1 for a step that is behind it
    tonnes: Floats  # (P, S) for each finished tonne; 0 for such a step
    cooling: Ints  # (P, S) days until the next step may follow
    planned: Ints  # (P, S) its path in the plan
    size: Floats  # (P,)
    ready: Ints  # (P,) the first column for its first step
    window: Ints  # (P, 2) the first and last column for its last step
    first_new: int

    def cheapest(self, cost: Floats) -> Ints:
        """(P, S) each piece's best path, given the (P, S, T + 1) cost of each step and day. `cost` is used up."""
        count, steps, width = cost.shape
        column, never = np.arange(width), width - 1
        cost[:, -1][(column < self.window[:, :1]) | (column > self.window[:, 1:])] = np.inf
        for s in reversed(range(1, steps)):
            onward = np.minimum.accumulate(cost[:, s, ::-1], axis=1)[:, ::-1]
            cost[:, s - 1] += np.take_along_axis(onward, np.minimum(never, column + self.cooling[:, s - 1, None]), 1)
        days, ready = np.full((count, steps), never), self.ready
        for s in range(steps):
            day = never - np.where(column < ready[:, None], np.inf, cost[:, s])[:, ::-1].argmin(axis=1)
            days[:, s] = np.where(self.item[:, s] < 0, never, day)
            ready = np.where(self.item[:, s] < 0, ready, np.minimum(never, day + self.cooling[:, s]))
        return days


def cut(plan: Evaluation) -> Pieces:
    """`plan` has the new order as its last, without lots."""
    problem, items, days = plan.problem, plan.problem.items, plan.problem.days
    scale, steps = tonnes_per_finished(problem), int(items.step.max()) + 1
    blocks = list(_Cutter(plan, scale, steps).blocks())
    first, last, size, ready, earliest, latest = np.concatenate([head for head, _ in blocks], axis=1)
    item = last.astype(np.int64)[:, None] + np.arange(1 - steps, 1)
    item[item < first[:, None]] = -1
    return Pieces(
        item=item,
        tonnes=np.where(item < 0, 0.0, scale[item]),
        cooling=np.where(item < 0, 0, items.cooling[item]),
        planned=np.where(item < 0, days, np.concatenate([paths for _, paths in blocks])),
        size=size,
        ready=ready.astype(np.int64),
        window=np.column_stack([earliest, latest]).astype(np.int64),
        first_new=len(size) - days,
    )


class _Cutter:
    """Lays an order's tonnes along one axis: first the finished ones, then the stock from the last step back.

    A coil on its way counts as stock that cannot go on before it has come and cooled.
    """

    def __init__(self, plan: Evaluation, scale: Floats, steps: int) -> None:
        problem, items = plan.problem, plan.problem.items
        self.problem, self.steps, self.start = problem, steps, problem.frozen_days
        done = plan.made * (np.arange(problem.days) < self.start)
        to_come = items.owned[:, None] - items.present
        stock = (plan.stock + to_come)[:, self.start - 1] if self.start else items.owned.copy()
        stock[problem.orders.last] = (items.owned + done.sum(axis=1))[problem.orders.last]
        hot = still_cooling(problem, done.cumsum(axis=1)) + to_come
        self.first_purchase = max(self.start, min(problem.lead_time, problem.days))
        self.stock = np.maximum(0.0, stock) / scale
        self.cooled = np.maximum(0.0, self.stock[:, None] - hot / scale[:, None])
        self.cooled[:, : self.start] = 0
        self.passed = (plan.made - done).cumsum(axis=1) / scale[:, None]

    def blocks(self) -> Iterator[tuple[Floats, Ints]]:
        """For some pieces at a time: first item, last item, size, ready and window, and their paths."""
        problem, orders, days = self.problem, self.problem.orders, self.problem.days
        for order in range(len(orders.names) - 1):
            yield from self._order(order)
        if problem.allow_surplus:
            lines = problem.operations
            fastest = problem.items.rate[problem.items.step > 0].max(initial=0.0)
            plenty = float(lines.hours.sum() * fastest + lines.cover.sum()) + 1.0
            for order in self._surplus_orders():
                yield self._unplanned(order, plenty, np.array([days]))
        yield self._unplanned(len(orders.names) - 1, float(orders.tonnes[-1]), np.arange(days))

    def _order(self, order: int) -> Iterator[tuple[Floats, Ints]]:
        """Nothing if the plan lets other tonnes overtake stock that comes later: such an order stays as it is."""
        orders, days = self.problem.orders, self.problem.days
        first, last, ordered = orders.first[order], orders.last[order], orders.tonnes[order]
        behind = self.stock[first : last + 1][::-1].cumsum()[::-1]  # the tonnes that each step is done for
        reached = behind[:, None] + self.passed[first : last + 1]
        cooled = behind[1:, None] + self.cooled[first:last]
        end = max(ordered, reached.max()) if self.problem.allow_surplus else ordered
        ends = np.unique(np.minimum(end, np.concatenate([behind, reached.ravel(), cooled.ravel(), [ordered, end]])))
        ends = ends[ends >= behind[-1]]
        size = np.diff(ends)
        middle, size = (ends[:-1] + size / 2)[size > _SLIVER], size[size > _SLIVER]
        paths = np.full((len(size), self.steps), days)
        paths[:, first - last - 1 :] = (reached < middle[:, None, None]).sum(axis=2)
        step = (behind > middle[:, None]).sum(axis=1)
        waits = np.vstack([np.full(days, np.inf), cooled])[step] < middle[:, None]
        latest = np.maximum(paths[:, -1], min(days, orders.due[order] - 1))
        earliest = np.where(middle > ordered, days, 0)
        ready = np.maximum(np.where(step, self.start, self.first_purchase), waits.sum(axis=1))
        next_step = paths[np.arange(len(size)), first + step - last - 1]
        if (next_step < ready).any():
            return
        head = [first + step, np.full(len(size), last), size, ready, earliest, np.maximum(earliest, latest)]
        yield np.array(head, dtype=float), paths

    def _unplanned(self, order: int, size: float, finish: Ints) -> tuple[Floats, Ints]:
        orders = self.problem.orders
        head = np.broadcast_arrays(orders.first[order], orders.last[order], size, self.first_purchase, finish, finish)
        return np.array(head, dtype=float), np.full((len(finish), self.steps), self.problem.days)

    def _surplus_orders(self) -> list[int]:
        """One order stands for all that run alike and that no pin sets apart."""
        problem, orders, items = self.problem, self.problem.orders, self.problem.items
        pinned = set()
        if problem.pinned is not None:
            pinned = set(items.order[(~np.isnan(problem.pinned[:, self.start :])).any(axis=1)].tolist())
        steps = np.column_stack([items.operation, items.warehouse, items.family, items.rate, items.holding])
        chosen: dict[int | bytes, int] = {}
        for order in np.argsort(orders.due, kind="stable").tolist():
            route = steps[orders.first[order] : orders.last[order] + 1].tobytes()
            chosen.setdefault(order if order in pinned else route, order)
        return list(chosen.values())

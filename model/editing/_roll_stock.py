"""The stock list on the morning after some days of the plan are done.

Each item's stock is a queue: first in, first out. What is left of it is what came last, so its cooling carries on.
"""

import datetime as dt
import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ..plan._evaluate import Evaluation
from ..problem._problem import Floats
from ..problem._stock import arrival_of, is_on_its_way, is_set_aside, step_of
from ..project._project import Project, Stock

DUST = 1e-4  # tonnes that an engine's rounding leaves behind
DIGITS = 7


def rolled_stock(project: Project, plan: Evaluation, done: int, left: Floats, bought: Floats) -> list[Stock]:
    """`left` is the (N,) stock after `done` days, and `bought` the (N, T) purchases that are then on their way."""
    yard = _Yard(plan, done)
    unmoved = [row for row in project.stock if not yard.take_in(row)]
    taken = {row.coil.casefold() for row in project.stock}
    moved = [row for order in range(len(project.orders)) for row in _named_apart(yard.left_of(order, left), taken)]
    ordered = [
        replace(yard.row(item, round(float(bought[item, column]), DIGITS)), arrives=plan.problem.date(column))
        for item, column in np.argwhere(bought > DUST).tolist()
    ]
    return [*unmoved, *moved, *ordered]


class _Yard:
    def __init__(self, plan: Evaluation, done: int) -> None:
        problem = self._problem = plan.problem
        self._made, self._morning = plan.made[:, :done], problem.date(done)
        self._stores = [problem.warehouses.names[store] for store in problem.items.warehouse.tolist()]
        self._queues: dict[int, list[Stock]] = defaultdict(list)

    def take_in(self, row: Stock) -> bool:
        """False for stock that the days done cannot have touched."""
        order = self._problem.order_index.get(row.order)
        if order is None or is_set_aside(row) or is_on_its_way(row, self._morning):
            return False
        first, last = int(self._problem.orders.first[order]), int(self._problem.orders.last[order])
        item = first + step_of(row, self._stores[first : last + 1])
        self._queues[item].append(replace(row, since=arrival_of(row), arrives=None))
        return True

    def row(self, item: int, tonnes: float, since: dt.date | None = None) -> Stock:
        items, orders = self._problem.items, self._problem.orders
        order, store = items.order[item], self._stores[item]
        is_visited_twice = self._stores[orders.first[order] : orders.last[order] + 1].count(store) > 1
        return Stock(orders.names[order], store, tonnes, since, int(items.step[item]) if is_visited_twice else None)

    def left_of(self, order: int, left: Floats) -> list[Stock]:
        """The order's rows, from the start of its route to its end. The parts of a coil all bear its name."""
        orders, rows = self._problem.orders, []
        feed: list[Stock] = []
        for item in range(orders.first[order], orders.last[order] + 1):
            queue = sorted([*self._queues[item], *self._output(item, feed)], key=lambda row: row.since or dt.date.min)
            total = _weight(queue)
            rows += self._joined(item, _between(queue, total - left[item], total))
            feed = queue
        return rows

    def _output(self, item: int, feed: list[Stock]) -> Iterator[Stock]:
        """What the item's lots have made of the queue before it. Named coils stay themselves."""
        ratio, drawn = float(self._problem.items.ratio[item]), 0.0
        for column in np.flatnonzero(self._made[item]).tolist():
            lot = self.row(item, float(self._made[item, column]), self._problem.date(column))
            rest = _weight([lot])
            parts = _between(feed, drawn, drawn + rest * ratio)
            drawn += rest * ratio
            while parts and not parts[-1].coil:
                parts.pop()
            for part in parts:
                tonnes = _weight([part]) / ratio
                rest -= tonnes
                source = part if part.coil else lot
                yield replace(source, warehouse=lot.warehouse, step=lot.step, since=lot.since, tonnes=tonnes)
            if rest > 0:
                yield replace(lot, tonnes=rest)

    def _joined(self, item: int, parts: list[Stock]) -> list[Stock]:
        """A coil that has run over several days is one again, unless its parts cool until different days."""
        cool_since = self._morning - dt.timedelta(int(self._problem.items.cooling[item]))
        rows: dict[object, Stock] = {}
        for index, part in enumerate(parts):
            key = (part.coil, max(part.since or cool_since, cool_since)) if part.coil else index
            earlier = [rows[key]] if key in rows else []
            rows[key] = replace(part, tonnes=round(_weight([*earlier, part]), DIGITS))
        return [row for row in rows.values() if _weight([row]) > DUST]


def _weight(rows: Iterable[Stock]) -> float:
    return float(sum(row.tonnes or 0.0 for row in rows))


def _between(queue: list[Stock], first: float, last: float) -> list[Stock]:
    """The parts of a queue from one tonne to another, counted from its head."""
    parts, end = [], 0.0
    for row in queue:
        start, end = end, end + (row.tonnes or 0.0)
        if (tonnes := min(end, last) - max(start, first)) > 0:
            parts.append(replace(row, tonnes=tonnes))
    return parts


def _named_apart(rows: list[Stock], taken: set[str]) -> Iterator[Stock]:
    """The first part of a coil keeps its name, and those that have moved further get a suffix. Adds to `taken`."""
    seen = set()
    for row in rows:
        if row.coil in seen:
            names = (f"{row.coil}-{number}" for number in itertools.count(1))
            name = next(name for name in names if name.casefold() not in taken)
            taken.add(name.casefold())
            yield replace(row, coil=name)
        else:
            seen |= {row.coil} - {""}
            yield row

"""What a plan leaves spare of everything that its orders share, and what a moved piece takes of it.

Shape R: the resources, in the blocks of `Block`. A cell is a resource on a day. Everything counts in tonnes, hours
at their line's rate, and is signed so that a plan may add at most the cell's `spare`.
"""

from enum import IntEnum

import numpy as np

from ...model.plan._evaluate import Evaluation
from ...model.problem._problem import Floats, Ints, Problem
from ...model.rules._rule import TONNES_ROUNDING
from ._pieces import Pieces


class Block(IntEnum):
    HOURS = 0
    IDLE = 1  # hours left unused on a continuous line
    FEED = 2  # feed taken away
    ROOM = 3
    OUTPUT = 4  # of a family; it has no limit, but decides the start-ups
    PINS = 5  # an item with pins; a pinned cell may not change either way
    PURCHASE = 6


class Slack:
    def __init__(self, plan: Evaluation, problem: Problem) -> None:
        """`problem` differs from the plan's in the due date of the new order, and so perhaps in the feed cover."""
        items, lines, days = problem.items, problem.operations, problem.days
        self.problem = problem
        fixed = np.zeros(plan.made.shape, dtype=bool) if problem.pinned is None else ~np.isnan(problem.pinned)
        fixed[:, : problem.frozen_days] = False  # no piece moves there
        pinned = fixed.any(axis=1)
        idle = (lines.hours - plan.hours_used) * lines.rate[:, None]
        blocks = [
            np.maximum(0.0, idle),
            np.where(lines.continuous[:, None], -idle, np.inf),
            np.where(lines.cover > 0, plan.feed - plan.problem.operations.cover, np.inf),
            problem.warehouses.room[:, None] - plan.stored,
            np.full(plan.output.shape, np.inf),
            np.where(fixed[pinned], 0.0, np.inf),
            np.maximum(0.0, problem.purchasable - plan.made[problem.orders.first].sum(axis=0))[None],
        ]
        self.starts = np.cumsum([0, *map(len, blocks)])
        self.block = np.repeat(np.arange(len(blocks)), [len(block) * days for block in blocks])  # (R × T,)
        spare = np.concatenate(blocks)
        self.breach = np.where(spare < -TONNES_ROUNDING, -spare, 0.0).ravel()  # (R × T,) as the plan has it
        spare = np.maximum(0.0, spare)
        spare[self.rows(Block.FEED)] -= lines.cover - plan.problem.operations.cover
        self.spare = spare.ravel()  # (R × T,)

        def resource(block: Block, place: Ints) -> Ints:
            return np.where(place >= 0, self.starts[block] + place, -1)

        one, always = np.ones(len(items.order)), np.full(len(items.order), days)
        hours = np.append(lines.rate, 0.0)[items.operation] / items.rate
        ships = items.is_last & problem.ship_when_due
        self.shipped = np.where(ships, np.clip(problem.orders.due[items.order] - 1, 0, days), days)  # (N,)
        drawn_from = np.where(items.step > 0, np.roll(items.warehouse, 1), -1)
        # What a tonne of an item adds: on its day alone, and from that day until some column.
        self._flows = [
            (resource(Block.HOURS, items.operation), hours),
            (resource(Block.IDLE, items.operation), -hours),
            (resource(Block.OUTPUT, items.family), one),
            (resource(Block.PINS, np.where(pinned, pinned.cumsum() - 1, -1)), one),
            (resource(Block.PURCHASE, np.where(items.step == 0, 0, -1)), one),
        ]
        self._levels = [
            (resource(Block.ROOM, items.warehouse), one, self.shipped),
            (resource(Block.ROOM, drawn_from), -items.ratio, always),
            (resource(Block.FEED, np.roll(items.operation, -1)), -one, always),
            (resource(Block.FEED, items.operation), items.ratio, always),
        ]

    def rows(self, block: Block) -> slice:
        return slice(self.starts[block], self.starts[block + 1])

    def charges(self, prices: Floats) -> Floats:
        """(N, T + 1) what a tonne of each item pays on each day, at these (R × T,) prices."""
        days = self.problem.days
        daily = np.pad(prices.reshape(-1, days), ((0, 1), (0, 1)))
        ahead = daily[:, ::-1].cumsum(axis=1)[:, ::-1]
        total = np.zeros((len(self.shipped), days + 1))
        for resource, amount in self._flows:
            total += daily[resource] * amount[:, None]
        for resource, amount, until in self._levels:
            paid = (ahead[resource] - ahead[resource, until][:, None]) * (np.arange(days + 1) < until[:, None])
            total += paid * amount[:, None]
        return total

    def taken(self, pieces: Pieces, piece: Ints, paths: Ints) -> tuple[Ints, Ints, Floats]:
        """The path, cell and amount of all that changes when a finished tonne of a piece takes another path."""
        days, planned = self.problem.days, pieces.planned[piece]
        path, step = np.nonzero(paths != planned)
        item, tonnes = pieces.item[piece[path], step], pieces.tonnes[piece[path], step]
        column = np.arange(days)
        level = (column >= paths[path, step, None]).astype(np.int8) - (column >= planned[path, step, None])
        flow = np.diff(level, axis=1, prepend=0)
        changes = [(flow, resource, amount) for resource, amount in self._flows]
        changes += [(level * (column < end[item, None]), resource, amount) for resource, amount, end in self._levels]
        places, amounts = [], []
        for change, resource, amount in changes:
            at, day = np.nonzero(change * (resource[item, None] >= 0))
            places.append(path[at] * len(self.spare) + resource[item[at]] * days + day)
            amounts.append(change[at, day] * (amount[item] * tonnes)[at])
        place, inverse = np.unique(np.concatenate(places), return_inverse=True)
        value = np.bincount(inverse, np.concatenate(amounts)).astype(np.float64)
        kept = np.abs(value) > 1e-10
        return place[kept] // len(self.spare), place[kept] % len(self.spare), value[kept]

"""A plan cut into pieces: parcels that can move without making their order later.

An order's tonnes pass its steps first in, first out. A piece is the tonnes that share all their days and lines, so in
the plan it follows one path. Tonnes of an order are alike, so every plan in which no order is later can be reached by
sending shares of the pieces along other paths.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...model.plan._evaluate import Evaluation, evaluate
from ...model.problem._problem import Floats, Ints, Problem
from ...model.rules._material import still_cooling
from ..paths._order_book import Source, parcels_from, surplus_sources
from ..paths._parcels import Parcels
from ..paths._paths import Paths, lots_on
from ..paths._resources import build_resources
from ._advance import tonnes_per_finished

_SLIVER = 1e-4  # tonnes that are left where they are
_DUST = 1e-9  # tonnes


@dataclass(frozen=True, eq=False)
class Pieces:
    """Besides those of the plan, there is one for the new order, and some for surplus. They are planned for never."""

    plan: Evaluation
    parcels: Parcels  # their standing plan has the lots that cannot move
    planned: Paths  # one for each piece, in order
    deadline: Ints  # (P,) the last column for the last leg; T if it may be left undone
    new: int  # the piece that is the new order

    def lots(self, paths: Paths, shares: Floats) -> Floats:
        """(M, T) those that have not moved are the plan's to the last bit."""
        lots, planned = lots_on(self.parcels, paths, shares), self.plan.lots
        lots = np.where(abs(lots - planned) < _DUST, planned, lots * (lots > _DUST))
        pinned = self.plan.problem.pinned
        return lots if pinned is None else np.where(np.isnan(pinned), lots, pinned)

    def only(self, shares: Floats) -> tuple["Pieces", Ints]:
        """These (P,) shares as pieces, with the rest standing; and the index that each piece had here."""
        kept, parcels = np.flatnonzero(shares > 0), self.parcels
        standing = evaluate(parcels.problem, lots_on(parcels, self.planned, 1 - shares), parcels.standing.changes)
        smaller = replace(
            parcels,
            legs=parcels.legs[kept],
            ready=parcels.ready[kept],
            pool=parcels.pool[kept],
            is_surplus=parcels.is_surplus[kept],
            item=parcels.item[kept],
            tonnes=parcels.tonnes[kept] * shares[kept, None],
            cooling=parcels.cooling[kept],
            standing=standing,
            resources=build_resources(standing, parcels.first_day, np.zeros(0, np.int64)),
        )
        planned = replace(self.planned[kept], parcel=np.arange(len(kept)))
        return Pieces(self.plan, smaller, planned, self.deadline[kept], int(np.searchsorted(kept, self.new))), kept


class _Piece(NamedTuple):
    source: Source
    days: list[int]  # for each leg, as far as it is planned
    ways: list[int]
    deadline: int


def wanted_by(problem: Problem) -> Ints:
    """(O,) the day from which an order must not fall behind: its due or its promised day, whichever is first."""
    return np.minimum(problem.orders.due, problem.orders.promised)


def cut(plan: Evaluation) -> Pieces:
    """`plan` has the new order as its last, without lots."""
    problem, never = plan.problem, plan.problem.days
    cutter = _Cutter(plan)
    new = _Piece(cutter.whole_order(len(problem.orders.names) - 1), [], [], never)
    surplus = surplus_sources(problem, problem.frozen_days)
    pieces = [new, *(_Piece(source, [], [], never) for source in surplus if source.tonnes)]
    for order in range(len(problem.orders.names) - 1):
        pieces += cutter.pieces_of(order)
    pieces.sort(key=lambda piece: -piece.source.legs)

    parcels = parcels_from(plan, [piece.source for piece in pieces], [])
    planned = Paths(np.arange(len(pieces)), np.full(parcels.item.shape, never), parcels.item.copy())
    for index, piece in enumerate(pieces):
        planned.days[index, : len(piece.days)] = piece.days
        planned.ways[index, : len(piece.ways)] = piece.ways
    movable = lots_on(parcels, planned, np.ones(len(pieces))) - plan.lots
    parcels = replace(parcels, standing=evaluate(problem, plan.lots - movable, plan.changes))
    deadline = np.array([piece.deadline for piece in pieces], dtype=np.int64)
    return Pieces(plan, parcels, planned, deadline, pieces.index(new))


class _Cutter:
    """Lays an order's tonnes along one axis: first the finished ones, then the stock from the last step back.

    All counts in finished tonnes. A coil on its way is stock that cannot go on before it has come and cooled.
    """

    def __init__(self, plan: Evaluation) -> None:
        problem, items, start = plan.problem, plan.problem.items, plan.problem.frozen_days
        self._problem, self._scale = problem, tonnes_per_finished(problem)
        self._wanted_by = wanted_by(problem)
        self._first_purchase = max(start, min(problem.lead_time, problem.days))
        is_frozen = np.arange(problem.days) < start
        done, scale = plan.made * is_frozen, self._scale[:, None]

        to_come = items.owned[:, None] - items.present
        stock = (plan.stock + to_come)[:, start - 1] if start else items.owned.copy()
        stock[problem.orders.last] = (items.owned + done.sum(axis=1))[problem.orders.last]
        self._stock = np.maximum(0.0, stock) / self._scale  # (N,) after the frozen days
        hot = still_cooling(problem, done.cumsum(axis=1)) + to_come
        self._cooled = np.maximum(0.0, self._stock[:, None] - hot / scale) * ~is_frozen  # (N, T) of that stock

        # A turn is a day on one of the item's ways. The tonnes take their turns day by day, and way by way.
        of_item = problem.ways.of_item
        lots = np.where(of_item[:, :, None] >= 0, plan.lots[of_item] * ~is_frozen, 0.0)
        self._passed = lots.swapaxes(1, 2).reshape(len(of_item), -1).cumsum(axis=1) / scale  # (N, turns)

    def whole_order(self, order: int) -> Source:
        first, last = int(self._problem.orders.first[order]), int(self._problem.orders.last[order])
        tonnes = float(self._problem.orders.tonnes[order] * self._scale[first])
        return Source(first, int(self._problem.items.step[last]) + 1, tonnes, self._first_purchase)

    def pieces_of(self, order: int) -> list[_Piece]:
        """None if the plan lets other tonnes overtake stock that comes later: such an order stays as it is."""
        pieces = list(self._cut(order))
        return [] if any(piece.days[0] < piece.source.ready for piece in pieces) else pieces

    def _cut(self, order: int) -> Iterator[_Piece]:
        problem, never = self._problem, self._problem.days
        steps, ordered = problem.orders.items(order), problem.orders.tonnes[order]
        route, of_item = np.arange(steps.start, steps.stop), problem.ways.of_item

        # Places on the axis. Each step is done for the tonnes before them: at first, and after each turn.
        at_first = self._stock[steps][::-1].cumsum()[::-1]
        after_turn = at_first[:, None] + self._passed[steps]
        cooled = at_first[1:, None] + self._cooled[route[:-1]]
        end = max(ordered, after_turn.max()) if problem.allow_surplus else ordered
        edges = np.concatenate([at_first, after_turn.ravel(), cooled.ravel(), [ordered, end]])
        edges = np.unique(edges.clip(max=end))
        edges = edges[edges >= at_first[-1]]
        sizes = np.diff(edges)
        middles = edges[:-1] + sizes / 2

        days, choice = np.divmod((after_turn < middles[:, None, None]).sum(axis=2), of_item.shape[1])
        ways = of_item[route, choice]
        for index in np.flatnonzero(sizes > _SLIVER).tolist():
            middle = middles[index]
            step = int((at_first > middle).sum())  # the first that it has yet to pass
            stop = len(route) if middle < ordered else len(route) - 1  # surplus is never finished
            if step == stop:
                continue
            ready = int((cooled[step - 1] < middle).sum()) if step else self._first_purchase
            source = Source(int(route[step]), stop - step, float(sizes[index] * self._scale[route[step]]), ready)
            deadline = max(int(days[index, -1]), min(never, int(self._wanted_by[order]) - 1))
            yield _Piece(source, days[index, step:stop].tolist(), ways[index, step:stop].tolist(), deadline)

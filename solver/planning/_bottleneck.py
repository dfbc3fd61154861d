"""What keeps a new order from being finished by a day, read from the prices that prove it."""

import math
from dataclasses import dataclass

import numpy as np

from ...model.base._language import list_names, mark, tr
from ...model.plan._describe import format_tonnes
from ._fitting import Fitting, Shortfall
from ._reasons import MOST_NAMES
from ._slack import Block

_SHARE = 0.3  # of the heaviest limit's weight, for another to be named too

_COOLING = mark("cooling in {place}")
_FROZEN = mark("the frozen days")
_LEAD_TIME = mark("the purchase lead time")
_LIMITS = {
    Block.HOURS: mark("the hours of {place}"),
    Block.IDLE: mark("the work that the continuous line {place} needs"),
    Block.FEED: mark("the feed cover of {place}"),
    Block.ROOM: mark("the room in {place}"),
    Block.PINS: mark("pinned lots"),
    Block.PURCHASE: mark("the purchase limit"),
}


@dataclass(frozen=True)
class Bottleneck:
    limits: tuple[tuple[str, str], ...]  # a marked text and its place, the heaviest first
    most: float | None = None  # no plan finishes more tonnes by the day

    @property
    def places(self) -> list[str]:
        return [place for _, place in self.limits if place]

    def sentences(self, *, has_date: bool) -> list[str]:
        limits = list_names([tr(text, place=place) for text, place in self.limits], MOST_NAMES)
        if has_date:
            return [tr("No earlier date is possible, because of {limits}.", limits=limits)]
        lines = [tr("Bottleneck: {limits}.", limits=limits)]
        if self.most:
            lines.append(
                tr(
                    "At most {tonnes} t can be finished without making another order later.",
                    tonnes=format_tonnes(self.most),
                )
            )
        return lines


def bottleneck(fitting: Fitting, shortfall: Shortfall | None = None) -> Bottleneck:
    """Without a shortfall, the day is too soon for the route itself."""
    pieces, slack, problem = fitting.pieces, fitting.slack, fitting.slack.problem
    lines, stores = problem.operations, problem.warehouses
    if shortfall is None:
        cooling = problem.items.warehouse[pieces.item[-1, pieces.cooling[-1] > 0]]
        limits = [(_COOLING, stores.names[store]) for store in dict.fromkeys(cooling.tolist())]
        if pieces.ready[-1]:
            limits.append((_FROZEN if pieces.ready[-1] == problem.frozen_days else _LEAD_TIME, ""))
        return Bottleneck(tuple(limits))
    prices, output = np.abs(shortfall.prices).reshape(-1, problem.days), lines.hours * lines.rate[:, None]
    sizes = {
        Block.HOURS: output,
        Block.IDLE: output,
        Block.FEED: lines.cover,
        Block.ROOM: np.where(np.isfinite(stores.room), stores.room, 0.0)[:, None],
    }
    net = prices[slack.rows(Block.HOURS)] - prices[slack.rows(Block.IDLE)]
    prices[slack.rows(Block.HOURS)], prices[slack.rows(Block.IDLE)] = np.maximum(0.0, net), np.maximum(0.0, -net)
    # A limit weighs what all of it is worth at the prices. A line without hours must weigh something too.
    weights = {(_LIMITS[Block.PINS], ""): float(prices[slack.rows(Block.PINS)].sum())}
    purchasable = np.where(np.isfinite(problem.purchasable), problem.purchasable, 0.0)
    weights[_LIMITS[Block.PURCHASE], ""] = float((prices[slack.rows(Block.PURCHASE)] * purchasable).sum())
    is_easiest = problem.orders.due[-1] == 1
    if not is_easiest:  # it fits if it is due at once, so what stands in its way is what its due date adds
        weights, sizes = {}, {block: sizes[block] for block in (Block.FEED, Block.ROOM)}
    for block, size in sizes.items():
        names = stores.names if block is Block.ROOM else lines.names
        worth = (prices[slack.rows(block)] * (size + 1.0)).sum(axis=1)
        weights |= {(_LIMITS[block], name): float(weight) for name, weight in zip(names, worth, strict=True)}
    ranked = sorted(weights, key=weights.__getitem__, reverse=True)
    heaviest = tuple(limit for limit in ranked if weights[limit] >= _SHARE * weights[ranked[0]])
    most = math.ceil(10 * (pieces.size[-1] - shortfall.least) - 1e-6) / 10
    return Bottleneck(heaviest, most if is_easiest and most > 0 else None)

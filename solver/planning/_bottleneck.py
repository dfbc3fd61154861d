"""What keeps a new order from being finished by a day, read from the prices that prove it."""

import math
from dataclasses import dataclass

import numpy as np

from ...model.base._language import list_names, mark, tr
from ...model.plan._describe import format_tonnes
from ...model.problem._problem import Problem
from ...model.rules._limits import limits_of
from ...model.rules._rule import Measure, Place
from ._fitting import Attempt, Fitting
from ._pieces import Pieces
from ._reasons import MOST_NAMES

_SHARE = 0.3  # of the heaviest limit's weight, for another to be named too

_COOLING = mark("cooling in {place}")
_FROZEN = mark("the frozen days")
_LEAD_TIME = mark("the purchase lead time")
_PINS = mark("pinned lots")
_CHANGEOVERS = mark("changeovers on {place}")


@dataclass(frozen=True)
class Bottleneck:
    limits: tuple[tuple[str, str], ...]  # a marked text and its place, the heaviest first
    most: float | None = None  # no plan finishes more tonnes by the day
    is_proven: bool = True  # it is not where campaigns that are planned afresh might do better

    @property
    def places(self) -> list[str]:
        return [place for _, place in self.limits if place]

    def sentences(self, *, has_date: bool, fitting: float = 0.0) -> list[str]:
        """`fitting` are the tonnes that the reader knows to fit."""
        limits = list_names([tr(text, place=place) for text, place in self.limits], MOST_NAMES)
        if has_date and not self.is_proven:
            return [tr("No earlier date was found around the plan's campaigns, because of {limits}.", limits=limits)]
        if has_date:
            return [tr("No earlier date is possible, because of {limits}.", limits=limits)]
        lines = [tr("Bottleneck: {limits}.", limits=limits)]
        if self.most and self.most >= fitting + 1:
            lines.append(
                tr(
                    "At most {tonnes} t can be finished without making another order later.",
                    tonnes=format_tonnes(self.most),
                )
            )
        return lines


def route_bottleneck(pieces: Pieces) -> Bottleneck:
    """For a day that is too soon for the route itself."""
    parcels, problem = pieces.parcels, pieces.plan.problem
    route = problem.orders.items(len(problem.orders.names) - 1)
    stores = problem.items.warehouse[route][problem.items.cooling[route] > 0]
    limits = [(_COOLING, problem.warehouses.names[store]) for store in dict.fromkeys(stores.tolist())]
    if ready := parcels.ready[pieces.new]:
        limits.append((_FROZEN if ready == problem.frozen_days else _LEAD_TIME, ""))
    return Bottleneck(tuple(limits))


def changeover_bottleneck(problem: Problem, lines: list[int]) -> Bottleneck:
    """For a day by which the order would fit if changeovers on these lines took no time."""
    return Bottleneck(tuple((_CHANGEOVERS, problem.operations.names[line]) for line in lines), is_proven=False)


def bottleneck(fitting: Fitting, failed: Attempt) -> Bottleneck:
    is_due_at_once = fitting.problem.orders.due[-1] == 1
    # A later due date is tried only if the order fits when due at once, and all that it changes is the stock.
    weights = _weights(fitting, failed, only_stock=not is_due_at_once)
    ranked = sorted(weights, key=weights.__getitem__, reverse=True)
    heaviest = tuple(limit for limit in ranked if weights[limit] > _SHARE * weights[ranked[0]])
    heaviest = heaviest or ((_PINS, ""),)  # a pin of 0 t is the one limit without a price
    if fitting.problem.one_family_lines:
        return Bottleneck(heaviest, is_proven=False)
    if failed.least is None or not is_due_at_once:
        return Bottleneck(heaviest)
    most = math.ceil(10 * (fitting.tonnes - failed.least) - 1e-3) / 10
    return Bottleneck(heaviest, most if most > 0 else None)


def _weights(fitting: Fitting, failed: Attempt, *, only_stock: bool) -> dict[tuple[str, str], float]:
    """A limit weighs what all of it is worth at the prices, and a tonne more: a line without hours counts too."""
    problem, resources, prices = fitting.problem, fitting.resources, failed.mix.prices[:, :-1]
    weights = {} if only_stock else {(_PINS, ""): float(np.abs(prices[resources.pins]).sum())}
    for limit in limits_of(problem):
        rule = limit.rule
        if only_stock and rule.gauge.measure is not Measure.STOCK:
            continue
        price = (rule.sense * prices[resources.of_rule[rule]]).clip(min=0.0)
        tonnes = np.nan_to_num(limit.bound, posinf=0.0, neginf=0.0) * rule.gauge.tonnes_per_unit(problem)[:, None]
        names = ("",) if rule.place is Place.PURCHASE else rule.place.names(problem)
        for name, weight in zip(names, (price * (tonnes + 1)).sum(axis=1).tolist(), strict=True):
            weights[rule.words.limit, name] = weight
    return weights

"""Column generation: the master LP sets prices, and the parcels answer with their cheapest paths."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ...model.problem._problem import Floats
from ..engines._interface import Engine
from ._master import Answer, Goal, Master
from ._parcels import Parcels
from ._paths import Mix, cheapest, path_costs

_SMOOTHING = (0.0, 0.5, 0.9)  # weights of the best prices so far; the LP's own swing widely while it has few paths
_MOST_NEW = 1500  # paths for each of those
_LAST_ROUNDS, _STALLED = 5, 40


@dataclass(frozen=True, eq=False)
class Round:
    answer: Answer
    prices: Floats  # (R, T + 1) those with the highest bound so far
    value: float  # of the parcels at these prices
    left: float  # the most by which more paths could lower the objective
    gained: float  # by how much the last few rounds did lower it

    def is_settled(self, tolerance: float) -> bool:
        """The prices can take many rounds longer to settle than the mix does."""
        return self.left <= tolerance or (self.gained <= tolerance and self.left <= _STALLED * tolerance)


def unhindered(parcels: Parcels, cost: Floats) -> Mix:
    """The paths that the parcels would take if there were no limits."""
    paths, _ = cheapest(parcels, cost)
    paths.days[parcels.is_surplus] = parcels.days
    paths.ways[parcels.is_surplus] = parcels.item[parcels.is_surplus]
    return Mix(paths, np.ones(len(paths)), np.zeros_like(parcels.resources.base))


def open_paths(parcels: Parcels, cost: Floats, mix: Mix) -> Mix:
    """Those of the mix whose cost is finite, and for each parcel its cheapest at the mix's prices."""
    is_open = np.isfinite(path_costs(parcels, mix.paths, cost))
    best = unhindered(parcels, cost + parcels.resources.charges(mix.prices)).paths
    freed = 1 - np.bincount(mix.paths.parcel[is_open], mix.shares[is_open], len(best))
    return Mix(mix.paths[is_open] + best, np.concatenate([mix.shares[is_open], freed]), mix.prices)


def dearest_tonne(parcels: Parcels) -> float:
    """About the most that the way of one tonne can change the cost."""
    of_way = np.abs(parcels.cost, where=np.isfinite(parcels.cost), out=np.zeros_like(parcels.cost)).max(axis=1)
    of_item = np.append(of_way, 0.0)[parcels.problem.ways.of_item].max(axis=1)
    legs = of_item[parcels.item] * parcels.tonnes
    return float((legs.sum(axis=1) / parcels.size).max(initial=0.0)) or 1.0


def generate(
    master: Master, goal: Goal, prices: Floats, engine: Engine, should_stop: Callable[[], bool]
) -> Iterator[Round]:
    """Yields after each LP, until no path would help or it is stopped. `prices` are a first guess."""
    parcels, resources = master.parcels, master.resources
    best, best_value, objectives = -np.inf, 0.0, deque([np.inf], _LAST_ROUNDS)
    while answer := master.solve(goal, engine, should_stop):
        mix, found, known = answer.mix, [], np.full(len(parcels.legs), np.inf)
        at_duals = goal.cost + resources.charges(mix.prices)
        np.minimum.at(known, mix.paths.parcel, goal.path_costs(parcels, mix.paths, at_duals))
        for weight in _SMOOTHING:
            trial, cost = mix.prices, at_duals
            if weight:
                trial = goal.capped(resources, resources.allowed(weight * prices + (1 - weight) * mix.prices))
                cost = goal.cost + resources.charges(trial)
            paths, value = goal.cheapest(parcels, cost)
            if (bound := value - resources.refund(trial, goal.breach)) > best:
                best, best_value, prices = bound, value, trial
            saving = (known - goal.path_costs(parcels, paths, at_duals)) / parcels.size
            most = np.argsort(-saving, kind="stable")[:_MOST_NEW]
            found.append(paths[most[saving[most] > 1e-7]])
        yield Round(answer, prices, best_value, answer.objective - best, objectives[0] - answer.objective)
        objectives.append(answer.objective)
        if not master.add(sum(found[1:], found[0])):
            return

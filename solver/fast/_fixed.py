"""What an hour of a line and a tonne of room are worth while a plan's campaigns stay as they are."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...model.plan._evaluate import Evaluation
from ...model.problem._problem import Floats, Problem
from ...model.rules._hours import HOURS
from ...model.rules._room import ROOM
from ..engines._interface import Engine
from ..paths._columns import dearest_tonne, unhindered
from ..paths._master import Goal
from ..paths._order_book import build_parcels
from ._campaigns import PatternLp, pattern_of
from ._relax import frozen_breach
from .compiled._codes import CLOSED


@dataclass(frozen=True, eq=False)
class Worth:
    hour: Floats  # (K, T) what one more hour saves; negative where a continuous line has to fill it
    room: Floats  # (W, T) what room for one more tonne saves


def solve_with_campaigns(
    problem: Problem, plan: Evaluation, engine: Engine, should_stop: Callable[[], bool]
) -> Worth | None:
    """The breach may stay as large as the plan's. None if it was stopped."""
    parcels = build_parcels(problem)
    resources, pattern = parcels.resources, pattern_of(parcels, plan)
    closed = np.vstack([pattern == CLOSED, np.zeros(problem.days, bool)])[problem.ways.family]
    start = unhindered(parcels, np.where(closed, np.inf, parcels.cost))
    price = 100 * dearest_tonne(parcels)
    goal = Goal(parcels.cost, max(0.0, plan.breach - frozen_breach(parcels)), price, 2 * price)
    state, toll = None, np.full(pattern.shape, price / 10)
    for state in PatternLp(parcels, pattern, goal, start).rounds(toll, engine, should_stop):
        if state.left <= 1e-6 * plan.costs.operating:
            break
    if state is None or should_stop():
        return None
    prices = state.prices[:, :-1]
    hour = prices[resources.of_rule[HOURS]] * problem.operations.rate[:, None]
    room = prices[resources.of_rule[ROOM]] if ROOM in resources.of_rule else np.zeros_like(plan.stored)
    return Worth(hour, room)

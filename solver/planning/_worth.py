"""What a little more of each limit is worth while a plan's campaigns stay as they are."""

from collections.abc import Callable

import numpy as np

from ...model.plan._evaluate import Evaluation
from ...model.problem._problem import Floats
from ...model.rules._rule import SharedRule
from ..engines._interface import Engine
from ..fast._campaigns import PatternLp, pattern_of
from ..fast._relax import frozen_breach
from ..fast.compiled._codes import CLOSED
from ..paths._columns import dearest_tonne, unhindered
from ..paths._master import Goal
from ..paths._order_book import build_parcels

# For each rule that binds, (P, T) what one more unit of its bound saves. A unit is an hour or a tonne.
Worth = dict[SharedRule, Floats]


def worth_of_limits(plan: Evaluation, breach: float, engine: Engine, should_stop: Callable[[], bool]) -> Worth | None:
    """With up to this much breach. None if it was stopped."""
    problem = plan.problem
    parcels = build_parcels(problem)
    pattern = pattern_of(parcels, plan)
    closed = np.vstack([pattern.days == CLOSED, np.zeros(problem.days, bool)])[problem.ways.family]
    start = unhindered(parcels, np.where(closed, np.inf, parcels.cost))
    price = 100 * dearest_tonne(parcels)
    goal = Goal(parcels.cost, max(0.0, breach - frozen_breach(parcels)), price, 2 * price)
    state, toll = None, np.full(pattern.days.shape, price / 10)
    for state in PatternLp(parcels, pattern, goal, start).rounds(toll, engine, should_stop):
        if state.left <= 1e-6 * plan.costs.operating:
            break
    if state is None or should_stop():
        return None
    return {
        rule: state.prices[rows, :-1] * rule.gauge.tonnes_per_unit(problem)[:, None]
        for rule, rows in parcels.resources.of_rule.items()
    }

"""What a little more of each limit is worth while a plan's campaigns stay as they are."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...model.plan._evaluate import Evaluation
from ...model.plan._promises import with_kept_promises, without_promises
from ...model.problem._problem import Floats, Problem
from ...model.rules._limits import limits_of
from ...model.rules._rule import Sense, SharedRule
from ..engines._interface import Engine
from ..fast._campaigns import PatternLp, pattern_of
from ..fast._relax import frozen_breach
from ..fast.compiled._codes import CLOSED
from ..paths._columns import dearest_tonne, unhindered
from ..paths._master import Goal
from ..paths._order_book import build_parcels
from ..paths._paths import cheapest, total_value

# For each rule that binds, (P, T) what one more unit of its bound saves. A unit is an hour or a tonne.
Worth = dict[SharedRule, Floats]

_NUDGE = 0.05  # tonnes; more than the evaluator's rounding


def worth_of_limits(plan: Evaluation, breach: float, engine: Engine, should_stop: Callable[[], bool]) -> Worth | None:
    """With up to this much breach. None if it was stopped."""
    problem = _with_a_little_more(plan)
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


def avoidable_cost(plan: Evaluation) -> float:
    """No change to a limit saves more: this is what the plan costs beyond one that nothing hinders."""
    parcels = build_parcels(without_promises(plan.problem))
    return plan.cost - parcels.fixed_cost - total_value(parcels, cheapest(parcels, parcels.cost)[1])


def _with_a_little_more(plan: Evaluation) -> Problem:
    """The plan's problem with its upper limits nudged up, and only the promises that it keeps.

    Where a pin, a promise or the rule against breach uses all of a limit, the LP may give it the price of having less,
    which is a made-up penalty. Just above the limit, only the price of having more is left.
    """
    problem, bounds = with_kept_promises(plan), {}
    for limit in limits_of(problem):
        rule = limit.rule
        if rule.sense is Sense.AT_MOST:
            bounds[rule.key] = limit.bound + _NUDGE / rule.gauge.tonnes_per_unit(problem)[:, None] * (limit.bound > 0)
    return replace(problem, eased=bounds)

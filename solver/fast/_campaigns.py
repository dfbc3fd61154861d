"""A pattern of campaigns, which says for each family and day whether it runs, and the best lots for a pattern."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from coilplan.model._evaluate import KILOGRAM, TONNES_ROUNDING, Evaluation
from coilplan.model._problem import Flags, Floats, Ints, Problem
from coilplan.solver.engines._interface import Engine
from coilplan.solver.fast._columns import Round, generate
from coilplan.solver.fast._master import Goal, Master
from coilplan.solver.fast._parcels import Parcels
from coilplan.solver.fast._paths import Mix

# A family's day. On an OPEN day before another that is not CLOSED, it makes its minimum to keep going.
# On a BREAK day it need not, and starts up again.
CLOSED, OPEN, BREAK = 0, 1, 2


def most_output(problem: Problem) -> Floats:
    """(F, T) what each family could make with its line to itself."""
    fastest = np.zeros(len(problem.families.names) + 1)
    np.maximum.at(fastest, problem.items.family, problem.items.rate)
    return fastest[:-1, None] * problem.operations.hours[problem.families.operation] * (1 + 1e-9)


def pays_once(problem: Problem) -> Flags:
    """(F,) the family has no campaign minimum, so it stays warm once it has run."""
    return problem.families.minimum <= TONNES_ROUNDING


def has_choice(parcels: Parcels) -> Flags:
    """(F,) the family has work, and may have to pay for a start-up."""
    problem = parcels.problem
    is_free = (problem.families.start_up_cost == 0) | (pays_once(problem) & parcels.warm_at_first)
    return np.isin(np.arange(len(is_free)), parcels.family) & ~is_free


def pattern_of(parcels: Parcels, plan: Evaluation) -> Ints:
    """(F, T) the plan's campaigns, and all days that are open at no further cost."""
    runs = plan.output > KILOGRAM
    pattern = np.where(runs, OPEN, CLOSED)
    pattern[:, :-1][runs[:, :-1] & runs[:, 1:] & ~plan.warm[:, :-1]] = BREAK
    pattern[pays_once(plan.problem) & (runs.any(axis=1) | parcels.warm_at_first)] = OPEN
    pattern[plan.problem.families.start_up_cost == 0] = BREAK
    pattern[:, : parcels.first_day] = CLOSED
    return pattern


def fit(
    parcels: Parcels,
    pattern: Ints,
    toll: Floats,
    goal: Goal,
    mix: Mix,
    tolerance: float,
    engine: Engine,
    should_stop: Callable[[], bool],
) -> Round | None:
    """Solve the LP for the pattern, from the paths of `mix`. None if it was stopped at once.

    The pattern may leave no valid plan, so a tonne on a closed day or under a minimum is allowed at the (F,) `toll`.
    """
    problem, limits = parcels.problem, parcels.limits
    minimum = np.where(pays_once(problem), np.inf, problem.families.minimum)[:, None]
    keeps_going = (pattern[:, :-1] == OPEN) & (pattern[:, 1:] != CLOSED) & (minimum <= most_output(problem)[:, :-1])
    lower = limits.lower.copy()
    lower[limits.output[:-1], :-2] = np.where(keeps_going, minimum, -np.inf)
    tolls = np.vstack([toll[:, None] * (pattern == CLOSED), np.zeros(problem.days)])
    price = max(goal.breach_price, 10 * toll.max(initial=0.0))
    cost = parcels.cost + tolls[parcels.family] * parcels.tonnes[:, :, None]
    goal = Goal(cost, goal.breach, price, max(goal.hard_price, 2 * price), toll)
    state = None
    for state in generate(Master(parcels, replace(limits, lower=lower), mix), goal, mix.prices, engine, should_stop):
        if state.left <= tolerance:
            break
    return state

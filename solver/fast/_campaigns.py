"""A pattern of campaigns, which says for each family and day whether it runs, and the best lots for a pattern."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...model.plan._evaluate import KILOGRAM, Evaluation
from ...model.problem._problem import Flags, Floats, Ints, Problem
from ...model.rules._rule import TONNES_ROUNDING
from ..engines._interface import Engine
from ..paths._columns import Round, generate
from ..paths._master import Goal, Master
from ..paths._parcels import Parcels
from ..paths._paths import Mix
from .compiled._codes import BREAK, CLOSED, OPEN


def most_output(problem: Problem) -> Floats:
    """(F, T) what each family could make with its line to itself."""
    fastest = np.zeros(len(problem.families.names) + 1)
    np.maximum.at(fastest, problem.ways.family, problem.ways.rate)
    return fastest[:-1, None] * problem.operations.hours[problem.families.operation] * (1 + 1e-9)


def pays_once(problem: Problem) -> Flags:
    """(F,) the family has no campaign minimum, so it stays warm once it has run."""
    return problem.families.minimum <= TONNES_ROUNDING


def has_work(parcels: Parcels) -> Flags:
    """(F,) some parcel may run in the family."""
    *_, ways = parcels.choices()
    return np.isin(np.arange(len(parcels.problem.families.names)), parcels.problem.ways.family[ways])


def has_choice(parcels: Parcels) -> Flags:
    """(F,) the family has work, and may have to pay for a start-up."""
    problem = parcels.problem
    is_free = (problem.families.start_up_cost == 0) | (pays_once(problem) & parcels.warm_at_first)
    chosen: Flags = has_work(parcels) & ~is_free
    return chosen


def pattern_of(parcels: Parcels, plan: Evaluation) -> Ints:
    """(F, T) the plan's campaigns, and all days that are open at no further cost."""
    runs = plan.output > KILOGRAM
    pattern = np.where(runs, OPEN, CLOSED)
    pattern[:, :-1][runs[:, :-1] & runs[:, 1:] & ~plan.warm[:, :-1]] = BREAK
    pattern[pays_once(plan.problem) & (runs.any(axis=1) | parcels.warm_at_first)] = OPEN
    pattern[plan.problem.families.start_up_cost == 0] = BREAK
    pattern[:, : parcels.first_day] = CLOSED
    return pattern


def minimums(problem: Problem, pattern: Ints) -> Floats:
    """(F, T) the least output that the pattern asks for."""
    minimum = problem.families.minimum[:, None] * ~pays_once(problem)[:, None]
    goes_on = np.pad(pattern[:, 1:] != CLOSED, ((0, 0), (0, 1)))
    least: Floats = minimum * ((pattern == OPEN) & goes_on & (minimum <= most_output(problem)))
    return least


class PatternLp:
    """The LP of the lots for one pattern.

    The pattern may leave no valid plan, or a very dear one. So it may be departed from, at a toll for each tonne
    on a closed day or under a minimum.
    """

    def __init__(self, parcels: Parcels, pattern: Ints, goal: Goal, mix: Mix) -> None:
        self._parcels, self._goal, self._prices = parcels, goal, mix.prices
        self._closed, self._least = pattern == CLOSED, minimums(parcels.problem, pattern)
        self._closed[:, : parcels.first_day] = False
        resources, lower = parcels.resources, parcels.resources.lower.copy()
        lower[resources.output, :-1] = np.where(self._least > 0, self._least, -np.inf)
        self._master = Master(parcels, replace(resources, lower=lower), mix)

    def rounds(self, toll: Floats, engine: Engine, should_stop: Callable[[], bool]) -> Iterator[Round]:
        """Solve it for the (F, T) tolls, from where the last call left off."""
        parcels, given = self._parcels, self._goal
        tolls = np.vstack([toll * self._closed, np.zeros(parcels.days)])
        cost = parcels.cost + tolls[parcels.problem.ways.family]
        price = max(given.breach_price, 10 * toll.max(initial=0.0))
        goal = Goal(cost, given.breach, price, max(given.hard_price, 2 * price), toll)
        for state in generate(self._master, goal, self._prices, engine, should_stop):
            self._prices = state.prices
            yield state

    def departures(self, plan: Evaluation) -> Floats:
        """(F, T) tonnes on closed days and under minimums, where they are enough to cost a start-up."""
        short = self._least - plan.output
        return np.where(self._closed & (plan.output > KILOGRAM), plan.output, short * (short > TONNES_ROUNDING))

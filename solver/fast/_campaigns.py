"""A pattern of campaigns, which says for each family and day whether it runs, and the best lots for a pattern."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...model.plan._evaluate import KILOGRAM, Evaluation
from ...model.problem._problem import Changes, Flags, Floats, Ints, Problem, sum_by
from ...model.rules._one_family import price_changeovers, set_up_days
from ...model.rules._rule import TONNES_ROUNDING
from ..engines._interface import Engine
from ..paths._columns import Round, generate, open_paths
from ..paths._master import Goal, Master
from ..paths._parcels import Parcels
from ..paths._paths import Mix
from .compiled._codes import BREAK, CLOSED, OPEN


@dataclass(frozen=True, eq=False)
class Pattern:
    days: Ints  # (F, T) CLOSED, OPEN or BREAK
    changes: Changes  # the days of the lines with one family at a time follow from these

    def differs_from(self, other: "Pattern") -> bool:
        return self.changes != other.changes or bool((self.days != other.days).any())


def usual_start_up(problem: Problem) -> Floats:
    """(F,) the start-up cost. With one family at a time, that of a usual changeover to the family, and never 0."""
    usual = problem.families.start_up_cost.copy()
    for line in problem.one_family_lines:
        set_ups = problem.set_ups[line]
        count = len(set_ups.families)
        from_others = np.sort(set_ups.cost[: max(2, count)], axis=0)[1:]  # without the 0 of staying
        # Even a free changeover makes tonnes wait, at their holding cost.
        a_day = problem.operations.hours[line].max() * problem.operations.rate[line] * problem.items.holding.mean()
        usual[set_ups.families] = from_others[(len(from_others) - 1) // 2].clip(min=max(1e-3, a_day / 10))
    return usual


def changeover_load(parcels: Parcels, changes: Changes) -> Floats:
    """(R, T + 1) what the changeovers after the frozen days take of their lines' hours."""
    problem, load = parcels.problem, np.zeros_like(parcels.resources.base)
    for each in price_changeovers(problem, changes, parcels.standing.set_up):
        if each.column >= parcels.first_day:
            load[parcels.resources.hours[each.line], each.column] += each.hours * problem.operations.rate[each.line]
    return load


def most_output(problem: Problem) -> Floats:
    """(F, T) what each family could make with its line to itself."""
    fastest = np.zeros(len(problem.families.names) + 1)
    np.maximum.at(fastest, problem.ways.family, problem.ways.rate)
    return fastest[:-1, None] * problem.operations.hours[problem.families.operation] * (1 + 1e-9)


def pays_once(problem: Problem) -> Flags:
    """(F,) the family has no campaign minimum, so it stays warm once it has run."""
    return (problem.families.minimum <= TONNES_ROUNDING) & ~problem.is_exclusive


def has_work(parcels: Parcels) -> Flags:
    """(F,) some parcel may run in the family."""
    *_, ways = parcels.choices()
    return np.isin(np.arange(len(parcels.problem.families.names)), parcels.problem.ways.family[ways])


def has_choice(parcels: Parcels) -> Flags:
    """(F,) the family has work, and may have to pay for a start-up."""
    problem = parcels.problem
    is_free = (problem.families.start_up_cost == 0) | (pays_once(problem) & parcels.warm_at_first)
    chosen: Flags = has_work(parcels) & (problem.is_exclusive | ~is_free)
    return chosen


def pinned_days(parcels: Parcels) -> Flags:
    """(F, T) the family has a pinned lot, on a day that is not frozen."""
    problem = parcels.problem
    pinned = problem.empty_plan() if problem.pinned is None else np.nan_to_num(problem.pinned)
    pinned[:, : parcels.first_day] = 0.0
    return sum_by(problem.ways.family, pinned, len(problem.families.names)) > 0


def pattern_of(parcels: Parcels, plan: Evaluation) -> Pattern:
    """The plan's campaigns, and all days that are open at no further cost."""
    runs = plan.output > KILOGRAM
    pattern = np.where(runs, OPEN, CLOSED)
    pattern[:, :-1][runs[:, :-1] & runs[:, 1:] & ~plan.warm[:, :-1]] = BREAK
    pattern[pays_once(plan.problem) & (runs.any(axis=1) | parcels.warm_at_first)] = OPEN
    pattern[plan.problem.families.start_up_cost == 0] = BREAK
    return with_changes(parcels, pattern, plan.changes)


def with_changes(parcels: Parcels, days: Ints, changes: Changes) -> Pattern:
    """The (F, T) `days` count only for the lines that keep several families warm."""
    problem = parcels.problem
    days = np.where(problem.is_exclusive[:, None], np.where(set_up_days(problem, changes), OPEN, CLOSED), days)
    days[:, : parcels.first_day] = CLOSED
    return Pattern(days, changes)


def minimums(problem: Problem, pattern: Ints) -> Floats:
    """(F, T) the least output that the pattern asks for."""
    minimum = problem.families.minimum[:, None] * ~(pays_once(problem) | problem.is_exclusive)[:, None]
    goes_on = np.pad(pattern[:, 1:] != CLOSED, ((0, 0), (0, 1)))
    least: Floats = minimum * ((pattern == OPEN) & goes_on & (minimum <= most_output(problem)))
    return least


class PatternLp:
    """The LP of the lots for one pattern.

    The pattern may leave no valid plan, or a very dear one. So it may be departed from, at a toll for each tonne
    on a closed day or under a minimum. A line with one family at a time allows no such thing.
    """

    def __init__(self, parcels: Parcels, pattern: Pattern, goal: Goal, mix: Mix) -> None:
        problem = parcels.problem
        self._parcels, self._goal, self._prices = parcels, goal, mix.prices
        self._closed, self._least = pattern.days == CLOSED, minimums(problem, pattern.days)
        self._closed[:, : parcels.first_day] = False
        is_barred = np.vstack([self._closed & problem.is_exclusive[:, None], np.zeros(parcels.days, bool)])
        self._cost = np.where(is_barred[problem.ways.family], np.inf, parcels.cost)
        if is_barred.any():
            mix = open_paths(parcels, self._cost, mix)
        resources, lower = parcels.resources, parcels.resources.lower.copy()
        lower[resources.output, :-1] = np.where(self._least > 0, self._least, -np.inf)
        base = resources.base + changeover_load(parcels, pattern.changes)
        self._master = Master(parcels, replace(resources, base=base, lower=lower), mix)

    def breach_price(self, toll: Floats) -> float:
        """A breach is worse than a departure."""
        return float(max(self._goal.breach_price, 10 * toll.max(initial=0.0)))

    def rounds(self, toll: Floats, engine: Engine, should_stop: Callable[[], bool]) -> Iterator[Round]:
        """Solve it for the (F, T) tolls, from where the last call left off."""
        parcels, given = self._parcels, self._goal
        tolls = np.vstack([toll * self._closed, np.zeros(parcels.days)])
        cost = self._cost + tolls[parcels.problem.ways.family]
        price = self.breach_price(toll)
        goal = Goal(cost, given.breach, price, max(given.hard_price, 2 * price), toll)
        for state in generate(self._master, goal, self._prices, engine, should_stop):
            self._prices = state.prices
            yield state

    def departures(self, plan: Evaluation) -> Floats:
        """(F, T) tonnes on closed days and under minimums, where they are enough to cost a start-up."""
        short = self._least - plan.output
        return np.where(self._closed & (plan.output > KILOGRAM), plan.output, short * (short > TONNES_ROUNDING))

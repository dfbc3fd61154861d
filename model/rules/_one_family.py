"""A line with one family at a time is always set up for one, and changes over to make another."""

from dataclasses import dataclass

import numpy as np

from ..base._language import mark
from ..problem._problem import Changes, Flags, Problem
from ._rule import Place, Rule

NOT_SET_UP = Rule(
    key="family not set up",
    place=Place.LINE,
    name=mark("Line not set up"),
    broken=mark("{date}: {place} is given {tonnes} t of {family}, but is not set up for that family."),
)
REPEATED_CHANGEOVER = Rule(
    key="changeover",
    place=Place.LINE,
    name=mark("Changeover repeated"),
    broken=mark("{date}: {place} changes to {family} twice, or while it is in that family already."),
)


@dataclass(frozen=True, slots=True)
class PricedChangeover:
    column: int
    line: int
    source: int  # a family; -1 if the line was in none
    family: int
    cost: float
    hours: float
    is_empty: bool  # the family makes nothing before the line's next changeover
    is_repeat: bool


def price_changeovers(problem: Problem, changes: Changes, runs: Flags) -> tuple[PricedChangeover, ...]:
    """`runs` are the (F, T) days on which each family runs."""
    lines, position = problem.families.operation.tolist(), problem.families.position.tolist()
    ends, next_day = [], [problem.days - 1] * len(problem.set_ups)
    for column, family in reversed(changes):
        ends.append(next_day[lines[family]])
        next_day[lines[family]] = column

    priced, seen, states = [], set(), [set_ups.first for set_ups in problem.set_ups]
    for change, end in zip(changes, reversed(ends), strict=True):
        column, family = change
        line, set_ups = lines[family], problem.set_ups[lines[family]]
        pair = states[line], position[family]
        priced.append(
            PricedChangeover(
                column=column,
                line=line,
                source=set_ups.family_in(states[line]),
                family=family,
                cost=float(set_ups.cost[pair]),
                hours=float(set_ups.hours[pair]),
                is_empty=not runs[family, column : end + 1].any(),
                is_repeat=change in seen or states[line] == position[family],
            )
        )
        states[line] = position[family]
        seen.add(change)
    return tuple(priced)


def arrivals_and_evenings(problem: Problem, changes: Changes) -> tuple[Flags, Flags]:
    """(F, T) the days on which a family's line changes to it, and those at whose end the line is in it."""
    arrivals = np.zeros((len(problem.families.names), problem.days), bool)
    in_the_evening = np.array([set_ups.family_in(set_ups.first) for set_ups in problem.set_ups], np.int64)
    in_the_evening = in_the_evening[:, None].repeat(problem.days, axis=1)
    for column, family in changes:
        arrivals[family, column] = True
        in_the_evening[problem.families.operation[family], column:] = family
    evenings: Flags = in_the_evening[problem.families.operation] == np.arange(len(arrivals))[:, None]
    return arrivals, evenings


def set_up_days(problem: Problem, changes: Changes) -> Flags:
    """(F, T) the days on which a family may run. On a line without the setting, that is every day."""
    arrivals, evenings = arrivals_and_evenings(problem, changes)
    mornings = np.column_stack([problem.families.running, evenings[:, :-1]])
    may_run: Flags = mornings | arrivals | ~problem.is_exclusive[:, None]
    return may_run

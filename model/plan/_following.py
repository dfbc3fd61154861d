"""Changeovers that follow the lots: those that are missing are added, and those that lead to nothing are dropped."""

from collections.abc import Iterator
from itertools import pairwise, permutations
from typing import NamedTuple

import numpy as np

from ..problem._changeovers import by_line_and_day, in_running_order
from ..problem._problem import Change, Changes, Flags, Floats, Problem
from ..rules._hours import HOURS_USED
from ..rules._one_family import price_changeovers, set_up_days
from ..rules._rule import HOURS_ROUNDING
from ._evaluate import KILOGRAM, family_output

_MOST_PERMUTED = 4  # families on one day; for more, only a few likely orders are tried

Walk = tuple[int, ...]  # the states that a line changes to on one day, in order


def without_empty(problem: Problem, lots: Floats, changes: Changes) -> Changes:
    """Drop each changeover that is not fixed, if its family then makes nothing or was set up anyway."""
    if not changes:
        return changes
    family = [set_ups.family_in(set_ups.first) for set_ups in problem.set_ups]  # that each line is in
    last_dropped: dict[int, int] = {}
    kept = []
    for index, each in enumerate(price_changeovers(problem, changes, family_output(problem, lots) > KILOGRAM)):
        is_there = each.family == family[each.line]
        if (each.line, each.column) not in problem.fixed_days and (each.is_empty or is_there):
            if not is_there:
                last_dropped[each.line] = index
            continue
        dropped = last_dropped.pop(each.line, None)
        if is_there and dropped is not None:  # a fixed changeover needs another family to come from
            kept.append(dropped)
        kept.append(index)
        family[each.line] = each.family
    return tuple(changes[index] for index in sorted(kept))


def follow_lots(problem: Problem, lots: Floats, changes: Changes = ()) -> Changes:
    """Changeovers with which these lots can run, as like the given ones as may be.

    A line whose changeovers still fit its lots and hours keeps them. Fixed days stay as they are in any case.
    """
    runs = family_output(problem, lots) > KILOGRAM
    spare = problem.operations.hours - HOURS_USED.read(problem, lots)
    unfit = set(problem.families.operation[(runs & ~set_up_days(problem, changes)).any(axis=1)].tolist())
    left = spare.copy()
    for each in price_changeovers(problem, changes, runs):
        left[each.line, each.column] -= each.hours
        if each.is_empty or each.is_repeat or left[each.line, each.column] < -HOURS_ROUNDING:
            unfit.add(each.line)
    followed = [change for change in changes if problem.families.operation[change.family] not in unfit]
    present = by_line_and_day(problem, changes)
    for line in sorted(unfit):
        walks = [present.get((line, column), ()) for column in range(problem.days)]
        followed += _Line(problem, line, runs, spare[line], walks).best_changes()
    return in_running_order(problem, followed)


class _Score(NamedTuple):
    """Each field counts only where those before it are equal."""

    broken: int  # rules, on fixed days
    empty: int
    hours_over: float
    days_changed: int
    cost: float


class _State(NamedTuple):
    state: int
    is_waiting: bool  # the line has changed to it, and it has not yet run


class _Line:
    """The best changeovers of one line, as a shortest path over its days and states."""

    def __init__(self, problem: Problem, line: int, runs: Flags, spare: Floats, present: list[Walk]) -> None:
        self._set_ups, self._spare = problem.set_ups[line], spare.clip(min=0.0)
        position = problem.families.position.tolist()
        self._needed = [set(np.flatnonzero(day).tolist()) for day in runs[self._set_ups.families].T]
        self._is_fixed = [(line, column) in problem.fixed_days for column in range(problem.days)]
        given = [problem.fixed_days.get((line, column), walk) for column, walk in enumerate(present)]
        self._present = [tuple(position[family] for family in walk) for walk in given]

    def best_changes(self) -> list[Change]:
        best: dict[_State, tuple[_Score, list[Walk]]] = {
            _State(self._set_ups.first, False): (_Score(0, 0, 0, 0, 0), [])
        }
        for column in range(len(self._needed)):
            mornings, best = best, {}
            for morning, (score, walks) in mornings.items():
                for walk in self._walks(column, morning.state):
                    evening, total = self._after(column, morning, walk, score)
                    if evening not in best or total < best[evening][0]:
                        best[evening] = total, [*walks, walk]
        ends = [(score._replace(empty=score.empty + end.is_waiting), walks) for end, (score, walks) in best.items()]
        _, walks = min(ends)
        families = self._set_ups.families.tolist()
        return [Change(column, families[state]) for column, walk in enumerate(walks) for state in walk]

    def _after(self, column: int, morning: _State, walk: Walk, before: _Score) -> tuple[_State, _Score]:
        needed, pairs = self._needed[column], list(pairwise((morning.state, *walk)))
        hours = sum(self._set_ups.hours[pair] for pair in pairs)
        waiting = [morning.is_waiting and morning.state not in needed, *(state not in needed for state in walk)]
        broken = len(needed - {morning.state, *walk}) + sum(source == target for source, target in pairs)
        score = _Score(
            broken=before.broken + broken + len(walk) - len(set(walk)),
            empty=before.empty + sum(waiting[:-1]),
            hours_over=before.hours_over + round(max(0.0, hours - self._spare[column] - HOURS_ROUNDING), 4),
            days_changed=before.days_changed + (walk != self._present[column]),
            cost=before.cost + sum(self._set_ups.cost[pair] for pair in pairs),
        )
        return _State(walk[-1] if walk else morning.state, waiting[-1]), score

    def _walks(self, column: int, morning: int) -> Iterator[Walk]:
        """Through the day's families, and perhaps on to one that runs next."""
        yield self._present[column]
        if self._is_fixed[column]:
            return
        missing = self._needed[column] - {morning}
        following = next((needed for needed in self._needed[column + 1 :] if needed), set())
        for order in self._orders(column, morning, missing):
            yield order
            for last in sorted(following - missing):
                if order or last != morning:
                    yield (*order, last)

    def _orders(self, column: int, morning: int, missing: set[int]) -> Iterator[Walk]:
        if len(missing) <= _MOST_PERMUTED:
            yield from permutations(sorted(missing))
            return
        as_they_are = tuple(dict.fromkeys(state for state in self._present[column] if state in missing))
        yield self._nearest_first(morning, missing - set(as_they_are), as_they_are)
        for last in sorted(missing):
            yield (*self._nearest_first(morning, missing - {last}), last)

    def _nearest_first(self, morning: int, states: set[int], begun: Walk = ()) -> Walk:
        walk, left = [morning, *begun], sorted(states)
        while left:
            walk.append(left.pop(int(self._set_ups.cost[walk[-1], left].argmin())))
        return tuple(walk[1:])

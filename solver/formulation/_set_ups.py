"""Lines with one family at a time as a PuLP model: each day is a walk from the morning's state to the evening's."""

from itertools import pairwise

import numpy as np

from ...model.plan._evaluate import KILOGRAM
from ...model.problem._changeovers import by_line_and_day, in_running_order
from ...model.problem._problem import Change, Changes, Floats, Ints, Problem
from ...model.rules._material import has_no_surplus
from ._model import NONE, Model, Terms, each

_LEAST_CAMPAIGN = 0.05  # tonnes that keep a changeover from being empty


class SetUpRows:
    """For a line with n families, `arcs` are the (T, n + 1, n) binaries of changing from a state to another."""

    def __init__(self, model: Model, problem: Problem) -> None:
        self._model, self._problem = model, problem
        self._arcs: dict[int, Ints] = {}
        self._states: dict[int, Ints] = {}  # (T + 1, n + 1) each morning's, and the last evening's
        for line in problem.one_family_lines:
            self._add_line(line)

    def hours(self, line: int, t: int) -> Terms:
        return each(self._arcs[line][t], self._problem.set_ups[line].hours) if line in self._arcs else []

    def admit(self, lots: Ints) -> list[int]:
        """Let the (M, T) lots run only while their line is set up for them. Returns the rows that say so."""
        problem, ways, rows = self._problem, self._problem.ways, []
        pinned = problem.empty_plan() if problem.pinned is None else np.nan_to_num(problem.pinned)
        wanted = np.where(has_no_surplus(problem), problem.items.make, np.inf)[ways.item]
        for family in np.flatnonzero(problem.is_exclusive).tolist():
            line, state = int(problem.families.operation[family]), problem.families.position[family]
            members = np.flatnonzero(ways.family == family)
            for t, hours in enumerate(problem.operations.hours[line].tolist()):
                is_open = self._model.variable(upper=1.0)
                reasons = [(self._states[line][t, state], -1.0), *each(self._arcs[line][t, :, state], -1.0)]
                self._model.constraint([(is_open, 1.0), *reasons], "<=", 0.0)
                # Pinned tonnes count as they do for the evaluator, which overlooks a kilogram.
                is_seen = (pinned[members, t] == 0) | (pinned[members, t].sum() > KILOGRAM)
                running = members[is_seen & (lots[members, t] != NONE)]
                work = each(lots[running, t], 1 / ways.rate[running])
                pinned_hours = float((pinned[running, t] / ways.rate[running]).sum())
                rows.append(self._model.constraint([*work, (is_open, -max(hours, pinned_hours))], "<=", 0.0))
                for way in running[wanted[running] < hours * ways.rate[running]].tolist():
                    most = max(wanted[way], pinned[way, t])
                    rows.append(self._model.constraint([(lots[way, t], 1.0), (is_open, -most)], "<=", 0.0))
        return rows

    def forbid_empty(self, lots: Ints) -> None:
        """A changeover puts its family in debt for a few kilograms, which it must make before the line leaves it."""
        problem, model = self._problem, self._model
        for family in np.flatnonzero(problem.is_exclusive).tolist():
            line, state = int(problem.families.operation[family]), problem.families.position[family]
            members, debt = np.flatnonzero(problem.ways.family == family), NONE
            for t in range(problem.days):
                before, debt = debt, model.variable(upper=float(t < problem.days - 1))
                arrivals = [] if (line, t) in problem.fixed_days else each(self._arcs[line][t, :, state], -1.0)
                paid = each(lots[members, t], 1 / _LEAST_CAMPAIGN)
                model.constraint([(debt, 1.0), (before, -1.0), *arrivals, *paid], ">=", 0.0)
                model.constraint([(debt, 1.0), (self._states[line][t + 1, state], -1.0)], "<=", 0.0)

    def changes_in(self, x: Floats) -> Changes:
        changes = []
        for line, arcs in self._arcs.items():
            set_ups = self._problem.set_ups[line]
            state = set_ups.first
            for t, is_taken in enumerate(np.append(x, 0.0)[arcs] > 0.5):
                walk = _walk(state, np.argwhere(is_taken).tolist())
                changes += [Change(t, set_ups.family_in(target)) for target in walk]
                state = walk[-1] if walk else state
        return in_running_order(self._problem, changes)

    def values_of(self, changes: Changes) -> tuple[Ints, Floats]:
        """The columns of all arcs, and their values in a plan with these changes."""
        problem, planned = self._problem, by_line_and_day(self._problem, changes)
        columns, values = [np.zeros(0, np.int64)], [np.zeros(0)]
        for line, arcs in self._arcs.items():
            taken, state = np.zeros(arcs.shape), problem.set_ups[line].first
            for t in range(problem.days):
                for family in planned.get((line, t), ()):
                    target = int(problem.families.position[family])
                    taken[t, state, target], state = 1.0, target
            columns.append(arcs[arcs != NONE])
            values.append(taken[arcs != NONE])
        return np.concatenate(columns), np.concatenate(values)

    def _add_line(self, line: int) -> None:
        problem, model, set_ups = self._problem, self._model, self._problem.set_ups[line]
        count = len(set_ups.families)
        self._arcs[line] = arcs = np.full((problem.days, count + 1, count), NONE)
        self._states[line] = states = np.full((problem.days + 1, count + 1), NONE)
        possible = range(count + (set_ups.first == count))
        for state in possible:
            is_first = float(state == set_ups.first)
            states[0, state] = model.variable(lower=is_first, upper=is_first)
        for t in range(problem.days):
            for source, target in np.ndindex(len(possible), count):
                if source != target:
                    arcs[t, source, target] = model.variable(float(set_ups.cost[source, target]), upper=1.0, whole=True)
            for state in possible:
                states[t + 1, state] = model.variable(upper=1.0)
                arrivals = each(arcs[t, :, state], -1.0) if state < count else []
                kept = [(states[t + 1, state], 1.0), (states[t, state], -1.0)]
                model.constraint([*kept, *arrivals, *each(arcs[t, state], 1.0)], "==", 0.0)
                if arrivals:
                    model.constraint(arrivals, ">=", -1.0)
            self._forbid_loops(arcs[t], states[t])
            if (line, t) in problem.fixed_days:
                self._fix(arcs[t], states[t], problem.families.position[list(problem.fixed_days[line, t])].tolist())

    def _forbid_loops(self, arcs: Ints, morning: Ints) -> None:
        """Each family comes later in the day than its source, but for the morning's, to which a walk may return."""
        model, count = self._model, arcs.shape[1]
        turn = [model.variable(upper=count - 1.0) for _ in range(count)]
        for source, target in np.argwhere(arcs[:count] != NONE).tolist():
            later = [(turn[target], 1.0), (turn[source], -1.0)]
            model.constraint([*later, (arcs[source, target], -count), (morning[target], count)], ">=", 1.0 - count)
            # The same for a loop of two, in a form that binds the LP too: the source was reached in some other way.
            reached = each(np.delete(arcs[:, source], target), 1.0)
            either = [(morning[source], 1.0), (morning[target], 1.0)]
            model.constraint([*reached, *either, (arcs[source, target], -1.0)], ">=", 0.0)

    def _fix(self, arcs: Ints, morning: Ints, walk: list[int]) -> None:
        add = self._model.constraint
        for target in range(arcs.shape[1]):
            add(each(arcs[:, target], 1.0), "==", walk.count(target))
        for source, target in pairwise(walk):
            add([(arcs[source, target], 1.0)], "==", 1.0)
        for source in range(len(arcs) if walk else 0):
            add([(arcs[source, walk[0]], 1.0), (morning[source], -1.0)], "==", 0.0)


def _walk(morning: int, arcs: list[list[int]]) -> list[int]:
    """The targets in running order. Only the morning's state can be left twice, and first for the loop back to it."""
    onward = {source: target for source, target in arcs if source != morning}
    stretches = []
    for source, target in arcs:
        if source == morning:
            stretches.append([target])
            while stretches[-1][-1] in onward:
                stretches[-1].append(onward.pop(stretches[-1][-1]))
    return [state for stretch in sorted(stretches, key=lambda stretch: stretch[-1] != morning) for state in stretch]

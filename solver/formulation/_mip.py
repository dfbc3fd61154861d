"""The whole MIP, for `direct` and `paper`."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.plan._evaluate import KILOGRAM, Evaluation
from ...model.problem._problem import Changes, Flags, Floats, Ints, Problem, sum_by
from ...model.rules._material import has_no_surplus
from ..engines._bridge import program_of
from ..engines._interface import Program
from ._flow import FlowRows
from ._model import NONE, Model, each
from ._set_ups import SetUpRows
from ._start_ups import DayOutput, add_start_ups


class Wish(NamedTuple):
    """Some lots pay a toll for each tonne by which they differ from the wished ones."""

    applies: Flags  # (M, T)
    lots: Floats  # (M, T)
    toll: float


class Formulation:
    """`program` keeps pins and promises and allows any breach. A plan costs `program.cost · x + constant`.

    The arrays hold indices of columns, with `NONE` where there is none.
    """

    def __init__(self, problem: Problem, *, allows_empty: bool = True, wish: Wish | None = None) -> None:
        """A bound must allow for empty changeovers, since a planner may add them, and must have no wish."""
        self.problem = problem
        model = Model()
        self._set_ups = SetUpRows(model, problem)
        flow = FlowRows(model, problem, self._set_ups)
        self._set_ups.admit(flow.lots)
        if not allows_empty:
            self._set_ups.forbid_empty(flow.lots)
        self.constant = flow.constant
        self.lots = flow.lots  # (M, T) columns
        self._slacks = np.array(flow.slacks, dtype=np.int64)
        self._breach_row = model.constraint([(slack, 1.0) for slack in flow.slacks], ">=", 0.0)
        shape = (len(problem.families.names), problem.days)
        self.on, self.warm, self.start_ups = (np.full(shape, NONE) for _ in range(3))  # (F, T) columns y, w and z
        self._add_campaigns(model)
        if wish:
            self._add_wish(model, wish)
        self.program = program_of(model.lp, model.variables)

    def lots_in(self, x: Floats) -> Floats:
        """The (M, T) lots of a solution."""
        return np.append(x, 0.0)[self.lots]

    def plan_in(self, x: Floats) -> tuple[Floats, Changes]:
        return self.lots_in(x), self._set_ups.changes_in(x)

    def least_breach(self) -> Program:
        """Start-ups cost money but forbid nothing, so without changeovers this is an LP."""
        cost = np.zeros_like(self.program.cost)
        cost[self._slacks] = 1.0
        integer = np.zeros(len(cost), bool)
        integer[self._set_ups.values_of(())[0]] = True
        return replace(self.program, cost=cost, integer=integer)

    def within(self, breach: float) -> Program:
        """The MIP of the plans with no more than this breach."""
        upper, row_upper = self.program.upper.copy(), self.program.row_upper.copy()
        upper[self._slacks] = row_upper[self._breach_row] = breach
        return replace(self.program, upper=upper, row_upper=row_upper)

    def with_campaigns(self, program: Program, plan: Evaluation) -> Program:
        """The LP that is left of `program` when families run, stay warm, start up and change over as in `plan`."""
        lower, upper = program.lower.copy(), program.upper.copy()
        on = (plan.output > KILOGRAM) | plan.warm
        for columns, values in ((self.on, on), (self.warm, plan.warm), (self.start_ups, plan.start_ups)):
            used = columns != NONE
            lower[columns[used]] = upper[columns[used]] = values[used]
        arcs, taken = self._set_ups.values_of(plan.changes)
        lower[arcs] = upper[arcs] = taken
        return replace(program, lower=lower, upper=upper, integer=None)

    def _add_wish(self, model: Model, wish: Wish) -> None:
        exists = wish.applies & (self.lots != NONE)
        for lot, tonnes in zip(self.lots[exists].tolist(), wish.lots[exists].tolist(), strict=True):
            more, less = model.variable(wish.toll), model.variable(wish.toll)
            model.constraint([(lot, 1.0), (more, -1.0), (less, 1.0)], "==", tonnes)

    def _add_campaigns(self, model: Model) -> None:
        problem, families = self.problem, self.problem.families
        pins = problem.empty_plan() if problem.pinned is None else np.nan_to_num(problem.pinned)
        pinned = sum_by(problem.ways.family, pins, len(families.names))
        for f in np.flatnonzero((families.start_up_cost > 0) & ~problem.is_exclusive).tolist():
            members = np.flatnonzero(problem.ways.family == f)
            days = [
                DayOutput(each(self.lots[members, t], 1.0), most, float(pinned[f, t]))
                for t, most in enumerate(self._most_output(f, members).tolist())
            ]
            cost = float(families.start_up_cost[f])
            self.on[f], self.warm[f], self.start_ups[f] = add_start_ups(model, families, f, days, cost)

    def _most_output(self, family: int, members: Ints) -> Floats:
        """(T,) the paper's M3, as small as it can be: the fastest ways first, until hours or orders run out."""
        problem, ways = self.problem, self.problem.ways
        most_of_item = np.where(has_no_surplus(problem), problem.items.make, np.inf)
        left = problem.operations.hours[problem.families.operation[family]].copy()
        most = np.zeros(problem.days)
        for way in members[np.argsort(-ways.rate[members], kind="stable")]:
            hours = np.minimum(left, most_of_item[ways.item[way]] / ways.rate[way]) * (self.lots[way] != NONE)
            most += hours * ways.rate[way]
            left -= hours
        return most

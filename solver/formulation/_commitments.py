"""The hard rules alone, in which pins and promises may fall short. It shows whether they must, and which."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...model.problem._problem import Changes, Flags, Floats, Ints, Problem, sum_by
from ...model.rules._limits import limits_of
from ...model.rules._material import has_no_surplus
from ...model.rules._rule import SharedRule
from ..engines._bridge import program_of
from ..engines._interface import Engine, Program, Solution
from ._flow import lots_by_item, possible_lots
from ._model import NONE, Model, each
from ._set_ups import SetUpRows

Places = list[tuple[int, int]]

_SOME = 1e-6  # the least shortfall or price that is not the engine's rounding
_PIN_PRICE = 1e5  # in promises, for a tonne that a pin lacks


@dataclass(frozen=True)
class Clash:
    """Commitments that cannot hold together, and the rules that stand in their way."""

    pins: Places  # (way, column)
    promises: Places  # (order, column)
    limits: list[tuple[SharedRule, int, int]]  # each with its place and column, by day
    surplus: bool
    set_up: bool  # a line cannot be in the family


class Commitments:
    def __init__(self, problem: Problem, engine: Engine, should_stop: Callable[[], bool]) -> None:
        self._problem, self._engine, self._should_stop = problem, engine, should_stop
        items, orders, ways = problem.items, problem.orders, problem.ways
        self._pinned = pinned = problem.empty_plan() + np.nan if problem.pinned is None else problem.pinned
        owed = np.zeros((len(orders.names), problem.days))
        if problem.promised is not None:
            owed = np.maximum(0.0, np.nan_to_num(problem.promised) - items.present[orders.last])
        rises = np.diff(np.maximum.accumulate(owed, axis=1), axis=1, prepend=0.0) > 0

        # A lot is of use only up to its order's last commitment.
        order = items.order[ways.item]
        committed = (rises | (sum_by(order, (pinned > 0).astype(float), len(owed)) > 0))[order]
        useful = np.logical_or.accumulate(committed[:, ::-1], axis=1)[:, ::-1]
        self._model = model = Model()
        self._lots = np.full(pinned.shape, NONE)
        for i, t in np.argwhere(useful & (possible_lots(problem) | (pinned >= 0))).tolist():
            self._lots[i, t] = model.variable(upper=None if np.isnan(pinned[i, t]) else float(pinned[i, t]))

        self._of_item = lots_by_item(problem, self._lots)

        self._worst = model.variable()  # the largest shortfall
        self._shortfalls: list[int] = []
        self._pins = {(i, t): self._ask(self._lots[i, t : t + 1], pinned[i, t]) for i, t in _places(pinned > 0)}
        self._promises = {
            (o, t): self._ask(self._of_item[orders.last[o], : t + 1], owed[o, t]) for o, t in _places(rises)
        }
        self._owed = owed
        self._surplus = self._add_flow()
        self._set_ups = SetUpRows(model, problem)
        self._admitting = self._set_ups.admit(self._lots)
        self._limits = self._add_limits()
        self._program = program_of(model.lp, model.variables)

    def nearest_plan(self, seconds: float) -> tuple[Floats, Changes] | None:
        """A plan that keeps the hard rules exactly and falls short by the fewest tonnes.

        None if it was stopped, or if the fixed changeovers cannot hold. From here on the plan's changeovers stay.
        """
        changes: Changes = ()
        if self._problem.one_family_lines:
            program = self._asking(self._shortfalls, [self._worst], [])
            if (x := self._engine.solve_mip(program, self._should_stop, seconds=seconds, absolute_gap=_SOME).x) is None:
                return None
            changes = self._set_ups.changes_in(x)
            arcs, taken = self._set_ups.values_of(changes)
            self._program.lower[arcs] = self._program.upper[arcs] = taken
        x = self._minimize(self._shortfalls, [self._worst], []).x
        return None if x is None else (np.append(x, 0.0)[self._lots], changes)

    def fewest_broken_promises(self, seconds: float) -> tuple[Floats, Changes, Flags] | None:
        """A plan of the hard rules, and the orders whose promises it breaks; None if none was found in time.

        Of as few, it breaks those whose lateness costs least. This adds to the model, so call nothing after it.
        """
        model, orders = self._model, self._problem.orders
        of_pins, of_promises = self._shortfalls[: len(self._pins)], self._shortfalls[len(self._pins) :]
        promised = sorted({order for order, _ in self._promises})
        breaks = {order: model.variable(upper=1.0, whole=True) for order in promised}
        for (order, t), shortfall in zip(self._promises, of_promises, strict=True):
            model.constraint([(shortfall, 1.0), (breaks[order], -self._owed[order, t])], "<=", 0.0)
        program, columns = program_of(model.lp, model.variables), list(breaks.values())
        weight = (orders.tonnes * orders.penalty.clip(min=_SOME))[promised]
        program.cost[:] = 0.0  # of the changeovers
        program.cost[columns] = 1 + weight / (2 * weight.sum())
        program.cost[of_pins], program.upper[self._worst] = _PIN_PRICE, 0.0
        x = self._engine.solve_mip(program, self._should_stop, seconds=seconds).x
        if x is None:
            return None
        is_broken = np.zeros(len(orders.names), bool)
        is_broken[promised] = x[columns] > 0.5
        return np.append(x, 0.0)[self._lots], self._set_ups.changes_in(x), is_broken

    def clashes(self, most: int) -> list[Clash]:
        """The prices of the least worst shortfall single out one clash. Drop that, and look for the next."""
        found: list[Clash] = []
        dropped: list[int] = []
        while len(found) < most:
            solution = self._minimize([self._worst], self._shortfalls, dropped)
            if solution.duals is None or solution.bound < _SOME:
                break
            priced = abs(solution.duals) > _SOME
            pins = [place for place, row in self._pins.items() if priced[row]]
            promises = [place for place, row in self._promises.items() if priced[row]]
            limits = sorted((cell for cell, row in self._limits.items() if priced[row]), key=lambda cell: cell[2])
            dropped += [self._pins[place] for place in pins] + [self._promises[place] for place in promises]
            pins = sorted({*pins, *self._pins_too_small(solution.duals)}, key=lambda pin: pin[::-1])
            surplus, set_up = (bool(priced[rows].any()) for rows in (self._surplus, self._admitting))
            found.append(Clash(pins, promises, limits, surplus, set_up))
        return found

    def _pins_too_small(self, duals: Floats) -> Places:
        """Pins that starve a later step. The empty places of a frozen day are no lots, and too many to name."""
        program = self._program
        column = np.repeat(np.arange(len(program.cost)), np.diff(program.starts))
        worth = np.append(np.bincount(column, program.values * duals[program.rows], len(program.cost)), 0.0)
        frozen = ~np.isnan(self._pinned).any(axis=0)
        return _places((worth[self._lots] > _SOME) & ((self._pinned > 0) | ((self._pinned == 0) & ~frozen)))

    def _minimize(self, columns: list[int], closed: list[int], dropped: list[int]) -> Solution:
        return self._engine.solve_lp(self._asking(columns, closed, dropped), self._should_stop)

    def _asking(self, columns: list[int], closed: list[int], dropped: list[int]) -> Program:
        program = self._program
        cost, upper, row_lower = np.zeros_like(program.cost), program.upper.copy(), program.row_lower.copy()
        cost[columns], upper[closed], row_lower[dropped] = 1.0, 0.0, 0.0
        return replace(program, cost=cost, upper=upper, row_lower=row_lower)

    def _ask(self, lots: Ints, tonnes: float) -> int:
        self._shortfalls.append(self._model.variable())
        columns = [*lots.ravel().tolist(), self._shortfalls[-1], self._worst]
        return self._model.constraint([(column, 1.0) for column in columns], ">=", tonnes)

    def _add_flow(self) -> list[int]:
        """Balance and cooling, on running totals; and surplus, whose rows are returned."""
        problem, items, add = self._problem, self._problem.items, self._model.constraint
        surplus, is_limited = [], has_no_surplus(problem)
        has_lot = (self._of_item != NONE).any(axis=2)
        for i in np.flatnonzero(has_lot.any(axis=1)).tolist():
            lots, before = self._of_item[i], items.before[i]
            if is_limited[i]:
                surplus.append(add(each(lots, 1.0), "<=", items.make[i]))
            for t in np.flatnonzero(has_lot[i] & (before >= 0)).tolist():
                used = each(lots[: t + 1], items.ratio[i])
                cooled = each(self._of_item[before, : max(0, t + 1 - items.cooling[before])], -1.0)
                add(used + cooled, "<=", items.present[before, t] - items.hot[before, t])
        return surplus

    def _add_limits(self) -> dict[tuple[SharedRule, int, int], int]:
        """Of the hard rules, which all set the most that may be made."""
        problem, rows = self._problem, {}
        for limit in limits_of(problem):
            if limit.rule.is_soft:
                continue
            terms = limit.rule.gauge.terms(problem)
            spare = limit.bound - terms.besides
            for place, t in _places(np.isfinite(spare)):
                here = terms.place == place
                row = each(self._lots[terms.member[here], t], terms.weight[here])
                if limit.rule.gauge.is_in_hours:
                    row += self._set_ups.hours(place, t)
                rows[limit.rule, place, t] = self._model.constraint(row, "<=", spare[place, t])
        return rows


def _places(flags: Flags) -> Places:
    return [(row, column) for row, column in np.argwhere(flags).tolist()]

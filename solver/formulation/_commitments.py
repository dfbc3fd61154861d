"""An LP of the hard rules alone, in which pins and promises may fall short. It shows whether they must, and which."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...model.problem._problem import Flags, Floats, Ints, Problem
from ..engines._bridge import program_of
from ..engines._interface import Engine, Solution
from ._flow import possible_lots
from ._model import NONE, Model

Places = list[tuple[int, int]]

_SOME = 1e-6  # the least shortfall or price that is not the engine's rounding


@dataclass(frozen=True)
class Clash:
    """Commitments that cannot hold together, and the rules that stand in their way."""

    pins: Places  # (item, column)
    promises: Places  # (order, column)
    hours: Places  # (operation, column), by day
    surplus: bool
    purchase: bool


class Commitments:
    def __init__(self, problem: Problem, engine: Engine, should_stop: Callable[[], bool]) -> None:
        self._problem, self._engine, self._should_stop = problem, engine, should_stop
        items, orders = problem.items, problem.orders
        self._pinned = pinned = np.full_like(items.hot, np.nan) if problem.pinned is None else problem.pinned
        owed = np.zeros((len(orders.names), problem.days))
        if problem.promised is not None:
            owed = np.maximum(0.0, np.nan_to_num(problem.promised) - items.present[orders.last])
        rises = np.diff(np.maximum.accumulate(owed, axis=1), axis=1, prepend=0.0) > 0

        # A lot is of use only up to its order's last commitment.
        committed = rises[items.order] | np.logical_or.reduceat(pinned > 0, orders.first)[items.order]
        useful = np.logical_or.accumulate(committed[:, ::-1], axis=1)[:, ::-1]
        self._model = model = Model()
        self._lots = np.full(pinned.shape, NONE)
        for i, t in np.argwhere(useful & (possible_lots(problem) | (pinned >= 0))).tolist():
            self._lots[i, t] = model.variable(upper=None if np.isnan(pinned[i, t]) else float(pinned[i, t]))

        self._worst = model.variable()  # the largest shortfall
        self._shortfalls: list[int] = []
        self._pins = {(i, t): self._ask(self._lots[i, t : t + 1], pinned[i, t]) for i, t in _places(pinned > 0)}
        self._promises = {(o, t): self._ask(self._lots[orders.last[o], : t + 1], owed[o, t]) for o, t in _places(rises)}
        self._surplus = self._add_flow()
        self._hours = self._add_hours()
        self._purchase = [
            model.constraint([(lot, 1.0) for lot in self._lots[orders.first, t].tolist()], "<=", problem.purchasable[t])
            for t in np.flatnonzero(np.isfinite(problem.purchasable)).tolist()
        ]
        self._program = program_of(model.lp, model.variables)

    def nearest_plan(self) -> Floats | None:
        """A plan that keeps the hard rules exactly and falls short by the fewest tonnes; None if stopped."""
        x = self._minimize(self._shortfalls, [self._worst], []).x
        return None if x is None else np.append(x, 0.0)[self._lots]

    def clashes(self, most: int) -> list[Clash]:
        """The prices of the least worst shortfall single out one clash. Drop that, and look for the next."""
        found: list[Clash] = []
        dropped: list[int] = []
        while len(found) < most:
            solution = self._minimize([self._worst], self._shortfalls, dropped)
            if solution.duals is None or solution.bound < _SOME:
                break
            priced = abs(solution.duals) > _SOME
            pins, promises, hours = (
                [place for place, row in rows.items() if priced[row]]
                for rows in (self._pins, self._promises, self._hours)
            )
            dropped += [self._pins[place] for place in pins] + [self._promises[place] for place in promises]
            pins = sorted({*pins, *self._pins_too_small(solution.duals)}, key=lambda pin: pin[::-1])
            found.append(
                Clash(pins, promises, hours, bool(priced[self._surplus].any()), bool(priced[self._purchase].any()))
            )
        return found

    def _pins_too_small(self, duals: Floats) -> Places:
        """Pins that starve a later step. The empty places of a frozen day are no lots, and too many to name."""
        program = self._program
        column = np.repeat(np.arange(len(program.cost)), np.diff(program.starts))
        worth = np.append(np.bincount(column, program.values * duals[program.rows], len(program.cost)), 0.0)
        frozen = ~np.isnan(self._pinned).any(axis=0)
        return _places((worth[self._lots] > _SOME) & ((self._pinned > 0) | ((self._pinned == 0) & ~frozen)))

    def _minimize(self, columns: list[int], closed: list[int], dropped: list[int]) -> Solution:
        program = self._program
        cost, upper, row_lower = program.cost.copy(), program.upper.copy(), program.row_lower.copy()
        cost[columns], upper[closed], row_lower[dropped] = 1.0, 0.0, 0.0
        return self._engine.solve_lp(replace(program, cost=cost, upper=upper, row_lower=row_lower), self._should_stop)

    def _ask(self, lots: Ints, tonnes: float) -> int:
        self._shortfalls.append(self._model.variable())
        columns = [*lots.tolist(), self._shortfalls[-1], self._worst]
        return self._model.constraint([(column, 1.0) for column in columns], ">=", tonnes)

    def _add_flow(self) -> list[int]:
        """Balance and cooling, on running totals; and surplus, whose rows are returned."""
        problem, items, add = self._problem, self._problem.items, self._model.constraint
        surplus = []
        for i in np.flatnonzero((self._lots != NONE).any(axis=1)).tolist():
            lots = self._lots[i].tolist()
            if items.is_last[i] or not problem.allow_surplus:
                surplus.append(add([(lot, 1.0) for lot in lots], "<=", items.make[i]))
            for t in np.flatnonzero((self._lots[i] != NONE) & (items.step[i] > 0)).tolist():
                used = [(lot, float(items.ratio[i])) for lot in lots[: t + 1]]
                cooled = [(lot, -1.0) for lot in self._lots[i - 1, : max(0, t + 1 - items.cooling[i - 1])].tolist()]
                add(used + cooled, "<=", items.present[i - 1, t] - items.hot[i - 1, t])
        return surplus

    def _add_hours(self) -> dict[tuple[int, int], int]:
        items, hours = self._problem.items, self._problem.operations.hours
        rows = {}
        for t, k in np.ndindex(hours.T.shape):
            on_line = np.flatnonzero((items.operation == k) & (self._lots[:, t] != NONE))
            terms = zip(self._lots[on_line, t].tolist(), (1 / items.rate[on_line]).tolist(), strict=True)
            rows[k, t] = self._model.constraint(terms, "<=", float(hours[k, t]))
        return rows


def _places(flags: Flags) -> Places:
    return [(row, column) for row, column in np.argwhere(flags).tolist()]

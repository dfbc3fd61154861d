"""Fit a new order into a plan, by column generation over the paths that the plan's pieces could take instead.

The planned paths are the master's keys, so its LP holds only the moves and stays small however large the book is. Its
Lagrangian bound is a proof: when that shows a shortfall, no plan at all can finish the order by the day.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ...model.base._language import tr
from ...model.plan._evaluate import Evaluation, evaluate
from ...model.problem._problem import Changes, Flags, Floats, Problem
from ...model.rules._limits import bound_of, limits_of
from ..engines._interface import Engine, EngineError
from ..fast._relax import frozen_breach
from ..paths._columns import Round, generate
from ..paths._master import Master
from ..paths._parcels import tonne_costs
from ..paths._paths import Mix, Paths
from ..paths._resources import Resources, build_resources
from ._moves import MoveGoal, move_costs
from ._pieces import Pieces

_FITS = 1e-3  # tonnes of shortfall that count as none
_BREACH_PRICE, _HARD_PRICE = 1e2, 1e4  # in tonnes of shortfall, for a tonne beyond what is allowed
_TIE = 1e-10  # of two equal paths, a piece takes the one nearer to the plan
_SHORTFALL_PRICE = 1e3  # times the dearest move of a tonne
_BOTHER = 0.02  # of a day's holding, for each tonne moved
_ROUNDS = 8  # in the search for cheaper paths


class Cancelled(Exception):
    """The quote was cancelled."""


def numerical_trouble() -> EngineError:
    return EngineError(tr("The engine met numerical trouble while it fitted the order in."))


@dataclass(frozen=True, eq=False)
class Attempt:
    mix: Mix  # the best that was found; if the order does not fit, its prices prove that
    least: float | None  # tonnes of the order that no plan can finish; None if that is not known closely
    fits: bool
    short: float = 0.0  # tonnes of the order that the mix leaves unfinished


@dataclass(frozen=True, eq=False)
class Fitting:
    """The task of finishing the new order by a day, with given changeovers. Make one with `fitting_for`."""

    pieces: Pieces  # with the problem, the limits and the standing plan of this task
    problem: Problem  # as the planner has it, with no limit eased
    column: int  # by which the order is to be finished
    breach: float  # that the days after the frozen ones may have
    breach_stays: bool  # at its places and days; else only its total may not grow
    engine: Engine
    should_stop: Callable[[], bool]

    @property
    def changes(self) -> Changes:
        return self.pieces.parcels.standing.changes

    @property
    def resources(self) -> Resources:
        return self.pieces.parcels.resources

    @property
    def tonnes(self) -> float:
        return float(self.problem.orders.tonnes[-1])

    def under(self, changes: Changes, *, breach_stays: bool | None = None) -> "Fitting":
        stays = self.breach_stays if breach_stays is None else breach_stays
        if (changes, stays) == (self.changes, self.breach_stays):
            return self
        return fitting_for(self.pieces, self.problem, self.column, self.engine, self.should_stop, changes, stays)

    def plan_with(self, mix: Mix) -> Evaluation:
        return evaluate(self.problem, self.pieces.lots(mix.paths, mix.shares), self.changes)

    def cost_goal(self, dearest_toll: float, *, credit: bool, tolls: Floats | None = None) -> MoveGoal:
        """The least cost of the moves. Penalties are left out: none can rise, and none is credited."""
        problem, orders = self.problem, self.problem.orders
        cost = tonne_costs(replace(problem, orders=replace(orders, penalty=np.zeros_like(orders.penalty))))
        bother = _BOTHER * (float(problem.items.holding.mean()) or 1.0)
        dearest = 1 + float(np.abs(cost).max()) + dearest_toll
        moves = move_costs(self.pieces, cost, bother, credit=credit)
        return self._goal(moves, _SHORTFALL_PRICE * dearest, self._closed_days() if tolls is None else tolls)

    def cheapened(self, goal: MoveGoal, known: Paths, resources: Resources | None = None) -> Mix:
        for state in islice(self.rounds(self.master(known, resources), goal), _ROUNDS):
            if state.left < 1e-3 * abs(state.answer.objective):
                break
        return state.answer.mix

    def attempt(self, known: Paths, rounds: int = 0, also_open: Flags | bool = False) -> Attempt:
        """Go on until the order fits or cannot; in the second case for up to this many rounds, for better prices.

        On the (F, T) days `also_open`, a family may run though its line is not set up for it.
        """
        moves = move_costs(self.pieces, self.problem.empty_plan(), _TIE, credit=False)
        goal = self._goal(moves, 1.0, np.where(also_open, 0.0, self._closed_days()))
        for done, state in enumerate(self.rounds(self.master(known), goal), 1):
            most, least = state.answer.objective, state.answer.objective - state.left
            if most <= _FITS:
                return Attempt(state.answer.mix, 0.0, fits=True)
            is_close = state.left < 0.01 * (self.tonnes - most) + _FITS
            if least > _FITS and (done >= rounds or is_close):
                proof = replace(state.answer.mix, prices=state.prices)
                return Attempt(proof, least if is_close else None, fits=False, short=most)
        return Attempt(state.answer.mix, most, fits=False, short=most)  # no path is left that would help

    def master(self, known: Paths, resources: Resources | None = None) -> Master:
        """With those of the known paths that do not finish the new order too late."""
        parcels, planned, new = self.pieces.parcels, self.pieces.planned, self.pieces.new
        finish = known.days[:, parcels.legs[new] - 1]
        is_too_late = (known.parcel == new) & (finish > self.column) & (finish < parcels.days)
        as_planned = Mix(planned, np.ones(len(planned)), np.zeros_like(self.resources.base))
        master = Master(parcels, resources or self.resources, as_planned)
        master.add(known[~is_too_late])
        return master

    def rounds(self, master: Master, goal: MoveGoal) -> Iterator[Round]:
        """At least one, or it raises."""
        state = None
        for state in generate(master, goal, np.zeros_like(self.resources.base), self.engine, self.should_stop):
            yield state
        if self.should_stop():
            raise Cancelled
        if state is None:
            raise numerical_trouble()

    def _closed_days(self) -> Floats:
        return np.where(self.pieces.parcels.standing.set_up, 0.0, np.inf)

    def _goal(self, moves: Floats, shortfall_price: float, tolls: Floats) -> MoveGoal:
        """`tolls` are (F, T) for a tonne of a family. An infinite one is a hard limit, and has the price of those."""
        new = self.pieces.new
        last_leg = moves[new, self.pieces.parcels.legs[new] - 1]
        last_leg[:, self.column + 1 : -1] = np.inf
        last_leg[:, -1] += shortfall_price * self.tonnes
        hard_price = _HARD_PRICE * shortfall_price
        cost = by_way(self.problem, tolls.clip(max=hard_price))
        return MoveGoal(cost, self.breach, _BREACH_PRICE * shortfall_price, hard_price, moves=moves)


def fitting_for(
    pieces: Pieces,
    problem: Problem,
    column: int,
    engine: Engine,
    should_stop: Callable[[], bool],
    changes: Changes | None = None,
    breach_stays: bool = False,
) -> Fitting:
    """`problem` differs from the plan's in the due date of the new order. The changes are by default its own."""
    eased = replace(problem, eased=_eased_bounds(pieces.plan, problem, breach_stays))
    standing = evaluate(eased, pieces.parcels.standing.lots, pieces.plan.changes if changes is None else changes)
    resources = build_resources(standing, problem.frozen_days, np.zeros(0, np.int64))
    parcels = replace(pieces.parcels, problem=eased, standing=standing, resources=resources)
    breach = (0.0 if breach_stays else pieces.plan.breach) - frozen_breach(parcels)
    return Fitting(replace(pieces, parcels=parcels), problem, column, breach, breach_stays, engine, should_stop)


def by_way(problem: Problem, by_family: Floats) -> Floats:
    """(M, T) from (F, T), with 0 for a way that has no family."""
    return np.vstack([by_family, np.zeros(problem.days)])[problem.ways.family]


def taken(mix: Mix) -> Paths:
    return mix.paths[mix.shares > 0]


def _eased_bounds(plan: Evaluation, problem: Problem, by_breach: bool) -> dict[str, Floats]:
    """The problem's bounds, eased by what the plan exceeds its own within the rounding, and perhaps by its breach."""
    bounds = {}
    for limit in limits_of(plan.problem):
        rule = limit.rule
        excess = limit.excess(plan.amount(rule.gauge)).clip(min=0.0)
        if not by_breach:
            excess[excess > rule.gauge.rounding] = 0.0
        bounds[rule.key] = bound_of(rule, problem) + rule.sense * excess
    return bounds

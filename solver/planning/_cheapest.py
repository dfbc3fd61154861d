"""The cheapest way found to fit a new order in, once it is known to fit.

At first a move is charged what it adds to the cost, and not credited with what it saves. The plan as it stands is
then the best one without the new order, so tonnes move only to make way for it, however far from optimal the plan
is. Those tonnes alone are then placed at their true cost, so that their other steps follow.
"""

from dataclasses import replace
from itertools import islice

import numpy as np

from ...model.plan._evaluate import KILOGRAM, Evaluation, campaigns
from ...model.problem._problem import Floats, sum_by
from ...model.rules._rule import TONNES_ROUNDING
from ..paths._parcels import tonne_costs
from ..paths._paths import Mix, Paths
from ..paths._resources import Resources
from ._choice import Choice
from ._fitting import Fitting, fitting_for, taken
from ._moves import MoveGoal, move_costs
from ._restraints import cold_days

_ROUNDS = 8
_BOTHER = 0.02  # of a day's holding, for each tonne moved
_UNTAKEN_PATHS = 800  # that the MIP may choose from, besides those that an LP took
_SHORTFALL_PRICE = 1e3  # times the dearest move of a tonne


def cheapest_fit(fitting: Fitting, any_fit: Mix) -> Evaluation | None:
    """None if rounding has spoilt every plan that was found."""
    if fitting.pieces.plan.breach:
        strict = _refitted(fitting, breach_stays=True)
        if (attempt := strict.attempt(taken(any_fit))).fits:
            fitting, any_fit = strict, attempt.mix
    found = _best(fitting, _mixes(fitting, taken(any_fit), credit=False)) or _best(fitting, [any_fit])
    if found is None:
        return None
    plans = [fitting.plan_with(found)]
    if confined := _confined(fitting, found):
        smaller, known = confined
        plans += map(smaller.plan_with, _mixes(smaller, known, credit=True))
    return min(plans, key=lambda plan: _cost(fitting, plan))


def windfall(before: Evaluation, after: Evaluation) -> float:
    """The cost of the start-ups that the moves save, beyond those that the new order's own lots would."""
    problem, families = after.problem, after.problem.families
    is_new = problem.items.order[problem.ways.item] == len(problem.orders.names) - 1
    own = sum_by(problem.ways.family[is_new], after.lots[is_new], len(families.names))
    unmoved, _ = campaigns(families, before.output + own)
    saved = np.minimum(before.start_ups.sum(axis=1), unmoved.sum(axis=1)) - after.start_ups.sum(axis=1)
    return float(families.start_up_cost @ np.maximum(0, saved))


def _refitted(fitting: Fitting, *, breach_stays: bool) -> Fitting:
    return fitting_for(
        fitting.pieces, fitting.problem, fitting.column, fitting.engine, fitting.should_stop, breach_stays=breach_stays
    )


def _confined(fitting: Fitting, mix: Mix) -> tuple[Fitting, Paths] | None:
    """The task in which only the tonnes that the mix moves may move, and their paths. None if there are none."""
    pieces = fitting.pieces
    is_moved = mix.paths.identities() != pieces.planned.identities()[mix.paths.parcel]
    is_moved &= mix.shares * pieces.parcels.size[mix.paths.parcel] > 1e-9
    paths = mix.paths[is_moved]
    if (paths.parcel == pieces.new).all():
        return None
    shares = np.bincount(paths.parcel, mix.shares[is_moved], len(pieces.planned)).clip(max=1.0)
    shares[pieces.new] = 1.0
    smaller, kept = pieces.only(shares)
    return replace(fitting, pieces=smaller), replace(paths, parcel=np.searchsorted(kept, paths.parcel))


def _mixes(fitting: Fitting, known: Paths, *, credit: bool) -> list[Mix]:
    """Without regard to start-ups, with a price for them, and with their true cost."""
    price = _start_up_prices(fitting)
    goal = _goal(fitting, float(price.max(initial=0.0)), credit=credit)
    plain = _cheapened(fitting, goal, known, fitting.resources)
    goal_with_start_ups, resources = _with_start_ups(fitting, goal, price)
    priced = _cheapened(fitting, goal_with_start_ups, plain.paths, resources)

    untaken = priced.paths[np.flatnonzero(priced.shares == 0)[-_UNTAKEN_PATHS:]]
    chosen = Choice(fitting, goal, known + taken(plain) + taken(priced) + untaken).solve()
    return [plain, priced, chosen[0]] if chosen else [plain, priced]


def _goal(fitting: Fitting, start_up_price: float, *, credit: bool) -> MoveGoal:
    """Penalties are left out: none can rise, and none is credited."""
    problem, orders = fitting.problem, fitting.problem.orders
    cost = tonne_costs(replace(problem, orders=replace(orders, penalty=np.zeros_like(orders.penalty))))
    bother = _BOTHER * (float(problem.items.holding.mean()) or 1.0)
    dearest = 1 + float(np.abs(cost).max()) + start_up_price
    return fitting.goal(move_costs(fitting.pieces, cost, bother, credit=credit), _SHORTFALL_PRICE * dearest)


def _cheapened(fitting: Fitting, goal: MoveGoal, known: Paths, resources: Resources) -> Mix:
    for state in islice(fitting.rounds(fitting.master(known, resources), goal), _ROUNDS):
        if state.left < 1e-3 * abs(state.answer.objective):
            break
    return state.answer.mix


def _start_up_prices(fitting: Fitting) -> Floats:
    """(F, 1) a start-up, spread over the order's tonnes or a day's output, whichever is less."""
    families, lines = fitting.problem.families, fitting.problem.operations
    a_day = lines.rate[families.operation] * lines.hours.max(initial=0.0)
    prices: Floats = families.start_up_cost / np.minimum(fitting.tonnes, np.maximum(a_day, 1.0))
    return prices[:, None]


def _with_start_ups(fitting: Fitting, goal: MoveGoal, price: Floats) -> tuple[MoveGoal, Resources]:
    """A tonne pays the price on a day that needs a start-up, and so does each that a campaign lacks to go on."""
    plan, families, resources = fitting.pieces.plan, fitting.problem.families, fitting.resources
    runs = plan.output > KILOGRAM
    toll = np.vstack([price * cold_days(plan), np.zeros(plan.problem.days)])
    goes_on = plan.warm & np.pad(runs[:, 1:], ((0, 0), (0, 1)))
    lower = resources.lower.copy()
    lower[resources.output, :-1] = np.where(goes_on, np.minimum(plan.output, families.minimum[:, None]), -np.inf)
    goal = replace(goal, cost=goal.cost + toll[plan.problem.ways.family], minimum_price=price)
    return goal, replace(resources, lower=lower)


def _best(fitting: Fitting, mixes: list[Mix]) -> Mix | None:
    costs = [_cost(fitting, fitting.plan_with(mix)) for mix in mixes]
    return mixes[int(np.argmin(costs))] if min(costs) < np.inf else None


def _cost(fitting: Fitting, plan: Evaluation) -> float:
    """Infinite for a plan that will not do. It is rounded, so that the first of equal plans wins."""
    if not _keeps_promises(fitting.pieces.plan, plan):
        return np.inf
    return round(plan.costs.operating + windfall(fitting.pieces.plan, plan), 4)


def _keeps_promises(before: Evaluation, plan: Evaluation) -> bool:
    orders = plan.problem.orders
    is_due = np.arange(plan.problem.days) + 1 >= orders.due[:, None]
    promised = np.minimum(before.finished, orders.tonnes[:, None])
    promised[-1] = orders.tonnes[-1]
    in_time = bool((plan.finished >= promised * is_due - TONNES_ROUNDING / 2).all())
    return in_time and plan.keeps_hard_rules and plan.breach <= before.breach + TONNES_ROUNDING

"""The cheapest way found to fit a new order in, once it is known to fit.

At first a move is charged what it adds to the cost, and not credited with what it saves. The plan as it stands is
then the best one without the new order, so tonnes move only to make way for it, however far from optimal the plan
is. Those tonnes alone are then placed at their true cost, so that their other steps follow.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...model.plan._evaluate import KILOGRAM, Evaluation, campaigns, evaluate
from ...model.problem._problem import Floats, sum_by
from ...model.rules._rule import TONNES_ROUNDING
from ..paths._paths import Paths
from ..paths._resources import Resources
from ._changing import Fit, fit_with_changeovers, followed, lines_with_new_empties, with_fewer_changeovers
from ._choice import Choice
from ._fitting import Fitting, by_way, taken
from ._moves import MoveGoal
from ._pieces import wanted_by
from ._restraints import cold_days

_UNTAKEN_PATHS = 800  # that the MIP may choose from, besides those that an LP took
_UPHEAVAL = 0.1  # of its cost, for each changeover that comes or goes


def cheapest_fit(any_fit: Fit) -> Evaluation | None:
    """None if rounding has spoilt every plan that was found."""
    fitting = any_fit.fitting
    other = None
    if fitting.changes != fitting.pieces.plan.changes:
        other = with_fewer_changeovers(any_fit)
    elif fitting.problem.one_family_lines:
        # A changeover that is not needed may still be cheaper than a long wait in stock, or than another line.
        other = fit_with_changeovers(fitting, taken(any_fit.mix), tries=1)
    found = _cheapest_under(any_fit)
    if other and other.fitting.changes != fitting.changes:
        found = min(found, _cheapest_under(other), key=_cost)
    return _tidied(found) if _cost(found) < np.inf else None


def _cheapest_under(any_fit: Fit) -> Fit:
    """With its changeovers."""
    any_fit = _with_breach_in_place(any_fit)
    found = min(_fits(any_fit.fitting, taken(any_fit.mix), credit=False), key=_cost)
    if _cost(found) == np.inf:
        found = any_fit
    if confined := _confined(found):
        found = min(found, *_fits(*confined, credit=True), key=_cost)
    return found


def windfall(before: Evaluation, after: Evaluation) -> float:
    """The cost of the start-ups that the moves save, beyond those that the new order's own lots would.

    So is whatever a line's changeovers come to cost less.
    """
    problem, families = after.problem, after.problem.families
    is_new = problem.items.order[problem.ways.item] == len(problem.orders.names) - 1
    own = sum_by(problem.ways.family[is_new], after.lots[is_new], len(families.names))
    unmoved, _ = campaigns(families, before.output + own)
    saved = np.minimum(before.start_ups.sum(axis=1), unmoved.sum(axis=1)) - after.start_ups.sum(axis=1)
    on_start_ups = families.start_up_cost @ (saved.clip(min=0) * ~problem.is_exclusive)
    on_changeovers = (_changeover_costs(before) - _changeover_costs(after)).clip(min=0.0).sum()
    return float(on_start_ups + on_changeovers)


def _changeover_costs(plan: Evaluation) -> Floats:
    """(K,)"""
    costs = np.zeros(len(plan.problem.set_ups))
    for each in plan.changeovers:
        costs[each.line] += each.cost
    return costs


def _with_breach_in_place(fit: Fit) -> Fit:
    """If the order fits without moving the plan's breach elsewhere."""
    if not fit.fitting.pieces.plan.breach:
        return fit
    strict = fit.fitting.under(fit.fitting.changes, breach_stays=True)
    attempt = strict.attempt(taken(fit.mix))
    return Fit(strict, attempt.mix) if attempt.fits and _cost(Fit(strict, attempt.mix)) < np.inf else fit


def _confined(fit: Fit) -> tuple[Fitting, Paths] | None:
    """The task in which only the tonnes that the mix moves may move, and their paths. None if there are none."""
    (fitting, mix), pieces = fit, fit.fitting.pieces
    is_moved = mix.paths.identities() != pieces.planned.identities()[mix.paths.parcel]
    is_moved &= mix.shares * pieces.parcels.size[mix.paths.parcel] > 1e-9
    paths = mix.paths[is_moved]
    if (paths.parcel == pieces.new).all():
        return None
    shares = np.bincount(paths.parcel, mix.shares[is_moved], len(pieces.planned)).clip(max=1.0)
    shares[pieces.new] = 1.0
    smaller, kept = pieces.only(shares)
    return replace(fitting, pieces=smaller), replace(paths, parcel=np.searchsorted(kept, paths.parcel))


def _fits(fitting: Fitting, known: Paths, *, credit: bool) -> Iterator[Fit]:
    """Without regard to start-ups, with a price for them, and with their true cost."""
    price = _start_up_prices(fitting)
    goal = fitting.cost_goal(float(price.max(initial=0.0)), credit=credit)
    plain = fitting.cheapened(goal, known)
    yield Fit(fitting, plain)
    if not price.any():
        return
    goal_with_start_ups, resources = _with_start_ups(fitting, goal, price)
    priced = fitting.cheapened(goal_with_start_ups, plain.paths, resources)
    yield Fit(fitting, priced)
    untaken = priced.paths[np.flatnonzero(priced.shares == 0)[-_UNTAKEN_PATHS:]]
    if chosen := Choice(fitting, goal, known + taken(plain) + taken(priced) + untaken).solve():
        yield Fit(fitting, chosen)


def _start_up_prices(fitting: Fitting) -> Floats:
    """(F, 1) a start-up, spread over the order's tonnes or a day's output, whichever is less."""
    families, lines = fitting.problem.families, fitting.problem.operations
    a_day = lines.rate[families.operation] * lines.hours.max(initial=0.0)
    prices: Floats = families.start_up_cost / np.minimum(fitting.tonnes, np.maximum(a_day, 1.0))
    return np.where(fitting.problem.is_exclusive, 0.0, prices)[:, None]


def _with_start_ups(fitting: Fitting, goal: MoveGoal, price: Floats) -> tuple[MoveGoal, Resources]:
    """A tonne pays the price on a day that needs a start-up, and so does each that a campaign lacks to go on."""
    plan, families, resources = fitting.pieces.plan, fitting.problem.families, fitting.resources
    runs = plan.output > KILOGRAM
    goes_on = plan.warm & (price > 0) & np.pad(runs[:, 1:], ((0, 0), (0, 1)))
    lower = resources.lower.copy()
    lower[resources.output, :-1] = np.where(goes_on, np.minimum(plan.output, families.minimum[:, None]), -np.inf)
    goal = replace(goal, cost=goal.cost + by_way(plan.problem, price * cold_days(plan)), minimum_price=price)
    return goal, replace(resources, lower=lower)


def _tidied(fit: Fit) -> Evaluation:
    """Its plan, without the changeovers that it has left empty."""
    plan = fit.plan
    changes = followed(fit.fitting, plan.lots)
    return plan if changes == plan.changes else evaluate(plan.problem, plan.lots, changes)


def _cost(fit: Fit) -> float:
    """Infinite for a plan that will not do. It is rounded, so that the first of equal plans wins."""
    before, plan = fit.fitting.pieces.plan, _tidied(fit)
    if not _keeps_promises(before, plan) or lines_with_new_empties(before, plan):
        return np.inf
    return round(plan.costs.operating + windfall(before, plan) + _upheaval(before, plan), 4)


def _upheaval(before: Evaluation, after: Evaluation) -> float:
    """A weight against changeovers that are rearranged for a trifle. It is no part of the quoted cost."""
    old, new = ({(each.column, each.family): each.cost for each in plan.changeovers} for plan in (before, after))
    return _UPHEAVAL * sum((old | new)[change] for change in old.keys() ^ new.keys())


def _keeps_promises(before: Evaluation, plan: Evaluation) -> bool:
    orders = plan.problem.orders
    is_due = np.arange(plan.problem.days) + 1 >= wanted_by(plan.problem)[:, None]
    promised = np.minimum(before.finished, orders.tonnes[:, None])
    promised[-1] = orders.tonnes[-1]
    in_time = bool((plan.finished >= promised * is_due - TONNES_ROUNDING / 2).all())
    return in_time and plan.keeps_hard_rules and plan.breach <= before.breach + TONNES_ROUNDING

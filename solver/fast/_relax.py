"""The problem without start-ups, which is an LP. It gives the first plan, the least breach and a first bound."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...model.plan._evaluate import KILOGRAM, Evaluation
from ...model.problem._problem import Floats
from ...model.rules._rule import TONNES_ROUNDING
from ..paths._columns import Round, dearest_tonne, generate, unhindered
from ..paths._master import Goal, Master
from ..paths._parcels import Parcels
from ..paths._paths import Mix, cheapest, lots_on, total_value
from ..search._search import Search
from ._campaigns import usual_start_up

NEGLIGIBLE = 1e-4  # tonnes
_HARD_FIRST = 1e4  # tonnes of breach that a tonne beyond a hard limit weighs, when breach is all that counts


@dataclass(frozen=True, eq=False)
class Relaxed:
    mix: Mix  # its prices are those of the best bound
    goal: Goal  # has the least breach, and prices at which the LP keeps to it
    seconds: float = 0.0


def relax(search: Search, parcels: Parcels, start: Mix | None = None) -> Relaxed | None:
    """None if the search was stopped."""
    began = time.monotonic()
    start = start or unhindered(parcels, parcels.cost)
    search.raise_bound(parcels.fixed_cost + total_value(parcels, cheapest(parcels, parcels.cost)[1]))
    search.prove_breach(frozen_breach(parcels))
    master, price = Master(parcels, parcels.resources, start), 4 * dearest_tonne(parcels)
    goal, prices = Goal(parcels.cost, 0.0, price, 2 * price), start.prices
    knows_breach = False
    for _ in range(8):
        for state in _rounds(search, master, goal, prices):
            if _is_within(goal, state):
                plan = _offer(search, parcels, state.answer.mix)
                if _is_good_enough(parcels, state, plan):
                    break
            elif not knows_breach and _prove_breach(search, parcels, state.prices) > TONNES_ROUNDING:
                break
        if search.should_stop():
            return None
        prices = state.prices
        if _is_within(goal, state):
            break
        if knows_breach:
            goal = replace(goal, breach_price=30 * goal.breach_price, hard_price=30 * goal.hard_price)
        else:
            goal, knows_breach = replace(goal, breach=_least_breach(search, master, prices / price)), True
    return Relaxed(replace(state.answer.mix, prices=prices), goal, time.monotonic() - began)


def _rounds(search: Search, master: Master, goal: Goal, prices: Floats) -> Iterator[Round]:
    parcels = master.parcels
    for state in generate(master, goal, prices, search.engine, search.should_stop):
        # A valid plan has no more breach than any other, so the bound may assume as much as the least one met.
        met = [search.best.breach - frozen_breach(parcels)] if search.best else []
        if state.answer.missed <= NEGLIGIBLE and not parcels.problem.one_family_lines:
            met.append(state.answer.breach)
        if met:
            search.raise_bound(bound_at(parcels, state.prices, state.value, max(0, min(met))))
        yield state


def bound_at(parcels: Parcels, prices: Floats, value: float, breach: float) -> float:
    """For the plans with no more than this breach, given the parcels' least value at these prices."""
    refund = parcels.resources.refund(prices, breach)
    return parcels.fixed_cost + value - refund - _earned_by_changeovers(parcels, prices, at_cost=True)


def breach_to_allow(search: Search, parcels: Parcels, relaxed: Relaxed) -> float:
    """What a bound must allow after the frozen days. Changeovers may rule out a plan with as little as the LP's."""
    if search.best and parcels.problem.one_family_lines:
        return max(0.0, search.best.breach - frozen_breach(parcels))
    return relaxed.goal.breach


def _earned_by_changeovers(parcels: Parcels, prices: Floats, at_cost: bool) -> float:
    """The most that they can earn where hours have a negative price, as the idle ones of a continuous line do."""
    problem, earned = parcels.problem, 0.0
    for line in problem.one_family_lines:
        set_ups, hour_prices = (
            problem.set_ups[line],
            prices[parcels.resources.hours[line]] * problem.operations.rate[line],
        )
        for price in hour_prices[hour_prices < 0]:
            earned += float((-price * set_ups.hours - set_ups.cost * at_cost).max(axis=0).sum())
    return earned


def _offer(search: Search, parcels: Parcels, mix: Mix) -> Evaluation:
    return search.offer(lots_on(parcels, mix.paths, mix.shares), parcels.standing.changes)


def _is_within(goal: Goal, state: Round) -> bool:
    return state.answer.missed + max(0.0, state.answer.breach - goal.breach) <= NEGLIGIBLE


def _is_good_enough(parcels: Parcels, state: Round, plan: Evaluation) -> bool:
    """While start-ups are left out, it is no use to solve the LP more finely than to a small part of their cost."""
    start_ups = plan.costs.start_up - parcels.standing.costs.start_up
    usual, is_exclusive = usual_start_up(parcels.problem), parcels.problem.is_exclusive
    start_ups += float((usual * (plan.output > KILOGRAM).sum(axis=1))[is_exclusive].sum()) / 2
    repeated = start_ups - float(usual.sum())
    return state.is_settled(5e-3 * repeated) or state.left <= 1e-3 * start_ups + 1e-10 * plan.costs.operating


def frozen_breach(parcels: Parcels) -> float:
    frozen = (v for v in parcels.standing.violations if v.rule.is_soft and (v.column or 0) < parcels.first_day)
    return sum(violation.tonnes for violation in frozen)


def _free(parcels: Parcels) -> Floats:
    return np.where(np.isfinite(parcels.cost), 0.0, np.inf)


def _prove_breach(search: Search, parcels: Parcels, prices: Floats) -> float:
    """Any prices bound the breach too, once they are scaled so that no soft limit is worth more than 1."""
    prices = prices / (parcels.resources.dearest_soft(prices) or 1.0)
    _, values = cheapest(parcels, _free(parcels) + parcels.resources.charges(prices))
    least = total_value(parcels, values) - parcels.resources.refund(prices, 0.0)
    least -= _earned_by_changeovers(parcels, prices, at_cost=False)
    search.prove_breach(frozen_breach(parcels) + least)
    return least


def _least_breach(search: Search, master: Master, prices: Floats) -> float:
    parcels, breach = master.parcels, 0.0
    goal = Goal(_free(parcels), 0.0, 1.0, _HARD_FIRST)
    for state in generate(master, goal, prices, search.engine, search.should_stop):
        answer, breach = state.answer, state.answer.breach
        _prove_breach(search, parcels, state.prices)
        if answer.missed <= NEGLIGIBLE:
            _offer(search, parcels, answer.mix)
        if min(state.left, answer.objective) <= NEGLIGIBLE:
            break
    return breach

"""The problem without start-ups, which is an LP. It gives the first plan, the least breach and a first bound."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...model.plan._evaluate import Evaluation
from ...model.problem._problem import Floats
from ...model.rules._rule import TONNES_ROUNDING
from ..paths._columns import Round, dearest_tonne, generate, unhindered
from ..paths._master import Goal, Master
from ..paths._parcels import Parcels
from ..paths._paths import Mix, cheapest, lots_on, total_value
from ..search._search import Search

NEGLIGIBLE = 1e-4  # tonnes
_HARD_FIRST = 1e4  # tonnes of breach that a tonne beyond a hard limit weighs, when breach is all that counts


@dataclass(frozen=True, eq=False)
class Relaxed:
    mix: Mix  # its prices are those of the best bound
    goal: Goal  # has the least breach, and prices at which the LP keeps to it
    seconds: float = 0.0


def relax(search: Search, parcels: Parcels) -> Relaxed | None:
    """None if the search was stopped."""
    began = time.monotonic()
    start = unhindered(parcels, parcels.cost)
    search.raise_bound(parcels.fixed_cost + total_value(parcels, cheapest(parcels, parcels.cost)[1]))
    search.prove_breach(frozen_breach(parcels))
    master, price = Master(parcels, parcels.resources, start), 4 * dearest_tonne(parcels)
    goal, prices = Goal(parcels.cost, 0.0, price, 2 * price), start.prices
    knows_breach = False
    for _ in range(8):
        for state in _rounds(search, master, goal, prices):
            if _is_within(goal, state):
                plan = search.offer(lots_on(parcels, state.answer.mix.paths, state.answer.mix.shares))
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
        met += [state.answer.breach] if state.answer.missed <= NEGLIGIBLE else []
        if met:
            search.raise_bound(
                parcels.fixed_cost + state.value - parcels.resources.refund(state.prices, max(0, min(met)))
            )
        yield state


def _is_within(goal: Goal, state: Round) -> bool:
    return state.answer.missed + max(0.0, state.answer.breach - goal.breach) <= NEGLIGIBLE


def _is_good_enough(parcels: Parcels, state: Round, plan: Evaluation) -> bool:
    """While start-ups are left out, it is no use to solve the LP more finely than to a small part of their cost."""
    start_ups = plan.costs.start_up - parcels.standing.costs.start_up
    repeated = start_ups - float(parcels.problem.families.start_up_cost.sum())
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
    search.prove_breach(frozen_breach(parcels) + least)
    return least


def _least_breach(search: Search, master: Master, prices: Floats) -> float:
    parcels, breach = master.parcels, 0.0
    goal = Goal(_free(parcels), 0.0, 1.0, _HARD_FIRST)
    for state in generate(master, goal, prices, search.engine, search.should_stop):
        answer, breach = state.answer, state.answer.breach
        _prove_breach(search, parcels, state.prices)
        if answer.missed <= NEGLIGIBLE:
            search.offer(lots_on(parcels, answer.mix.paths, answer.mix.shares))
        if min(state.left, answer.objective) <= NEGLIGIBLE:
            break
    return breach

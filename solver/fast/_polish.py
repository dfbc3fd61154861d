"""From a pattern of campaigns that the annealing found to a plan that keeps every rule exactly."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...model.plan._evaluate import Evaluation, as_little_breach, campaigns
from ...model.plan._following import follow_lots
from ...model.rules._one_family import price_changeovers
from ...model.rules._rule import TONNES_ROUNDING
from ..paths._master import Goal
from ..paths._parcels import Parcels
from ..paths._paths import Mix, lots_on
from ..search._search import Search
from ._campaigns import Pattern, PatternLp, minimums, with_changes
from ._relax import frozen_breach
from ._scales import scales_of
from .compiled._codes import CLOSED

_FIRST_TOLL = 400  # start-ups, for a whole day's output against the pattern
_TOLL_CHANGES, _CHANGEOVER_CHANGES = 5, 4
_BREACHES_A_DAY = 10
_PRECISION, _WORTH_SHOWING = 3e-5, 0.01  # of the operating cost
_FIRST_PRECISION = 3e-3  # without a rival, of the cost of the start-ups and changeovers


@dataclass(frozen=True, eq=False)
class Polished:
    plan: Evaluation
    mix: Mix


def polish(
    search: Search, parcels: Parcels, goal: Goal, pattern: Pattern, mix: Mix, rival: Evaluation | None
) -> Polished | None:
    """Offer the best lots for the pattern. It gives up once they are sure to cost far more than `rival`."""
    if parcels.problem.one_family_lines:  # the LP's own breach says little of what changeovers allow
        least = max(0.0, search.least_breach - frozen_breach(parcels))
        # A tonne beyond a hard limit can lower the breach on every day, and must still not pay.
        goal = replace(goal, breach=least, hard_price=goal.hard_price * _BREACHES_A_DAY * parcels.days)
    found: list[Polished] = []
    for _ in range(_CHANGEOVER_CHANGES):
        attempts = list(_with_tolls(search, parcels, goal, pattern, mix, rival))
        found += attempts
        if not attempts or not _needs_new_lots(search, attempts[-1].plan, pattern, rival):
            break
        plan, mix = attempts[-1].plan, attempts[-1].mix
        pattern = with_changes(parcels, pattern.days, follow_lots(parcels.problem, plan.lots, plan.changes))
    valid = [each for each in found if each.plan.keeps_hard_rules]
    least = min(each.plan.breach for each in valid) if valid else 0.0
    valid = [each for each in valid if as_little_breach(each.plan.breach, min(least, rival.breach if rival else least))]
    return min(valid, key=lambda each: search.score(each.plan), default=None)


def _needs_new_lots(search: Search, plan: Evaluation, pattern: Pattern, rival: Evaluation | None) -> bool:
    """Empty changeovers were dropped, so the hours that the lots were fitted into have changed."""
    is_promising = rival is None or search.score(plan) < search.score(rival) or bool(rival.violations)
    return plan.changes != pattern.changes and bool(plan.violations) and is_promising


def _with_tolls(
    search: Search, parcels: Parcels, goal: Goal, pattern: Pattern, mix: Mix, rival: Evaluation | None
) -> Iterator[Polished]:
    """On a line that keeps several families warm, the lots may depart from the pattern.

    A departure costs one start-up, however few its tonnes. So its toll is raised until it adds up to that. If the LP
    departs all the same, it is worth the start-up, and the toll is dropped.
    """
    problem, lp = parcels.problem, PatternLp(parcels, pattern, goal, mix)
    start_up = (problem.families.start_up_cost * ~problem.is_exclusive)[:, None] * np.ones(parcels.days)
    toll = _FIRST_TOLL * start_up / scales_of(parcels).tonnes[parcels.resources.output, None]
    beside_lots = _cost_beside_lots(parcels, pattern)
    to_beat, operating = np.inf, 0.0
    precision = _FIRST_PRECISION * (beside_lots - parcels.fixed_cost)
    if rival:
        paid_breach = max(0.0, rival.breach - frozen_breach(parcels) - goal.breach)
        to_beat = search.score(rival) - beside_lots + paid_breach * lp.breach_price(toll)
        operating = rival.costs.operating
        precision = _PRECISION * operating
    # Some days of the pattern may stay unused, so there is one start-up to spare.
    too_dear = to_beat + problem.families.start_up_cost.mean()
    paid = np.zeros(start_up.shape, bool)
    for _ in range(_TOLL_CHANGES):
        state = None
        for state in lp.rounds(toll, search.engine, search.should_stop):
            least = state.answer.objective - state.left
            if state.is_settled(precision) or least > too_dear + start_up.max():
                break
            if state.answer.objective < to_beat - _WORTH_SHOWING * operating:
                to_beat = state.answer.objective  # on a large book the LP takes long, and time may end before it does
                shown = search.offer(lots_on(parcels, state.answer.mix.paths, state.answer.mix.shares), pattern.changes)
                operating = operating or shown.costs.operating
        if state is None:
            return
        mix = state.answer.mix
        plan = search.offer(lots_on(parcels, mix.paths, mix.shares), pattern.changes)
        yield Polished(plan, mix)
        tonnes = lp.departures(plan) * ~paid
        if not tonnes.any() or least - (toll * tonnes - start_up).clip(min=0.0).sum() > too_dear:
            return
        paid |= toll * tonnes >= 0.9 * start_up
        raised = np.divide(start_up, tonnes, out=toll.copy(), where=tonnes > 0)
        toll = np.where(paid, 0.0, np.maximum(toll, raised))


def _cost_beside_lots(parcels: Parcels, pattern: Pattern) -> float:
    """The pattern's start-ups and changeovers, and the cost of the plan in which nothing moves."""
    problem, families, first_day = parcels.problem, parcels.problem.families, parcels.first_day
    output = np.where(pattern.days == CLOSED, 0.0, np.maximum(minimums(problem, pattern.days), TONNES_ROUNDING))
    start_ups, _ = campaigns(replace(families, running=parcels.warm_at_first), output[:, first_day:])
    changeovers = price_changeovers(problem, pattern.changes, parcels.standing.set_up)
    return (
        parcels.fixed_cost
        + float((families.start_up_cost * ~problem.is_exclusive) @ start_ups.sum(axis=1))
        + sum(each.cost for each in changeovers if each.column >= first_day)
    )

"""From a pattern of campaigns that the annealing found to a plan that keeps every rule exactly."""

from dataclasses import dataclass, replace

import numpy as np

from ...model.plan._evaluate import Evaluation, as_little_breach, campaigns
from ...model.problem._problem import Ints
from ...model.rules._rule import TONNES_ROUNDING
from ..paths._master import Goal
from ..paths._parcels import Parcels
from ..paths._paths import Mix, lots_on
from ..search._search import Search
from ._campaigns import PatternLp, minimums
from ._scales import scales_of
from .compiled._codes import CLOSED

_FIRST_TOLL = 40  # start-ups, for a whole day's output against the pattern
_TOLL_CHANGES = 5
_PRECISION, _WORTH_SHOWING = 3e-5, 0.01  # of the operating cost


@dataclass(frozen=True, eq=False)
class Polished:
    plan: Evaluation
    mix: Mix


def polish(search: Search, parcels: Parcels, goal: Goal, pattern: Ints, mix: Mix, rival: Evaluation) -> Polished | None:
    """Offer the best lots for the pattern. It gives up once they are sure to cost far more than `rival`.

    A departure from the pattern costs one start-up, however few its tonnes. So its toll is raised until it adds up
    to that. If the LP departs all the same, it is worth the start-up, and the toll is dropped.
    """
    families, lp = parcels.problem.families, PatternLp(parcels, pattern, goal, mix)
    start_up = families.start_up_cost[:, None] * np.ones(parcels.days)
    toll = _FIRST_TOLL * start_up / scales_of(parcels).tonnes[parcels.resources.output, None]
    to_beat = rival.cost - _cost_beside_lots(parcels, pattern)
    # Some days of the pattern may stay unused, so there is one start-up to spare.
    too_dear = to_beat + families.start_up_cost.mean()
    paid, found = np.zeros(pattern.shape, bool), []
    for _ in range(_TOLL_CHANGES):
        state = None
        for state in lp.rounds(toll, search.engine, search.should_stop):
            least = state.answer.objective - state.left
            if state.is_settled(_PRECISION * rival.costs.operating) or least > too_dear + families.start_up_cost.max():
                break
            if state.answer.objective < to_beat - _WORTH_SHOWING * rival.costs.operating:
                to_beat = state.answer.objective  # on a large book the LP takes long, and time may end before it does
                search.offer(lots_on(parcels, state.answer.mix.paths, state.answer.mix.shares))
        if state is None:
            break
        mix = state.answer.mix
        plan = search.offer(lots_on(parcels, mix.paths, mix.shares))
        found.append(Polished(plan, mix))
        tonnes = lp.departures(plan) * ~paid
        if not tonnes.any() or least - (toll * tonnes - start_up).clip(min=0.0).sum() > too_dear:
            break
        paid |= toll * tonnes >= 0.9 * start_up
        raised = np.divide(start_up, tonnes, out=toll.copy(), where=tonnes > 0)
        toll = np.where(paid, 0.0, np.maximum(toll, raised))
    valid = [each for each in found if each.plan.keeps_hard_rules and as_little_breach(each.plan.breach, rival.breach)]
    return min(valid, key=lambda each: each.plan.cost, default=None)


def _cost_beside_lots(parcels: Parcels, pattern: Ints) -> float:
    """The pattern's start-ups, and the cost of the plan in which nothing moves."""
    families = parcels.problem.families
    output = np.where(pattern == CLOSED, 0.0, np.maximum(minimums(parcels.problem, pattern), TONNES_ROUNDING))
    start_ups, _ = campaigns(replace(families, running=parcels.warm_at_first), output[:, parcels.first_day :])
    return parcels.fixed_cost + float(families.start_up_cost @ start_ups.sum(axis=1))

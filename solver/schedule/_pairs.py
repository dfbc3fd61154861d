"""The links between many pairs of jobs at once, for a line that has no longest run."""

from typing import NamedTuple

import numpy as np

from ...model.problem._problem import Flags, Floats, Ints
from ...model.schedule._links import jumps
from ...model.schedule._shop import Shop


class PairLinks(NamedTuple):
    cost: Floats
    hours: Floats
    is_break: Flags  # a changeover or a transition
    is_changeover: Flags


def pair_links(shop: Shop, line: int, earlier: Ints, state: Ints, later: Ints) -> PairLinks:
    """The arrays broadcast. `earlier` is -1 at the start of the line, and `state` is the line's after that job."""
    lines, orders, set_ups = shop.lines, shop.jobs.order, shop.lines.set_ups[line]
    jump, forbidding = jumps(shop.rules, line, orders[earlier], orders[later])
    is_transition = (forbidding >= 0) & (earlier >= 0)
    cost = np.where(is_transition, lines.transition_cost[line], jump * (earlier >= 0))
    hours = is_transition * lines.transition_hours[line]
    family = shop.options.family[shop.option_on[later, line]]
    is_changeover = (family >= 0) & (family != state)
    if is_changeover.any():
        cost = np.where(is_changeover, set_ups.cost[state, family], cost)
        hours = np.where(is_changeover, set_ups.hours[state, family], hours)
    return PairLinks(cost, hours, is_changeover | is_transition, is_changeover)

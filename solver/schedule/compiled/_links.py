"""The rules of `model/schedule/_links.py`, for one pair of jobs."""

import math

from ...jit._jit import tiny
from ._tables import CHANGEOVER, NEW_ORDER, NO_SEAM, TRANSITION, Record, Tables

_NOISE = 1e-9  # of a rise or fall


@tiny
def link(tables: Tables, line: Record, state: int, earlier: int, later: Record, run: float) -> tuple[float, float, int]:
    """Cost, hours and seam. `earlier` is an order, or -1 at the line's start. `run` includes the later job's tonnes."""
    if later.family >= 0 and later.family != state:
        place = line.set_ups + state * line.families + later.family
        return tables.set_ups[place, 0], tables.set_ups[place, 1], CHANGEOVER
    if earlier < 0:
        return 0.0, 0.0, CHANGEOVER
    if run > line.longest_run:
        return line.transition_cost, line.transition_hours, TRANSITION
    if earlier == later.order:
        return 0.0, 0.0, NO_SEAM
    cost = 0.0
    for number in range(line.first_rule, line.end_rule):
        rule, old, new = tables.rules[number], tables.values[earlier, number], tables.values[later.order, number]
        size = abs(new - old)
        if rule.in_percent:
            size *= 100 / abs(old)
        largest = rule.largest_rise if new > old else rule.largest_fall
        if size > largest + _NOISE or (rule.has_limit and math.isnan(old) != math.isnan(new)):
            return line.transition_cost, line.transition_hours, TRANSITION
        if size < math.inf:
            cost += size * (rule.cost_of_rise if new > old else rule.cost_of_fall)
    return cost, 0.0, NEW_ORDER

"""The bound's subproblem for a line with one family at a time: its cheapest campaigns, net of what they collect.

It is a shortest path whose nodes are changeovers, each with its day and new state. A campaign collects the fees of its
family as `_ascent.py` says. When the line goes back to the family that it has just left, the fees only count as far
as they have risen since; a family that was left longer ago collects them afresh, which can only lower the bound.

The line also sells its hours, at each family's rent, to the dearest of the families that are open on the day. That too
is credited by its rises from one family to the next.
"""

from typing import NamedTuple

import numpy as np

from ....model.problem._problem import Floats, Ints
from ...jit._jit import inner, tiny
from ._lines import Lines

DAY, STATE, SOURCE, PARENT = range(4)  # of a label
NO_LABEL = -1


class Earnings(NamedTuple):
    """What the families collect and pay at the present multipliers."""

    fees: Floats  # (F, T) of all legs together
    shared: Floats  # (F, T, T) how much of the fees of a day was there on an earlier day already
    rents: Floats  # (F, T) for a tonne of a family's capacity
    hour_prices: Floats  # (K, T) for a tonne of a line's


class Labels(NamedTuple):
    """A label is a path that ends in a changeover. The first stands for the state in which the line begins."""

    facts: Ints  # (any, 4)
    value: Floats  # (any,)
    best: Ints  # (T, n + 1, 2) the best label for a day and state, and the best that comes from another source
    stay: Floats  # (n + 1, T) what a state collects up to each day, if it lasts from the first


def labels_for(lines: Lines) -> Labels:
    days, most = lines.capacity.shape[1], lines.families.shape[1]
    count = 2 * days * most * (most + 1) + 1
    best = np.zeros((days, most + 1, 2), np.int64)
    return Labels(np.zeros((count, 4), np.int64), np.zeros(count), best, np.zeros((most + 1, days)))


@tiny
def rent_of(lines: Lines, earn: Earnings, k: int, state: int, t: int) -> float:
    return float(earn.rents[lines.families[k, state], t]) if state < lines.family_count[k] else 0.0


@tiny
def _changing(lines: Lines, earn: Earnings, k: int, source: int, state: int, t: int) -> float:
    """A changeover's cost, net of the fees and rent that it brings."""
    old, new, taken = (
        rent_of(lines, earn, k, source, t),
        rent_of(lines, earn, k, state, t),
        lines.taken[k, source, state],
    )
    hours = taken * (earn.hour_prices[k, t] + max(old, new)) - lines.capacity[k, t] * max(0.0, new - old)
    return float(lines.cost[k, source, state] + hours - earn.fees[lines.families[k, state], t])


@tiny
def _continued(lines: Lines, earn: Earnings, labels: Labels, k: int, label: int, state: int, t: int) -> float:
    """The label's value when its campaign has lasted to day `t`, with the fees that `state` cannot collect again."""
    day, own = labels.facts[label, DAY], labels.facts[label, STATE]
    value = labels.value[label] - labels.stay[own, t] + labels.stay[own, day]
    if labels.facts[label, SOURCE] == state:
        value += earn.shared[lines.families[k, state], t, day]
    return float(value)


@inner
def _keep(labels: Labels, count: int, t: int, state: int, parent: int, value: float) -> int:
    """Add the label if it is one of the best two. Returns how many labels there are."""
    source, best = labels.facts[parent, STATE], labels.best[t, state]
    if best[0] == NO_LABEL or value < labels.value[best[0]]:
        if best[0] != NO_LABEL and labels.facts[best[0], SOURCE] != source:
            best[1] = best[0]
        best[0] = count
    elif labels.facts[best[0], SOURCE] != source and (best[1] == NO_LABEL or value < labels.value[best[1]]):
        best[1] = count
    else:
        return count
    facts = labels.facts[count]
    facts[DAY], facts[STATE], facts[SOURCE], facts[PARENT], labels.value[count] = t, state, source, parent, value
    return count + 1


@inner
def _arrive(lines: Lines, earn: Earnings, labels: Labels, k: int, t: int, first: int, end: int, count: int) -> int:
    """Add the changeovers of day `t` that follow one of the labels from `first` to `end`."""
    for state in range(lines.family_count[k]):
        least, parent, second, second_parent = np.inf, NO_LABEL, np.inf, NO_LABEL
        for label in range(first, end):
            source = labels.facts[label, STATE]
            best = labels.best[labels.facts[label, DAY], source]
            if source == state or not (label == 0 or t == labels.facts[label, DAY] or label in (best[0], best[1])):
                continue
            value = _continued(lines, earn, labels, k, label, state, t) + _changing(lines, earn, k, source, state, t)
            is_other = parent == NO_LABEL or labels.facts[parent, STATE] != source
            if value < least:
                if is_other:
                    second, second_parent = least, parent
                least, parent = value, label
            elif is_other and value < second:
                second, second_parent = value, label
        if parent != NO_LABEL:
            count = _keep(labels, count, t, state, parent, least)
        if second_parent != NO_LABEL:
            count = _keep(labels, count, t, state, second_parent, second)
    return count


@inner
def cheapest_walk(lines: Lines, earn: Earnings, labels: Labels, k: int, first_day: int) -> tuple[float, int]:
    """The least net cost of the line's campaigns, and the label of their last changeover."""
    days, none, start = lines.capacity.shape[1], lines.families.shape[1], lines.first[k]
    for state in range(lines.family_count[k]):
        f, total = lines.families[k, state], 0.0
        labels.stay[state, first_day] = 0.0
        for t in range(first_day + 1, days):
            total += earn.fees[f, t] - earn.shared[f, t, t - 1] + lines.capacity[k, t] * earn.rents[f, t]
            labels.stay[state, t] = total
    facts, labels.value[0] = labels.facts[0], 0.0
    facts[DAY], facts[STATE], facts[SOURCE], facts[PARENT] = first_day, start, none, NO_LABEL
    if start != none:
        f = lines.families[k, start]
        labels.value[0] = -earn.fees[f, first_day] - lines.capacity[k, first_day] * earn.rents[f, first_day]

    count = 1
    for t in range(first_day, days):
        for state in range(lines.family_count[k]):
            labels.best[t, state, 0] = labels.best[t, state, 1] = NO_LABEL
        first = 0
        for _ in range(lines.family_count[k]):  # a day has no more changeovers than the line has families
            first, count = count, _arrive(lines, earn, labels, k, t, first, count, count)
            if first == count:
                break

    least, last = np.inf, 0
    for label in range(count):
        value = _continued(lines, earn, labels, k, label, NO_LABEL, days - 1)
        if value < least:
            least, last = value, label
    return least, last

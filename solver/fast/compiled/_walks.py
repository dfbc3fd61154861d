"""The bound's part for a line with one family at a time: its cheapest walk from campaign to campaign.

A campaign begins on the day on which the one before it ends. The line sells the hours of such a day to the campaign
that pays most for them. It is credited with each rise in rent from one campaign to the next, which is no less, and
adds up along the walk. A day may see as many changeovers as the line has families, to any of them.
"""

import numpy as np

from ....model.problem._problem import Floats
from ...jit._jit import inner, tiny
from ._lines import Lines
from ._relaxation import CAPACITY, SPAN, Answers, Offers, Room
from ._warm import note_campaign

_FIRST, _SOURCE = 0, 1  # of `Room.came_from`
_OPENING = -1  # as a source: the line is in this state already


@tiny
def _last_rent(lines: Lines, offers: Offers, k: int, state: int, t: int) -> float:
    return float(offers.rent[lines.families[k, state], t, 0]) if state < lines.family_count[k] else 0.0


@tiny
def _changing(
    lines: Lines, offers: Offers, k: int, source: int, state: int, t: int, rent: float, price: float
) -> float:
    """A changeover's cost, with its hours at the line's `price`, net of the `rent` that the new campaign pays."""
    old = _last_rent(lines, offers, k, source, t)
    hours = lines.taken[k, source, state] * (price + max(old, rent)) - lines.capacity[k, t] * max(0.0, rent - old)
    return float(lines.cost[k, source, state] + hours)


@tiny
def _keep(room: Room, last: int, turn: int, state: int, cost: float, first: int, source: int) -> None:
    if cost < room.least[last, turn, state]:
        room.least[last, turn, state] = cost
        room.came_from[last, turn, state, _FIRST], room.came_from[last, turn, state, _SOURCE] = first, source


@tiny
def _ended(room: Room, t: int, state: int) -> float:
    return float(room.least[t, room.rounds[t, state], state])


@inner
def _end_long_campaigns(
    lines: Lines, prices: Floats, k: int, first_day: int, last: int, offers: Offers, room: Room
) -> None:
    """Those that have begun before the day `last`, or with which the line begins."""
    count, none, capacity = lines.family_count[k], lines.families.shape[1], lines.capacity[k]
    for state in range(count):
        f, later_rent = lines.families[k, state], 0.0
        for left in range(min(SPAN, last - first_day + 1)):
            t = last - left
            rent = offers.rent[f, t, left]
            own = -later_rent - offers.collected[f, t, left]
            later_rent += rent * capacity[t]
            if t == first_day and state == lines.first[k]:
                _keep(room, last, 0, state, own - rent * capacity[t], t, _OPENING)
            if left == SPAN - 1 and t > first_day:
                _keep(room, last, 0, state, _ended(room, t - 1, state) + own - rent * capacity[t], t, state)
            for i in range(count + 1 if left else 0):
                source = i if i < count else none
                if source != state:
                    changing = _changing(lines, offers, k, source, state, t, rent, prices[t])
                    _keep(room, last, 0, state, _ended(room, t, source) + changing + own, t, source)


@inner
def _end_short_campaigns(lines: Lines, price: float, k: int, t: int, offers: Offers, room: Room) -> None:
    """Those that begin on the day, too. Each turn adds one to the walks that the turn before has improved."""
    count, none = lines.family_count[k], lines.families.shape[1]
    for turn in range(1, count + 1):
        for state in range(none + 1):
            room.least[t, turn, state] = np.inf
        for i in range(count + 1):
            source = i if i < count else none
            before = room.least[t, turn - 1, source]
            for state in range(count if room.rounds[t, source] == turn - 1 and before < np.inf else 0):
                if state != source:
                    f = lines.families[k, state]
                    changing = _changing(lines, offers, k, source, state, t, offers.rent[f, t, 0], price)
                    _keep(room, t, turn, state, before + changing - offers.collected[f, t, 0], t, source)
        has_gained = False
        for state in range(count):
            if room.least[t, turn, state] < _ended(room, t, state):
                room.rounds[t, state], has_gained = turn, True
        if not has_gained:
            break


@inner
def cheapest_walk(
    lines: Lines, prices: Floats, k: int, first_day: int, offers: Offers, answers: Answers, room: Room
) -> float:
    """Its cost, net of what it collects. `prices` are those of the line's hours."""
    days, none, capacity = lines.capacity.shape[1], lines.families.shape[1], lines.capacity[k]
    for t in range(first_day, days):
        for state in range(none + 1):
            room.rounds[t, state] = 0
            room.least[t, 0, state] = 0.0 if state == none == lines.first[k] else np.inf
        _end_long_campaigns(lines, prices, k, first_day, t, offers, room)
        _end_short_campaigns(lines, prices[t], k, t, offers, room)

    last, state = days - 1, none
    for other in range(lines.family_count[k]):
        state = other if _ended(room, last, other) < _ended(room, last, state) else state
    least, turn = _ended(room, last, state), room.rounds[last, state]
    while state not in (none, _OPENING):
        f, came_from = lines.families[k, state], room.came_from[last, turn, state]
        first, source = came_from[_FIRST], came_from[_SOURCE]
        note_campaign(answers, f, first, last)
        for t in range(first, last + 1):
            answers.slopes[f, t, CAPACITY + last - t] -= capacity[t]
        if source not in (state, _OPENING):
            taken = lines.taken[k, source, state]
            answers.used[lines.row[k], first] += taken
            is_dearer = offers.rent[f, first, last - first] > _last_rent(lines, offers, k, source, first)
            answers.slopes[f, first, CAPACITY + last - first] += taken if is_dearer else capacity[first]
            if source != none:
                answers.slopes[lines.families[k, source], first, CAPACITY] += capacity[first] if is_dearer else taken
        last = first - 1 if source == state else first
        turn, state = turn - 1 if turn else room.rounds[last, source], source
    return least

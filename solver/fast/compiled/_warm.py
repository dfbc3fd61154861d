"""The bound's parts for lines that keep several families warm: each family's campaigns, and each day's mix."""

import numpy as np

from ....model.problem._problem import Floats
from ...jit._jit import inner, tiny
from ._relaxation import CAPACITY, HOURS, LAST, MINIMUM, PLACE, SPAN, WARM, Answers, Offers, Relaxation, Room

_NOBODY = -1


@tiny
def note_campaign(answers: Answers, f: int, first: int, last: int) -> None:
    count = answers.campaign_count[f]
    answers.campaigns[f, count, 0], answers.campaigns[f, count, 1], answers.campaign_count[f] = first, last, count + 1


@inner
def cheapest_campaigns(
    relaxed: Relaxation, terms: Floats, f: int, offers: Offers, answers: Answers, room: Room
) -> float:
    """Their cost, net of what they collect. `terms` are the family's own."""
    capacity, minimum, start_up = relaxed.lines.capacity[relaxed.line[f]], relaxed.minimum[f], relaxed.start_up_cost[f]
    days, first_day = len(capacity), relaxed.first_day
    ending, by_then = room.least[:, 0, 0], room.least[:, 0, 1]  # with a campaign that ends on the day, or no later
    first_of, goes_on = room.came_from[:, 0, 0, 0], room.came_from[:, 0, 0, 1]
    for last in range(first_day, days):
        own, ending[last] = 0.0, np.inf
        for left in range(min(SPAN, last - first_day + 1)):
            t = last - left
            if left and not relaxed.can_go_on[f, t]:
                break
            own += terms[t, MINIMUM + left] * minimum - terms[t, CAPACITY + left] * capacity[t]
            own += terms[t, PLACE + min(left, 1)]
            before = start_up + by_then[t - 1] if t > first_day else 0.0 if relaxed.running[f] else start_up
            is_sequel = left == SPAN - 1 and t > first_day and ending[t - 1] < before
            cost = (ending[t - 1] if is_sequel else before) + own - offers.collected[f, t, left]
            if cost < ending[last]:
                ending[last], first_of[last], goes_on[last] = cost, t, is_sequel
        by_then[last] = min(ending[last], by_then[last - 1] if last > first_day else 0.0)

    last, is_sequel = days - 1, False
    while last >= first_day:
        if is_sequel or ending[last] == by_then[last]:
            note_campaign(answers, f, first_of[last], last)
            for t in range(first_of[last], last + 1):
                answers.slopes[f, t, MINIMUM + last - t] += minimum
                answers.slopes[f, t, CAPACITY + last - t] -= capacity[t]
                answers.slopes[f, t, PLACE + min(last - t, 1)] += 1.0
            last, is_sequel = first_of[last], goes_on[last] != 0
        last -= 1
    return float(by_then[days - 1])


@inner
def best_mix(relaxed: Relaxation, terms: Floats, k: int, t: int, slopes: Floats) -> float:
    """The most that a line's day can earn from its families.

    Some keep warm, as far as their minimums fit. Others may end a campaign, and one takes the hours that are left.
    """
    families, capacity = relaxed.sharing[k], relaxed.lines.capacity[k, t]
    count = 0
    while count < len(families) and families[count] >= 0:
        count += 1
    most, best_set, best_filler = -np.inf, 0, _NOBODY
    for warm_set in range(1 << count):
        earned, rest = 0.0, capacity
        for i in range(count):
            own, hours = terms[families[i], t], relaxed.minimum_hours[families[i]]
            if warm_set >> i & 1:
                earned, rest = earned + own[PLACE + WARM] + own[HOURS + WARM] * hours, rest - hours
            else:
                earned += max(0.0, own[PLACE + LAST])
        if rest < -1e-9 * capacity:
            continue
        more, filler = -np.inf if relaxed.is_filled[k] and capacity > 0.0 else 0.0, _NOBODY
        for i in range(count):
            own, kind = terms[families[i], t], warm_set >> i & 1
            offer = own[HOURS + kind] * rest + (min(0.0, own[PLACE + LAST]) if kind == LAST else 0.0)
            if offer > more:
                more, filler = offer, i
        if earned + more > most:
            most, best_set, best_filler = earned + more, warm_set, filler

    rest = capacity
    for i in range(count):
        f = families[i]
        if best_set >> i & 1:
            slopes[f, t, PLACE + WARM] -= 1.0
            slopes[f, t, HOURS + WARM] -= relaxed.minimum_hours[f]
            rest -= relaxed.minimum_hours[f]
        elif i == best_filler or terms[f, t, PLACE + LAST] > 0.0:
            slopes[f, t, PLACE + LAST] -= 1.0
    if best_filler != _NOBODY:
        slopes[families[best_filler], t, HOURS + (best_set >> best_filler & 1)] -= rest
    return float(most)

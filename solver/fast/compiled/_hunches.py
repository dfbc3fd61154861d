"""Which proposals are worth a trial. Most cost several start-ups, and pricing those would take nearly all the time.

Two memories tell them apart: what this very proposal cost last time, and how little each of its changed days has cost
in any proposal. Both only set the odds of a trial, so no proposal is ruled out.
"""

from typing import NamedTuple

import numpy as np

from ....model.problem._problem import Floats, Ints
from ...jit._jit import inner, tiny
from ._codes import CLOSED, OPEN

ROLES = 3
_SHUT, _GOES_ON, _ENDS = range(ROLES)
_LEARNING, _BYSTANDER, _DEAREST = 0.1, 1 / 3, 30.0  # the last is in start-ups, as are the next two
_HOPEFUL, _HOPEFUL_AGAIN = 1.2, 0.12  # a proposal that is expected to miss by no more than this is always tried
_LEAST_ODDS = 0.003
_TRUST = 0.6
_AROUND = 3  # days


class Hunches(NamedTuple):
    """Costs are in start-ups."""

    of_proposal: Floats  # (any,) by its hash; 0 if it is new
    of_day: Floats  # (F, T, ROLES, 2) about the least cost of the lots when the day took that role, by `_opens_a_day`
    changes: Ints  # (any, 4) the present proposal's places in `of_day`


@tiny
def _role(days: Ints, t: int) -> int:
    if days[t] == CLOSED:
        return _SHUT
    return _GOES_ON if days[t] == OPEN and t + 1 < len(days) and days[t + 1] != CLOSED else _ENDS


@tiny
def _opens_a_day(pattern: Ints, f: int) -> int:
    """1 if so. Closing a day costs far less when another opens."""
    for t in range(pattern.shape[2]):
        if pattern[0, f, t] == CLOSED and pattern[1, f, t] != CLOSED:
            return 1
    return 0


@inner
def list_changes(hunches: Hunches, pattern: Ints, families: Ints) -> int:
    """Fill `changes` with the days that open, close, or begin to need the minimum. Returns how many those are."""
    count = 0
    for f in families:
        opens = _opens_a_day(pattern, f)
        for t in range(pattern.shape[2]):
            old, new = _role(pattern[0, f], t), _role(pattern[1, f], t)
            if old != new and (old, new) != (_GOES_ON, _ENDS):
                place = hunches.changes[count]
                place[0], place[1], place[2], place[3] = f, t, new, opens
                count += 1
    return count


@inner
def slot_of(hunches: Hunches, pattern: Ints, families: Ints, own: float) -> int:
    """The proposal's place in `of_proposal`: a hash of the days that it changes, and of their surroundings."""
    days, key = pattern.shape[2], int(own)
    for f in families:
        first, last = days, -1
        for t in range(days):
            if pattern[0, f, t] != pattern[1, f, t]:
                first, last = min(first, t), t
        if last >= 0:
            key = key * 1_000_003 + f * 1009 + first + 1
            for t in range(max(0, first - _AROUND), min(days, last + _AROUND + 1)):
                key = key * 31 + _role(pattern[0, f], t) * ROLES + _role(pattern[1, f], t)
    return key % len(hunches.of_proposal)


@inner
def _dearest_day(hunches: Hunches, count: int) -> float:
    dearest = -np.inf if count else 0.0
    for place in hunches.changes[:count]:
        dearest = max(dearest, hunches.of_day[place[0], place[1], place[2], place[3]])
    return dearest


@inner
def odds_of_a_trial(hunches: Hunches, slot: int, count: int, own: float, allowed: float) -> float:
    """`own` is the change in the cost of start-ups and changeovers."""
    if hunches.of_proposal[slot]:
        miss = (_TRUST * hunches.of_proposal[slot] - allowed) / _HOPEFUL_AGAIN
        odds = 1.0 if miss <= 0.0 else 0.2 / (1.0 + miss)
    else:
        miss = (_dearest_day(hunches, count) + own - allowed) / _HOPEFUL
        odds = 1.0 if miss <= 1.0 else 1.0 / miss**3
    return float(max(odds, _LEAST_ODDS))


@inner
def learn(hunches: Hunches, slot: int, count: int, own: float, cost: float) -> None:
    """A low cost is believed at once. A high one counts slowly, and most against the day that looked worst."""
    hunches.of_proposal[slot] = cost
    of_lots, dearest = min(cost - own, _DEAREST), _dearest_day(hunches, count)
    for place in hunches.changes[:count]:
        known = hunches.of_day[place[0], place[1], place[2], place[3]]
        rate = 1.0 if of_lots < known else _LEARNING if known == dearest else _LEARNING * _BYSTANDER
        hunches.of_day[place[0], place[1], place[2], place[3]] += rate * (of_lots - known)


@inner
def unlearn(hunches: Hunches, families: Ints, count: int) -> None:
    """The proposal was kept, so the days around it may now cost less."""
    first, last = hunches.of_day.shape[1], -1
    for place in hunches.changes[:count]:
        first, last = min(first, place[1]), max(last, place[1])
    for f in families:
        for t in range(max(0, first - _AROUND), min(hunches.of_day.shape[1], last + _AROUND + 1)):
            for role in range(ROLES):
                for opens in range(2):
                    hunches.of_day[f, t, role, opens] /= 2

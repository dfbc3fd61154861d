"""Random changes to the campaigns of one line."""

import numpy as np

from ....model.problem._problem import Ints
from ...jit._jit import inner
from ._codes import BREAK, CLOSED, OPEN

_MOVES = 12


@inner
def pick(count: int) -> int:
    return int(np.random.random() * count)


@inner
def _fill(days: Ints, first: int, end: int, state: int) -> None:
    for t in range(max(0, first), min(len(days), end)):
        days[t] = state


@inner
def _campaign_near(days: Ints, t: int, way: int) -> tuple[int, int]:
    """First day and end of the campaign on day `t`, or of the next in that direction; (0, 0) if there is none."""
    while 0 <= t < len(days) and days[t] == CLOSED:
        t += way
    if not 0 <= t < len(days):
        return 0, 0
    first, end = t, t + 1
    while first > 0 and days[first - 1] != CLOSED:
        first -= 1
    while end < len(days) and days[end] != CLOSED:
        end += 1
    return first, end


@inner
def propose(pattern: Ints, f: int, rival: int, t: int) -> None:
    """Change family `f` near day `t`. Some moves change `rival`, of the same line, too."""
    own, other, way, move = pattern[f], pattern[rival], 2 * pick(2) - 1, pick(_MOVES)
    first, end = _campaign_near(own, t, way)
    length = end - first
    edge = end - 1 if way > 0 else first
    next_first, next_end = _campaign_near(own, edge + way, way)
    if move == 0 or length == 0:  # a new campaign, perhaps in the rival's place
        end = t + 1 + pick(2)
        _fill(own, t, end, OPEN)
        if rival != f and pick(3) == 0:
            _fill(other, t, end, CLOSED)
    elif move == 1:  # drop
        _fill(own, first, end, CLOSED)
    elif move == 2:  # shorten, perhaps for the rival
        own[edge] = CLOSED
        if rival != f and pick(3) == 0:
            other[edge] = OPEN
    elif move == 3:  # lengthen, perhaps at the rival's cost
        _fill(own, edge + way, edge + way + 1, OPEN)
        if rival != f and pick(2) == 0:
            _fill(other, edge + way, edge + way + 1, CLOSED)
    elif move == 4:  # shift by a day
        _fill(own, first, end, CLOSED)
        _fill(own, first + way, end + way, OPEN)
    elif move == 5:  # shift further, and perhaps change in length
        by = way * (1 + pick(4))
        _fill(own, first, end, CLOSED)
        _fill(own, first + by, end + by + pick(3) - 1, OPEN)
    elif move == 6:  # bridge to the next campaign, or split this one
        if next_end and max(first, next_first) - min(end, next_end) <= 3:
            _fill(own, min(end, next_end) - 1, max(first, next_first), OPEN)
        else:
            own[first + pick(length)] = CLOSED
    elif move == 7 and next_end:  # merge with the next campaign, somewhere between
        length = max(1, length + next_end - next_first - pick(3))
        first, end = min(first, next_first), max(end, next_end)
        _fill(own, first, end, CLOSED)
        first += pick(end - first - length + 1)
        _fill(own, first, first + length, OPEN)
    elif move == 8:  # part into an earlier and a later campaign
        length = max(1, (length + pick(3)) // 2)
        _fill(own, first, end, CLOSED)
        first, end = first - pick(4), end + pick(5)
        _fill(own, first, first + length, OPEN)
        _fill(own, end - length, end, OPEN)
    elif move == 9 and rival != f:  # change places with the rival's next campaign
        rival_first, rival_end = _campaign_near(other, edge + way * pick(2), way)
        if rival_end:
            rival_length = rival_end - rival_first
            _fill(own, first, end, CLOSED)
            _fill(other, rival_first, rival_end, CLOSED)
            if way > 0:
                _fill(other, first, first + rival_length, OPEN)
                _fill(own, rival_end - length, rival_end, OPEN)
            else:
                _fill(own, rival_first, rival_first + length, OPEN)
                _fill(other, end - rival_length, end, OPEN)
    elif move == 10 and rival != f:  # trade a stretch of days with the rival
        for u in range(t, min(len(own), t + 1 + pick(6))):
            own[u], other[u] = other[u], own[u]
    elif move == 11:  # let the campaign break off on a day, or mend the break
        t = first + pick(length)
        own[t] = OPEN if own[t] == BREAK else BREAK

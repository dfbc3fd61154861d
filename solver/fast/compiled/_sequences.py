"""The campaigns of a line with one family at a time, as a list, and random changes to it.

Each campaign has a state and a length: the nights for which it lasts. It begins on the day on which the one before it
ends, and both may run on that day. The first is the state that the line is in already, so it needs no changeover.
"""

from typing import NamedTuple

from ....model.problem._problem import Floats, Ints
from ...jit._jit import entry, inner
from ._codes import CLOSED, OPEN
from ._lines import Lines
from ._moves import pick

STATE, LENGTH = 0, 1
_NEAR = 3  # campaigns
_MOVES = 16


class Sequences(NamedTuple):
    """Each array has two halves: as it is, and as proposed."""

    size: Ints  # (2, K) campaigns in the list
    campaigns: Ints  # (2, K, any, 2) state and length
    cost: Floats  # (2, K) of the changeovers
    taken: Floats  # (2, K, T) their hours, as tonnes at the line's rate
    walk: Ints  # (2, K, T) a hash of the day's changeovers


@entry
def lay_out(lines: Lines, sequences: Sequences, pattern: Ints, half: int, k: int, first_day: int) -> bool:
    """Fill in all that follows from a line's list. False if it changes to no family, or to one twice on a day."""
    listed, taken, walk = sequences.campaigns[half, k], sequences.taken[half, k], sequences.walk[half, k]
    for t in range(len(taken)):
        taken[t], walk[t] = 0.0, 0
        for state in range(lines.family_count[k]):
            pattern[half, lines.families[k, state], t] = CLOSED
    day, first_of_day, cost, is_valid = first_day, 1, 0.0, True
    for i in range(sequences.size[half, k]):
        state = listed[i, STATE]
        if i > 0:
            if state >= lines.family_count[k]:
                return False
            source = listed[i - 1, STATE]
            cost += lines.cost[k, source, state]
            taken[day] += lines.taken[k, source, state]
            walk[day] = walk[day] * 1009 + state + 1
            for earlier in range(first_of_day, i):
                is_valid &= listed[earlier, STATE] != state
        if state < lines.family_count[k]:
            for t in range(day, day + listed[i, LENGTH] + 1):
                pattern[half, lines.families[k, state], t] = OPEN
        if listed[i, LENGTH] > 0:
            day, first_of_day = day + listed[i, LENGTH], i + 1
    sequences.cost[half, k] = cost
    return is_valid


@inner
def copy_line(sequences: Sequences, k: int, source: int) -> None:
    target = 1 - source
    sequences.size[target, k], sequences.cost[target, k] = sequences.size[source, k], sequences.cost[source, k]
    for i in range(sequences.size[source, k]):
        for field in (STATE, LENGTH):
            sequences.campaigns[target, k, i, field] = sequences.campaigns[source, k, i, field]
    for t in range(sequences.taken.shape[2]):
        sequences.taken[target, k, t] = sequences.taken[source, k, t]
        sequences.walk[target, k, t] = sequences.walk[source, k, t]


@inner
def _insert(listed: Ints, size: int, at: int, state: int, length: int) -> int:
    for i in range(size, at, -1):
        listed[i, STATE], listed[i, LENGTH] = listed[i - 1, STATE], listed[i - 1, LENGTH]
    listed[at, STATE], listed[at, LENGTH] = state, length
    return size + 1


@inner
def _remove(listed: Ints, size: int, at: int) -> int:
    for i in range(at, size - 1):
        listed[i, STATE], listed[i, LENGTH] = listed[i + 1, STATE], listed[i + 1, LENGTH]
    return size - 1


@inner
def _take(listed: Ints, at: int, nights: int) -> int:
    """Shorten a campaign, as far as it can be. Returns by how much."""
    nights = min(nights, listed[at, LENGTH])
    listed[at, LENGTH] -= nights
    return nights


@inner
def _near(size: int, at: int, first: int) -> int:
    """Another campaign from `first` on: most often a neighbour."""
    distance = 1 + pick(_NEAR) * pick(2) + pick(size) * (pick(8) == 0)
    return min(size - 1, max(first, at + distance * (2 * pick(2) - 1)))


@inner
def _next_of(listed: Ints, size: int, at: int, state: int) -> int:
    """The nearest other campaign of that state, looking first to a random side; a near one if there is none."""
    way = 2 * pick(2) - 1
    for side in (way, -way):
        i = at + side
        while 0 <= i < size:
            if listed[i, STATE] == state:
                return i
            i += side
    return _near(size, at, 0)


@inner
def _joined(listed: Ints, size: int) -> int:
    """Neighbours of one state become one campaign."""
    last = 0
    for i in range(1, size):
        if listed[i, STATE] == listed[last, STATE]:
            listed[last, LENGTH] += listed[i, LENGTH]
        else:
            last += 1
            listed[last, STATE], listed[last, LENGTH] = listed[i, STATE], listed[i, LENGTH]
    return last + 1


@inner
def _campaign_on(listed: Ints, size: int, day: int) -> tuple[int, int]:
    """One of the campaigns that run on this day after the first, and the nights that it has had by then."""
    found, nights, candidates, begins = 0, 0, 0, 0
    for i in range(size):
        if begins <= day <= begins + listed[i, LENGTH]:
            candidates += 1
            if pick(candidates) == 0:
                found, nights = i, day - begins
        begins += listed[i, LENGTH]
    return found, nights


@inner
def propose_sequence(listed: Ints, size: int, state: int, day: int) -> int:
    """Change the list near a day after the first. A new campaign is of `state`. Returns the list's new size."""
    i, nights = _campaign_on(listed, size, day)
    move = pick(_MOVES) if size > 1 else 5 + pick(4)
    if move < 5:  # one campaign gives nights to another, and those between them shift
        other = (
            _near(size, i, 0) if move < 3 else _next_of(listed, size, i, listed[i, STATE]) if move == 3 else size - 1
        )
        giver, taker = (i, other) if pick(2) else (other, i)
        given = _take(listed, giver, 1 + (pick(4) == 0))
        listed[taker, LENGTH] += given
    elif move < 9 and size + 2 <= len(listed):  # a new campaign, within this one or beside it
        if move < 7:
            rest = _take(listed, i, listed[i, LENGTH] - nights)
            size = _insert(listed, size, i + 1, listed[i, STATE], rest)
        elif i > 0 and pick(2):
            i -= 1
        size = _insert(listed, size, i + 1, state, 0)
        giver = _next_of(listed, size, i + 1, state) if pick(2) else _near(size, i + 1, 0)
        given = _take(listed, giver, pick(2 + listed[giver, LENGTH] // 2 + pick(2)))
        listed[i + 1, LENGTH] += given
    else:
        size = _rearrange(listed, size, max(1, i), state, move)
    return _joined(listed, size)


@inner
def _rearrange(listed: Ints, size: int, i: int, state: int, move: int) -> int:
    if move < 12:  # drop, for a neighbour or for the family's next campaign
        taker = _next_of(listed, size, i, listed[i, STATE]) if move == 11 or pick(2) else _near(size, i, 0)
        given = _take(listed, i, listed[i, LENGTH])
        listed[i - 1 if taker == i else taker, LENGTH] += given
        return _remove(listed, size, i)
    other = _near(size, i, 1)
    if move == 12:  # replace
        listed[i, STATE] = state
    elif move == 13:  # trade places, with or without their lengths
        for field in range(1 + pick(2)):
            listed[i, field], listed[other, field] = listed[other, field], listed[i, field]
    else:  # move one, or a few that follow each other
        for _ in range(1 + pick(3) * (move == 15)):
            moved_state, moved_length = listed[i, STATE], listed[i, LENGTH]
            _insert(listed, _remove(listed, size, i), other, moved_state, moved_length)
    return size

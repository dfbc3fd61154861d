"""Random moves. Each swaps two stretches of slots, of which one may be empty, and is first judged by its links."""

import math

from ....model.problem._problem import Ints
from ...jit._jit import inner, tiny
from ._edits import swap_between, swap_on_line
from ._links import link
from ._tables import CHANGEOVER, NEW_ORDER, NO_SEAM, TRANSITION, State, Tables

_MULTIPLIER, _INCREMENT = 6364136223846793005, 1442695040888963407  # Knuth's, for a generator of 64 bits
_BITS = 31


@tiny
def chance(dice: Ints) -> float:
    """From 0 up to 1."""
    dice[0] = dice[0] * _MULTIPLIER + _INCREMENT
    return float(((dice[0] >> (64 - _BITS)) & (2**_BITS - 1)) * (1 / 2**_BITS))


@tiny
def pick(dice: Ints, count: int) -> int:
    return int(chance(dice) * count)


@tiny
def _distance(dice: Ints, most: int) -> int:
    """Up to `most`, and more often short than long."""
    share = chance(dice)
    return int(share * share * (most + 1))


@tiny
def _some_seam(dice: Ints) -> int:
    share = chance(dice)
    return NO_SEAM if share < 0.1 else NEW_ORDER if share < 0.65 else TRANSITION if share < 0.88 else CHANGEOVER


@inner
def _seam(tables: Tables, state: State, line: int, slot: int, way: int, least: int) -> int:
    """The nearest slot in that direction, from this one on, that has such a seam before it; or an end of the line."""
    first, end = tables.lines[line].free_slot, state.tracks[0, line].end
    while first < slot < end and state.times[0, tables.options[state.slots[0, slot]].job].seam < least:
        slot += way
    return int(max(first, min(end, slot)))


@inner
def _joint(tables: Tables, state: State, line: int, earlier: int, later: int) -> float:
    """The cost of the link if the jobs in these slots were neighbours on the line; a slot is -1 for none."""
    if later < 0:
        return 0.0
    order, family = -1, tables.lines[line].first_state
    if earlier >= 0:
        job = tables.options[state.slots[0, earlier]].job
        option = tables.options[tables.option_on[job, line]]
        order = option.order
        if option.family >= 0:
            family = option.family
        elif tables.options[state.slots[0, earlier]].line == line:
            family = state.times[0, job].state
    option = tables.options[tables.option_on[tables.options[state.slots[0, later]].job, line]]
    return link(tables, tables.lines[line], family, order, option, 0.0)[0]


@inner
def _replacing(tables: Tables, state: State, line: int, first: int, end: int, other: int, other_end: int) -> float:
    """What the links at a stretch's ends would cost more, with the other stretch in its place."""
    before = first - 1 if first > tables.lines[line].first_slot else -1
    after = end if end < state.tracks[0, line].end else -1
    rise = 0.0
    for sign in (-1.0, 1.0):
        if first == end:
            rise += sign * _joint(tables, state, line, before, after)
        else:
            rise += sign * (_joint(tables, state, line, before, first) + _joint(tables, state, line, end - 1, after))
        first, end = other, other_end
    return rise


@inner
def _movable(tables: Tables, state: State, first: int, end: int, line: int) -> tuple[int, float]:
    """Where the part of the stretch ends that the line may run, and what that costs more there."""
    rise = 0.0
    for slot in range(first, end):
        option = tables.options[state.slots[0, slot]]
        there = tables.option_on[option.job, line]
        if there < 0:
            return slot, rise
        rise += tables.options[there].extra_cost - option.extra_cost
    return end, rise


@inner
def _stretch(tables: Tables, state: State, line: int, slot: int, least: int) -> tuple[int, int]:
    """Some slots near this one: a run from seam to seam, several runs, or the first or last part of one."""
    dice, share = state.dice, chance(state.dice)
    first = _seam(tables, state, line, slot, -1, least)
    end = _seam(tables, state, line, slot + 1, 1, least)
    if share < 0.2 and end < state.tracks[0, line].end:  # the next run, which favours short ones
        first, end = end, _seam(tables, state, line, end + 1, 1, least)
    elif share < 0.5:
        end = _seam(tables, state, line, end + _distance(dice, state.tracks[0, line].end - end), 1, _some_seam(dice))
    elif share < 0.6:
        first = _seam(tables, state, line, end - 1 - _distance(dice, end - 1 - first), -1, pick(dice, 2))
    elif share < 0.7:
        end = _seam(tables, state, line, first + 1 + _distance(dice, end - 1 - first), 1, pick(dice, 2))
    return first, end


@inner
def _move_on_line(tables: Tables, state: State, line: int, first: int, end: int, least: int, most: float) -> float:
    dice, free_slot, line_end = state.dice, tables.lines[line].free_slot, state.tracks[0, line].end
    least = min(least, _some_seam(dice)) if least else _some_seam(dice)
    is_swap = chance(dice) < 0.25
    if chance(dice) < 0.5:
        if end == line_end:
            return math.inf
        other_end = _seam(tables, state, line, end + 1 + _distance(dice, line_end - end), 1, least)
        other = max(end, _seam(tables, state, line, other_end - 1, -1, least)) if is_swap else end
    else:
        if first == free_slot:
            return math.inf
        other, other_end = first, end
        first = _seam(tables, state, line, other - 1 - _distance(dice, other - free_slot), -1, least)
        end = min(other, _seam(tables, state, line, first + 1, 1, least)) if is_swap else other
    if end == other:
        before = first - 1 if first > tables.lines[line].first_slot else -1
        after = other_end if other_end < line_end else -1
        rise = _joint(tables, state, line, before, other) - _joint(tables, state, line, before, first)
        rise += _joint(tables, state, line, other_end - 1, first) - _joint(tables, state, line, end - 1, other)
        rise += _joint(tables, state, line, end - 1, after) - _joint(tables, state, line, other_end - 1, after)
    else:
        rise = _replacing(tables, state, line, first, end, other, other_end)
        rise += _replacing(tables, state, line, other, other_end, first, end)
    if rise > most:
        return math.inf
    swap_on_line(tables, state, line, first, end, other, other_end, chance(dice) < 0.8)
    return rise


@inner
def _move_between(tables: Tables, state: State, line: int, first: int, end: int, other_line: int, most: float) -> float:
    dice, least = state.dice, _some_seam(state.dice)
    end, rise = _movable(tables, state, first, end, other_line)
    free_slot = tables.lines[other_line].free_slot
    slot = free_slot + pick(dice, state.tracks[0, other_line].end - free_slot + 1)
    other = other_end = _seam(tables, state, other_line, slot, 2 * pick(dice, 2) - 1, least)
    if chance(dice) < 0.4 and slot < state.tracks[0, other_line].end:
        other, other_end = _stretch(tables, state, other_line, slot, least)
        other_end, other_rise = _movable(tables, state, other, other_end, line)
        rise += other_rise
    rise += _replacing(tables, state, line, first, end, other, other_end)
    rise += _replacing(tables, state, other_line, other, other_end, first, end)
    if rise > most:
        return math.inf
    swap_between(tables, state, line, first, end, other_line, other, other_end)
    return rise


@inner
def make_move(tables: Tables, state: State, job: int, most: float) -> float:
    """Move something near this job. Returns about what the links then cost more.

    If that would be over `most`, nothing is moved, and the result is infinite.
    """
    dice, slot = state.dice, state.slot_of[job]
    line, least = tables.options[state.slots[0, slot]].line, _some_seam(dice)
    first, end = _stretch(tables, state, line, slot, least)
    job = tables.options[state.slots[0, first]].job
    option = tables.first_option[job] + pick(dice, tables.first_option[job + 1] - tables.first_option[job])
    if tables.options[option].line != line:
        return _move_between(tables, state, line, first, end, tables.options[option].line, most)
    return _move_on_line(tables, state, line, first, end, least, most)

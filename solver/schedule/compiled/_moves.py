"""Random moves. Each swaps two stretches of slots, and is first judged by its links alone.

A move returns about what the links then cost more. If that would be over `most`, it moves nothing and returns infinity.
"""

import math

from ...jit._jit import inner, tiny
from ._cuts import cut_towards, joint_cost, present_cost, seam_from, slot_after, slot_before, some_seam
from ._dice import chance, distance, pick
from ._edits import swap_between, swap_on_line
from ._tables import State, Tables

_TRIES = 6  # for each cut of a move
_SHARE_IN_TURN = 0.9
_SHARE_OF_NEIGHBOURS = 0.85  # of the moves within a line


@tiny
def _rejoining(tables: Tables, state: State, line: int, cut: int, other: int) -> float:
    """What it costs more if the job before this cut is followed by the one after the other."""
    joint = joint_cost(tables, state, line, slot_before(tables, line, cut), slot_after(state, line, other))
    return joint - present_cost(tables, state, line, cut)


@tiny
def _swap_neighbours(tables: Tables, state: State, line: int, cut: int, most: float) -> float:
    """Three cuts, which shifts a stretch of any length. A new link is drawn until it is cheap, before the next is."""
    dice, first, end = state.dice, tables.lines[line].free_slot, state.tracks[0, line].end
    second, opening = cut, math.inf
    for _ in range(_TRIES):
        limit = end if cut == first or (cut < end and chance(dice) < 0.5) else first
        second = cut_towards(tables, state, line, cut, limit)
        opening = _rejoining(tables, state, line, cut, second)
        if opening <= most:
            break
    if opening > most:
        return math.inf
    for _ in range(_TRIES):
        is_from_second = chance(dice) < 0.5
        if second < cut:  # the third cut must lie between them, and otherwise outside them
            near, limit = (second, cut - 1) if is_from_second else (cut, second + 1)
        else:
            near, limit = (second, end) if is_from_second else (cut, first)
        if near == limit:
            continue
        third = cut_towards(tables, state, line, near, limit)
        rise = opening + _rejoining(tables, state, line, second, third) + _rejoining(tables, state, line, third, cut)
        if rise <= most:
            low, high = min(cut, second, third), max(cut, second, third)
            middle = cut + second + third - low - high
            swap_on_line(tables, state, line, low, middle, middle, high, chance(dice) < _SHARE_IN_TURN)
            return rise
    return math.inf


@inner
def _replacing(tables: Tables, state: State, line: int, first: int, end: int, other: int, other_end: int) -> float:
    """What the links at a stretch's ends would cost more, with the other stretch in its place. Either may be empty."""
    before, after = slot_before(tables, line, first), slot_after(state, line, end)
    old = present_cost(tables, state, line, first) + (present_cost(tables, state, line, end) if end > first else 0.0)
    if other == other_end:
        return joint_cost(tables, state, line, before, after) - old
    return joint_cost(tables, state, line, before, other) + joint_cost(tables, state, line, other_end - 1, after) - old


@inner
def _stretch(tables: Tables, state: State, line: int, slot: int, least: int) -> tuple[int, int]:
    """Some slots around this one: a run from seam to seam, several runs, or the first or last part of one."""
    dice, share = state.dice, chance(state.dice)
    first = seam_from(tables, state, line, slot, -1, least)
    end = seam_from(tables, state, line, slot + 1, 1, least)
    if share < 0.3 and end < state.tracks[0, line].end:
        end = cut_towards(tables, state, line, end, state.tracks[0, line].end)
    elif share < 0.4:
        first = end - 1 - distance(dice, end - 1 - first)
    elif share < 0.5:
        end = first + 1 + distance(dice, end - 1 - first)
    return first, end


@inner
def _swap_apart(tables: Tables, state: State, line: int, slot: int, most: float) -> float:
    """Two stretches of one line change places, and what lies between them stays."""
    least, line_end = some_seam(state.dice), state.tracks[0, line].end
    first, end = _stretch(tables, state, line, slot, least)
    if end + 1 >= line_end:
        return math.inf
    for _ in range(_TRIES):
        other, other_end = _stretch(tables, state, line, end + 1 + distance(state.dice, line_end - end - 2), least)
        if other > end:
            rise = _replacing(tables, state, line, first, end, other, other_end)
            rise += _replacing(tables, state, line, other, other_end, first, end)
            if rise <= most:
                swap_on_line(tables, state, line, first, end, other, other_end, chance(state.dice) < _SHARE_IN_TURN)
                return rise
    return math.inf


@tiny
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
def _move_between(tables: Tables, state: State, line: int, slot: int, other_line: int, most: float) -> float:
    """A stretch goes to another line, and sometimes one of that line comes back."""
    dice, free_slot, line_end = state.dice, tables.lines[other_line].free_slot, state.tracks[0, other_line].end
    first, end = _stretch(tables, state, line, slot, some_seam(dice))
    end, extra = _movable(tables, state, first, end, other_line)
    if first == end:
        return math.inf
    for _ in range(_TRIES):
        slot, least, rise = free_slot + pick(dice, line_end - free_slot + 1), some_seam(dice), extra
        other = other_end = seam_from(tables, state, other_line, slot, 2 * pick(dice, 2) - 1, least)
        if chance(dice) < 0.4 and slot < line_end:
            other, other_end = _stretch(tables, state, other_line, slot, least)
            other_end, other_extra = _movable(tables, state, other, other_end, line)
            rise += other_extra
        rise += _replacing(tables, state, line, first, end, other, other_end)
        rise += _replacing(tables, state, other_line, other, other_end, first, end)
        if rise <= most:
            swap_between(tables, state, line, first, end, other_line, other, other_end)
            return rise
    return math.inf


@tiny
def make_move(tables: Tables, state: State, job: int, most: float) -> float:
    """Move something near this job, which is not pinned."""
    dice, slot = state.dice, state.slot_of[job]
    line = tables.options[state.slots[0, slot]].line
    option = tables.first_option[job] + pick(dice, tables.first_option[job + 1] - tables.first_option[job])
    if tables.options[option].line != line:
        return _move_between(tables, state, line, slot, tables.options[option].line, most)
    if chance(dice) > _SHARE_OF_NEIGHBOURS:
        return _swap_apart(tables, state, line, slot, most)
    is_after = pick(dice, 2)
    cut = seam_from(tables, state, line, slot + is_after, 2 * is_after - 1, some_seam(dice))
    return _swap_neighbours(tables, state, line, cut, most)

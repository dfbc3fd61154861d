"""Changing the sequences, and keeping or undoing the change."""

from ...jit._jit import inner, tiny
from ._tables import State, Tables
from ._timing import NO_SLOT, mark_stale


@tiny
def mark_edited(tables: Tables, state: State, line: int, first: int, end: int) -> None:
    track = state.tracks[0, line]
    track.edited, track.edited_end = min(track.edited, first), max(track.edited_end, end)
    mark_stale(track, first, end + 1)  # the next job has a new neighbour
    for slot in range(first, min(end, track.end)):
        state.slot_of[tables.options[state.slots[0, slot]].job] = slot


@tiny
def _put_in_turn(tables: Tables, state: State, first: int, end: int) -> None:
    """The coils of each order fill that order's slots as they queue in the plan, which is nearly always best."""
    slots, first_of_kind, next_of_kind = state.slots[0], state.spare[0], state.spare[1]
    for slot in range(end - 1, first - 1, -1):
        option = slots[slot]
        kind = tables.options[option].kind
        before, after = -1, first_of_kind[kind]
        while 0 <= after < option:
            before, after = after, next_of_kind[after]
        next_of_kind[option] = after
        if before < 0:
            first_of_kind[kind] = option
        else:
            next_of_kind[before] = option
    for slot in range(first, end):
        kind = tables.options[slots[slot]].kind
        slots[slot] = first_of_kind[kind]
        first_of_kind[kind] = next_of_kind[slots[slot]]


@inner
def swap_on_line(
    tables: Tables, state: State, line: int, first: int, end: int, other: int, other_end: int, in_turn: bool
) -> None:
    """Swap two stretches of slots, of which the other is the later. It must be the move's first edit."""
    slots, old = state.slots[0], state.slots[1]
    middle, last = first + other_end - other, other_end - (end - first)
    for slot in range(first, other_end):
        if slot < middle:
            slots[slot] = old[other + slot - first]
        elif slot < last:
            slots[slot] = old[end + slot - middle]
        else:
            slots[slot] = old[first + slot - last]
    if in_turn:
        _put_in_turn(tables, state, first, other_end)
    while first < other_end and slots[first] == state.slots[1, first]:
        first += 1
    while first < other_end and slots[other_end - 1] == state.slots[1, other_end - 1]:
        other_end -= 1
    if first < other_end:
        mark_edited(tables, state, line, first, other_end)


@inner
def swap_between(
    tables: Tables, state: State, line: int, first: int, end: int, other_line: int, other: int, other_end: int
) -> None:
    """Swap a stretch of one line with one of another. It must be the move's first edit."""
    for _ in range(2):
        track, slot = state.tracks[0, line], first
        for source in range(other, other_end):
            state.slots[0, slot] = tables.option_on[tables.options[state.slots[1, source]].job, line]
            slot += 1
        for source in range(end, track.end):
            state.slots[0, slot] = state.slots[1, source]
            slot += 1
        old_end, track.end = track.end, slot
        mark_edited(tables, state, line, first, max(slot, old_end))
        line, first, end, other_line, other, other_end = other_line, other, other_end, line, first, end


@inner
def settle(tables: Tables, state: State, undo: bool) -> None:
    """Keep or undo all changes since the last call."""
    source, target = (1, 0) if undo else (0, 1)
    for place in range(state.totals[0].saved_jobs):
        job = state.saved_jobs[place]
        if undo:
            state.times[0, job] = state.times[1, job]
        state.times[0, job].is_saved = 0
    state.totals[0].saved_jobs = 0
    state.totals[target] = state.totals[source]
    for line in range(len(tables.lines)):
        track = state.tracks[0, line]
        for slot in range(track.edited, min(track.edited_end, state.tracks[source, line].end)):
            state.slots[target, slot] = state.slots[source, slot]
            state.slot_of[tables.options[state.slots[source, slot]].job] = slot
        track.edited, track.edited_end, track.stale, track.stale_end = NO_SLOT, 0, NO_SLOT, 0
        state.tracks[target, line] = state.tracks[source, line]

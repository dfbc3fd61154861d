"""Where a move may cut a line's sequence, and what the links across the cuts cost. A cut lies before its slot.

All these are inlined: a call copies the description of every table, which takes longer than their work.
"""

from ....model.problem._problem import Ints
from ...jit._jit import tiny
from ._dice import WORK, chance, distance
from ._links import link
from ._tables import CHANGEOVER, NEW_DAY, NO_SEAM, TRANSITION, State, Tables

_WORK_OF_A_CUT = 2


@tiny
def some_seam(dice: Ints) -> int:
    share = chance(dice)
    return NO_SEAM if share < 0.08 else NEW_DAY if share < 0.8 else TRANSITION if share < 0.93 else CHANGEOVER


@tiny
def seam_from(tables: Tables, state: State, line: int, slot: int, way: int, least: int) -> int:
    """The nearest cut in that direction, from this slot on, that has such a seam; or an end of the line."""
    first, end = tables.lines[line].free_slot, state.tracks[0, line].end
    state.dice[WORK] += _WORK_OF_A_CUT
    while first < slot < end and state.times[0, tables.options[state.slots[0, slot]].job].seam < least:
        slot += way
    return int(max(first, min(end, slot)))


@tiny
def cut_towards(tables: Tables, state: State, line: int, cut: int, limit: int) -> int:
    """Some cut beyond this one, and no further than `limit`, which must differ from it."""
    way, room = 1 if limit > cut else -1, abs(limit - cut)
    slot = cut + way * (1 + distance(state.dice, room - 1))
    return cut + way * min(room, abs(seam_from(tables, state, line, slot, way, some_seam(state.dice)) - cut))


@tiny
def slot_before(tables: Tables, line: int, cut: int) -> int:
    return cut - 1 if cut > tables.lines[line].first_slot else -1


@tiny
def slot_after(state: State, line: int, cut: int) -> int:
    return cut if cut < state.tracks[0, line].end else -1


@tiny
def present_cost(tables: Tables, state: State, line: int, cut: int) -> float:
    if cut == state.tracks[0, line].end:
        return 0.0
    option = tables.options[state.slots[0, cut]]
    return float(state.times[0, option.job].link_cost - option.extra_cost)


@tiny
def joint_cost(tables: Tables, state: State, line: int, earlier: int, later: int) -> float:
    """Of the link if the jobs in these slots were neighbours on the line; a slot is -1 for none."""
    if later < 0:
        return 0.0
    order, family = -1, tables.lines[line].first_state
    if earlier >= 0:
        option = tables.options[state.slots[0, earlier]]
        order = option.order
        if option.line == line:
            family = state.times[0, option.job].state
        elif tables.options[tables.option_on[option.job, line]].family >= 0:
            family = tables.options[tables.option_on[option.job, line]].family
    there = state.slots[0, later]
    if tables.options[there].line != line:
        there = tables.option_on[tables.options[there].job, line]
    return link(tables, tables.lines[line], family, order, tables.options[there], 0.0)[0]

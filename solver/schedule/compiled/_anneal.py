"""Simulated annealing on the sequences."""

import math

from ....model.problem._problem import Ints
from ...jit._jit import entry
from ._dice import WORK, chance, pick
from ._edits import settle
from ._moves import make_move
from ._tables import State, Tables
from ._timing import retime

_WORK_OF_A_DRAW = 4  # in timed jobs
_PASSES = 4  # a move that needs each job timed more often is taken for a deadlock


@entry
def time_all(tables: Tables, state: State, most_work: int) -> bool:
    """Of the stale slots. False if no times can keep that order."""
    is_timed = retime(tables, state, math.inf, most_work)
    settle(tables, state, not is_timed)
    return is_timed


@entry
def anneal(tables: Tables, state: State, focus: Ints, heat: float, work: int) -> None:
    """Try moves near the jobs in `focus`, none of which is pinned, for about as long as timing `work` jobs."""
    dice, now, saved = state.dice, state.totals[0], state.totals[1]
    work_limit, most_work = dice[WORK] + work, _PASSES * (len(state.slot_of) + 10)
    while dice[WORK] < work_limit:
        dice[WORK] += _WORK_OF_A_DRAW
        allowed = -heat * math.log(1.0 - chance(dice))
        hope = saved.time_cost * chance(dice) ** 16  # few moves save much of the delay, so few dear ones are timed
        rise = make_move(tables, state, focus[pick(dice, len(focus))], allowed + hope)
        if rise < math.inf:
            is_timed = retime(tables, state, saved.time_cost + hope + allowed - rise, most_work)
            rise = now.link_cost + now.time_cost - saved.link_cost - saved.time_cost
            settle(tables, state, not (is_timed and rise <= allowed))

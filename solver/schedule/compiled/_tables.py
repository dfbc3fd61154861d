"""The shop and a schedule as the loops see them. Shapes and times are those of `Shop`.

All lines' sequences lie in one array of *slots*, each of which holds an option. A line has a slot for each option.
"""

from typing import Any, NamedTuple

import numpy as np

from ....model.problem._problem import Floats, Ints

Record = Any  # one row of a table, whose fields the loops read as attributes
Table = Any  # an array of such rows

# How firmly a job is parted from the one before it. Moves cut the sequences at seams.
NO_SEAM, NEW_DAY, NEW_ORDER, TRANSITION, CHANGEOVER = range(5)


def _row(floats: str, ints: str) -> np.dtype[np.void]:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i4") for name in ints.split()]
    return np.dtype(fields, align=True)


# `release` and `due` are in working time. `transfer` and `cooling` come after the job. `tonnes` is 0 on a line without
# a longest run. Jobs of one `kind` have the same order and step. A job pays `late_cost` for being late at all.
OPTION = _row(
    "hours extra_cost release due day delay_cost late_cost tonnes transfer cooling",
    "job line order kind family previous next",
)
# `free_slot` is the first after the pinned head. `set_ups` is where the line's changeovers begin in their table.
LINE = _row(
    "transition_cost transition_hours idle_cost idle_until longest_run usual_hours",
    "first_slot free_slot first_state families set_ups first_rule end_rule",
)
RULE = _row("largest_rise largest_fall cost_of_rise cost_of_fall", "in_percent has_limit")

# What holds after a job: its line is `free` in working time, and its coil `leaves` for the next job on the clock.
TIMES = _row("free leaves run link_cost time_cost", "state seam has_waited is_saved")
# A line's sequence goes up to the slot `end`. Slots from `edited` differ from the saved ones; `stale` ones need timing.
TRACK = _row("last_idle", "end edited edited_end stale stale_end")
TOTALS = _row("link_cost time_cost", "saved_jobs")


class Tables(NamedTuple):
    options: Table  # (P,) of OPTION
    lines: Table  # (K,) of LINE
    rules: Table  # (R,) of RULE, by line
    values: Floats  # (O, R)
    set_ups: Floats  # (any, 2) cost and hours; for each line, state × family
    calendar: Floats  # (K, any + 1) the working time at the start of each day
    option_on: Ints  # (J, K)
    first_option: Ints  # (J + 1,)
    upstream_first: Ints  # (K,) the lines


class State(NamedTuple):
    """Where a shape begins with 2, the second half is saved for undoing a move."""

    slots: Ints  # (2, P)
    slot_of: Ints  # (J,)
    times: Table  # (2, J) of TIMES
    tracks: Table  # (2, K) of TRACK
    totals: Table  # (2,) of TOTALS
    saved_jobs: Ints  # (J,)
    spare: Ints  # (2, P) for an edit's own use; the first row is all -1 between edits
    dice: Ints  # (2,) the state of the random numbers, and the work done

"""The lines with one family at a time, as the compiled loops see them.

Shape n is the most families of any such line. A state is a family's position on its line, or n for none.
"""

from typing import NamedTuple

import numpy as np

from ....model.problem._problem import Flags, Floats, Ints
from ...paths._parcels import Parcels


class Lines(NamedTuple):
    family_count: Ints  # (K,) 0 for a line that keeps several warm
    families: Ints  # (K, n)
    position: Ints  # (F,) the family's state; -1 on a line that keeps several warm
    cost: Floats  # (K, n + 1, n) of a changeover
    taken: Floats  # (K, n + 1, n) its hours, as tonnes at the line's rate
    capacity: Floats  # (K, T) the day's hours, likewise
    row: Ints  # (K,) of the line's hours among the resources
    first: Ints  # (K,) the state after the frozen days
    is_fixed: Flags  # (K, T) the day's changeovers are pinned


def lines_of(parcels: Parcels) -> Lines:
    problem, operations = parcels.problem, parcels.problem.operations
    count = np.array([len(set_ups.families) for set_ups in problem.set_ups], np.int64) * operations.one_family
    none = max(1, int(count.max(initial=0)))
    lines = Lines(
        family_count=count,
        families=np.zeros((len(count), none), np.int64),
        position=np.where(problem.is_exclusive, problem.families.position, -1),
        cost=np.zeros((len(count), none + 1, none)),
        taken=np.zeros((len(count), none + 1, none)),
        capacity=operations.hours * operations.rate[:, None],
        row=parcels.resources.hours.copy(),
        first=np.full(len(count), none),
        is_fixed=np.zeros(operations.hours.shape, bool),
    )
    for line in problem.one_family_lines:
        set_ups, sources = problem.set_ups[line], [*range(count[line]), none]
        lines.families[line, : count[line]] = set_ups.families
        lines.cost[line, sources, : count[line]] = set_ups.cost
        lines.taken[line, sources, : count[line]] = set_ups.hours * operations.rate[line]
        lines.first[line] = next(iter(np.flatnonzero(parcels.warm_at_first[set_ups.families])), none)
    for day in problem.fixed_days:
        lines.is_fixed[day] = True
    return lines

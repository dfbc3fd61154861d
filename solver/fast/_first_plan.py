"""A first plan for lines with one family at a time: each line works off what the LP would like it to make."""

from collections.abc import Iterator

import numpy as np

from ...model.plan._evaluate import KILOGRAM, Evaluation, evaluate, family_output
from ...model.problem._changeovers import fixed_changes, in_running_order
from ...model.problem._problem import Change, Changes, Floats, sum_by
from ..paths._parcels import Parcels
from ..paths._paths import Mix, lots_on
from ..search._search import Search
from ._campaigns import with_changes
from ._polish import polish
from ._relax import Relaxed
from .compiled._codes import BREAK

_DAYS_AHEAD = (2, 0, 1, 4)  # for which a campaign works before the line changes over, in the order of trying
_NOTHING = 1e-4  # hours


def first_plan(search: Search, parcels: Parcels, relaxed: Relaxed) -> Mix:
    """Offer plans until one is good enough to start from. Returns the mix of the best."""
    problem, mix = parcels.problem, relaxed.mix
    ideal = evaluate(problem, lots_on(parcels, mix.paths, mix.shares))
    all_open = np.full(ideal.output.shape, BREAK)
    for days_ahead in _DAYS_AHEAD:
        pattern = with_changes(parcels, all_open, _changes_for(parcels, ideal, days_ahead))
        found = polish(search, parcels, relaxed.goal, pattern, relaxed.mix, None)
        if found and found.plan is search.best:
            mix = found.mix
        best = search.best
        # More changeovers are worth a try only where the wait for them costs more than they do.
        is_good = best and search.least_breach_proven and best.cost - ideal.cost < 3 * best.costs.start_up
        if is_good or search.should_stop():
            break
    if not (search.best or search.should_stop()):  # the changeovers do not fit into the days; doing without them does
        found = polish(
            search, parcels, relaxed.goal, with_changes(parcels, all_open, fixed_changes(problem)), mix, None
        )
        mix = found.mix if found else mix
    return mix


def _changes_for(parcels: Parcels, ideal: Evaluation, days_ahead: int) -> Changes:
    problem = parcels.problem
    hours = sum_by(problem.ways.family, ideal.lot_hours, len(problem.families.names))
    hours[:, : parcels.first_day] = 0.0
    changes = list(parcels.standing.changes)
    for line in problem.one_family_lines:
        own = hours[problem.set_ups[line].families]
        left_over = problem.operations.hours[line] - (ideal.hours_used[line] - own.sum(axis=0))
        changes += _on_line(parcels, line, own, left_over, days_ahead)
    return in_running_order(problem, changes)


def _on_line(parcels: Parcels, line: int, wanted: Floats, hours: Floats, days_ahead: int) -> Iterator[Change]:
    """`wanted` are the (n, T) hours that the LP gives each family, and `hours` those that the families share."""
    problem, set_ups = parcels.problem, parcels.problem.set_ups[line]
    none = len(set_ups.families)
    by_then = np.vstack([wanted.cumsum(axis=1), np.zeros(problem.days)])
    pins = problem.empty_plan() if problem.pinned is None else np.nan_to_num(problem.pinned)
    is_pinned = family_output(problem, pins)[set_ups.families] > KILOGRAM
    served = np.zeros(none + 1)
    state = int(next(iter(np.flatnonzero(parcels.warm_at_first[set_ups.families])), none))
    for t in range(parcels.first_day, problem.days):
        fixed = problem.fixed_days.get((line, t))
        owed = [int(problem.families.position[family]) for family in fixed or ()]
        if fixed is None:
            owed = [each for each in np.flatnonzero(is_pinned[:, t]).tolist() if each != state]
        spare, visited = float(hours[t]), [state]
        while True:
            work = float(np.clip(by_then[state, min(t + days_ahead, problem.days - 1)] - served[state], 0.0, spare))
            served[state], spare = served[state] + work, spare - work
            # The most urgent family is the one whose work, of today or at the latest tomorrow, has waited longest.
            waiting = (by_then[:none, : t + 2] > served[:none, None] + _NOTHING).sum(axis=1)
            waiting *= set_ups.hours[state] <= spare + _NOTHING
            waiting[[each for each in visited if each != none]] = 0
            if owed:
                target = owed.pop(0)
            elif fixed is None and waiting.any():
                target = int(np.lexsort((set_ups.cost[state], -waiting))[0])
            else:
                break
            yield Change(t, set_ups.family_in(target))
            spare = max(0.0, spare - float(set_ups.hours[state, target]))
            state = target
            visited.append(state)
            if spare <= _NOTHING and not owed:
                break

"""The campaigns of a book, as `compiled/_anneal.py` holds them."""

import numpy as np

from ...model.problem._changeovers import in_running_order
from ...model.problem._problem import Change
from ..paths._parcels import Parcels
from ._campaigns import Pattern, has_choice, most_output, pays_once, pinned_days, usual_start_up
from .compiled._anneal import Campaigns
from .compiled._hunches import ROLES, Hunches
from .compiled._lines import lines_of
from .compiled._sequences import Sequences, lay_out

# A tonne on a closed day pays this share of the dearest start-up. That is less than a blank penalty, so tonnes that
# would be late spill onto the day, and show that it must open. With one family at a time nothing may spill.
_TOLL = 0.1
_REMEMBERED = 262_139  # proposals; a prime


def campaigns_for(parcels: Parcels, breach_price: float) -> Campaigns:
    """They hold no pattern yet."""
    problem, families = parcels.problem, parcels.problem.families
    count, first_day = len(families.names), parcels.first_day
    parcel, leg, way = parcels.choices()
    line = problem.ways.operation[way]
    group = np.concatenate([problem.ways.family[way], np.where(line < 0, -1, count + line)])
    order = np.argsort(group, kind="stable")

    chosen, once = has_choice(parcels), pays_once(problem)
    rivals = [np.flatnonzero((families.operation == k) & chosen & ~once) for k in families.operation]
    rivals = [np.array([f]) if once[f] or len(others) < 2 else others[others != f] for f, others in enumerate(rivals)]
    start_up_cost, lines = usual_start_up(problem), lines_of(parcels)
    dearest = float(start_up_cost[chosen].max())
    most_families = lines.families.shape[1]
    return Campaigns(
        pattern=np.zeros((2, count, problem.days), np.int64),
        first_day=first_day,
        row=parcels.resources.output.copy(),
        line=families.operation,
        start_up_cost=start_up_cost,
        minimum=np.where(once | problem.is_exclusive, 0.0, families.minimum),
        toll=np.where(problem.is_exclusive, max(breach_price, dearest), _TOLL * dearest),
        running=parcels.warm_at_first.copy(),
        reachable=once[:, None] | (families.minimum[:, None] <= most_output(problem)),
        forced=pinned_days(parcels),
        rivals=np.array([np.resize(others, max(12, *map(len, rivals))) for others in rivals]),
        starts=np.searchsorted(group[order], np.arange(count + len(problem.operations.names) + 1)),
        members=np.tile(np.column_stack([parcel, leg]), (2, 1))[order],
        visits=np.zeros(len(parcel), np.int64),
        hunches=Hunches(
            of_proposal=np.zeros(_REMEMBERED),
            of_day=np.zeros((count, problem.days, ROLES, 2)),
            changes=np.zeros((max(2, most_families) * problem.days, 4), np.int64),
        ),
        lines=lines,
        sequences=Sequences(
            size=np.zeros((2, len(lines.family_count)), np.int64),
            campaigns=np.zeros((2, len(lines.family_count), problem.days * most_families + 3, 2), np.int64),
            cost=np.zeros((2, len(lines.family_count))),
            taken=np.zeros((2, *lines.capacity.shape)),
            walk=np.zeros((2, *lines.capacity.shape), np.int64),
        ),
        changed=np.zeros(max(2, most_families), np.int64),
    )


def put_pattern(parcels: Parcels, plan: Campaigns, pattern: Pattern) -> None:
    plan.pattern[:] = pattern.days
    for line in parcels.problem.one_family_lines:
        own = [change for change in pattern.changes if plan.line[change.family] == line]
        own = [change for change in own if change.column >= plan.first_day]
        states = [plan.lines.first[line], *(plan.lines.position[family] for _, family in own)]
        lengths = np.diff([plan.first_day, *(column for column, _ in own), parcels.days - 1])
        plan.sequences.size[:, line] = len(states)
        plan.sequences.campaigns[:, line, : len(states)] = np.column_stack([states, lengths])
        for half in (0, 1):
            lay_out(plan.lines, plan.sequences, plan.pattern, half, line, plan.first_day)


def pattern_in(parcels: Parcels, plan: Campaigns) -> Pattern:
    changes = list(parcels.standing.changes)
    for line in parcels.problem.one_family_lines:
        states, lengths = plan.sequences.campaigns[0, line, : plan.sequences.size[0, line]].T
        columns = plan.first_day + lengths.cumsum()[:-1]
        changes += map(Change, columns.tolist(), plan.lines.families[line, states[1:]].tolist())
    return Pattern(np.array(plan.pattern[0]), in_running_order(parcels.problem, changes))

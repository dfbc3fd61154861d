"""Looking for cheap campaigns: sets up the state of `compiled/_anneal.py`, and cools it down."""

from collections.abc import Iterator

import numpy as np

from ...model.problem._changeovers import in_running_order
from ...model.problem._problem import Change, Flags, Ints, sum_by
from ..paths._parcels import Parcels
from ..paths._paths import Mix, added
from ._campaigns import Pattern, changeover_load, has_choice, minimums, most_output, pays_once, usual_start_up
from ._placement import mix_at, nowhere_yet, place
from ._relax import Relaxed
from ._scales import scales_of
from .compiled import _state
from .compiled._anneal import Campaigns, anneal
from .compiled._codes import CLOSED
from .compiled._lines import lines_of
from .compiled._network import network_of
from .compiled._sequences import Sequences, lay_out

_TRIALS_A_ROUND = 40
# From the start of a run to its end. Soft limits let campaigns slide past each other; stiff ones price them truly.
_HEAT = (0.25, 0.01)  # start-ups
_STIFFNESS = (6, 30)  # `Scales.price`, for a day's throughput past a limit; twice that in a warehouse or in feed
_MINIMUM_STIFFNESS = (10, 40)  # twice the start-ups that it costs to make none of a campaign minimum
_PULL = (0.1, 0.05)  # of a multiplier toward its price in a round; much more makes them swing
_MINIMUM_PULL = 0.3
_SHARE_OF_PRICE, _MOST_WORTH = 0.01, 5
_TRIFLE = 1e-3  # start-ups
# After the run, the limits grow this many times stiffer still.
_HARDENING, _ROUNDS_OF_MENDING, _MENDS_A_ROUND, _PULL_WHILE_MENDING = 10, 100, 8, 0.5


class Annealer:
    def __init__(self, parcels: Parcels, relaxed: Relaxed, random: np.random.Generator) -> None:
        self._parcels, self._net, self._scales, self._random = parcels, network_of(parcels), scales_of(parcels), random
        start_up_cost = usual_start_up(parcels.problem)[has_choice(parcels)]
        self._plan = _campaigns(parcels, max(relaxed.goal.breach_price, float(start_up_cost.max())))
        self._at = nowhere_yet(self._net, _TRIFLE * float(start_up_cost.mean()))
        self._odds, self._days, self._has_choice = np.zeros(0), range(0), has_choice(parcels)
        # Under huge penalties a limit is worth far more than start-ups are, and so is a small excess over it.
        prices = np.abs(relaxed.mix.prices).max(axis=1) * _SHARE_OF_PRICE
        self._worth = prices.clip(self._scales.price, _MOST_WORTH * self._scales.price)
        # Where a breach cannot be avoided, the parcels may keep the one that the LP chose.
        resources, mix = parcels.resources, relaxed.mix
        usage = resources.usage(added(parcels, mix.paths, mix.shares))
        self._lower, self._upper = np.minimum(resources.lower, usage), np.maximum(resources.upper, usage)
        self._lower[resources.wishes] = resources.lower[resources.wishes]

    @property
    def pattern(self) -> Pattern:
        problem, plan = self._parcels.problem, self._plan
        changes = list(self._parcels.standing.changes)
        for line in problem.one_family_lines:
            states, lengths = plan.sequences.campaigns[0, line, : plan.sequences.size[0, line]].T
            columns = plan.first_day + lengths.cumsum()[:-1]
            changes += map(Change, columns.tolist(), plan.lines.families[line, states[1:]].tolist())
        return Pattern(np.array(plan.pattern[0]), in_running_order(problem, changes))

    @property
    def mix(self) -> Mix:
        return mix_at(self._net, self._at)

    def begin(self, pattern: Pattern, mix: Mix, families: Flags, days: range) -> None:
        """Start a run in which these families may change on these days."""
        plan = self._plan
        odds = families * np.sqrt(plan.start_up_cost) * np.where(pays_once(self._parcels.problem), 0.1, 1.0)
        self._odds, self._days = odds / odds.sum(), days
        at, resources = self._at, self._parcels.resources
        place(self._parcels, self._net, at, mix)
        plan.pattern[:], plan.memory[:] = pattern.days, 0.0
        self._list_campaigns(pattern)
        cells, least = at.cells[0], minimums(self._parcels.problem, pattern.days)
        cells[:, _state.USE] += changeover_load(self._parcels, pattern.changes)
        cells[:, _state.LOWER], cells[:, _state.UPPER] = self._lower, self._upper
        cells[plan.row, _state.LOWER, :-1] = np.where(least > 0, least, -np.inf)
        cells[plan.row, _state.TOLL, plan.first_day : -1] = plan.toll * (pattern.days[:, plan.first_day :] == CLOSED)
        cells[:, _state.MULTIPLIER] = mix.prices
        cells[plan.row, _state.MULTIPLIER, :-1] *= least > 0
        cells[:, _state.PRICE] = cells[:, _state.MULTIPLIER] + cells[:, _state.TOLL]
        cells[:, _state.AHEAD] = resources.ahead(cells[:, _state.PRICE])

    def _list_campaigns(self, pattern: Pattern) -> None:
        problem, plan = self._parcels.problem, self._plan
        for line in problem.one_family_lines:
            own = [change for change in pattern.changes if plan.line[change.family] == line]
            own = [change for change in own if change.column >= plan.first_day]
            states = [plan.lines.first[line], *(plan.lines.position[family] for _, family in own)]
            lengths = np.diff([plan.first_day, *(column for column, _ in own), problem.days - 1])
            plan.sequences.size[:, line] = len(states)
            plan.sequences.campaigns[:, line, : len(states)] = np.column_stack([states, lengths])
            for half in (0, 1):
                lay_out(plan.lines, plan.sequences, plan.pattern, half, line, plan.first_day)

    def work(self, progress: float) -> int:
        """One round, at a point of the run from 0 to 1. Returns the number of trials."""
        random, count = self._random, _TRIALS_A_ROUND
        families = random.choice(len(self._odds), count, p=self._odds)
        trials = np.column_stack([families, random.integers(self._days.start, self._days.stop, count)])
        self._round(progress, trials, 1.0, _between(_PULL, progress))
        return _TRIALS_A_ROUND

    def mend(self) -> Iterator[None]:
        """Soft limits let through campaigns that do not quite fit. Stiffen them, and make trials where that hurts.

        This also brings the parcels and prices near the LP's, which then has less to do. Yields after each round.
        """
        plan = self._plan
        for hardening in np.geomspace(1, _HARDENING, _ROUNDS_OF_MENDING):
            plan.memory[:] = 0.0
            cost_of_minimum = -self._at.cells[0, plan.row, _state.MULTIPLIER, :-1] * plan.minimum[:, None]
            sore = np.argwhere((cost_of_minimum > plan.start_up_cost[:, None]) & self._has_choice[:, None])
            self._round(1.0, self._random.permutation(sore)[:_MENDS_A_ROUND], hardening, _PULL_WHILE_MENDING)
            yield

    def _round(self, progress: float, trials: Ints, hardening: float, usual_pull: float) -> None:
        plan, scales, random, resources = self._plan, self._scales, self._random, self._parcels.resources
        stiffness = _between(_STIFFNESS, progress) * self._worth / scales.tonnes * (1 + resources.is_level)
        minimum = np.maximum(plan.minimum, scales.tonnes[plan.row] / 20)
        of_minimums = _between(_MINIMUM_STIFFNESS, progress) * plan.start_up_cost / minimum**2
        stiffness[plan.row] = np.maximum(stiffness[plan.row], of_minimums)
        stiffness *= hardening
        # A wish may be missed, so its price must stay near what that costs.
        stiffness[resources.wishes] = resources.wish_price / self._lower[resources.wishes].max(axis=1)
        self._at.cells[0, :, _state.STIFFNESS] = stiffness[:, None]
        pull = np.full(len(stiffness), usual_pull)
        pull[plan.row], pull[resources.wishes] = _MINIMUM_PULL, 0.0
        anneal(self._net, self._at, plan, pull, trials, _between(_HEAT, progress), int(random.integers(2**31)))


def _between(ends: tuple[float, float], progress: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** progress)


def _campaigns(parcels: Parcels, toll: float) -> Campaigns:
    problem, families = parcels.problem, parcels.problem.families
    count, first_day = len(families.names), parcels.first_day
    parcel, leg, way = parcels.choices()
    line = problem.ways.operation[way]
    group = np.concatenate([problem.ways.family[way], np.where(line < 0, -1, count + line)])
    order = np.argsort(group, kind="stable")

    chosen, once = has_choice(parcels), pays_once(problem)
    rivals = [np.flatnonzero((families.operation == k) & chosen & ~once) for k in families.operation]
    rivals = [np.array([f]) if once[f] or len(others) < 2 else others[others != f] for f, others in enumerate(rivals)]
    pinned = problem.empty_plan() if problem.pinned is None else np.nan_to_num(problem.pinned)
    forced = sum_by(problem.ways.family, pinned, count) > 0
    forced[:, :first_day] = False
    lines = lines_of(parcels)
    most_families = lines.families.shape[1]
    return Campaigns(
        pattern=np.zeros((2, count, problem.days), np.int64),
        first_day=first_day,
        row=parcels.resources.output.copy(),
        line=families.operation,
        start_up_cost=usual_start_up(problem),
        minimum=np.where(once | problem.is_exclusive, 0.0, families.minimum),
        toll=toll,
        running=parcels.warm_at_first.copy(),
        reachable=once[:, None] | (families.minimum[:, None] <= most_output(problem)),
        forced=forced,
        rivals=np.array([np.resize(others, max(12, *map(len, rivals))) for others in rivals]),
        starts=np.searchsorted(group[order], np.arange(count + len(problem.operations.names) + 1)),
        members=np.tile(np.column_stack([parcel, leg]), (2, 1))[order],
        visits=np.zeros(len(parcel), np.int64),
        memory=np.zeros(65_521),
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

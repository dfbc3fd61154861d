"""Looking for cheap campaigns: the state of `compiled/_anneal.py`, and its rounds."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.problem._changeovers import in_running_order
from ...model.problem._problem import Change, Flags, Floats
from ..paths._parcels import Parcels
from ..paths._paths import Mix, added
from ._campaigns import (
    Pattern,
    changeover_load,
    has_choice,
    minimums,
    most_output,
    pays_once,
    pinned_days,
    usual_start_up,
)
from ._placement import mix_at, nowhere_yet, place
from ._relax import Relaxed
from ._scales import scales_of
from .compiled import _state
from .compiled._anneal import Campaigns, campaign_cost, make_trials
from .compiled._codes import CLOSED
from .compiled._hunches import ROLES, Hunches
from .compiled._lines import lines_of
from .compiled._network import network_of
from .compiled._rounds import appraise, move_all
from .compiled._sequences import Sequences, lay_out

TRIALS_A_ROUND = 100
# Soft limits let campaigns slide past each other; stiff ones price them truly. So a cooling ends with these.
_LAST_HEAT = 0.02  # start-ups
_LAST_STIFFNESS = 30  # `Scales.price`, for a day's throughput past a limit; twice that in a warehouse or in feed
_MINIMUM_STIFFNESS = (10, 40)  # from first to last: twice the start-ups that it costs to make none of a minimum
_PULL = (0.25, 0.15)  # of a multiplier toward its price in a round of trials; much more makes them swing
_MINIMUM_PULL, _PULL_AT_REST = 0.3, 0.5
_DOUBT = 1.0
_STUCK, _FELT, _BOOST, _UNBOOST, _MOST_BOOST = 0.95, 0.002, 1.5, 0.7, 1000
_TOLL, _FAR_OFF = 0.1, 1000
_FADE = 0.985
_DEAREST_MINIMUM = 2  # start-ups; an LP may give a minimum any price above that, since the campaign could break off
_TRIFLE, _TRIFLE_AT_REST = 1e-3, 2e-4  # start-ups
_NEAR = 28  # days before and after a part, on which the parcels follow it
_REMEMBERED = 262_139  # proposals; a prime
_SOFTENING, _ROUNDS_OF_EASING = 0.05, 40
# Before the LP, the limits grow this many times stiffer still.
_HARDENING, _ROUNDS_OF_MENDING, _MENDS_A_ROUND = 10, 60, 8

Snapshot = list[NDArray[Any]]


class Part(NamedTuple):
    """What may change."""

    families: Flags  # (F,)
    days: range


class Cooling(NamedTuple):
    trials: int  # for each family and day
    heat: float  # at the start, as is the next
    stiffness: float


class Appraisal(NamedTuple):
    cost: float  # as the augmented Lagrangian sees it; near the LP's once there is no strain
    strain: float


class Annealer:
    def __init__(self, parcels: Parcels, relaxed: Relaxed, random: np.random.Generator) -> None:
        self._parcels, self._net, self._scales, self._random = parcels, network_of(parcels), scales_of(parcels), random
        self.whole = Part(has_choice(parcels), range(parcels.first_day, parcels.days))
        start_up_cost = usual_start_up(parcels.problem)
        self.start_up = float(start_up_cost[self.whole.families].mean())
        self.odds = self.whole.families * np.sqrt(start_up_cost) * np.where(pays_once(parcels.problem), 0.1, 1.0)
        dearest = float(start_up_cost[self.whole.families].max())
        tolls = np.where(parcels.problem.is_exclusive, max(relaxed.goal.breach_price, dearest), _TOLL * dearest)
        self._plan = _campaigns(parcels, tolls)
        self._at = nowhere_yet(self._net, _TRIFLE * self.start_up)
        self.part, self.line = self.whole, parcels.problem.families.operation
        self._boost, self._excess = np.ones(relaxed.mix.prices.shape), np.zeros(relaxed.mix.prices.shape)
        self._first_prices = relaxed.mix.prices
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

    def begin(self, pattern: Pattern, mix: Mix) -> None:
        plan, at, resources = self._plan, self._at, self._parcels.resources
        self.part, self._boost[:], self._excess[:] = self.whole, 1.0, 0.0
        place(self._parcels, self._net, at, mix)
        plan.pattern[:] = pattern.days
        self._list_campaigns(pattern)
        cells, least = at.cells[0], minimums(self._parcels.problem, pattern.days)
        cells[:, _state.USE] += changeover_load(self._parcels, pattern.changes)
        cells[:, _state.LOWER], cells[:, _state.UPPER] = self._lower, self._upper
        cells[plan.row, _state.LOWER, :-1] = np.where(least > 0, least, -np.inf)
        is_closed = pattern.days[:, plan.first_day :] == CLOSED
        cells[plan.row, _state.TOLL, plan.first_day : -1] = plan.toll[:, None] * is_closed
        is_far_off = np.abs(mix.prices - self._first_prices).max() > _FAR_OFF * self._scales.price
        cells[:, _state.MULTIPLIER] = self._first_prices if is_far_off else mix.prices
        dearest = _DEAREST_MINIMUM * plan.start_up_cost[:, None] / np.where(least > 0, least, np.inf)
        cells[plan.row, _state.MULTIPLIER, :-1] = mix.prices[plan.row, :-1].clip(-dearest, 0.0)
        cells[:, _state.PRICE] = cells[:, _state.MULTIPLIER] + cells[:, _state.TOLL]
        cells[:, _state.AHEAD] = resources.ahead(cells[:, _state.PRICE])

    def forget(self) -> None:
        """What trials have taught does not hold for quite another pattern."""
        self._plan.hunches.of_proposal[:] = self._plan.hunches.of_day[:] = 0.0

    def fade(self, share: float) -> None:
        """Keep this share of what is known of the days of `part`."""
        families, days = self.part
        self._plan.hunches.of_day[families, days.start : days.stop] *= share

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

    def rounds_for(self, cooling: Cooling) -> int:
        families, days = self.part
        return max(1, cooling.trials * int(families.sum()) * len(days) // TRIALS_A_ROUND)

    def work(self, cooling: Cooling, progress: float) -> None:
        """One round of trials on `part`, at a point of the cooling from 0 to 1."""
        random, (families, days) = self._random, self.part
        odds = self.odds * families
        tried = random.choice(len(odds), TRIALS_A_ROUND, p=odds / odds.sum())
        trials = np.column_stack([tried, random.integers(days.start, days.stop, TRIALS_A_ROUND)])
        self._stiffen(_between((cooling.stiffness, _LAST_STIFFNESS), progress), _between(_MINIMUM_STIFFNESS, progress))
        self.fade(_FADE)
        self._move(self._pull(_between(_PULL, progress)), _TRIFLE)
        make_trials(self._net, self._at, self._plan, trials, _between((cooling.heat, _LAST_HEAT), progress), _DOUBT)

    def rest(self, hardening: float = 1.0) -> Appraisal:
        """One round without trials, in which parcels and prices come nearer to the LP's."""
        self._stiffen(hardening * _LAST_STIFFNESS, hardening * _MINIMUM_STIFFNESS[1])
        pull = self._pull(_PULL_AT_REST)
        self._move(pull, _TRIFLE_AT_REST)
        self._press_on(pull)
        cost, strain = appraise(self._net, self._at, pull)
        return Appraisal(self._parcels.fixed_cost + campaign_cost(self._plan) + cost, strain)

    def ease_in(self) -> Iterator[None]:
        """Parcels that begin far from their places would throw the prices off, if the limits were stiff at once."""
        for hardening in np.geomspace(_SOFTENING, 1, _ROUNDS_OF_EASING):
            self.rest(hardening)
            yield

    def mend(self) -> Iterator[None]:
        """Soft limits let through campaigns that do not quite fit. Stiffen them, and make trials where that hurts.

        This also leaves the LP less to do. Yields after each round.
        """
        plan, self.part = self._plan, self.whole
        for hardening in np.geomspace(1, _HARDENING, _ROUNDS_OF_MENDING):
            self.rest(hardening)
            output = self._at.cells[0, plan.row, :, :-1]
            burden = (
                output[:, _state.TOLL] * output[:, _state.USE] - output[:, _state.MULTIPLIER] * plan.minimum[:, None]
            )
            sore = np.argwhere((burden > plan.start_up_cost[:, None]) & self.whole.families[:, None])
            if len(sore):
                self.forget()
                trials = self._random.permutation(sore)[:_MENDS_A_ROUND]
                make_trials(self._net, self._at, plan, trials, _LAST_HEAT, _DOUBT)
            yield

    def snapshot(self) -> Snapshot:
        return [array.copy() for array in self._state()]

    def has_changed(self, since: Snapshot) -> bool:
        """Whether the pattern has."""
        days, walks, *_ = since
        return bool((days != self._plan.pattern).any() or (walks != self._plan.sequences.walk).any())

    def go_back(self, snapshot: Snapshot, loss: float) -> None:
        """The proposals that were kept since then are remembered to cost this much."""
        *_, before = snapshot
        memory = self._plan.hunches.of_proposal
        memory[(memory != before) & (memory < 0)] = loss / self.start_up
        for array, former in zip(self._state()[:-1], snapshot, strict=False):
            array[:] = former

    def _state(self) -> Snapshot:
        at, plan = self._at, self._plan
        whereabouts = at.cells[0], at.path_count[0], at.stops[0], at.shares[0]
        return [plan.pattern, plan.sequences.walk, *plan.sequences, *whereabouts, self._boost, plan.hunches.of_proposal]

    @property
    def _near(self) -> tuple[int, int]:
        """The first and last day."""
        days = self.part.days
        return max(0, days.start - _NEAR), min(self._parcels.days, days.stop + _NEAR) - 1

    def _stiffen(self, of_limits: float, of_minimums: float) -> None:
        plan, scales, resources = self._plan, self._scales, self._parcels.resources
        stiffness = of_limits * scales.price / scales.tonnes * (1 + resources.is_level)
        minimum = np.maximum(plan.minimum, scales.tonnes[plan.row] / 20)
        stiffness[plan.row] = np.maximum(stiffness[plan.row], of_minimums * plan.start_up_cost / minimum**2)
        # A wish may be missed, so its price must stay near what that costs.
        stiffness[resources.wishes] = resources.wish_price / self._lower[resources.wishes].max(axis=1)
        self._at.cells[0, :, _state.STIFFNESS] = stiffness[:, None] * self._boost

    def _press_on(self, pull: Floats) -> None:
        """Stiffen the cells whose strain does not ease, so that their multipliers move faster. Relax the rest."""
        cells = self._at.cells[0]
        pressure = cells[:, _state.PRICE] - cells[:, _state.TOLL] - cells[:, _state.MULTIPLIER]
        excess = pressure / cells[:, _state.STIFFNESS]
        is_stuck = (excess * self._excess > _STUCK * self._excess**2) & (pressure * excess > _FELT * self.start_up)
        self._boost *= np.where(is_stuck & (pull > 0)[:, None], _BOOST, _UNBOOST)
        self._boost.clip(1.0, _MOST_BOOST, out=self._boost)
        self._excess = excess

    def _pull(self, usual: float) -> Floats:
        """(R,)"""
        pull = np.full(len(self._boost), usual)
        pull[self._plan.row], pull[self._parcels.resources.wishes] = _MINIMUM_PULL, 0.0
        return pull

    def _move(self, pull: Floats, trifle: float) -> None:
        at = self._at._replace(trifle=trifle * self.start_up)
        move_all(self._net, at, pull, self._plan.visits, *self._near, int(self._random.integers(2**31)))


def _between(ends: tuple[float, float], progress: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** progress)


def _campaigns(parcels: Parcels, toll: Floats) -> Campaigns:
    problem, families = parcels.problem, parcels.problem.families
    count, first_day = len(families.names), parcels.first_day
    parcel, leg, way = parcels.choices()
    line = problem.ways.operation[way]
    group = np.concatenate([problem.ways.family[way], np.where(line < 0, -1, count + line)])
    order = np.argsort(group, kind="stable")

    chosen, once = has_choice(parcels), pays_once(problem)
    rivals = [np.flatnonzero((families.operation == k) & chosen & ~once) for k in families.operation]
    rivals = [np.array([f]) if once[f] or len(others) < 2 else others[others != f] for f, others in enumerate(rivals)]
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

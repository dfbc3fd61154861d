"""Looking for cheap campaigns: sets up the state of `compiled/_anneal.py`, and cools it down."""

import numpy as np

from coilplan.model._evaluate import sum_by
from coilplan.model._problem import Ints
from coilplan.solver.fast._campaigns import has_choice, most_output, pays_once
from coilplan.solver.fast._parcels import Parcels
from coilplan.solver.fast._paths import Mix, Paths, added
from coilplan.solver.fast._relax import Relaxed
from coilplan.solver.fast._scales import scales_of
from coilplan.solver.fast.compiled import _flow
from coilplan.solver.fast.compiled._anneal import Campaigns, anneal
from coilplan.solver.fast.compiled._flow import Flow, network_of

O = dict(
    h0=0.15,
    h1=0.01,
    r0=3,
    r1=30,
    rf=6,
    rf1=60,
    pf=0.3,
    pull1=0.05,
    pull=0.1,
    trials=40,
    k0=4,
    k1=6,
    k2=1.5,
    k3=0.05,
    k4=4,
    k5=1,
    k6=0.3,
    k7=2,
    ex=1,
    dw=0.5,
    t0=0.0012,
    t1=6,
    t2=0.004,
    t3=0.7,
    t4=0.5,
    t5=0.0012,
    toll=1e3,
    lev=2,
    k9=0.6,
    k10=0.9,
    k11=0,
)


class Annealer:
    def __init__(self, parcels: Parcels, relaxed: Relaxed, seed: list[int]) -> None:
        self._parcels, self._net, self._scales = parcels, network_of(parcels), scales_of(parcels)
        self._random = np.random.default_rng(seed)
        self._plan = _campaigns(parcels, relaxed.goal.breach_price)
        self._flow = _empty_flow(parcels)
        self._flow.trifle[:] = [O[f"t{i}"] for i in range(6)]
        self._flow.trifle[[0, 2, 5]] *= self._plan.start_up_cost[self._plan.draws].mean()
        # Where a breach cannot be avoided, the parcels may keep the one that the LP chose.
        limits, mix = parcels.limits, relaxed.mix
        usage = limits.usage(added(parcels, mix.paths, mix.shares))
        self._lower, self._upper = np.minimum(limits.lower, usage), np.maximum(limits.upper, usage)

    @property
    def pattern(self) -> Ints:
        return self._plan.pattern[0].copy()

    @property
    def mix(self) -> Mix:
        flow = self._flow
        parcel, slot = np.nonzero(np.arange(flow.shares.shape[2]) < flow.count[0, :, None])
        prices = flow.cells[0, :, _flow.PRICE] - flow.cells[0, :, _flow.TOLL]
        return Mix(Paths(parcel, flow.days[0, parcel, slot]), flow.shares[0, parcel, slot], prices)

    def begin(self, pattern: Ints, mix: Mix) -> None:
        flow, limits, slots = self._flow, self._parcels.limits, self._flow.shares.shape[2]
        order = np.lexsort((-mix.shares, mix.paths.parcel))
        slot = np.arange(len(order)) - np.searchsorted(mix.paths.parcel[order], mix.paths.parcel[order])
        kept = (slot < slots) & (mix.shares[order] > 1e-9)
        paths, shares, slot = mix.paths[order[kept]], mix.shares[order[kept]], slot[kept]
        shares /= np.bincount(paths.parcel, shares)[paths.parcel]
        flow.count[0] = np.bincount(paths.parcel)
        flow.days[0, paths.parcel, slot], flow.shares[0, paths.parcel, slot] = paths.days, shares

        self._plan.pattern[:], self._plan.memory[:] = pattern, 0.0
        cells, prices = flow.cells[0], mix.prices.copy()
        prices[limits.output] = 0.0
        cells[:, _flow.USE] = limits.usage(added(self._parcels, paths, shares))
        cells[:, _flow.LOWER], cells[:, _flow.UPPER], cells[:, _flow.TOLL] = self._lower, self._upper, 0.0
        cells[:, _flow.MULTIPLIER] = cells[:, _flow.PRICE] = prices
        cells[:, _flow.AHEAD] = limits.ahead(prices)

    def work(self, progress: float, rounds: int, trials: int | None = None) -> float:
        """Anneal at one point of the schedule, which runs from 0 (hot, soft limits) to 1 (cold, stiff limits)."""
        plan, scales = self._plan, self._scales
        stiffness = O["r0"] * (O["r1"] / O["r0"]) ** progress * scales.price / scales.tonnes
        stiffness[self._parcels.limits.is_level] *= O["lev"]
        minimum = np.maximum(plan.minimum, scales.tonnes[plan.row] / 20)
        stiffness[plan.row] = np.maximum(
            stiffness[plan.row], O["rf"] * (O["rf1"] / O["rf"]) ** progress * plan.start_up_cost / minimum**2
        )
        self._flow.cells[0, :, _flow.STIFFNESS] = stiffness[:, None]
        heat = O["h0"] * (O["h1"] / O["h0"]) ** progress * plan.start_up_cost.mean() ** (1 - O["ex"])
        pull = np.full(len(stiffness), O["pull"] * (O["pull1"] / O["pull"]) ** progress)
        pull[plan.row] = O["pf"]
        seed = int(self._random.integers(2**31))
        return anneal(self._net, self._flow, plan, rounds, O["trials"] if trials is None else trials, heat, pull, seed)


def _empty_flow(parcels: Parcels) -> Flow:
    (count, longest, kinds), (rows, width) = parcels.rows.shape, parcels.limits.base.shape
    slots, entries = min(2 * width, max(8, 20_000 // count)), longest * kinds * (width + 1)
    return Flow(
        cells=np.zeros((2, rows, _flow.LAYERS, width)),
        count=np.zeros((2, count), np.int64),
        days=np.full((2, count, slots, longest), parcels.days, np.int64),
        shares=np.zeros((2, count, slots)),
        saved_rows=np.zeros((2, rows + 1), np.int64),
        saved_parcels=np.zeros((2, count + 1), np.int64),
        work=np.zeros((2, longest + 1, width)),
        best=np.zeros(longest, np.int64),
        touched=np.zeros((3, entries), np.int64),
        deltas=np.zeros(entries),
        bends=np.zeros((4, entries)),
        trifle=np.zeros(6),
    )


def _campaigns(parcels: Parcels, toll: float) -> Campaigns:
    problem, families = parcels.problem, parcels.problem.families
    count, first_day = len(families.names), parcels.first_day
    parcel, leg = np.nonzero(parcels.tonnes > 0)
    line = problem.items.operation[parcels.item[parcel, leg]]
    group = np.concatenate([parcels.family[parcel, leg], np.where(line < 0, -1, count + line)])
    order = np.argsort(group, kind="stable")

    chosen, once = has_choice(parcels), pays_once(problem)
    weights = np.ceil(10 * (families.start_up_cost / families.start_up_cost[chosen].mean()) ** O["dw"]).astype(int)
    rivals = [np.flatnonzero((families.operation == k) & chosen & ~once) for k in families.operation]
    rivals = [np.array([f]) if once[f] or len(others) < 2 else others[others != f] for f, others in enumerate(rivals)]
    pinned = problem.empty_plan() if problem.pinned is None else np.nan_to_num(problem.pinned)
    forced = sum_by(problem.items.family, pinned, count) > 0
    forced[:, :first_day] = False
    return Campaigns(
        pattern=np.zeros((2, count, problem.days), np.int64),
        first_day=first_day,
        row=parcels.limits.output[:-1].copy(),
        line=families.operation,
        start_up_cost=families.start_up_cost,
        minimum=np.where(once, 0.0, families.minimum),
        toll=np.maximum(toll, families.start_up_cost * O["toll"] / 1000),
        running=parcels.warm_at_first.copy(),
        reachable=once[:, None] | (families.minimum[:, None] <= most_output(problem)),
        forced=forced,
        rivals=np.array([np.resize(others, max(12, *map(len, rivals))) for others in rivals]),
        draws=np.repeat(np.arange(count), np.where(once, 1, weights) * chosen),
        starts=np.searchsorted(group[order], np.arange(count + len(problem.operations.names) + 1)),
        members=np.tile(np.column_stack([parcel, leg]), (2, 1))[order],
        visits=np.zeros(len(parcel), np.int64),
        memory=np.zeros(1 << 16),
        stats=np.zeros((20, 3)),
        knobs=np.array([O[f"k{i}"] for i in range(8)] + [O["ex"], O["k9"], O["k10"], O["k11"]], float),
    )

import itertools

import numpy as np
import pytest

from coilplan.model.plan._evaluate import Rule, evaluate
from coilplan.solver.paths._parcels import build_parcels
from coilplan.solver.paths._paths import Paths, added, cheapest, path_costs, plan_of, priced
from tests.solver.fast.awkward import awkward_problem


def random_prices(parcels, rng):
    return parcels.limits.allowed(rng.normal(0, 20, parcels.limits.base.shape))


@pytest.mark.parametrize("seed", range(24))
def test_paths_cost_and_use_what_the_evaluator_says(seed):
    parcels, rng = build_parcels(awkward_problem(seed)), np.random.default_rng(seed)
    problem, limits, prices = parcels.problem, parcels.limits, random_prices(parcels, rng)
    cost = priced(parcels, prices, parcels.cost)
    paths, _ = cheapest(parcels, cost + rng.normal(-30, 60, cost.shape) * parcels.tonnes[:, :, None])
    paths.days[parcels.is_surplus & limits.finished[parcels.item].any(axis=1)] = parcels.days
    shares = rng.random(len(paths)) / 4
    plan = evaluate(problem, plan_of(parcels, paths, shares))

    assert not {broken.rule for broken in plan.violations} & {Rule.BALANCE, Rule.COOLING, Rule.SURPLUS}
    linear = parcels.fixed_cost - parcels.frozen.costs.start_up + path_costs(paths, parcels.cost) @ shares
    assert linear == pytest.approx(plan.cost - plan.costs.start_up)
    usage = limits.usage(added(parcels, paths, shares))
    hours = plan.hours_used * problem.operations.rate[:, None]
    for rows, amounts in ((limits.hours, hours), (limits.feed, plan.feed), (limits.room, plan.stored)):
        for row, amount in zip(rows, amounts, strict=False):
            assert not row or usage[row, :-1] == pytest.approx(amount, abs=1e-6)
    paid = (path_costs(paths, cost) - path_costs(paths, parcels.cost)) @ shares
    assert paid == pytest.approx((prices * (usage - limits.base)).sum(), abs=1e-4)


@pytest.mark.parametrize("seed", range(0, 40, 4))
def test_the_cheapest_path_is_the_cheapest_of_all(seed):
    parcels = build_parcels(awkward_problem(seed))
    cost, never = priced(parcels, random_prices(parcels, np.random.default_rng(seed)), parcels.cost), parcels.days
    paths, values = cheapest(parcels, cost)
    assert path_costs(paths, cost) == pytest.approx(values)
    for p, legs in enumerate(parcels.legs):
        every = np.full(((never + 1) ** legs, cost.shape[1]), never)
        every[:, :legs] = list(itertools.product(range(never + 1), repeat=legs))
        ready = np.minimum(never, every + parcels.cooling[p])
        every = every[(every[:, 1:] >= ready[:, :-1]).all(axis=1)]
        assert values[p] == pytest.approx(path_costs(Paths(np.full(len(every), p), every), cost).min())

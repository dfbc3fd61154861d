import itertools

import numpy as np
import pytest

from coilplan.model.plan._evaluate import evaluate
from coilplan.solver.paths._order_book import build_parcels
from coilplan.solver.paths._paths import Paths, added, cheapest, lots_on, path_costs
from tests.solver.fast.awkward import awkward_problem


def random_prices(parcels, rng):
    return parcels.resources.allowed(rng.normal(0, 20, parcels.resources.base.shape))


@pytest.mark.parametrize("seed", range(24))
def test_paths_cost_and_use_what_the_evaluator_says(seed):
    parcels, rng = build_parcels(awkward_problem(seed)), np.random.default_rng(seed)
    problem, resources, prices = parcels.problem, parcels.resources, random_prices(parcels, rng)
    cost = parcels.cost + resources.charges(prices)
    paths, _ = cheapest(parcels, cost + rng.normal(-30, 60, cost.shape))
    shares = rng.random(len(paths)) / 4
    plan = evaluate(problem, lots_on(parcels, paths, shares))

    assert not [broken for broken in plan.violations if broken.rule.place.is_item]
    moving = path_costs(parcels, paths, parcels.cost)
    linear = parcels.fixed_cost - parcels.standing.costs.start_up + moving @ shares
    assert linear == pytest.approx(plan.cost - plan.costs.start_up)
    usage = resources.usage(added(parcels, paths, shares))
    for rule, rows in resources.of_rule.items():
        amounts = plan.amount(rule.gauge) * rule.gauge.tonnes_per_unit(problem)[:, None]
        for row, amount in zip(rows, amounts, strict=True):
            assert not row or usage[row, :-1] == pytest.approx(amount, abs=1e-6)
    paid = (path_costs(parcels, paths, cost) - moving) @ shares
    assert paid == pytest.approx((prices * (usage - resources.base)).sum(), abs=1e-4)


@pytest.mark.parametrize("seed", range(0, 40, 4))
def test_the_cheapest_path_is_the_cheapest_of_all(seed):
    parcels = build_parcels(awkward_problem(seed))
    cost = parcels.cost + parcels.resources.charges(random_prices(parcels, np.random.default_rng(seed)))
    (paths, values), never = cheapest(parcels, cost), parcels.days
    assert path_costs(parcels, paths, cost) == pytest.approx(values)
    for p, legs in enumerate(parcels.legs):
        days = np.full(((never + 1) ** legs, parcels.item.shape[1]), never)
        days[:, :legs] = list(itertools.product(range(never + 1), repeat=legs))
        ready = np.minimum(never, days + parcels.cooling[p])
        days = days[(days[:, 1:] >= ready[:, :-1]).all(axis=1) & (days[:, 0] >= parcels.ready[p])]
        least = np.inf
        for ways in itertools.product(*(parcels.problem.ways.listed(item) for item in parcels.item[p])):
            every = Paths(np.full(len(days), p), days, np.tile(ways, (len(days), 1)))
            least = min(least, path_costs(parcels, every, cost).min())
        assert values[p] == pytest.approx(least)

import numpy as np
import pytest

from coilplan.model.plan._evaluate import evaluate
from coilplan.model.problem._build import build_problem
from coilplan.solver.paths._merging import merged
from coilplan.solver.paths._order_book import build_parcels
from coilplan.solver.paths._paths import added, cheapest, lots_on, path_costs, total_value
from tests.benchmarks._generator import generate
from tests.benchmarks._mills import generate_mill


def parcels_with_twins(seed):
    """In turn: a plant, one that allows surplus, and a mill with other lines. Each has orders that are made alike."""
    if seed % 3 == 2:
        return build_parcels(build_problem(generate_mill(5, 300, seed)))
    return build_parcels(build_problem(generate(5, 80, seed, kind="paper" if seed % 3 else "plant", variants=2)))


def nothing_apart(parcels):
    return np.zeros(len(parcels.cost), bool)


@pytest.mark.parametrize("seed", range(6))
def test_fewer_parcels_have_the_same_least_cost_at_any_prices(seed):
    single, rng = parcels_with_twins(seed), np.random.default_rng(seed)
    parcels, resources = merged(single, nothing_apart(single)), single.resources
    assert len(parcels.legs) < len(single.legs)
    for _ in range(5):
        cost = single.cost + resources.charges(resources.allowed(rng.normal(0, 20, resources.base.shape)))
        least = [total_value(each, cheapest(each, cost)[1]) for each in (single, parcels)]
        assert least[1] == pytest.approx(least[0])


@pytest.mark.parametrize("seed", range(6))
def test_a_mix_of_merged_parcels_is_a_valid_plan_of_the_same_cost(seed):
    single, rng = parcels_with_twins(seed), np.random.default_rng(seed)
    parcels = merged(single, nothing_apart(single))
    problem, resources = parcels.problem, parcels.resources
    first, *more = (cheapest(parcels, parcels.cost + rng.normal(-30, 60, parcels.cost.shape))[0] for _ in range(3))
    paths, shares = sum(more, first), rng.dirichlet(np.ones(3), len(first)).T.ravel()
    shares[parcels.is_surplus[paths.parcel]] /= 100
    plan = evaluate(problem, lots_on(parcels, paths, shares))

    assert not [broken for broken in plan.violations if broken.rule.place.is_item]
    linear = parcels.fixed_cost - parcels.standing.costs.start_up + path_costs(parcels, paths, parcels.cost) @ shares
    assert linear == pytest.approx(plan.cost - plan.costs.start_up)
    usage = resources.usage(added(parcels, paths, shares))
    assert usage[resources.hours, :-1] == pytest.approx(plan.hours_used * problem.operations.rate[:, None], abs=1e-6)


def test_a_parcel_with_a_way_that_is_set_apart_stays_alone():
    single = parcels_with_twins(0)
    together = merged(single, nothing_apart(single))
    apart = nothing_apart(single)
    apart[together.parts.item[0, 0]] = True
    assert len(merged(single, apart).legs) == len(together.legs) + 1

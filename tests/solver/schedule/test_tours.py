"""Exact tours against brute force, and the proof of a schedule."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from coilplan.model.schedule._timing import timed
from coilplan.solver.schedule._dispatcher import dispatched
from coilplan.solver.schedule._loops import closed_sets
from coilplan.solver.schedule._tour import TourSearch
from tests.benchmarks._one_line import FORBIDDEN, coil_costs, one_line_day
from tests.model.schedule._shops import shop_of
from tests.solver.schedule._searches import has_heads, searched


def shortest(cost):
    """Held and Karp: the cheapest way to each stop through each set of stops."""
    stops = len(cost)
    best = np.full((2**stops, stops), np.inf)
    best[1, 0] = 0
    for visited in range(1, 2**stops, 2):
        onward = (best[visited][:, None] + cost).min(axis=0)
        for stop in range(stops):
            if not visited >> stop & 1:
                best[visited | 1 << stop, stop] = onward[stop]
    return (best[-1] + cost[:, 0]).min()


def with_twins(rng, stops):
    kind = np.append(0, rng.integers(1, 5, stops - 1))
    return rng.integers(0, 30, (5, 5))[np.ix_(kind, kind)]


def on_a_map(rng, stops):
    """Nearly the same both ways and in clusters, so that the LP needs cuts and branches."""
    points = rng.random((stops, 2)) + 3 * rng.integers(0, 2, (stops, 2))
    return np.linalg.norm(points[:, None] - points, axis=2) + 0.01 * rng.random((stops, stops))


COSTS = {
    "whole": lambda rng, stops: rng.integers(0, 100, (stops, stops)),
    "ties": lambda rng, stops: rng.integers(0, 3, (stops, stops)),
    "forbidden": lambda rng, stops: np.where(rng.random((stops, stops)) < 0.7, FORBIDDEN, rng.random((stops, stops))),
    "twins": with_twins,
    "map": on_a_map,
}


@pytest.mark.parametrize("draw", COSTS.values(), ids=COSTS)
def test_a_tour_is_the_shortest_and_no_bound_is_above_it(draw):
    for seed in range(30):
        stops = 2 + seed % 10
        cost = draw(np.random.default_rng(seed), stops).astype(float)
        search, optimum = TourSearch(cost, np.arange(stops)), shortest(cost)
        assert all(search.bound <= optimum + 1e-5 for _ in search.steps())
        assert search.tour[0] == 0 and sorted(search.tour) == list(range(stops))
        length = cost[search.tour, np.roll(search.tour, -1)].sum()
        assert [length, search.cost, search.bound] == pytest.approx([optimum] * 3, abs=1e-5)


def test_a_tour_that_needs_branches_has_the_same_length_from_any_numbering():
    cost, lengths, nodes = coil_costs(45, 3), set(), []
    for seed in range(3):
        order = np.random.default_rng(seed).permutation(len(cost))
        search = TourSearch(cost[np.ix_(order, order)], np.arange(len(cost)))
        nodes.append(len(list(search.steps())))
        lengths.add(search.cost)
    assert len(lengths) == 1 and min(nodes) > 1


def test_closed_sets_are_found_exactly_when_there_are_some():
    stops, verdicts = 8, set()
    every_set = (np.arange(1, 2**stops - 1)[:, None] >> np.arange(stops) & 1).astype(bool)
    for seed in range(100):
        rng = np.random.default_rng(seed)
        flow = sum(share * np.eye(stops)[rng.permutation(stops)] for share in (0.5, 0.3, 0.2))
        if seed % 3 == 0:
            flow = sum(0.5 * _round_trip(rng.permutation(stops)) for _ in range(2))
        leaving = {chosen.tobytes(): flow[chosen][:, ~chosen].sum() for chosen in every_set}
        found = closed_sets(flow)
        assert all(leaving[chosen.tobytes()] < 0.999 for chosen in found)
        assert bool(found) == (min(leaving.values()) < 0.999)
        verdicts.add(bool(found))
    assert verdicts == {False, True}


def _round_trip(order):
    flow = np.zeros((len(order), len(order)))
    flow[order, np.roll(order, -1)] = 1
    return flow


@pytest.mark.parametrize("head", [(), (4, 1)])
@pytest.mark.parametrize("seed", range(3))
def test_a_proven_schedule_is_the_best_of_all_orders(seed, head):
    shop = replace(shop_of(one_line_day(coil_costs(6, seed))), heads=(head,))
    free = [job for job in range(6) if job not in head]
    optimum = min(timed(shop, [(*head, *order)]).cost for order in permutations(free))
    search = searched(dispatched(shop))
    assert (search.stop, search.best.cost, has_heads(search.best)) == ("optimal", pytest.approx(optimum), True)


def test_a_day_that_overruns_is_not_proven_by_its_links_alone():
    project = one_line_day(coil_costs(6, 0))
    links_alone = searched(dispatched(shop_of(project))).best.cost
    slow = tuple(replace(line, hours=line.hours / 10) for line in project.operations)
    shop = shop_of(replace(project, operations=slow, settings=replace(project.settings, delay_cost=0.01)))
    search = searched(dispatched(shop), iterations=3)
    optimum = min(timed(shop, [order]).cost for order in permutations(range(6)))
    assert (search.stop, search.lower_bound) == ("iterations", pytest.approx(links_alone))
    assert links_alone < search.best.cost == pytest.approx(optimum)

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count, product

import numpy as np
import pytest

from coilplan.solver.engines._choose import make_engine
from coilplan.solver.engines._interface import AT_LOWER, AT_UPPER, BASIC, Program

INF = np.inf


@pytest.fixture(params=["cbc", "highs"])
def engine(request):
    return make_engine(request.param)


def never():
    return False


def program(cost, matrix, rows, bounds, integer=None):
    matrix = np.array(matrix, dtype=float).reshape(len(rows), len(cost))
    columns, places = np.nonzero(matrix.T)
    starts = np.searchsorted(columns, np.arange(len(cost) + 1))
    limits = [*np.array(bounds, float).T, *np.array(rows, float).reshape(-1, 2).T]
    return Program(np.array(cost, float), *limits, starts, places, matrix[places, columns], integer)


def knapsack(size, rows):
    weights = np.random.default_rng(1).integers(1, 100, (rows, size))
    limits = [(-INF, limit) for limit in weights.sum(axis=1) / 2]
    return program(-weights.sum(axis=0) - np.arange(size), weights, limits, [(0, 1)] * size, np.ones(size, bool))


# Each kind of row and of bound; the last column is in no row.
MIXED = program(
    [1, 2, -1, 1, 0],
    [[3, 3, 0, 0, 0], [1, 0, 1, 0, 0], [0, -1, 0, 1, 0], [1, 1, 1, 1, 0]],
    [(1, INF), (-9, 7.25), (-5, -5), (-INF, INF)],
    [(0, 0.25), (0, INF), (-2, INF), (-INF, INF), (1, 1)],
)


@pytest.mark.parametrize("unit", [1, 1e12])
def test_an_lp_comes_back_at_full_precision(engine, unit):
    solution = engine.solve_lp(replace(MIXED, cost=MIXED.cost * unit), never)
    assert solution.x == pytest.approx([0.25, 1 / 12, 7, 1 / 12 - 5, 1], abs=1e-12)
    assert solution.duals / unit == pytest.approx([1, -1, 1, 0], abs=1e-12)
    assert solution.bound / unit == pytest.approx(-11.5)
    assert solution.basis.columns[:4].tolist() == [AT_UPPER, BASIC, BASIC, BASIC]
    assert solution.basis.rows[[0, 1, 3]].tolist() == [AT_LOWER, AT_UPPER, BASIC]


@pytest.mark.parametrize("primal", [False, True])
def test_a_warm_start_begins_at_the_basis(engine, primal):
    either = program([0, 0], [[1, 1]], [(1, 1)], [(0, INF)] * 2)
    for cost, x in (([0.0, 1.0], [1, 0]), ([1.0, 0.0], [0, 1])):
        basis = engine.solve_lp(replace(either, cost=np.array(cost)), never).basis
        assert engine.solve_lp(either, never, basis=basis, primal=primal).x.tolist() == x


def test_a_mip_takes_each_kind_of_row_and_bound(engine):
    solution = engine.solve_mip(replace(MIXED, integer=np.array([0, 1, 1, 0, 1], bool)), never, seconds=600)
    assert solution.status == "optimal"
    assert solution.x == pytest.approx([0, 1, 7, -4, 1])


def test_infeasible_programs(engine):
    assert engine.solve_lp(program([1], [[1]], [(2, INF)], [(0, 1)]), never).status == "infeasible"
    odd = program([1], [[2]], [(1, 1)], [(0, 1)], np.ones(1, bool))
    assert engine.solve_mip(odd, never, seconds=600).status == "infeasible"


def test_a_program_without_coefficients(engine):
    assert engine.solve_lp(program([1, -1], [], [], [(2, 3), (4, 5)]), never).x.tolist() == [2, 5]
    assert engine.solve_lp(program([1], [0], [(1, 2)], [(0, 1)]), never).status == "infeasible"


def test_a_mip_reports_solutions_and_true_bounds(engine):
    mip, costs, bounds = knapsack(12, 3), [], []
    every = (np.array(x, float) for x in product((0, 1), repeat=12))
    optimum = min(mip.cost @ x for x in every if (mip.activity(x) <= mip.row_upper).all())
    solution = engine.solve_mip(
        mip, never, seconds=600, on_solution=lambda x: costs.append(mip.cost @ x), on_bound=bounds.append
    )
    assert solution.status == "optimal"
    assert (costs[-1], solution.bound) == pytest.approx((optimum, optimum))
    assert len(costs) > 1 and costs == sorted(costs, reverse=True)
    assert len(bounds) > 1 and max(bounds) <= optimum + 1e-6


def test_a_stopped_mip_keeps_its_solution(engine):
    mip, found = knapsack(250, 30), []
    solution = engine.solve_mip(mip, lambda: bool(found), seconds=600, on_solution=found.append)
    assert solution.status == "stopped"
    assert mip.admits(solution.x) and solution.bound < mip.cost @ solution.x


def test_a_node_limit_gives_the_same_answer_each_time_and_no_worse_than_the_start(engine):
    mip = knapsack(40, 5)
    first, second = (engine.solve_mip(mip, never, seconds=600, nodes=1) for _ in range(2))
    assert first.status == "stopped" and first.x.tolist() == second.x.tolist()
    assert mip.cost @ engine.solve_mip(mip, never, seconds=1e-3, start=first.x).x <= mip.cost @ first.x


def test_an_lp_can_be_stopped(engine):
    polls = count()
    assert engine.solve_lp(MIXED, lambda: next(polls) > 0).status == "stopped"


def test_threads_share_an_engine(engine):
    def optimum(unit):
        return engine.solve_lp(replace(MIXED, cost=MIXED.cost * unit), never).bound

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(optimum, range(1, 21))) == pytest.approx([-11.5 * unit for unit in range(1, 21)])

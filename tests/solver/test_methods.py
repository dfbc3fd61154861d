from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.plan._evaluate import evaluate, gap
from coilplan.model.problem._build import build_problem
from coilplan.model.project._project import PURCHASE, RouteStep
from coilplan.solver.engines._choose import make_engine
from coilplan.solver.engines._interface import EngineError
from coilplan.solver.formulation._mip import Formulation
from tests.benchmarks._random_plant import random_mill, random_plant
from tests.rule_cases import CASES, plant
from tests.solver._runs import ENGINES, METHODS, book, searched


def close(value):
    return pytest.approx(value, rel=1e-7, abs=1e-4)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", CASES)
def test_direct_keeps_each_rule(name, engine):
    case = CASES[name]
    search = searched(build_problem(case.project), engine=engine)
    assert (search.best.cost, search.highest_bound, search.best.breach) == close((case.cost, case.cost, case.breach))
    assert search.stop == "gap"


@pytest.mark.parametrize("engine", ENGINES)
def test_direct_proves_the_worked_example(engine):
    search = searched(book("worked-example"), engine=engine)
    assert (search.best.cost, search.highest_bound) == close((4770, 4770))


def test_direct_proves_a_plant_and_reports_on_the_way():
    seen = []
    search = searched(book("plant-7x60"), report=lambda progress, _: seen.append(progress))
    assert (search.best.cost, search.highest_bound) == pytest.approx((738_887.93, 738_887.93), abs=0.1)
    costs, bounds = [p.cost for p in seen if p.cost], [p.lower_bound for p in seen]
    assert costs == sorted(costs, reverse=True) and len(set(costs)) >= 3
    assert bounds == sorted(bounds) and len(set(bounds)) >= 4


@pytest.mark.parametrize("engine", ENGINES)
def test_paper_reaches_the_papers_gap_within_five_iterations(engine):
    search = searched(book("paper-7x60"), "paper", engine, gap_percent=0.004798, iterations=5)
    assert search.stop == "gap"
    assert gap(search.best.cost, search.highest_bound) <= 0.004798e-2
    assert search.highest_bound <= 6_570_275_637.4 <= search.best.cost


def test_paper_gives_a_plant_a_valid_plan_and_its_steps_improve_it():
    costs = []
    search = searched(book("plant-14x140"), "paper", iterations=3, report=lambda p, _: costs.append(p.cost))
    assert search.best.violations == ()
    assert (search.stop, search.iterations) == ("iterations", 3)
    assert search.least_breach < 1e-6
    first_cost = next(cost for cost in costs if cost is not None)  # a report may come before the first plan
    assert 600_000 < search.highest_bound < 707_607 < search.best.cost < first_cost


def test_a_thin_book_gets_its_least_breach():
    search = searched(book("plant-thin-14x80"), "paper", iterations=1)
    assert search.best.breach == pytest.approx(11_360.94, abs=0.5)
    assert search.least_breach_proven and search.best.keeps_hard_rules


@pytest.mark.parametrize("seed", range(60))
def test_random_plants(seed):
    project = random_mill(seed) if seed % 3 else random_plant(seed)
    if seed % 5 == 0:
        project = replace(project, settings=replace(project.settings, overdue_penalty=1e9, late_penalty=1e9))
    problem, engine = build_problem(project), make_engine(ENGINES[seed % 2])
    model = Formulation(problem)
    least = engine.solve_lp(model.least_breach(), lambda: False).bound
    program = model.within(least + 1e-8)
    x = engine.solve_mip(program, lambda: False, seconds=600).x
    optimum = evaluate(problem, model.lots_in(x))
    assert optimum.keeps_hard_rules
    assert (optimum.cost, optimum.breach) == close((program.cost @ x + model.constant, least))

    other = ENGINES[1 - seed % 2]
    direct, paper = searched(problem, "direct", other), searched(problem, "paper", other)
    assert (direct.best.cost, direct.highest_bound) == close((optimum.cost, optimum.cost))
    assert paper.best.keeps_hard_rules and paper.best.breach == close(least)
    rounding = 1e-7 * optimum.cost + 1e-4
    assert paper.highest_bound - rounding <= optimum.cost <= paper.best.cost + rounding


FREE = {"holding_cost": 0.0}
EDGES = {
    "no orders": (plant(orders=(), line={"continuous": True}), 0, 300),
    "an order of nothing": (plant(orders=((0, 2),), family=(9.0, 5.0)), 0, 0),
    "no hours": (plant(line={"hours": 0.0}, family=(9.0,)), 2 * 50 * 100, 0),
    "no costs": (plant(settings={"late_penalty": 0.0}, yard=FREE, dispatch=FREE, family=(0.0,)), 0, 0),
    "purchase only": (plant(routes=(RouteStep("R", 0, PURCHASE, "Yard"),)), 50, 0),
    "cooling past the horizon": (plant(yard={"cooling_days": 9}), 2 * 50 * 100, 0),
    "one day": (plant(settings={"days": 1}, orders=((100, 1),)), 150, 0),
    "huge penalties": (plant(settings={"late_penalty": 1e9}, orders=((100 / 3, 2),), family=(7.0,)), 57, 0),
}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", EDGES)
def test_edge_cases(name, method):
    project, cost, breach = EDGES[name]
    search = searched(build_problem(project), method)
    assert (search.best.cost, search.best.breach) == close((cost, breach))
    assert search.least_breach_proven and search.highest_bound <= cost + 1e-4


def test_a_book_that_would_exhaust_memory_is_turned_down():
    with pytest.raises(EngineError, match="too large"):
        searched(build_problem(plant(settings={"days": 366}, orders=[(1, 2)] * 1400)))


def test_fixed_campaigns_leave_an_lp_of_the_lots():
    problem = build_problem(plant(orders=((150, 2),), family=(500.0, 10.0)))
    model, plan = Formulation(problem), evaluate(problem, np.array([[75.0, 75, 0]] * 2))
    solution = make_engine("cbc").solve_lp(model.with_campaigns(model.within(0.0), plan), lambda: False)
    assert solution.bound + model.constant == close(225 + 100 + 500)
    assert model.lots_in(solution.x)[1] == close([50, 100, 0])

from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.editing._roll import roll
from coilplan.model.excel._read import read_project
from coilplan.model.plan._evaluate import evaluate
from coilplan.model.plan._steady import moved_share, near_lots
from coilplan.model.plan._stored import stored_plan, with_plan
from coilplan.model.problem._build import build_problem
from coilplan.solver.paths._order_book import build_parcels
from coilplan.solver.paths._steering import steered
from coilplan.solver.search._steadiness import steadiness_of
from tests.rule_cases import day, plant
from tests.solver._runs import BOOKS, METHODS, book, searched

A_DAY_EARLY = np.array([[100.0, 0, 0]] * 2)  # holding costs 350, and on the due day 150


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("start_up", "holding", "moved"), [(10_000.0, 350, 0), (100.0, 150, 1)])
def test_the_next_days_change_only_for_a_clear_saving(method, start_up, holding, moved):
    problem = build_problem(plant(family=(start_up, 50.0)))
    present = evaluate(problem, A_DAY_EARLY)
    search = searched(problem, method, start=present, steady=True)
    assert search.best.cost == pytest.approx(start_up + holding)
    assert moved_share(present, search.best) == pytest.approx(moved)
    assert search.highest_bound <= start_up + 150 + 1e-6


@pytest.mark.parametrize("method", METHODS)
def test_later_days_are_free(method):
    problem = build_problem(plant(settings={"days": 6}, orders=((100, 2), (100, 6)), family=(10_000.0, 0.0)))
    lots = problem.empty_plan()
    lots[:2, 0] = lots[2:, 3] = 100
    search = searched(problem, method, start=evaluate(problem, lots), steady=True)
    assert search.best.lots[[1, 3]].argmax(axis=1).tolist() == [0, 5]


def test_without_a_plan_it_is_a_free_solve():
    problem = build_problem(plant())
    assert searched(problem, "fast", steady=True).best.cost == 150
    assert searched(problem, "fast", start=evaluate(problem, problem.empty_plan()), steady=True).best.cost == 150


def test_the_next_days_follow_the_frozen_ones():
    problem = build_problem(plant(settings={"days": 6}))
    pinned = np.full((2, 6), np.nan)
    pinned[:, :2] = 0
    assert near_lots(replace(problem, pinned=pinned)).tolist() == [[False] * 6, [False, False, True, True, True, False]]


def test_each_present_lot_is_a_wish_on_its_own_way():
    problem = book("worked-mill")
    steadiness = steadiness_of(searched(problem).best)
    resources = steered(build_parcels(problem), steadiness).resources
    for way, row in zip(np.flatnonzero(steadiness.lots.any(axis=1)), resources.wishes, strict=True):
        assert np.argwhere(resources.takes.rows == row)[:, 0].tolist() == [way]
        assert resources.lower[row, :-1].clip(min=0).tolist() == steadiness.lots[way].tolist()


def test_a_real_book_stays_steady_with_the_same_data_and_after_a_roll():
    project = read_project(BOOKS / "plant-14x140.xlsx").project
    problem = build_problem(project)
    present = searched(problem, "fast", iterations=3).best
    again = searched(problem, "fast", start=present, steady=True, iterations=3, seed=1)
    assert moved_share(present, again.best) <= 0.05 and again.best.cost <= present.cost

    rolled = roll(with_plan(project, present), project.settings.start + (day(2) - day(1))).project
    new = tuple(replace(order, order=f"New {order.order}") for order in rolled.orders[-10:])
    rolled = replace(rolled, orders=rolled.orders + new)
    problem = build_problem(rolled)
    present = stored_plan(rolled, problem)
    after = searched(problem, "fast", start=present, steady=True, iterations=3)
    assert moved_share(present, after.best) <= 0.10 and after.best.breach == 0

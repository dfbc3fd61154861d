from dataclasses import astuple, replace
from pathlib import Path

import numpy as np
import pytest

from coilplan.model.excel._read import read_project
from coilplan.model.plan._evaluate import Costs, evaluate, gap, operating_gap
from coilplan.model.problem._build import build_problem
from tests.rule_cases import CASES, plant

BOOKS = Path(__file__).parents[2] / "books"


def evaluated(project, lots):
    return evaluate(build_problem(project), np.array(lots, dtype=float))


def test_worked_example():
    plan = evaluated(
        read_project(BOOKS / "worked-example.xlsx").project,
        [
            *([75, 0, 0, 0], [0, 60, 0, 0], [60, 60, 0, 0]),  # A: bought, rolled, coated
            *([0, 50, 50, 0], [0, 0, 40, 40], [0, 0, 40, 40]),  # B
            *([50, 75, 0, 0], [0, 40, 60, 0], [0, 40, 60, 0]),  # C
        ],
    )
    # Hot coil waits a day and a half in the yard. Every tonne pays half a day in the bay and at dispatch, as does A's
    # opening stock in the bay; 40 t of B and 40 t of C wait a day for their due dates.
    holding = 1 * 300 * 1.5 + 2 * (240 + 60) / 2 + 4 * (300 / 2 + 80)
    assert astuple(plan.costs) == (60 * 30, 0, holding, 500 + 800, 0, 0)
    assert plan.cost == 4770
    assert plan.violations == ()
    assert plan.start_ups.tolist() == [[True, False, False, False], [False, True, False, False]]
    assert plan.hours_used.tolist() == [[0, 10, 10, 4], [6, 10, 10, 4]]
    assert plan.stored.tolist() == [[125, 125, 50, 0], [0, 0, 0, 0], [0, 40, 40, 0]]
    assert plan.feed.tolist() == [[125, 125, 50, 0], [0, 0, 0, 0]]


@pytest.mark.parametrize("name", CASES)
def test_cost_of_each_rule(name):
    case = CASES[name]
    plan = evaluated(case.project, case.best)
    assert plan.keeps_hard_rules
    assert (plan.cost, plan.breach) == pytest.approx((case.cost, case.breach))


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case.broken])
def test_each_broken_rule_is_found_with_its_day_and_tonnes(name):
    case = CASES[name]
    first = evaluated(case.project, case.tempting).violations[0]  # stock below 0 leaves the feed short as well
    assert (first.rule, first.column, first.tonnes) == case.broken


@pytest.mark.parametrize(("over", "kept"), [(0.009, True), (0.011, False)])
def test_rounding_of_tonnes(over, kept):
    assert evaluated(plant(), [[100 + over, 0, 0], [0, 100, 0]]).keeps_hard_rules == kept


@pytest.mark.parametrize(("over", "kept"), [(0.0009, True), (0.0011, False)])
def test_rounding_of_hours(over, kept):
    lots = [[0, 100 + over, 0]] * 2
    assert evaluated(plant(orders=((200, 2),)), lots).keeps_hard_rules == kept


@pytest.mark.parametrize(
    ("rolled", "start_ups"),
    [([0.001, 0, 0], 0), ([0.002, 0, 0], 1), ([29.995, 30, 1], 1), ([29.98, 30, 1], 2), ([30, 0, 30], 2)],
)
def test_start_ups(rolled, start_ups):
    assert evaluated(plant(family=(1.0, 30.0)), [rolled, rolled]).costs.start_up == start_ups


def test_blank_campaign_minimum_is_a_third_of_a_day():
    assert build_problem(plant(family=(1.0,))).families.minimum == pytest.approx([100 / 3])


def test_blank_penalties_are_the_papers():
    blank = {"overdue_penalty": None, "late_penalty": None, "days": 5}
    project = plant(settings=blank, line={"input_ratio": 1.5}, orders=((70, 0), (30, 2), (20, 4), (999, 6)))
    problem = build_problem(project)
    assert (problem.overdue_penalty, problem.late_penalty) == (2 * 70 * 1.5 * 4, 2 * 30 * 1.5 * 3)
    small_overdue = replace(project, orders=(replace(project.orders[0], tonnes=1.0), *project.orders[1:]))
    assert build_problem(small_overdue).overdue_penalty == problem.late_penalty


def test_gaps():
    assert gap(110, 100) == pytest.approx(0.1)
    assert operating_gap(Costs(1000, 60, 20, 10, 5, 5), 1090) == pytest.approx(0.25)
    assert gap(0, 0) == operating_gap(Costs(7, 0, 0, 0, 0, 0), 7) == 0
    assert gap(1, 0) == np.inf

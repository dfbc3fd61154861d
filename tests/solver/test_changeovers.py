from dataclasses import replace

import pytest

from coilplan.model.plan._evaluate import evaluate
from coilplan.model.plan._stored import with_plan
from coilplan.model.problem._build import build_problem
from coilplan.model.project._project import Lot, PlannedChangeover
from coilplan.solver.engines._interface import EngineError
from coilplan.solver.running._pins import Conflict
from tests.changeover_cases import bought_and_rolled, changes, coater
from tests.rule_cases import day
from tests.solver._runs import ENGINES, book, searched

BOTH = pytest.mark.parametrize("method", ["fast", "direct"])


@pytest.mark.parametrize("engine", ENGINES)
def test_direct_proves_the_worked_mill(engine):
    search = searched(book("worked-mill"), engine=engine)
    assert (search.best.cost, search.lower_bound) == pytest.approx((1524, 1524))


def test_paper_says_that_it_has_no_such_lines():
    with pytest.raises(EngineError, match="one family at a time, such as Mill"):
        searched(build_problem(coater([("B", 10, 1)])), "paper")


@BOTH
def test_the_line_changes_over_the_evening_before_a_full_day(method):
    best = searched(build_problem(coater([("A", 50, 1), ("B", 100, 2)])), method).best
    assert (best.changes, best.cost) == (changes("B"), pytest.approx(225 + 100))


@BOTH
def test_a_day_s_families_run_in_their_cheapest_order(method):
    project = coater([("B", 10, 1), ("C", 10, 1)], days=1, changeovers=[("A", "B", 300.0, None)])
    assert searched(build_problem(project), method).best.changes == changes("CB")


@BOTH
def test_no_detour_through_a_family_that_makes_nothing(method):
    search = searched(build_problem(coater([("C", 50, 1)], changeovers=[("A", "C", 900.0, None)])), method)
    assert search.best.changes == changes("C")
    assert search.lower_bound <= 75 + 200 + 1e-6  # which a planner can reach by hand


@BOTH
def test_a_continuous_line_does_not_burn_its_hours_in_changeovers(method):
    search = searched(build_problem(coater([("A", 50, 1)], days=1, line={"continuous": True})), method)
    assert (search.best.changes, search.best.breach) == ((), pytest.approx(50))
    assert not search.least_breach_proven


@BOTH
def test_a_pinned_changeover_and_a_pinned_lot_stay(method):
    project = replace(
        coater([("B", 40, 3), ("C", 40, 3)]),
        plan=(Lot(day(2), "O1", 1, 40.0, pinned=True),),
        changeover_plan=(PlannedChangeover(day(1), "Mill", "B", pinned=True),),
    )
    best = searched(build_problem(project), method).best
    assert best.changes[:2] == changes("B", "C") and best.lots[3, 1] == pytest.approx(40)


@BOTH
def test_a_frozen_day_keeps_its_changeovers(method):
    project = coater([("B", 40, 3), ("C", 40, 3)], settings={"frozen_days": 1})
    start = evaluate(build_problem(project), bought_and_rolled([5, 0, 0], [5, 0, 0]), changes("CB"))
    assert searched(build_problem(with_plan(project, start)), method).best.changes == changes("CB", "", "C")


def test_a_frozen_lot_whose_line_is_not_set_up_is_named():
    project = coater([("B", 40, 3)], settings={"frozen_days": 1})
    project = with_plan(project, evaluate(build_problem(project), bought_and_rolled([40, 0, 0])))
    with pytest.raises(Conflict, match=r"cannot be set up(.|\n)*order O0 at step 1"):
        searched(build_problem(project))


def test_pinned_changeovers_that_cannot_hold_are_named():
    rows = (PlannedChangeover(day(1), "Mill", "A", pinned=True),)
    with pytest.raises(Conflict, match="Mill changes to A twice, or while"):
        searched(build_problem(replace(coater([("B", 40, 3)]), plan=(), changeover_plan=rows)))

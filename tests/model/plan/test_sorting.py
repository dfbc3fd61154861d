"""Sorting a table whose order means nothing outdates neither the plan, nor its bound, nor the schedule."""

import random
from dataclasses import replace
from pathlib import Path

import pytest

from coilplan.model.checking._planned import evaluated, scheduled
from coilplan.model.editing._edit_plant import rename
from coilplan.model.excel._read import read_project
from coilplan.model.plan._fingerprint import _of_pins, _of_rules, fingerprint, pins_fingerprint
from coilplan.model.plan._proven import is_solved, proven_bound
from coilplan.model.problem._build import build_problem
from coilplan.model.project._project import SolveRecord
from coilplan.model.schedule._build import build_shop
from coilplan.model.schedule._stored import with_schedule
from coilplan.solver.schedule._dispatcher import dispatched
from tests.model._hand_plan import hand_plan

BOOKS = Path(__file__).parents[2] / "books"
# Rules are read from the top, changeovers run in their order, and coils that came on one day queue as Stock lists them.
UNORDERED = (
    *("operations", "warehouses", "routes", "products", "product_steps", "families", "calendar", "orders"),
    *("changeovers", "sequence_rules", "plan"),
)


def shuffled(project, tables, seed):
    rows = {key: getattr(project, key) for key in tables if getattr(project, key)}
    return replace(project, **{key: tuple(random.Random(seed).sample(each, len(each))) for key, each in rows.items()})


@pytest.fixture(scope="module")
def mill():
    project = read_project(BOOKS / "planned-mill.xlsx").project
    project = replace(project, settings=replace(project.settings, frozen_days=2))
    problem = build_problem(project)
    solved = SolveRecord(fingerprint(problem), "fast", "cbc", "time", 1.0, True, 1.0, pins_fingerprint(problem))
    return with_schedule(replace(project, solved=solved), dispatched(build_shop(project, problem)))


@pytest.mark.parametrize("seed", range(3))
def test_a_sorted_book_keeps_its_plan_its_bound_and_its_schedule(mill, seed):
    project = shuffled(mill, UNORDERED, seed)
    project = rename(project, "operation", mill.operations[seed].operation, "Another name")
    plan = evaluated(project)
    assert is_solved(project, plan.problem)
    assert proven_bound(project, plan) == 1.0
    assert scheduled(project, plan.problem).cost == pytest.approx(scheduled(mill, build_problem(mill)).cost)


@pytest.mark.parametrize("name", ["format-1", "format-2", "paper-7x60", "plant-14x140", "planned-mill"])
def test_the_fingerprint_is_the_same_in_any_order_of_rows(name):
    project = read_project(BOOKS / f"{name}.xlsx").project
    problems = [build_problem(shuffled(project, (*UNORDERED, "stock", "other_lines"), seed)) for seed in range(4)]
    assert len({(fingerprint(each), pins_fingerprint(each)) for each in problems}) == 1


def test_a_change_to_a_sorted_book_still_outdates_the_plan(mill):
    project = shuffled(mill, UNORDERED, 0)
    first, *others = project.orders
    project = replace(project, orders=(replace(first, tonnes=2 * first.tonnes), *others))
    assert not is_solved(project, build_problem(project))


def test_a_pin_on_another_order_drops_a_bound_that_was_proven_with_pins():
    def pinning(at):
        lots = hand_plan().plan
        return replace(hand_plan(), plan=tuple(replace(lot, pinned=lot is lots[at] or None) for lot in lots))

    problem = build_problem(pinning(0))
    for rules, pins in ((fingerprint(problem), pins_fingerprint(problem)), (_of_rules(problem), _of_pins(problem))):
        solved = replace(hand_plan().solved, fingerprint=rules, pins=pins)
        same, other = (replace(pinning(at), solved=solved) for at in (0, 5))
        assert proven_bound(same, evaluated(same)) == 4000.0
        assert proven_bound(other, evaluated(other)) is None


def test_a_fingerprint_from_a_format_1_workbook_is_recognised():
    project = replace(hand_plan(), solved=replace(hand_plan().solved, fingerprint="d9f9628ea5ac9fd7"))
    assert proven_bound(project, evaluated(project)) == 4000.0

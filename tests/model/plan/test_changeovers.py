import random
from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.plan._evaluate import evaluate
from coilplan.model.plan._fingerprint import fingerprint, pins_fingerprint
from coilplan.model.plan._following import follow_lots, without_empty
from coilplan.model.plan._stored import stored_plan, with_plan
from coilplan.model.problem._build import build_problem
from coilplan.model.project._project import Operation, OtherLine, PlannedChangeover
from coilplan.model.rules._hours import HOURS
from coilplan.model.rules._one_family import NOT_SET_UP, REPEATED_CHANGEOVER
from tests.benchmarks._random_plant import random_lines
from tests.changeover_cases import A, B, C, bought_and_rolled, changes, coater
from tests.rule_cases import day, plant

THREE = [("A", 40, 1), ("B", 40, 2), ("C", 40, 3)]
ONE_A_DAY = bought_and_rolled([40, 0, 0], [0, 40, 0], [0, 0, 40])


def test_a_changeover_has_the_cost_and_hours_of_its_pair_or_else_of_its_family():
    problem = build_problem(coater(THREE, changeovers=[("B", "C", 700.0, None), ("A", "B", None, 2.5)]))
    plan = evaluate(problem, ONE_A_DAY, changes("", "B", "C"))
    assert [(each.source, each.family, each.cost, each.hours) for each in plan.changeovers] == [
        (A, B, 100, 2.5),
        (B, C, 700, 1),
    ]
    assert (plan.costs.start_up, plan.violations) == (800, ())
    assert plan.hours_used.tolist() == [[4, 6.5, 5]]
    assert plan.warm.argmax(axis=0).tolist() == [A, B, C]


def test_the_line_keeps_its_family_while_idle():
    plan = evaluate(build_problem(coater([("A", 80, 3)])), bought_and_rolled([1, 0, 79]))
    assert (plan.costs.start_up, plan.violations) == (0, ())


@pytest.mark.parametrize(
    ("planned", "broken"),
    [
        (changes("", "", "BC"), (NOT_SET_UP, 1, B)),
        (changes("A", "B", "C"), (REPEATED_CHANGEOVER, 0, A)),
        (changes("", "BAB", "C"), (REPEATED_CHANGEOVER, 1, B)),
    ],
)
def test_broken_rules(planned, broken):
    (found,) = evaluate(build_problem(coater(THREE)), ONE_A_DAY, planned).violations
    assert (found.rule, found.column, found.family) == broken


def test_its_hours_count_against_the_day():
    (found,) = evaluate(build_problem(coater([("B", 100, 1)])), bought_and_rolled([100, 0, 0]), changes("B")).violations
    assert (found.rule, found.tonnes) == (HOURS, 10)


def test_another_line_has_its_own_rate_and_extra_cost():
    project = plant(other_lines=(OtherLine("R", 1, "Spare", 3.0),))
    project = replace(project, operations=(*project.operations, Operation("Spare", "", 8.0, 5.0)))
    plan = evaluate(build_problem(project), np.array([[0, 100, 0], [0, 70, 0], [0, 30, 0]], float))
    assert (plan.costs.other_lines, plan.cost, plan.hours_used[:, 1].tolist()) == (90, 240, [7, 6])
    stored = with_plan(project, plan)
    assert [lot.operation for lot in stored.plan] == ["", "Mill", "Spare"]
    assert (stored_plan(stored, plan.problem).lots == plan.lots).all()


def test_the_fingerprint_knows_the_changeovers_of_a_line_that_has_them():
    def of(**parts):
        return fingerprint(build_problem(coater(THREE, **parts)))

    dearer, warm = [("A", "B", 1.0, None)], {"one_family": False}
    assert len({of(), of(changeovers=dearer), of(line=warm)}) == 3
    assert of(line=warm) == of(line=warm, changeovers=dearer)


def test_frozen_days_and_pinned_changeovers_fix_a_line_s_day():
    rows = tuple(PlannedChangeover(day(3), "Mill", name, name == "C") for name in "BC")
    problem = build_problem(replace(coater(THREE, settings={"frozen_days": 1}), plan=(), changeover_plan=rows))
    assert problem.fixed_days == {(0, 0): (), (0, 2): (B, C)}
    assert pins_fingerprint(problem) != pins_fingerprint(replace(problem, fixed_days={}))


def test_empty_changeovers_are_dropped_with_the_way_back():
    problem = build_problem(coater([("A", 40, 3), ("B", 40, 3), ("C", 40, 3)]))
    lots = bought_and_rolled([0, 40, 0], [0, 0, 0], [0, 0, 40])
    assert without_empty(problem, lots, changes("B", "A", "BC")) == changes("", "", "C")
    pinned = replace(problem, fixed_days={(0, 1): (A,)})
    assert without_empty(pinned, lots, changes("B", "A", "BC")) == changes("B", "A", "C")


@pytest.mark.parametrize(
    ("rolled", "before", "after"),
    [
        (([40, 0, 0], [0, 40, 0], [0, 0, 40]), ("B", "", "C"), ("B", "", "C")),  # they fit, and stay
        (([20, 0, 20], [0, 40, 0], [0, 0, 0]), ("", "B", "C"), ("", "B", "A")),
        (([40, 0, 0], [0, 100, 0], [0, 0, 40]), ("", "B", "C"), ("B", "", "C")),  # no hour is left on day 2
        (([10, 10, 20], [0, 40, 0], [0, 0, 0]), ("", "", ""), ("", "BA", "")),
    ],
)
def test_the_changeovers_follow_the_lots(rolled, before, after):
    problem = build_problem(coater([("A", 40, 3), ("B", 100, 3), ("C", 40, 3)]))
    assert follow_lots(problem, bought_and_rolled(*rolled), changes(*before)) == changes(*after)


@pytest.mark.parametrize("seed", range(40))
def test_any_lots_get_changeovers_that_let_them_run(seed):
    problem, rng = build_problem(random_lines(seed)), random.Random(seed)
    lots = problem.empty_plan()
    lots.flat = [rng.choice([0, 0, 0.1]) for _ in range(lots.size)]
    plan = evaluate(problem, lots, follow_lots(problem, lots))
    assert not [each for each in plan.violations if each.rule in (NOT_SET_UP, REPEATED_CHANGEOVER)]
    assert not any(each.is_empty for each in plan.changeovers)

from dataclasses import replace

import numpy as np

from coilplan.model._build import build_problem
from coilplan.model._evaluate import evaluate
from coilplan.model._planned import plan_of
from coilplan.model._proven import proven_bound
from coilplan.solver._record import with_result
from coilplan.solver._types import Options, Result
from tests.rule_cases import plant


def solved(project, bound):
    plan = evaluate(build_problem(project), np.array([[100.0, 0, 0]] * 2))  # costs 350
    times = {"seconds": 1.0, "first_plan_seconds": 1.0, "iterations": 1}
    return with_result(
        project, Options(), Result(stop="time", plan=plan, lower_bound=bound, least_breach_proven=True, **times)
    )


def bound_of(project):
    return proven_bound(project, plan_of(project))


def frozen(project, days):
    return replace(project, settings=replace(project.settings, frozen_days=days))


def test_a_shorter_solve_does_not_lower_the_bound():
    assert bound_of(solved(solved(plant(), 150.0), 100.0)) == 150


def test_a_bound_lapses_when_the_data_change():
    project = solved(plant(), 150.0)
    changed = replace(project, orders=(replace(project.orders[0], tonnes=101.0),))
    assert bound_of(changed) is None
    assert bound_of(solved(changed, 100.0)) == 100


def test_a_bound_outlasts_new_pins_but_not_the_pins_that_it_was_proven_with():
    project = frozen(solved(plant(), 150.0), 1)
    assert bound_of(project) == 150
    assert bound_of(frozen(solved(project, 350.0), 0)) is None


def test_a_plan_that_undercuts_the_bound_has_none():
    project = solved(plant(), 350.0)
    assert bound_of(replace(project, plan=project.plan[1:])) is None  # rolled, but never bought

from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.checking._planned import plan_of
from coilplan.model.editing._edit_plant import rename
from coilplan.model.plan._evaluate import evaluate
from coilplan.model.plan._proven import is_solved, proven_bound
from coilplan.model.problem._build import build_problem
from coilplan.model.project._project import Lot
from coilplan.solver.running._record import with_result
from coilplan.solver.running._solve import solve
from coilplan.solver.search._types import Options, Result
from tests.model._hand_plan import hand_plan
from tests.rule_cases import plant
from tests.solver._runs import NO_HURRY
from tests.solver.planning._plans import changed, day, order, small_plant, with_settings


def solved(project, bound):
    plan = evaluate(build_problem(project), np.array([[100.0, 0, 0]] * 2))  # costs 350
    times = {"seconds": 1.0, "first_plan_seconds": 1.0, "iterations": 1}
    return with_result(
        project, Options(), Result(stop="time", plan=plan, lower_bound=bound, least_breach_proven=True, **times)
    )


def solved_exactly(project):
    options = Options(method="direct", gap_percent=0, time_limit=NO_HURRY)
    return with_result(project, options, solve(build_problem(project), options))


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


@pytest.mark.parametrize(
    ("kind", "name"), [("operation", "Mill"), ("warehouse", "Yard"), ("order", "A"), ("family", "GI")]
)
def test_a_new_name_keeps_the_plan_solved_and_its_bound(kind, name):
    renamed = rename(hand_plan(), kind, name, "Other", operation="Coater")
    assert renamed != hand_plan()
    assert is_solved(renamed, build_problem(renamed))
    assert bound_of(renamed) == 4000


def test_a_plan_whose_lots_have_lost_their_order_is_not_solved():
    project = hand_plan()
    renumbered = replace(project, orders=(replace(project.orders[0], order="Other"), *project.orders[1:]))
    assert not is_solved(renumbered, build_problem(renumbered))


def test_a_bound_does_not_hold_for_pins_that_force_a_breach():
    # Nothing may wait in Dispatch, so 100 t due on day 2 and 200 t due on day 3 cannot all be on time.
    project = changed(small_plant(order("A", 100.0, 2), order("B", 200.0, 3)), "Dispatch", slots=0.0, coil_weight=1.0)
    project = with_settings(project, late_penalty=1000.0)
    free = solved_exactly(project)
    pinned = replace(free, plan=(Lot(day(1), "B", 2, 100.0, True),))
    best = plan_of(again := solved_exactly(pinned))
    assert best.breach == pytest.approx(200) and best.cost < bound_of(free)
    dearer = replace(free, plan=tuple(lot for lot in again.plan if lot.order == "B"))
    assert plan_of(dearer).cost > bound_of(free)
    assert bound_of(dearer) is None
    assert bound_of(again) == pytest.approx(best.cost)

from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.problem._build import build_problem
from coilplan.solver.search._search import Search
from coilplan.solver.search._types import Options
from tests.rule_cases import CASES, plant
from tests.solver._runs import book, searched

BEST, EARLY = np.array([[0.0, 100, 0]] * 2), np.array([[100.0, 0, 0]] * 2)  # cost 150 and 350


def test_a_cheaper_plan_replaces_the_best_and_a_dearer_one_does_not():
    plans = []
    search = Search(build_problem(plant()), Options(), lambda _, plan: plans.append(plan.cost))
    assert [search.offer(made).cost for made in (EARLY, BEST, EARLY)] == [350, 150, 350]
    assert plans == [350, 150]


@pytest.mark.parametrize("name", ["feed cover", "warehouse"])
def test_less_breach_beats_less_cost(name):
    case = CASES[name]
    search = Search(build_problem(case.project), Options())
    search.offer(np.array(case.tempting, float))
    search.raise_bound(case.cost)
    assert not search.least_breach_proven and not search.should_stop()
    assert search.progress().gap is None
    for lots in (case.best, case.tempting):
        search.offer(np.array(lots, float))
    assert (search.best.cost, search.stop) == (case.cost, "gap")


@pytest.mark.parametrize(
    "change",
    [
        {"pinned": np.array([[np.nan] * 3, [1.0, np.nan, np.nan]])},
        {"promised": np.array([[1.0, 0, 0]])},
        {"items": build_problem(plant(yard={"cooling_days": 1})).items},
    ],
)
def test_a_plan_that_breaks_a_pin_a_promise_or_a_hard_rule_is_refused(change):
    search = Search(replace(build_problem(plant()), **change), Options())
    search.offer(BEST)
    assert search.best is None


@pytest.mark.parametrize(("percent", "short", "enough"), [(None, 149.2, 149.3), (50.0, 99.9, 100.1)])
def test_the_gap_ends_it(percent, short, enough):
    search = Search(build_problem(plant()), Options(gap_percent=percent))
    search.offer(BEST)
    search.raise_bound(short)
    assert search.stop is None
    search.raise_bound(enough)
    assert search.stop == "gap"


def test_an_engines_rounding_does_not_make_an_order_late():
    search = Search(build_problem(plant(settings={"late_penalty": 1e9})), Options())
    plan = search.offer(np.array([[-1e-10, 100, 1e-12], [0, 100 - 1e-7, 1e-7]]))
    assert plan.made.tolist() == BEST.tolist()


@pytest.mark.parametrize(
    "wrong", [{"method": "x"}, {"engine": "x"}, {"time_limit": 0}, {"gap_percent": np.nan}, {"iterations": 0}]
)
def test_nonsense_options_are_refused(wrong):
    with pytest.raises(ValueError):
        Options(**wrong)


@pytest.mark.parametrize(("bound", "shown", "stop"), [(150.01, 150, "gap"), (160, 0, None)])
def test_a_bound_above_a_valid_plan_is_rounding_or_else_dropped(bound, shown, stop, caplog):
    search = Search(build_problem(plant()), Options())
    search.offer(BEST)
    search.raise_bound(bound)
    assert (search.lower_bound, search.stop) == (shown, stop)
    assert ("Dropped the bound" in caplog.text) == (not shown)


def test_a_bound_is_never_raised_to_meet_the_cost():
    search = Search(build_problem(plant(settings={"late_penalty": 1e12})), Options(gap_percent=0.0))
    late = search.offer(np.zeros((2, 3)))
    search.raise_bound(late.cost - 100)
    assert (search.lower_bound, search.stop) == (late.cost - 100, None)


@pytest.mark.parametrize("method", ["fast", "direct"])
def test_a_huge_penalty_hides_no_start_up(method):
    best = searched(book("tiny-and-huge"), method, iterations=None).best
    assert best.start_ups.sum() == 2

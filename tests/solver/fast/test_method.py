import os

import pytest

from coilplan.model.plan._evaluate import gap
from coilplan.model.problem._build import build_problem
from coilplan.solver.fast import _method, _rough
from coilplan.solver.fast._improve import Improver
from coilplan.solver.running._solve import solve
from coilplan.solver.search._types import Options
from tests.benchmarks._generator import generate
from tests.rule_cases import CASES
from tests.solver._runs import ENGINES, NO_HURRY, book, searched
from tests.solver.fast.awkward import awkward_lines, awkward_problem


@pytest.mark.parametrize("seed", range(int(os.environ.get("COILPLAN_SEEDS", "80"))))
def test_a_valid_plan_and_a_bound_around_the_optimum(seed, without_mip):
    problem = awkward_problem(seed)
    optimum = searched(problem, "direct").best
    search = searched(problem, "fast", ENGINES[seed % 5 == 0], iterations=4)
    assert search.best.keeps_hard_rules and search.least_breach_proven
    assert search.best.breach == pytest.approx(optimum.breach, abs=0.02)
    assert search.least_breach <= optimum.breach + 0.02
    rounding = 1e-7 * optimum.cost + 1e-3
    assert search.highest_bound - rounding <= optimum.cost <= search.best.cost + rounding


@pytest.mark.parametrize("seed", range(int(os.environ.get("COILPLAN_SEEDS", "40"))))
def test_with_changeovers_neither_bound_is_above_the_other_cost(seed, without_mip):
    problem = awkward_lines(seed)
    direct = searched(problem, "direct", "highs", gap_percent=1, iterations=6)
    fast = searched(problem, "fast", ENGINES[seed % 5 == 0], iterations=4)
    for one, other in ((fast, direct), (direct, fast)):
        assert one.best.keeps_hard_rules
        assert all((each.line, each.column) in problem.fixed_days for each in one.best.changeovers if each.is_empty)
        assert one.least_breach <= other.best.breach + 0.02
        if other.best.breach <= one.best.breach + 1e-6:
            assert one.highest_bound <= other.best.cost * (1 + 1e-7) + 1e-3
    if direct.best.breach == 0:
        assert fast.best.breach == 0


@pytest.mark.parametrize("name", CASES)
def test_each_rule_is_kept(name, without_mip):
    case = CASES[name]
    search = searched(build_problem(case.project), "fast", iterations=5)
    assert (search.best.cost, search.best.breach) == pytest.approx((case.cost, case.breach), abs=1e-3)
    assert search.highest_bound <= case.cost + 1e-3


def test_the_worked_example_is_proven():
    search = searched(book("worked-example"), "fast")
    assert (search.best.cost, search.lower_bound, search.stop) == (pytest.approx(4770), pytest.approx(4770), "gap")


@pytest.mark.parametrize("engine", ENGINES)
def test_cost_and_bound_close_in_on_a_plant(engine):
    seen = []
    search = searched(book("plant-14x140"), "fast", engine, iterations=4, report=lambda p, _: seen.append(p))
    assert search.best.violations == () and search.stop == "iterations"
    assert 685_000 < search.highest_bound < 707_606  # the LP alone gives 616,458
    assert search.best.cost < 1.03 * 707_606
    assert len({p.cost for p in seen if p.cost}) > 2 and len({p.lower_bound for p in seen}) > 5


def test_a_book_of_the_papers_kind_needs_only_the_first_iteration():
    search = searched(book("paper-7x60"), "fast", iterations=1)
    assert gap(search.best.cost, search.highest_bound) <= 0.004798e-2
    assert search.highest_bound <= 6_570_275_637.4


def test_a_thin_book_gets_its_least_breach():
    search = searched(book("plant-thin-14x80"), "fast", iterations=2)
    assert search.best.breach == pytest.approx(11_360.94, abs=0.02)
    assert search.least_breach_proven and search.highest_bound < search.best.cost


def test_the_same_seed_and_iterations_give_the_same_plan():
    problem = build_problem(generate(10, 60, 1, shape="reversing"))
    first, again, other = (
        solve(problem, Options(time_limit=NO_HURRY, gap_percent=0, iterations=2, seed=seed)).plan for seed in (5, 5, 6)
    )
    assert (first.made == again.made).all()
    assert (first.made != other.made).any()


def test_it_never_returns_a_worse_plan_than_its_start():
    problem = book("plant-14x140")
    good = searched(problem, "fast", iterations=3).best
    assert searched(problem, "fast", iterations=1).best.cost > good.cost
    assert searched(problem, "fast", iterations=1, start=good).best.cost <= good.cost + 1e-6


def test_a_head_start_leads_to_the_same_lp(monkeypatch):
    problem, starts, rough_mix = book("plant-14x140"), [], _rough.rough_mix
    monkeypatch.setattr(_method, "charge_first_start_ups", lambda *_: None)  # the bound stays the LP's
    monkeypatch.setattr(_rough, "rough_mix", lambda *given: starts.append(rough_mix(*given)) or starts[-1])
    plain = searched(problem, "fast", iterations=1)
    assert starts == []
    monkeypatch.setattr(_method, "_LARGE", 0)
    ahead = searched(problem, "fast", iterations=1)
    assert len(starts) == 1 and ahead.best.violations == ()
    assert ahead.highest_bound == pytest.approx(plain.highest_bound, rel=2e-3)


@pytest.mark.parametrize("cores", [1, 4])
def test_on_several_threads_it_ends_at_the_gap(cores, monkeypatch):
    begun, chain = set(), Improver.chain

    def watched(improver, number):
        begun.add(number)
        yield from chain(improver, number)

    monkeypatch.setattr(Improver, "chain", watched)
    monkeypatch.setattr(_method, "usable_cores", lambda: cores)
    search = searched(book("plant-14x140"), "fast", iterations=None, gap_percent=6)
    assert search.stop == "gap" and gap(search.best.cost, search.highest_bound) <= 0.06
    assert begun - {1} == {0, *range(2, cores)}  # chain 1 waits for the bound to stop rising

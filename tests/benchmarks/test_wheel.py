import pytest

from coilplan.model.excel.writing._write import write_project
from coilplan.model.problem._build import build_problem
from tests.benchmarks._books import read_book
from tests.benchmarks._lot_sizing import generate_lot_sizing
from tests.benchmarks._methods import run
from tests.benchmarks._mill_designs import DESIGNS
from tests.benchmarks._mills import generate_mill
from tests.benchmarks._wheel import best_wheel, wheel, wheel_plan


def test_the_wheel_turns_through_the_families_that_have_work():
    problem = build_problem(generate_lot_sizing(8, 3, families=5))
    assert wheel(problem, 2) == ((0, 0), (2, 1), (4, 2), (6, 0))


@pytest.mark.parametrize("design", DESIGNS)
def test_a_generated_mill_has_a_plan_that_keeps_every_rule(design):
    problem = build_problem(generate_mill(7, 60, design=design))
    assert wheel_plan(problem, 1).violations == ()


def test_the_benchmark_gives_a_workbooks_saving_against_the_wheel(tmp_path):
    write_project(generate_lot_sizing(8, 6, families=3), book := tmp_path / "one line.xlsx")
    run(["mills", "--workbooks", str(book), "--methods", "direct", "--output", str(tmp_path)])
    page = (tmp_path / "benchmarks.md").read_text(encoding="utf-8")
    by_hand, direct = (line.split(" | ") for line in page.splitlines() if line.startswith("| one line"))
    baseline, cost = best_wheel(read_book(book).problem).cost, float(direct[4].replace(",", ""))
    assert by_hand[4] == f"{baseline:,.0f}" and cost < baseline
    assert direct[-1] == f"{1 - cost / baseline:.1%} |" and str(tmp_path) not in page

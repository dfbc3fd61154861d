import pytest

from coilplan.model.checking._validate import validate
from coilplan.model.excel._read import read_project
from coilplan.model.problem._build import build_problem
from coilplan.resources import SAMPLE
from coilplan.solver.engines._choose import make_engine
from coilplan.solver.formulation._mip import Formulation
from tests.benchmarks._generator import generate
from tests.benchmarks._methods import run
from tests.benchmarks._random_plant import random_plant
from tests.benchmarks._sample import sample
from tests.benchmarks._shapes import SHAPES


@pytest.mark.parametrize("kind", ["plant", "paper"])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_generated_book_is_sound_and_needs_no_breach(shape, kind):
    project = generate(10, 40, 1, kind=kind, shape=shape)
    assert validate(project) == [] and len(project.orders) == 40
    least = Formulation(build_problem(project)).least_breach()
    assert make_engine("cbc").solve_lp(least, lambda: False, primal=True).bound == pytest.approx(0, abs=1e-6)


def test_the_seed_decides_the_book():
    assert generate(7, 30, 1) == generate(7, 30, 1) != generate(7, 30, 2)


def test_random_plants_have_no_errors():
    assert not [issue for seed in range(100) for issue in validate(random_plant(seed)) if issue.is_error]


def test_the_sample_is_what_its_script_writes_and_draws_no_warning():
    opened = read_project(SAMPLE)
    assert (opened.issues, validate(opened.project)) == ((), [])
    assert (opened.project.operations, opened.project.stock) == (sample().operations, sample().stock)


def test_each_part_of_the_benchmark_replaces_its_own_section(tmp_path):
    small = [
        "--most-days",
        "7",
        "--most-orders",
        "60",
        "--methods",
        "paper",
        "--repeats",
        "1",
        "--output",
        str(tmp_path),
    ]
    run(["race", "--most-orders", "1", "--output", str(tmp_path)])
    run(["experiment", "--most-orders", "1", "--output", str(tmp_path)])
    run(["experiment", *small])
    page = (tmp_path / "benchmarks.md").read_text(encoding="utf-8")
    assert page.count("\n## ") == 2 and "| 7 × 60 | 0.004798% | 32 s | 0.0" in page

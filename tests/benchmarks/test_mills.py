from collections import Counter

import pytest

from coilplan.model.checking._validate import validate
from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project
from tests.benchmarks._lot_sizing import generate_lot_sizing
from tests.benchmarks._mill_designs import DESIGNS
from tests.benchmarks._mills import generate_mill


@pytest.mark.parametrize("design", DESIGNS)
def test_a_generated_mill_draws_no_warning_and_is_a_workbook(design, tmp_path):
    write_project(generate_mill(7, 60, design=design, scale=0.1), path := tmp_path / "mill.xlsx")
    opened = read_project(path)
    assert (opened.issues, validate(opened.project), len(opened.project.orders)) == ((), [], 60)


def test_the_seed_decides_the_mill():
    assert generate_mill(7, 30, 1) == generate_mill(7, 30, 1) != generate_mill(7, 30, 2)


def test_the_tinplate_mill_has_lines_with_many_families():
    counts = Counter(row.operation for row in generate_mill(7, 30, design="tinplate").families)
    assert (counts["CAL"], counts["ETL1"], counts["ETL2"]) == (10, 18, 8)


def test_a_lot_sizing_book_has_a_day_for_every_order():
    project = generate_lot_sizing(30, 28, families=25)
    assert validate(project) == [] and len({row.product for row in project.orders}) == 25
    days = sorted((row.due - project.settings.start).days for row in project.orders)
    assert all(day >= earlier for earlier, day in enumerate(days))

import pytest

from coilplan.model.excel.writing._write import write_project
from tests.benchmarks._methods import run
from tests.benchmarks._one_line import coil_costs, one_line_day
from tests.benchmarks._schedule_parts import split_orders
from tests.model.schedule._shops import PLANNED_MILL, planned_mill, shop_of


def test_split_orders_have_so_many_times_the_jobs_and_the_same_tonnes():
    whole, split = (shop_of(project).jobs for project in (planned_mill(), split_orders(planned_mill(), 10)))
    assert (len(split), split.tonnes.sum()) == (10 * len(whole), pytest.approx(whole.tonnes.sum()))


def test_each_kind_of_book_gets_its_table(tmp_path):
    write_project(one_line_day(coil_costs(5, 0)), day := tmp_path / "day.xlsx")
    run(["schedules", "--workbooks", str(PLANNED_MILL), str(day), "--time-limit", "0.1", "--output", str(tmp_path)])
    page = (tmp_path / "benchmarks.md").read_text(encoding="utf-8")
    assert all(row in page for row in ("| planned-mill | 18 | 690 | 88.8% | 690 |", "| day | 5 |", "| × 10.0 |"))

import datetime as dt
from dataclasses import replace

import pytest

from coilplan.model.project._project import Order


@pytest.fixture
def empty(planner):
    planner.document.reset(replace(planner.document.project, orders=(), stock=()))
    planner.click(0, 0)
    return planner


def test_a_block_from_excel_is_one_step_and_adds_rows(planner):
    planner.click(2, 0)
    planner.paste('D\t"Li\tWei"\tGI\t1.234,5\t13.03.2027\r\nE\t\tGA\t1.200\t02.03.2027\r\n')
    assert planner.document.project.orders[2:] == (
        Order("D", "Li\tWei", "GI", 1234.5, dt.date(2027, 3, 13)),
        Order("E", "", "GA", 1200, dt.date(2027, 3, 2)),
    )
    assert planner.document.history.count() == 1


@pytest.mark.parametrize(
    ("answer", "due"),
    [("Day first (31/12)", [dt.date(2027, 3, 2)]), ("Month first (12/31)", [dt.date(2027, 2, 3)]), ("Cancel", [])],
)
def test_ambiguous_dates_are_asked_about(empty, answers, answer, due):
    answers.will(answer)
    empty.paste("D\t\tGI\t5\t02/03/2027")
    assert [row.due for row in empty.document.project.orders] == due


def test_an_ambiguous_number_is_asked_about(empty, answers):
    answers.will("Point (12.5)")
    empty.paste("D\t\tGI\t1,200\t2027-03-02")
    assert empty.document.project.orders[0].tonnes == 1200


def test_a_block_with_headers_is_read_as_a_file(empty):
    empty.paste("交货期\tWeight (kg)\tOrder\tProduct\n2027年3月2日\t12500\t007\tGI\n")
    assert empty.document.project.orders == (Order("007", "", "GI", 12.5, dt.date(2027, 3, 2)),)


def test_a_copied_block_comes_back_exactly(planner, answers):
    odd = Order("=1+1", '<b>x</b> "a"\nb', "GI", 12.345, dt.date(2027, 3, 2))
    planner.document.reset(replace(planner.document.project, orders=(odd,), stock=()))
    planner.select((0, 0), (0, 5))
    planner.press("Ctrl+C")
    planner.click(1, 0)
    planner.press("Ctrl+V")
    assert planner.document.project.orders == (odd, odd)


def test_one_value_fills_the_selection(planner):
    planner.select((0, 5), (3, 5))
    planner.paste("2\n")
    assert [row.priority for row in planner.document.project.orders] == [2, 2, 2]


def test_cells_that_fall_outside_are_counted(planner):
    planner.click(0, 5)
    planner.paste("3\tx\ty")
    assert planner.document.project.orders[0].priority == 3
    assert "outside the table: 2" in planner.page.editor.banner.text.text()


def test_a_large_block_is_pasted_whole(empty):
    empty.paste("".join(f"N{number}\t\tGI\t{number + 1}\t2027-03-04\n" for number in range(400)))
    assert [row.tonnes for row in empty.document.project.orders] == list(range(1, 401))

"""Changeovers and other lines in an export."""

from dataclasses import replace

import openpyxl
import pytest

from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project
from coilplan.model.project._project import PlannedChangeover
from coilplan.solver.planning._export import export_plan
from tests.changeover_cases import planned_coater
from tests.rule_cases import day

PROJECT = planned_coater()


def exported(project, path):
    export_plan(project, path)
    return openpyxl.load_workbook(path)


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return exported(PROJECT, tmp_path_factory.mktemp("export") / "plan.xlsx")


def floor(book, line, number):
    """Each row's campaign, order, from, to and hours."""
    rows = [row for row in list(book["Floor list"].values)[1:] if (row[0], row[1].date()) == (line, day(number))]
    return [(row[2], row[4], row[7], row[8], row[10]) for row in rows]


def test_each_changeover_has_its_source_hours_and_cost(book):
    header, *rows = book["Changeover plan"].values
    assert header == ("Date", "Operation", "Family", "Pinned", "From", "Hours", "Cost")
    assert [row[2:] for row in rows] == [("C", None, "A", 0.5, 0), ("B", None, "C", 1, 100), ("A", None, "B", 1, 100)]


def test_the_figures_stay_with_rows_that_are_out_of_order_and_are_never_read(tmp_path):
    first, second, third = PROJECT.changeover_plan
    project = replace(PROJECT, changeover_plan=(third, PlannedChangeover(day(9), "Mill", "C"), first, second))
    write_project(project, path := tmp_path / "plan.xlsx")
    assert [row[4] for row in openpyxl.load_workbook(path)["Changeover plan"].values] == ["From", "B", None, "A", "C"]
    assert read_project(path).project.changeover_plan == project.changeover_plan


def test_a_project_with_errors_is_saved_without_the_figures(tmp_path):
    write_project(replace(PROJECT, routes=()), path := tmp_path / "plan.xlsx")
    assert {row[4:] for row in list(openpyxl.load_workbook(path)["Changeover plan"].values)[1:]} == {(None,) * 3}


def test_load_and_summary_count_changeovers_and_other_lines(book):
    assert [(row[0], *row[3:]) for row in list(book["Line load"].values)[1:]] == [
        ("Mill", "Hours used", 7.5, 1, 0),
        ("Mill", "Of those, changeovers", 1.5, 1, 0),
        ("Mill", "Hours available", 10, 10, 10),
        ("Spare", "Hours used", 0, 4, 0),
        ("Spare", "Hours available", 10, 10, 10),
    ]
    summary = {row[0]: row[1] for row in book["Summary"].values}
    names = ("Of those, changeovers", "Changeover hours", "Changeover cost", "Extra cost of other lines")
    assert [summary[name] for name in names] == [3, 2.5, 200, 120]


def test_the_floor_list_is_in_running_order_on_the_line_that_runs_it(book):
    assert floor(book, "Mill", 1) == [
        ("Total", None, None, None, 7.5),
        ("A", "O0", "Yard", "Dispatch", 1),
        ("Changeover from A to C", None, None, None, 0.5),
        ("C", "O2", "Yard", "Dispatch", 3),
        ("Changeover from C to B", None, None, None, 1),
        ("B", "O1", "Yard", "Dispatch", 2),
    ]
    assert floor(book, "Mill", 2) == [("Total", None, None, None, 1), ("Changeover from B to A", None, None, None, 1)]
    assert floor(book, "Spare", 2)[1:] == [("No family", "O3", "Yard", "Dispatch", 4)]
    assert not any(row[3] == "yes" for row in book["Floor list"].values)  # a changeover is no start-up besides


def test_work_that_lacks_its_changeover_is_marked_and_the_sheet_is_there_to_add_it(tmp_path):
    book = exported(replace(PROJECT, changeover_plan=()), tmp_path / "plan.xlsx")
    assert [row[0] for row in floor(book, "Mill", 1)] == ["Total", "A", "B (line not set up)", "C (line not set up)"]
    assert book["Changeover plan"].max_row == 1

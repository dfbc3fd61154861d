"""What a simple plant does not use stays out of its planner's way."""

from dataclasses import replace

import openpyxl
from PySide6.QtWidgets import QToolButton

from coilplan.gui._opening import new_project
from coilplan.gui.base._places import settings
from coilplan.gui.schedule._options import follows_solve
from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project, write_template
from coilplan.model.project._project import Stock
from coilplan.model.project._schema import INPUTS
from tests.model._hand_plan import hand_plan

LATER_SHEETS = {table.sheet for table in INPUTS if table.since > 1}


def test_its_workbook_has_no_sheets_that_it_does_not_use(tmp_path):
    project, path = replace(hand_plan(), settings=new_project().settings), tmp_path / "book.xlsx"
    for _ in range(2):
        write_project(project, path)
        assert not LATER_SHEETS & set(openpyxl.load_workbook(path).sheetnames)
        project = read_project(path).project
    assert project.settings.tolerance == 5


def test_a_workbook_keeps_the_empty_sheets_that_it_has(tmp_path):
    write_template(path := tmp_path / "book.xlsx")
    write_project(read_project(path).project, path)
    assert set(openpyxl.load_workbook(path).sheetnames) >= LATER_SHEETS


def test_a_lines_families_alone_start_no_schedule():
    settings().remove("schedule/after_solve")
    project = hand_plan(Coater={"one_family": True})
    assert not follows_solve(project)
    assert follows_solve(replace(project, stock=(Stock("A", "Yard", 20.0, coil="C1"),)))


def test_its_lots_have_no_tools_for_other_lines_or_running_orders(desk):
    def tools(project):
        desk.document.reset(project)
        desk.push("Plan")
        desk.page.show_view("lots")
        return {each.defaultAction() for each in desk.page.findChildren(QToolButton) if each.isVisible()}

    simple, table = tools(hand_plan()), desk.page.views["lots"].table
    assert set(table.edit_actions) <= simple and not {table.line_action, *table.order_actions} & simple
    assert set(table.order_actions) <= tools(hand_plan(Coater={"one_family": True}))

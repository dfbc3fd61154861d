"""The changeover matrix and the families, worked with keys and the clipboard."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from coilplan.gui.base._document import Document
from coilplan.model.project._project import Changeover, Family

ROLE = Qt.ItemDataRole


@pytest.fixture
def matrix(open_tables, open_document):
    """At the coater of the worked example, with one family at a time: GI starts up for 500, and GA for 800."""
    project = open_document("worked-example").project
    mill, coater = project.operations
    project = replace(project, operations=(mill, replace(coater, one_family=True)))
    return open_tables(Document(project), "changeovers")


def stated(planner):
    return {(row.source, row.target): (row.cost, row.hours) for row in planner.document.project.changeovers}


def test_a_blank_shows_what_it_stands_for_until_a_figure_is_typed(matrix):
    cell = matrix.view.model().index(0, 1)
    assert (cell.data(), cell.data(ROLE.EditRole)) == ("800", "")
    assert cell.data(ROLE.ForegroundRole) is not None
    matrix.click(0, 1)
    matrix.type("650\n")
    assert (cell.data(), cell.data(ROLE.ForegroundRole)) == ("650", None)
    matrix.page.editor.measures[matrix.view.model().schema.column("hours")].click()
    matrix.select((0, 0), (1, 1))
    matrix.type("1.5\n")
    assert stated(matrix) == {("GI", "GA"): (650, 1.5), ("GA", "GI"): (None, 1.5)}


def test_a_named_matrix_with_a_new_family_and_local_numbers_is_one_step(matrix, answers):
    before = matrix.document.project
    answers.will("Add as families")
    matrix.paste("\tZM\tGA\tGI\r\nGI\t2.500,50\t100\t-\r\nGA\t1.200\t-\t\r\nZM\tX\t300\t400\r\n")
    assert {pair: cost for pair, (cost, _) in stated(matrix).items()} == {
        ("GI", "ZM"): 2500.5,
        ("GI", "GA"): 100,
        ("GA", "ZM"): 1200,
        ("ZM", "GA"): 300,
        ("ZM", "GI"): 400,
    }
    assert matrix.document.project.families[-1] == Family("Coater", "ZM", 2500.5)
    assert not matrix.document.analysis.errors
    matrix.click(0, 2)
    assert "1,300 by way of “GA”" in matrix.page.editor.hint.text()
    assert matrix.view.model().index(0, 2).data(ROLE.DecorationRole) is not None
    assert matrix.view.model().index(0, 1).data(ROLE.DecorationRole) is None
    matrix.document.history.undo()
    assert matrix.document.project == before
    assert matrix.view.model().rowCount() == 2


def test_unknown_names_can_be_left_out_and_a_misfit_changes_nothing(matrix, answers):
    answers.will("Cancel", "Leave them out")
    for _ in range(2):
        assert not stated(matrix)
        matrix.view.window().activateWindow()
        QApplication.clipboard().setText("\tGA\tZM\nGI\t1\t2\n")
        matrix.view.paste()
    assert stated(matrix) == {("GI", "GA"): (1, None)}
    QApplication.clipboard().setText("1\t2\t3\n4\t5\t6\n7\t8\t9\n")
    matrix.view.paste()
    assert "does not fit" in matrix.page.editor.banner.text.text()
    assert matrix.document.history.count() == 1


def test_a_copied_matrix_gives_another_line_its_first_families(matrix, answers):
    matrix.paste("\t7\n8\t\n")
    matrix.view.copy_all()
    assert QApplication.clipboard().text() == "From \\ To\tGI\tGA\nGI\t\t7\nGA\t8\t\n"
    matrix.page.editor.lines.textActivated.emit("Mill")
    answers.will("Add as families")
    matrix.view.paste()
    assert matrix.document.project.changeovers[2:] == (
        Changeover("Mill", "GI", "GA", 7),
        Changeover("Mill", "GA", "GI", 8),
    )
    assert matrix.page.editor.one_family.isChecked()
    assert "is now on" in matrix.page.editor.banner.text.text()


def test_a_problem_leads_to_its_cell_or_else_to_the_list(matrix):
    rows = (Changeover("Coater", "GA", "GI", hours=-1), Changeover("Coater", "GI", "GA", unread=(("source", "#N/A"),)))
    matrix.document.edit("", replace(matrix.document.project, changeovers=rows))
    in_cell, in_list = matrix.document.analysis.errors[:2]
    matrix.page.show_issue(in_cell)
    cell = matrix.view.currentIndex()
    assert (cell.row(), cell.column(), cell.data()) == (1, 0, "-1")
    assert matrix.page.editor.hint.text() == in_cell.message
    matrix.page.show_issue(in_list)
    assert matrix.view.current_row() is rows[1]


def test_only_a_line_without_families_gets_one_family_at_a_time(open_tables, open_document):
    planner = open_tables(open_document("worked-example"), "families")

    def settings():
        return [line.one_family for line in planner.document.project.operations]

    planner.select((0, 0), (1, 4))
    planner.press("Ctrl+X", "Ctrl+V")
    planner.click(2, 0)
    planner.paste("Coater\tZM\t900")
    assert settings() == [None, None]
    planner.click(3, 0)
    planner.paste("Mill\tThin\t10\t\tyes\nMill\tThick\t20")
    assert settings() == [True, None]
    assert planner.page.editor.banner.text.text().startswith("Mill: “One family at a time” is now on")
    assert planner.column(3)[2:] == ["", "not used", "not used"]
    planner.click(4, 4)
    planner.type("yes\n")
    assert planner.column(4)[3:] == ["", "yes"]
    planner.document.history.undo()
    planner.document.history.undo()
    assert settings() == [None, None]

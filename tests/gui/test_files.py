"""Opening and saving in the window: no work, and no file, is ever lost."""

import errno
import os
from pathlib import Path

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference

from coilplan.gui.base._preferences import recent_files
from coilplan.gui.tables._import_dialog import ImportDialog
from coilplan.model.excel._read import read_project
from coilplan.resources import SAMPLE
from tests.gui.desk import in_dialog, until


def tonnes_in(path):
    return read_project(path).project.orders[0].tonnes


def edit_in_excel(path, change):
    workbook = openpyxl.load_workbook(path)
    change(workbook)
    workbook.save(path)


@pytest.fixture
def path(desk, book):
    """The worked example is open, with an unsaved edit."""
    desk.open(made := book("worked-example"))
    desk.change_tonnes(125)
    return made


def test_save_takes_a_cell_that_is_still_being_typed(desk, path):
    desk.press("Ctrl+2")
    desk.click_cell(desk.page.editor.view, 0, 3)
    desk.type("131")
    desk.press("Ctrl+S")
    assert tonnes_in(path) == 131
    assert not desk.window.isWindowModified()


@pytest.mark.parametrize(
    ("answer", "closes", "tonnes"), [("Cancel", False, 120), ("Don't save", True, 120), ("Save", True, 125)]
)
def test_closing_asks(desk, path, answers, answer, closes, tonnes):
    answers.will(answer)
    assert desk.window.close() == closes
    assert tonnes_in(path) == tonnes


def test_a_full_disk_leaves_the_old_file_and_offers_another_place(desk, path, answers, tmp_path, monkeypatch):
    def full(_handle):
        monkeypatch.undo()
        raise OSError(errno.ENOSPC, "No space left on device")

    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    answers.will("Save elsewhere…", tmp_path / "plan 3.1")
    desk.press("Ctrl+S")
    assert "disk is full" in answers.texts[0]
    assert path.read_bytes() == before
    assert desk.document.path == tmp_path / "plan 3.1.xlsx"
    assert tonnes_in(desk.document.path) == 125


def test_a_folder_that_takes_no_file_is_named_as_the_solve_begins(desk, path, answers, tmp_path, monkeypatch):
    def deny(*_, **__):
        raise PermissionError(errno.EACCES, "Access is denied")

    banner = desk.window.workspace.folder_banner
    desk.press("F5")
    desk.window.run.finish()
    assert not banner.isVisible()
    with monkeypatch.context() as patch:
        patch.setattr(Path, "touch", deny)  # a mode would not stop root
        desk.press("F5")
    assert desk.window.run.running and banner.isVisible() and str(path.parent) in banner.text.text()
    desk.window.run.finish()
    answers.will(tmp_path / "elsewhere.xlsx")
    desk.push("Save elsewhere…")
    assert tonnes_in(tmp_path / "elsewhere.xlsx") == 125 and not banner.isVisible()


def test_a_save_that_fails_keeps_the_window_open(desk, path, answers):
    path.chmod(0o444)
    answers.will("Save", "Try again", "Cancel")
    assert not desk.window.close()
    assert desk.window.isWindowModified()


def test_a_file_that_changed_on_disk_is_not_overwritten_unasked(desk, path, answers):
    edit_in_excel(path, lambda workbook: workbook["Orders"].cell(2, 3, 777))
    answers.will("Cancel")
    desk.press("Ctrl+S")
    assert tonnes_in(path) == 777
    answers.will("Overwrite its changes")
    desk.press("Ctrl+S")
    assert tonnes_in(path) == 125


def test_the_window_offers_to_load_a_changed_file(desk, path):
    desk.press("Ctrl+S")
    banner = desk.window.workspace.disk_banner
    assert not banner.isVisible()
    edit_in_excel(path, lambda workbook: workbook["Orders"].cell(2, 4, 777))
    until(banner.isVisible, 30)
    desk.push("Load it again")
    assert desk.document.project.orders[0].tonnes == 777
    assert not banner.isVisible()


def test_what_cannot_be_carried_over_is_said_first_and_that_file_stays(desk, book, answers, tmp_path):
    def add_chart(workbook):
        chart = BarChart()
        chart.add_data(Reference(workbook["Orders"], 3, 1, 3, 4))
        workbook["Orders"].add_chart(chart)

    edit_in_excel(path := book("worked-example"), add_chart)
    before = path.read_bytes()
    answers.will("Open a copy")
    desk.open(path)
    assert "chart" in answers.texts[0]
    desk.change_tonnes(125)
    answers.will(path, "Save elsewhere…", tmp_path / "copy.xlsx")
    desk.press("Ctrl+S")
    assert path.read_bytes() == before
    assert tonnes_in(tmp_path / "copy.xlsx") == 125


def test_a_file_whose_header_names_a_wrong_unit_is_not_saved_over(desk, book, answers, tmp_path):
    def in_minutes(workbook):
        next(cell for cell in workbook["Operations"][1] if cell.value == "Hours per day").value = "Hours (min)"

    edit_in_excel(path := book("worked-example"), in_minutes)
    before = path.read_bytes()
    answers.will("OK")
    desk.open(path)
    assert "“min”" in answers.texts[0]
    desk.change_tonnes(125)
    answers.will(tmp_path / "copy.xlsx")
    desk.press("Ctrl+S")
    assert (path.read_bytes(), tonnes_in(tmp_path / "copy.xlsx")) == (before, 125)


def test_an_export_that_is_saved_again_keeps_its_report(desk, path, answers, tmp_path):
    desk.solve()
    desk.change_tonnes(126)
    answers.will("Export anyway", export := tmp_path / "export.xlsx")
    desk.press("Ctrl+E")
    assert "out of date" in answers.texts[0]
    sheets = openpyxl.load_workbook(export).sheetnames
    answers.will("Don't save")
    desk.open(export)
    desk.change_tonnes(127)
    desk.press("Ctrl+S")
    assert tonnes_in(export) == 127
    assert "Summary" in sheets and openpyxl.load_workbook(export).sheetnames == sheets


def test_the_sample_is_saved_under_another_name(desk, answers, tmp_path):
    before = SAMPLE.read_bytes()
    desk.push("Try the sample plant")
    assert desk.window.windowTitle().startswith("Sample plant")
    answers.will(tmp_path / "mine.xlsx")
    desk.press("Ctrl+S")
    assert SAMPLE.read_bytes() == before
    assert recent_files() == [tmp_path / "mine.xlsx"]


def test_a_damaged_file_gets_a_reason_and_the_work_stays_open(desk, path, answers, tmp_path):
    (damaged := tmp_path / "damaged.xlsx").write_bytes(path.read_bytes()[:900])
    answers.will(damaged, "Don't save", "OK")
    desk.press("Ctrl+O")
    assert "damaged or incomplete" in answers.texts[-1]
    assert desk.document.project.orders[0].tonnes == 125
    assert desk.window.isWindowModified()


def test_dates_that_can_be_read_in_two_ways_are_asked_about(desk, book, answers):
    def as_text(workbook):
        for row in (2, 3, 4):
            workbook["Orders"].cell(row, 4, "03/04/2027")

    edit_in_excel(path := book("worked-example"), as_text)
    answers.will("Month first (4 March)")
    desk.open(path)
    assert desk.document.project.orders[0].due.isoformat() == "2027-03-04"


def test_recent_files_open_from_the_menu_and_the_welcome_page(desk, book, answers):
    desk.open(first := book("worked-example"))
    desk.open(second := book("plant-7x60"))
    desk.choose("File", "Open recent", first.name)
    assert desk.document.path == first
    second.unlink()
    desk.push("Home")
    answers.will("OK")
    desk.push(second.name)
    assert recent_files() == [first]


def test_the_template_opens_as_an_empty_project(desk, answers, tmp_path):
    answers.will(tmp_path / "blank.xlsx")
    desk.push("Save a blank template")
    desk.open(tmp_path / "blank.xlsx")
    assert desk.document.project.operations == ()
    assert desk.window.workspace.shows_problems


def test_a_dropped_project_opens_and_a_dropped_list_is_imported(desk, book, answers, tmp_path):
    desk.drop(path := book("worked-example"))
    assert desk.document.path == path
    (orders := tmp_path / "orders.csv").write_text("Order,Product,Tonnes,Due\nZ,GA,10,2027-03-04\n")
    in_dialog(ImportDialog, lambda dialog: dialog.accept())
    desk.drop(orders)
    assert [order.order for order in desk.document.project.orders] == ["Z"]
    assert desk.window.statusBar().currentMessage() == f"Imported: {orders}"
    answers.will("Open it", "Don't save")
    desk.drop(other := book("plant-7x60"))
    assert desk.document.path == other

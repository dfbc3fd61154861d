"""A synthetic mill's coil list, untouched, gives orders, stock and a plan in the window."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from coilplan.gui.base._dialogs import _last_folder
from coilplan.gui.tables._import_dialog import ImportDialog
from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project
from coilplan.resources import FOLDER, SAMPLE
from coilplan.solver.search._types import Options
from main import main
from tests.gui.desk import in_dialog, push, until
from tests.gui.tables.mapping import choose_column, choose_meaning, pick, shown

YARD = Path(__file__).parents[2] / "books" / "yard"
COILS = YARD / "coils.xlsx"
EXPECTED = json.loads((YARD / "coils.json").read_text(encoding="utf-8"))
TONNES = {row["order"]: row["tonnes"] for row in EXPECTED["orders"]}
LINES = {
    "SKIN": ["H043", "H049"],
    "CUT": ["H051", "H058"],
    "PICKLE": ["C101"],
    "COLD": ["C302", "C402"],
    "ANNEAL": ["C108"],
    "FINISH": ["Q102"],
    "Finished": ["0000"],
}


@pytest.fixture
def plant(tmp_path):
    return Path(shutil.copyfile(YARD / "plant.xlsx", tmp_path / "plant.xlsx"))


@pytest.fixture
def plant_without_names(plant):
    write_project(replace(read_project(plant).project, import_names=()), plant)
    return plant


def import_coils(desk, work, table="orders"):
    in_dialog(ImportDialog, work)
    desk.window.opening.import_table(table, COILS)


def assert_is_the_yard(project):
    assert {row.order: row.tonnes for row in project.orders} == pytest.approx(TONNES, abs=1e-3)
    assert {row.order: str(row.due) for row in project.orders} == {r["order"]: r["due"] for r in EXPECTED["orders"]}
    assert len(project.stock) == EXPECTED["coils"]
    assert sum(bool(row.held) for row in project.stock) == EXPECTED["held"]


def test_a_dropped_list_gives_orders_stock_and_a_plan(desk, plant):
    def work(dialog):
        assert dialog.form.use.currentText() == "Orders and stock"
        assert "Coils: 531, of which held: 28. Orders: 105, with 10,302.1 t." in dialog.banner.text.text()
        assert dialog.minimumSizeHint().width() <= 1366
        assert dialog.minimumSizeHint().height() <= 700
        push(dialog, "Replace")

    desk.open(plant)
    before = desk.document.project
    in_dialog(ImportDialog, work)
    desk.drop(COILS)
    until(lambda: desk.document.project.orders, 60)
    assert_is_the_yard(desk.document.project)
    assert desk.document.project.import_names == before.import_names
    desk.press("Ctrl+Z")
    assert desk.document.project == before
    desk.document.history.redo()
    desk.solve(Options(iterations=1, time_limit=600))
    plan = desk.document.analysis_now().plan
    assert desk.document.project.plan
    assert plan.breach == pytest.approx(0, abs=1e-3)


def test_what_is_mapped_once_serves_the_command_line(desk, plant_without_names, capsys):
    def work(dialog):
        assert dialog.tabs.currentWidget() is dialog.values
        assert ["Next operation", "H049", "149", "Choose…"] in shown(dialog.values)
        assert len(dialog.reading.imported.errors) >= EXPECTED["coils"]
        assert len(shown(dialog.issues)) < 10
        choose_column(dialog, "材料状态码", "Held")
        choose_column(dialog, "合同性质代码", "Status")
        for line, codes in LINES.items():
            choose_meaning(dialog, "Next operation", codes, line)
        choose_meaning(dialog, "Held", ["(any other value)"], "no")
        choose_meaning(dialog, "Held", ["13"], "yes")
        statuses = {row[1]: row[3] for row in shown(dialog.values) if row[0] == "Status" and row[2]}
        assert set(statuses.values()) == {"Open, unless you choose"}
        choose_meaning(dialog, "Status", [code for code in statuses if code.startswith("Y")], "Closed")
        choose_meaning(dialog, "Status", ["(any other value)"], "Open")
        until(lambda: "of which held: 28" in dialog.banner.text.text(), 60)
        push(dialog, "Replace")

    desk.open(plant_without_names)
    before = desk.document.project
    import_coils(desk, work)
    assert_is_the_yard(desk.document.project)
    assert not desk.document.analysis_now().errors
    desk.press("Ctrl+S")
    until(desk.document.history.isClean, 60)
    assert main(["check", str(plant_without_names), "--orders", str(COILS), "--stock", str(COILS), "--json"]) == 0
    orders = json.loads(capsys.readouterr().out)["orders"]
    assert {row["order"]: row["tonnes"] for row in orders} == pytest.approx(TONNES, abs=1e-3)
    assert {row["order"]: row["product"] for row in orders} == {r["order"]: r["product"] for r in EXPECTED["orders"]}
    desk.press("Ctrl+Z")
    assert desk.document.project == before


def test_cancel_keeps_no_name(desk, plant_without_names):
    def work(dialog):
        choose_meaning(dialog, "Next operation", ["H043"], "SKIN")
        push(dialog, "Cancel")

    desk.open(plant_without_names)
    import_coils(desk, work)
    assert desk.document.history.count() == 0


def test_a_meaning_is_changed_and_forgotten_with_the_keyboard(desk, plant):
    def work(dialog):
        dialog.tabs.setCurrentWidget(dialog.values)
        row = [row[:2] for row in shown(dialog.values)].index(["Held", "13"])
        dialog.values.go_to(row)
        QTest.keyClick(dialog.values, Qt.Key.Key_Space)
        pick("Forget this meaning")
        assert shown(dialog.values)[row][3] == "no"  # as any other value
        choose_meaning(dialog, "Held", ["13"], "yes")
        push(dialog, "Replace")  # before the rows have been read again

    desk.open(plant)
    import_coils(desk, work)
    assert_is_the_yard(desk.document.project)


@pytest.mark.parametrize(
    ("table", "use", "filled"), [("orders", "Orders", (1, 0)), ("stock", "Orders and stock", (1, 1))]
)
def test_the_planner_chooses_what_the_list_fills(desk, plant, table, use, filled):
    def work(dialog):
        assert dialog.form.use.currentText() == ("Stock" if table == "stock" else "Orders and stock")
        dialog.form.use.setCurrentText(use)
        push(dialog, "Replace")

    desk.open(plant)
    import_coils(desk, work, table)
    assert (bool(desk.document.project.orders), bool(desk.document.project.stock)) == filled


def test_a_list_without_holds_says_so(desk, plant):
    def work(dialog):
        choose_column(dialog, "材料状态码", "None of these")
        assert "No column is chosen as Held" in dialog.banner.text.text()
        push(dialog, "Cancel")

    desk.open(plant)
    import_coils(desk, work)


@pytest.fixture
def accepted_proposal(monkeypatch):
    monkeypatch.setattr(QFileDialog, "exec", lambda dialog: True)


@pytest.mark.usefixtures("accepted_proposal")
def test_the_sample_proposes_its_coil_list(desk):
    desk.open(SAMPLE)
    in_dialog(ImportDialog, lambda dialog: push(dialog, "Replace"))
    desk.window.opening.import_table("orders")
    assert any(row.held for row in desk.document.project.stock)
    assert _last_folder() != FOLDER

import datetime as dt
from dataclasses import replace

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox

from coilplan.gui.base._document import Document, Selection
from coilplan.gui.tables._problems import ProblemsList
from coilplan.model.project._project import CalendarDay, Order
from coilplan.model.project._schema import INPUTS

ORDER, CUSTOMER, PRODUCT, TONNES, DUE, PRIORITY = range(6)


def test_every_input_table_opens_on_an_empty_project(open_tables):
    planner = open_tables(Document())
    for table in INPUTS:
        editor = planner.page.show_table(table.key)
        assert editor.model.schema is table
        assert editor.banner.isVisible() == (table.key != "settings")
        planner.press("Down", "Tab", "Return", "Ctrl+A", "Ctrl+C", "Ctrl+V", "Del", "Ctrl+D", "Alt+Down")
        QApplication.clipboard().clear()
    assert planner.document.history.count() == 0


def test_orders_are_typed_from_the_keyboard_alone(planner):
    planner.press("Ctrl+Return")
    planner.type("007\tAcme\tga\t12.5\t2027-03-02\nE\n")
    assert planner.document.project.orders[3:] == (Order("007", "Acme", "GA", 12.5, dt.date(2027, 3, 2)), Order("E"))
    planner.press("Esc")
    assert planner.page.tabs.hasFocus()
    planner.press("Ctrl+PgDown")
    assert planner.page.editor.model.schema.key == "stock"
    assert planner.view.hasFocus()


def test_a_wrong_cell_is_marked_as_it_is_typed_and_its_text_is_kept(planner):
    hint, model = planner.page.editor.hint, planner.view.model()
    planner.click(1, TONNES)
    planner.type("8")
    assert hint.property("role") == "muted"
    planner.type("<b>")
    assert hint.property("role") == "danger"
    assert "8<b>" in hint.text()
    planner.type("\n")
    assert planner.column(TONNES) == ["120", "8<b>", "100"]
    assert "8&lt;b&gt;" in model.index(1, TONNES).data(Qt.ItemDataRole.ToolTipRole)
    assert model.index(1, TONNES).data(Qt.ItemDataRole.DecorationRole) is not None
    planner.document.history.undo()
    assert model.index(1, TONNES).data(Qt.ItemDataRole.DecorationRole) is None


def test_escape_abandons_an_edit(planner):
    planner.click(0, TONNES)
    planner.type("5")
    planner.press("Esc")
    assert planner.document.history.count() == 0
    assert planner.view.hasFocus()


def test_what_is_being_typed_is_entered_before_a_command_runs(planner):
    saved, save = [], QAction(planner.page, shortcut="Ctrl+S")
    save.triggered.connect(lambda: saved.append(planner.document.project.orders[0].tonnes))
    planner.page.addAction(save)
    planner.click(0, TONNES)
    planner.type("55")
    planner.press("Ctrl+S")
    assert saved == [55]


def test_a_name_is_chosen_from_the_drop_down(planner):
    planner.click(0, PRODUCT)
    arrow = planner.view.visualRect(planner.view.currentIndex()).topRight() + QPoint(-8, 8)
    QTest.mouseClick(planner.view.viewport(), Qt.MouseButton.LeftButton, pos=arrow)
    box = planner.view.findChild(QComboBox)
    assert [box.itemText(place) for place in range(box.count())] == ["GA", "GI"]
    QTest.keyClick(box.view(), Qt.Key.Key_Up)
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    assert planner.column(PRODUCT) == ["GA", "GI", "GA"]


def test_fill_down_is_one_step_and_skips_hidden_rows(planner):
    planner.page.editor.search.setText("gi")
    planner.select((0, TONNES), (2, DUE))
    planner.press("Ctrl+D")
    assert [(row.tonnes, row.due.day) for row in planner.document.project.orders] == [(120, 28), (120, 28), (100, 3)]
    assert planner.document.history.count() == 1


def test_an_edit_in_a_sorted_table_goes_to_its_own_row_which_stays_in_place(planner):
    planner.click(0, TONNES)
    planner.press("Alt+Up")
    assert planner.column(ORDER) == ["B", "C", "A"]
    planner.click(0, TONNES)
    planner.type("999\n")
    assert planner.column(ORDER) == ["B", "C", "A"]
    assert [row.tonnes for row in planner.document.project.orders] == [120, 999, 100]


def test_renaming_carries_through_and_a_taken_name_is_refused(planner):
    planner.page.show_table("products")
    planner.click(0, 0)
    planner.type("Zinc\nZinc\n")
    project = planner.document.project
    assert [row.product for row in project.orders] == ["Zinc", "Zinc", "GA"]
    assert [row.product for row in project.product_steps] == ["Zinc", "GA"]
    assert "is taken" in planner.page.editor.banner.text.text()


def test_deleting_says_what_depends_on_it(planner, answers):
    planner.click(0, ORDER)
    answers.will("Cancel", "Delete")
    planner.press("Ctrl+Del")
    assert len(planner.document.project.orders) == 3
    planner.view.activateWindow()
    QApplication.processEvents()
    planner.press("Ctrl+Del")
    assert "opening stock that are deleted: 1" in answers.texts[0]
    assert (planner.column(ORDER), planner.document.project.stock) == (["B", "C"], ())


def test_the_selection_is_shared_both_ways(planner):
    planner.click(1, DUE)
    assert planner.document.selection == Selection("order", "B")
    planner.document.select(Selection("order", "C", 2))
    assert planner.view.current_row().order == "C"
    assert planner.document.selection.column == 2


def test_settings_are_edited(planner):
    planner.page.show_table("settings")
    planner.type("2027-04-01\n10\n")
    assert (planner.document.project.settings.start, planner.document.project.settings.days) == (
        dt.date(2027, 4, 1),
        10,
    )


def test_a_range_of_the_calendar_becomes_maintenance_and_usual_again(planner):
    planner.page.show_table("calendar")
    planner.select((1, 1), (1, 2))
    planner.press("Ctrl+M")
    days = [dt.date(2027, 3, 2), dt.date(2027, 3, 3)]
    assert planner.document.project.calendar == tuple(CalendarDay("Coater", day, 0) for day in days)
    assert planner.document.analysis.problem.operations.hours[1, :4].tolist() == [10, 0, 0, 10]
    planner.type("6\n")
    assert [row.hours for row in planner.document.project.calendar] == [6, 6]
    planner.press("Ctrl+A", "Del")
    assert planner.document.project.calendar == ()
    assert planner.document.history.count() == 3


def test_the_problems_list_jumps_to_the_cell_through_a_filter(planner, qtbot):
    document, project = planner.document, planner.document.project
    problems = ProblemsList(document)
    qtbot.addWidget(problems)
    problems.chosen.connect(planner.page.show_issue)
    problems.show()
    planner.page.editor.search.setText("gi")
    orders = (*project.orders[:2], replace(project.orders[2], product="GX"))
    document.edit("", replace(project, orders=orders, calendar=(CalendarDay("Oven", dt.date(2027, 3, 1), 1),)))
    found = {}
    for place in range(2):
        problems.view.go_to(place)
        QTest.keyClick(problems.view, Qt.Key.Key_Return)
        found[planner.page.editor.model.schema.key] = planner.view.currentIndex().data()
    assert found == {"orders": "GX", "calendar": "Oven"}
    document.history.undo()
    assert not problems.view.isVisible()


def test_a_blank_penalty_shows_the_value_that_it_takes(open_tables, open_document):
    document = open_document("worked-example")
    project = document.project
    document.edit("", replace(project, settings=replace(project.settings, late_penalty=None)))
    model = open_tables(document, "settings").page.editor.model
    shown = [model.index(row, model.VALUE).data() for row in (2, 3)]
    assert shown == ["30", f"{document.analysis.problem.late_penalty:,.0f} (automatic)"]
    assert model.index(3, model.VALUE).data(Qt.ItemDataRole.EditRole) == ""

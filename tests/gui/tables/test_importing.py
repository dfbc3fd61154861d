import datetime as dt

import openpyxl
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from coilplan.gui.tables._import import import_file
from coilplan.gui.tables._import_dialog import ImportDialog

HEAD = "Order,Product,Tonnes,Due\n"


@pytest.fixture
def importing(open_document, tmp_path):
    """`importing(text or path, work)` opens the real dialog and lets `work` use it. A dialog left open is cancelled."""

    def run(content, work, table="orders"):
        path, errors = content, []
        if isinstance(content, str):
            path = tmp_path / "订单 list.csv"
            path.write_text(content, encoding="utf-8")

        def use():
            if isinstance(dialog := QApplication.activeModalWidget(), ImportDialog):
                timer.stop()
                try:
                    work(dialog)
                except BaseException as error:
                    errors.append(error)
                if dialog.isVisible():
                    dialog.reject()

        timer = QTimer(interval=5)
        timer.timeout.connect(use)
        timer.start()
        done = import_file(None, run.document, path, table)
        timer.stop()
        if errors:
            raise errors[0]
        return done

    run.document = open_document("worked-example")
    return run


def shown(view):
    model = view.model()
    return [
        [model.index(row, column).data() for column in range(model.columnCount())] for row in range(model.rowCount())
    ]


@pytest.mark.parametrize(("button", "orders"), [("replace_button", "ABD"), ("merge_button", "ABCD")])
def test_new_changed_and_gone_are_shown_first(importing, button, orders):
    def work(dialog):
        assert [(row[0], row[1], row[3]) for row in shown(dialog.differences)] == [
            ("Gone", "C", "100"),
            ("Changed", "B", "80 → 90"),
            ("New", "D", "5"),
        ]
        getattr(dialog, button).click()

    assert importing(HEAD + "A,GI,120,2027-02-28\nB,GI,90,2027-03-04\nD,GA,5,2027-03-04\n", work)
    assert "".join(row.order for row in importing.document.project.orders) == orders
    assert importing.document.history.count() == 1


def test_the_order_of_day_and_month_must_be_answered(importing):
    def work(dialog):
        assert not dialog.replace_button.isEnabled()
        assert "the day or the month" in dialog.banner.text.text()
        dialog.answers[1].click()
        dialog.replace_button.click()

    assert importing(HEAD + "A,GI,120,03/02/2027\n", work)
    assert importing.document.project.orders[0].due == dt.date(2027, 3, 2)


def test_all_errors_are_listed_and_cancel_changes_nothing(importing):
    def work(dialog):
        assert dialog.tabs.currentWidget() is dialog.issues
        assert {"B2", "C3", "D4"} <= {row[2] for row in shown(dialog.issues)}

    assert not importing(HEAD + "A,GX,1,2027-03-02\nB,GI,-4,2027-03-02\nC,GI,1,#N/A\n", work)
    assert importing.document.history.count() == 0


def test_a_file_with_errors_can_be_mended_after_the_import(importing, answers):
    answers.will("Import all the same")
    assert importing(HEAD + "A,GX,1,2027-03-02\n", lambda dialog: dialog.replace_button.click())
    assert [issue.field for issue in importing.document.analysis.errors] == ["product"]


def test_sheet_header_row_and_columns_are_chosen_and_remembered(importing, tmp_path):
    def book(tonnes):
        made = openpyxl.Workbook()
        made.active.append(["Notes"])
        sheet = made.create_sheet("Week 9")
        for row in (["Title"], ["w", "x", "y", "z"], [tonnes, "GI", "N1", dt.date(2027, 3, 2)]):
            sheet.append(row)
        made.save(tmp_path / "odd.xlsx")
        return tmp_path / "odd.xlsx"

    def work(dialog):
        assert not dialog.replace_button.isEnabled()
        dialog.form.sheet.setCurrentIndex(1)
        dialog.form.header_row.setValue(2)
        for field, header in {"tonnes": "A: w", "product": "B: x", "order": "C: y", "due": "D: z"}.items():
            dialog.form.columns[field].setCurrentText(header)
        dialog.form.unit.setCurrentText("Kilograms")
        dialog.replace_button.click()

    assert importing(book(7000), work)
    assert importing(book(9000), lambda dialog: dialog.replace_button.click())
    assert [(row.order, row.tonnes) for row in importing.document.project.orders] == [("N1", 9)]


def test_opening_stock_is_imported_in_the_same_way(importing):
    assert importing("Order,Warehouse,Tonnes\nB,Yard,40\n", lambda dialog: dialog.merge_button.click(), "stock")
    assert [(row.order, row.tonnes) for row in importing.document.project.stock] == [("A", 60), ("B", 40)]


def test_an_unrelated_file_gets_its_reason(importing, answers):
    answers.will("OK")
    assert not importing("%PDF-1.4", None)
    assert "neither a spreadsheet" in answers.texts[0]

import datetime as dt

import openpyxl
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from coilplan.gui.base._places import move_home
from coilplan.gui.tables._import import import_file
from coilplan.gui.tables._import_dialog import ImportDialog
from tests.gui.desk import push
from tests.gui.tables.mapping import choose_meaning, shown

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


def visible_columns(dialog):
    return [field for field, box in dialog.form.columns.items() if box.isVisible()]


def visible_tabs(dialog):
    return [dialog.tabs.tabText(at) for at in range(dialog.tabs.count()) if dialog.tabs.isTabVisible(at)]


def test_a_simple_list_shows_nothing_more_and_adds_no_names(importing):
    def work(dialog):
        assert visible_columns(dialog) == ["order", "customer", "product", "tonnes", "due", "priority"]
        assert visible_tabs(dialog) == ["Changes (3)", "Problems (0)"]
        assert not dialog.ranks.isVisible()
        push(dialog, "More columns")
        assert {"coil", "status", "item", "open", "delivered", "revised_due"} <= set(visible_columns(dialog))
        push(dialog, "Replace")

    assert importing("Order,Product,Tonnes (t),Due\nA,GI,1,2027-03-02\n", work)
    assert not importing.document.project.import_names


def test_the_columns_that_only_a_list_has_are_mapped_for_the_next_laptop(importing, tmp_path):
    text = (
        "Order,Product,Tonnes,Due,p,q,r,s,u\n"
        "N,GI,100,2027-03-02,10,30,2027-03-04,Open,Open\n"
        "N,GA,50,2027-03-02,20,0,,Open,Open\n"
        "P,GA,50,2027-03-02,10,0,,Void,Open\n"
        "R,GA,50,2027-03-02,10,0,,Open,Cancelled\n"
    )
    wanted = [("N-10", 70, dt.date(2027, 3, 4)), ("N-20", 50, dt.date(2027, 3, 2))]
    columns = {"item": "E: p", "delivered": "F: q", "revised_due": "G: r", "status": "H: s", "second_status": "I: u"}

    def work(dialog):
        push(dialog, "More columns")
        for field, header in columns.items():
            dialog.form.columns[field].setCurrentText(header)
        push(dialog, "Replace")

    def orders():
        return [(row.order, row.tonnes, row.due) for row in importing.document.project.orders]

    assert importing(text, work)
    assert orders() == wanted
    move_home(tmp_path / "next laptop")
    assert importing(text.replace(",30,", ",40,"), lambda dialog: push(dialog, "Replace"))
    assert orders() == [("N-10", 60, dt.date(2027, 3, 4)), wanted[1]]


def test_a_guess_that_is_taken_away_stays_away(importing, tmp_path):
    text = "Order,Product,Tonnes,Due,Priority\nN,GI,100,2027-03-02,7\n"

    def work(dialog):
        dialog.form.columns["priority"].setCurrentIndex(0)
        push(dialog, "Replace")

    assert importing(text, work)
    move_home(tmp_path / "next laptop")
    assert importing(text.replace("N,", "M,"), lambda dialog: push(dialog, "Replace"))
    assert [(row.order, row.priority) for row in importing.document.project.orders] == [("M", None)]


def test_the_second_of_two_columns_with_one_header_is_remembered(importing):
    text = "Order,Product,Tonnes,Tonnes,Due\nN,GI,100,70,2027-03-02\n"

    def work(dialog):
        dialog.form.columns["tonnes"].setCurrentText("D: Tonnes")
        push(dialog, "Replace")

    assert importing(text, work)
    assert importing(text.replace("70", "60"), lambda dialog: push(dialog, "Replace"))
    assert importing.document.project.orders[0].tonnes == 60


@pytest.mark.parametrize(
    ("clicks", "priorities"),
    [([], [1, 2, 3]), (["Convert ranks"], [3, 2, 1]), (["Convert ranks", "Keep the file's numbers"], [1, 2, 3])],
)
def test_ranks_are_converted_on_request(importing, clicks, priorities):
    def work(dialog):
        for text in clicks:
            push(dialog, text)
        assert any("ranks" in row[3] for row in shown(dialog.issues)) == (priorities == [1, 2, 3])
        push(dialog, "Replace")

    rows = "".join(f"N{rank},GI,10,2027-03-02,{rank}\n" for rank in (1, 2, 3))
    assert importing("Order,Product,Tonnes,Due,Priority\n" + rows, work)
    assert [row.priority for row in importing.document.project.orders] == priorities


def test_products_and_priorities_in_the_mills_words_are_mapped(importing):
    def work(dialog):
        dialog.tabs.setCurrentWidget(dialog.values)
        assert shown(dialog.values) == [
            ["Product", "Z*100", "2", "Choose…"],
            ["Product", "Z1100", "1", "Choose…"],
            ["Priority", "Rush", "1", "Choose…"],
        ]
        choose_meaning(dialog, "Product", ["Z*100"], "GI")
        assert [row[3] for row in shown(dialog.values)] == ["GI", "Choose…", "Choose…"]
        choose_meaning(dialog, "Product", ["Z1100"], "GA")
        choose_meaning(dialog, "Priority", ["Rush"], "5")
        push(dialog, "Replace")

    rows = "K,Z*100,1,2027-03-02,Rush\nL,Z*100,1,2027-03-02,\nM,Z1100,1,2027-03-02,\n"
    assert importing("Order,Product,Tonnes,Due,Priority\n" + rows, work)
    orders = importing.document.project.orders
    assert [(row.product, row.priority) for row in orders] == [("GI", 5), ("GI", None), ("GA", None)]

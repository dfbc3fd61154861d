"""Synthetic lists in the manner of ERP exports. Dates are in March 2027, and `due` is the day of that month."""

import datetime as dt
from dataclasses import replace

import openpyxl
import pytest

from coilplan.model.excel._import_files import import_source
from coilplan.model.excel._read import read_project
from coilplan.model.excel.formats._source import open_source, source_of_text
from coilplan.model.excel.importing._lists import Use
from coilplan.model.excel.reading._mapping import guess_mapping, remember
from coilplan.model.excel.writing._write import write_project
from coilplan.model.project._priorities import looks_like_ranks, ranks_as_priorities
from coilplan.model.project._project import Order
from coilplan.model.project._schema import ORDERS
from tests.model.excel._files import BOOKS, errors_of, example, imported, text, warnings_of, xlsx


def rows_of(table):
    """Rows are set apart by " // " and cells by "|". @2 is a date, and a plain number is a number."""

    def cell(word):
        if word.startswith("@"):
            return dt.date(2027, 3, int(word[1:]))
        return float(word) if word.replace(".", "", 1).isdigit() and not word.startswith("00") else word or None

    return [[cell(word) for word in line.split("|")] for line in table.split(" // ")]


@pytest.fixture(params=["xlsx", "csv"])
def read(request, tmp_path):
    def read(table, into=None):
        rows = rows_of(table)
        words = [[f"{cell:.15g}" if isinstance(cell, float) else cell for cell in row] for row in rows]
        path = xlsx(tmp_path, rows) if request.param == "xlsx" else text(tmp_path, words)
        return import_source(into or example(), open_source(path), Use.ORDERS)

    return read


def found(opened):
    assert errors_of(opened) == {}
    return {order.order: (order.product, order.tonnes, order.due.day) for order in opened.project.orders}


def said(opened):
    return " ".join(issue.message for issue in opened.issues if issue.table == "orders")


# fmt: off
@pytest.mark.parametrize(("headers", "cells"), [
    ("Qty|Delivered Qty|Qty to Deliver|UOM", "100|60|40|Tonne"),
    ("Order weight (t)|Open quantity (t)", "120|40"),
    ("Order weight (t)|Open quantity", "100|40"),
    ("Tonnes|Open tonnes", "100|40"),
    ("Tonnes|Delivered", "100|60"),
    ("Tonnes|Delivered qty", "50|10"),
    ("Order Lines/Quantity|Order Lines/Delivery Quantity|Order Lines/Unit of Measure", "100|60|t"),
    ("Quantity (t)|Qty. to Ship|Quantity Shipped|Back ordered quantity", "100|5|60|7"),
    ("Ordered|Shipped|Balance", "100|60|40"),
    ("Order quantity (t)|Delivered quantity (kg)", "100|60000"),
    ("Weight (kg)|Shipped weight", "100000|60000"),
    ("Ordered Quantity|Shipped Quantity|UOM", "100000|60000|KG"),
    ("ORDERED_QUANTITY|SHIPPED_QUANTITY|ORDER_QUANTITY_UOM", "100000|60000|KG"),
    ("Quantity|Unit of Measure Code|Qty. to Ship|Quantity Shipped|Outstanding Quantity", "100000|KG|5000|60000|40000"),
    ("Quantity|Unit|Deliver remainder", "100|t|40"),
    ("Quantity (t)|Quantity (open)|Open value|Delivered on", "100|40|9000|@1"),
    ("Order Quantity|Open Quantity|Sales unit|Net weight|Weight unit", "100|40|TO|100000|KG"),
    ("Order Quantity|Open Quantity|Sales unit|Net weight|Weight unit", "5|2|PC|100000|KG"),
    ("Qty|Delivered Qty|Weight (t)", "5|3|100"),
    ("Qty|Open qty|Weight (t)|Open weight (t)", "5|1|100|40"),
    ("Qty|UOM|Open weight (t)", "5|PC|40"),
    ("Tonnes|Coils|Delivered", "100|5|60"),
    ("Open quantity (t)|Delivered quantity (t)", "40|60"),
    ("Remaining (kg)|Shipped (kg)", "40000|60000"),
    ("销售数量|销售单位|累计出库数量|剩余未出数量", "100|吨|60|40"),
    ("数量|主计量单位|累计发货数量", "100000|千克|60000"),
    ("合同量（吨）|已发货量（吨）", "100|60"),
    ("订货重量(t)|欠交量(t)", "100|40"),
    ("订货件数|订货重量(吨)|未交件数", "5|100|2"),
    ("Auftragsmenge|Offene Menge|ME", "100|40|TO"),
    ("Bestellmenge (t)|Gelieferte Menge (t)", "100|60"),
    ("Gewicht in kg|Restgewicht in kg", "100000|40000"),
    ("Menge (t)|Bereits geliefert", "100|60"),
    ("Qty|Actual weight (t)", "2|40"),
    ("Qty|Unit|Net weight", "2|PC|40"),
    ("Quantity|Shipping weight (kg)", "2|40000"),
    ("Qty|UOM|Weight Per Unit|Total Weight|Item group|Weight UOM", "2|Nos|20000|40000|Coil|Kg"),
    ("数量|单位|理论重量(吨)", "2|卷|40"),
    ("Menge|Einheit|Gesamtgewicht (kg)", "2|ST|40000"),
])
def test_the_open_weight_is_planned_and_a_warning_says_so(read, headers, cells):
    opened = read(f"Order|Product|Due|{headers} // A1|GI|@2|{cells}")
    assert found(opened) == {"A1": ("GI", 40, 2)}
    is_plain = headers.startswith(("Open", "Remaining"))
    assert is_plain or any(f"“{header}”" in said(opened) for header in headers.split("|"))


@pytest.mark.parametrize(("header", "closed", "still_open"), [
    ("Status", "Closed", "To Deliver"), ("Status", "CANCELLED", "Partially delivered"), ("State", "cancel", "sale"),
    ("Line status", "Canceled", "Open order"), ("Line status", "Invoiced", "Not closed"),
    ("Status", "Completed", "Draft"),
    ("FLOW_STATUS_CODE", "CLOSED", "AWAITING_SHIPPING"), ("Billing status", "Void", "Completed"),
    ("Order status", "90 - Closed (short)", "Cancellation requested"), ("Overall status", "C", "B"),
    ("Status", "Closed - partially shipped", "Partially cancelled"), ("状态", "部分发货后关闭", "部分关闭"),
    ("Reason for rejection", "Too expensive", ""), ("Cancelled", "Y", "N"), ("Closed?", "yes", "no"),
    ("关闭状态", "已关闭", "未关闭"), ("作废状态", "已作废", "未作废"), ("单据状态", "作废", "已审核"),
    ("合同状态", "已取消", "部分发货"), ("业务终止", "业务终止", "正常"),
    ("行关闭人", "demo", ""), ("是否关闭", "是", "否"),
    ("Auftragsstatus", "Storniert", "Offen"), ("Status", "Abgeschlossen", "Teilweise geliefert"),
    ("Belegstatus", "geschlossen", "nicht geschlossen"), ("Absagegrund", "02", ""),
    ("Stage", "Cancelled", "New"), ("Document status", "C", "O"), ("OPEN_FLAG", "N", "Y"),
])
def test_a_row_that_any_status_closes_is_left_out(read, header, closed, still_open):
    opened = read(
        f"Order|Approval status|Product|Tonnes|Due|{header} // A1|Complete|GI|40|@2|{still_open}"
        f" // A2|Complete|no such|-5|never|{closed}"
    )
    assert found(opened) == {"A1": ("GI", 40, 2)}
    assert header in warnings_of(opened)["F3"]


@pytest.mark.parametrize("headers", [
    "Due date|Revised due date", "Original delivery date|New delivery date", "Requested date|Rescheduled date",
    "Due|Due (revised)", "Due|Revised", "交期|延期至",
    "交货期|变更后交货期", "原交期|最新交期", "要货日期|调整交货日期",
    "Liefertermin|Neuer Liefertermin", "Ursprünglicher Termin|Geänderter Termin",
])
def test_a_revised_date_beats_the_first(read, headers):
    opened = read(f"Order|Product|Tonnes|{headers} // A1|GI|4|@2|@9 // A2|GA|5|@4| // A3|GA|6|@5|00.00.0000")
    assert found(opened) == {"A1": ("GI", 4, 9), "A2": ("GA", 5, 4), "A3": ("GA", 6, 5)}
    assert all(header in warnings_of(opened)["E1"] for header in headers.split("|"))


@pytest.mark.parametrize("header", [
    "Updated date", "Delivery date changed on", "修改日期", "交期变更时间", "Änderungsdatum",
])
def test_the_date_of_a_change_is_no_due_date(read, header):
    assert found(read(f"Order|Product|Tonnes|Due|{header} // A1|GI|4|@9|@1")) == {"A1": ("GI", 4, 9)}


@pytest.mark.parametrize("headers", [
    "Sales Document|Item|Material|Order Quantity (t)|Delivery Date|Customer",
    "Order Number|Line|Ordered Item|Ordered Quantity (t)|Request Date|Customer",
    "Sales order|Line number|Item number|Quantity (t)|Requested ship date|Customer",
    "单据编号|行号|物料编码|销售数量(吨)|要货日期|客户",
    "*(单据头)单据编号|(订单明细)序号|(订单明细)物料编码|(订单明细)销售数量(吨)|(订单明细)要货日期|(单据头)客户",
    "Verkaufsbeleg|Pos.|Material|Menge (t)|Lieferdatum|Kunde",
])
@pytest.mark.parametrize("repeated", ["45", ""])
def test_items_are_named_by_order_and_item(read, headers, repeated):
    opened = read(f"{headers} // 45|10|GI|4|@2|Alder // {repeated}|20|GA|5|@3| // 46|10|GA|6|@4|Birch")
    assert found(opened) == {"45-10": ("GI", 4, 2), "45-20": ("GA", 5, 3), "46-10": ("GA", 6, 4)}
    assert repeated or opened.project.orders[1].customer == "Alder"


@pytest.mark.parametrize("headers", [
    "Order|Product|Due|Sum of Tonnes", "Row Labels|Product|Min of Due|Sum of Weight (t)",
    "订单号|产品|交货期|求和项:吨数",
    "Auftrag|Produkt|Termin|Summe von Menge (t)", "ID|Item Code (Items)|Delivery Date (Items)|Quantity (Items)",
    "Order Reference|Order Lines/Product|Delivery Date|Order Lines/Quantity",
    "订单关联|订单行/产品|交货日期|订单行/数量",
    "Auftragsreferenz|Auftragspositionen/Produkt|Lieferdatum|Auftragspositionen/Menge",
    "Order|Product|Promised date|Tonnes", "Order|Product|Promised|Tonnes", "Order|Item|Due|Tonnes",
    "Order|Product|Due|Tonnes (Sum)", "name|order_line/product_id|commitment_date|order_line/product_uom_qty",
])
def test_headers_of_pivots_and_order_lines(read, headers):
    opened = read(f"{headers} // A1|GI|@2|40 // A2|GA|@4|62 // Grand Total|||102")
    assert found(opened) == {"A1": ("GI", 40, 2), "A2": ("GA", 62, 4)}
    assert all(order.promised is None for order in opened.project.orders)


@pytest.mark.parametrize(("first", "second"), [
    ("GI (2)||110|", "GA (1)||55.5|"), ("GI||110|", "GA||55.5|"), ("Alder Ltd|||", "Birch|||"), ("|GI||", "|GA||"),
    ("客户：华东|||", "客户：华南|||"), ("March (3)||165.5| //     GI (2)||110|", "    GA (1)||55.5|"),
])
def test_the_headings_of_groups_are_left_out(read, first, second):
    opened = read(f"Order|Product|Tonnes|Due // {first} // S1|GI|40|@2 // S3|GI|70|@20 // {second} // S2|GA|55.5|@14")
    assert found(opened) == {"S1": ("GI", 40, 2), "S3": ("GI", 70, 20), "S2": ("GA", 55.5, 14)}
    assert "left out" in warnings_of(opened)["A2"]
# fmt: on


def test_the_columns_of_a_list_settle_each_other_s_dates_and_decimals(tmp_path):
    content = "Order;Product;Tonnes;Open (t);Due;Revised due\n"
    content += "A1;GI;1.250;40,5;25/02/2027;04/03/2027\nA2;GI;1.250;;25/02/2027;"
    assert found(imported(text(tmp_path, content))) == {"A1": ("GI", 40.5, 4), "A2": ("GI", 1250, 25)}


def test_a_pivot_table_leaves_out_labels_that_repeat(read):
    opened = read("Product|Order|Due|Sum of Tonnes // GI|A|@2|4 // |B|@3|5 // GI Total|||9 // GA|C|@3|6")
    assert found(opened) == {"A": ("GI", 4, 2), "B": ("GI", 5, 3), "C": ("GA", 6, 3)}


@pytest.mark.parametrize(
    "header", ["Count of Tonnes", "Average of Tonnes", "Coating weight", "Open (pcs)", "Shipped (t)"]
)
def test_what_only_looks_like_the_tonnes_is_not_taken(read, header):
    assert "“Tonnes”" in errors_of(read(f"Order|Product|Due|{header} // A|GI|@2|4"))["A1"]


def test_a_remark_that_says_cancelled_is_told(read):
    opened = read("Order|Product|Tonnes|Due|备注 // A|GI|4|@2|急 // B|GI|5|@2|已取消")
    assert list(found(opened)) == ["A", "B"]
    assert "is no status" in warnings_of(opened)["E3"]


def test_a_heading_is_known_in_any_column(read):
    opened = read("Due|Tonnes|Note|Product|Order // |40|x||GI (1) // @2|40|y|GI|S1")
    assert found(opened) == {"S1": ("GI", 40, 2)}


def test_an_incomplete_order_is_no_heading(read):
    opened = read("Order|Product|Tonnes|Due // S0||40| // S1|GI|40|@2 // S2||| // S3|GI|7|@2")
    assert {"D2", "D4"} <= errors_of(opened).keys()


def test_a_group_of_cancelled_orders_gives_none(read):
    opened = read("Order|Product|Tonnes|Due // Cancelled (1)||9| // S1|GI|9|@2 // Sales Order (1)||7| // S2|GI|7|@2")
    assert found(opened) == {"S2": ("GI", 7, 2)}


def test_rows_with_nothing_open_are_left_out_and_blanks_are_told(read):
    opened = read("Order|Product|Due|Tonnes|Delivered (t) // A|GI|@2|50|50 // B|GI|@2|50|51.5 // C|GI|@2|50.3|")
    assert found(opened) == {"C": ("GI", 50.3, 2)}
    assert {"E2", "E3"} <= warnings_of(opened).keys()
    opened = read("Order|Product|Due|Tonnes|Open (t) // A|GI|@2|50|0 // B|GI|@2|50|- // C|GI|@2|50|")
    assert found(opened) == {"C": ("GI", 50, 2)}
    assert "is blank" in warnings_of(opened)["E4"]


@pytest.mark.parametrize(
    ("headers", "cells", "cell"),
    [
        ("Weight (t)|Open qty", "100|2", "E1"),
        ("Weight (t)|Delivered (pcs)", "100|2", "E1"),
        ("Weight (t)|Open (1000 t)", "100|0.04", "E1"),
        ("Weight (t)|Open (t)|Shipped (t)", "100|some|3 // A2|GI|@2|5|4|1", "E2"),
        ("Weight (t)|Delivered", "100|60000 // A2|GI|@2|5|", "E1"),
        ("Weight (t)|Revised due", "100|2027-13-45 // A2|GI|@2|5|@3", "E2"),
    ],
)
def test_what_cannot_be_known_is_an_error_at_its_column(read, headers, cells, cell):
    assert list(errors_of(read(f"Order|Product|Due|{headers} // A1|GI|@2|{cells}"))) == [cell]


def test_a_quantity_that_may_have_left_is_not_passed_over_in_silence(read):
    opened = read("Order|Product|Due|Tonnes|Delivery quantity // A1|GI|@2|100|60")
    assert found(opened) == {"A1": ("GI", 100, 2)}
    assert "was not used" in warnings_of(opened)["E1"]


def test_the_head_of_an_order_holds_for_all_its_lines(read):
    opened = read(
        "ID|Status|Delivery Date|Total Quantity|Item Code (Items)|Quantity (Items)|Delivery Date (Items)"
        " // S1|Open|@9|9|GI|4|@2 // ||||GA|5|@3 // S2|Cancelled|@9|13|GI|6|@4 // ||||GA|7|@5"
    )
    assert found(opened) == {"S1-1": ("GI", 4, 2), "S1-2": ("GA", 5, 3)}
    opened = read("Order|Item|Material|Tonnes|Due|Line status // S1|1|GI|4|@2|Closed // |2|GA|5||")
    assert found(opened) == {"S1-2": ("GA", 5, 2)}
    opened = read("Order|Customer|Item|Material|Tonnes|Due // S1|Alder|||| // ||1|GI|4|@2 // ||2|GA|5|@3")
    assert found(opened) == {"S1-1": ("GI", 4, 2), "S1-2": ("GA", 5, 3)}


@pytest.mark.parametrize("header", ["Position", "Line", "序号"])
def test_the_place_of_a_coil_is_no_item(read, header):
    opened = read(f"Coil|Order|{header}|Product|Tonnes|Due // C1|S1|1|GI|4|@2 // C2|S1|2|GI|5|@2 // C3||1|GI|6|@2")
    assert found(opened) == {"S1": ("GI", 9, 2)}


def test_the_coils_of_each_item_are_summed(read):
    opened = read("Coil|Order|Item|Product|Tonnes|Due // C1|S1|10|GI|4|@2 // C2|S1|10|GI|5|@2 // C3|S1|20|GA|6|@3")
    assert found(opened) == {"S1-10": ("GI", 9, 2), "S1-20": ("GA", 6, 3)}


def test_a_mapping_remembered_before_lists_had_further_columns_gains_them():
    source = source_of_text("Order,Product,Tonnes,Due,Delivered (t)\nA,GI,5,2027-03-02,1")
    before = replace(guess_mapping(source, ORDERS), columns={"order": 0, "product": 1, "tonnes": 2, "due": 3})
    remembered = remember({}, source, before, ORDERS)
    assert "delivered" not in guess_mapping(source, ORDERS, remembered).columns
    older = {key: {"columns": entry["columns"], "unit": ""} for key, entry in remembered.items()}
    assert guess_mapping(source, ORDERS, older).columns["delivered"] == 4


def test_a_blank_order_without_items_is_an_error(read):
    assert "A3" in errors_of(read("Order|Product|Tonnes|Due // S1|GI|4|@2 // |GA|5|@3"))


def test_later_lists_and_the_stock_follow_the_names_of_the_workbook(read, tmp_path):
    def stock_names(opened, order):
        path = xlsx(tmp_path, rows_of(f"Order|Item|Warehouse|Tonnes // {order}|0010|x|1 // {order}|0010|x|2"))
        return {row.order for row in import_source(opened, open_source(path), Use.STOCK).project.stock}

    head = "Order|Item|Material|Tonnes|Due"
    plain = read(f"{head} // SO-45|10|GI|4|@2")
    assert list(found(read(f"{head} // SO-46|10|GI|4|@2", into=plain))) == ["SO-46"]
    assert stock_names(plain, "SO-45") == {"SO-45"}
    named = read(f"{head} // SO-45|10|GI|4|@2 // SO-45|20|GI|4|@2")
    assert list(found(read(f"{head} // SO-77|10|GI|4|@2", into=named))) == ["SO-77-10"]
    assert stock_names(named, "SO-45") == {"SO-45-10"}


@pytest.mark.parametrize("guarded", ["`{}", "'{}", "\t{}", "{}\t", '="{}"', "’{}", "\u200c{}"])
def test_guard_characters_are_read_past(tmp_path, guarded):
    rows = [["Order", "Product", "Tonnes", "Due"], [guarded.format("0027030100000017"), "GI", 4, "`20270302"]]
    assert found(imported(text(tmp_path, rows))) == {"0027030100000017": ("GI", 4, 2)}


@pytest.mark.parametrize("padded", ["{}\t", "\t{}", '"{}\t"', '"{}"\t', '"\t{}"'])
@pytest.mark.parametrize("separator", ",;")
def test_a_tab_beside_every_field_separates_nothing(tmp_path, padded, separator):
    rows = [["Order", "Product", "Tonnes", "Due", "Remark"], ["0071", "GI", "24.5", "2027-03-02", ""]]
    content = "\r\n".join(separator.join(map(padded.format, row)) for row in rows)
    assert found(imported(text(tmp_path, content))) == {"0071": ("GI", 24.5, 2)}


@pytest.mark.parametrize("header", ["Production time", "生产结束时间", "Produktionsdatum", "到货日期"])
@pytest.mark.parametrize("stamp", ["20260209030717", 20260209030717, 202602090307, "20260209 030717"])
def test_a_time_of_production_is_since(tmp_path, header, stamp):
    source = open_source(xlsx(tmp_path, [["Order", "Warehouse", "Tonnes", header], ["A", "x", 5, stamp]]))
    (row,) = import_source(example(), source, Use.STOCK).project.stock
    assert (row.since, row.arrives) == (dt.date(2026, 2, 9), None)


def test_a_list_gives_a_tolerance_only_in_percent_and_no_promise(read):
    head, row = "Order|Product|Tonnes|Due", "A1|GI|4|@2"
    opened = read(f"{head}|Tolerance|Promised|卷重 // {row}|0.05|@3|15-25")
    (order,) = opened.project.orders
    assert (order.tolerance, order.promised, order.coil_weight, errors_of(opened)) == (None, None, None, {})
    assert "add (%)" in warnings_of(opened)["E1"]
    for header, cell in (("Tolerance (%)", "5"), ("溢短装%", "±5%"), ("Mengentoleranz in %", "5")):
        assert read(f"{head}|{header} // {row}|{cell}").project.orders[0].tolerance == 5


def test_a_tolerance_that_is_shown_as_a_percentage(tmp_path):
    def as_percent(sheet):
        sheet["E2"].number_format = "0%"

    path = xlsx(tmp_path, rows_of("Order|Product|Tonnes|Due|Tolerance % // A1|GI|4|@2|0.05"), as_percent)
    assert imported(path).project.orders[0].tolerance == 5


def with_priorities(priorities):
    return [Order(str(number), priority=priority) for number, priority in enumerate(priorities)]


@pytest.mark.parametrize(
    ("ranks", "converted"),
    [([0, 1], [2, 1]), ([3, 1, 2, 2], [1, 3, 2, 2]), ([10, 20, None], [3, 2, None]), ([1, None], [2, None])],
)
def test_ranks_are_recognised_and_converted(ranks, converted):
    assert looks_like_ranks(with_priorities(ranks))
    assert [order.priority for order in ranks_as_priorities(with_priorities(ranks))] == converted


def test_a_long_queue_keeps_its_order_within_a_factor_of_ten():
    priorities = [order.priority for order in ranks_as_priorities(with_priorities(range(1, 501)))]
    assert priorities == sorted(set(priorities), reverse=True)
    assert (priorities[0], priorities[-1]) == (10, 1)


@pytest.mark.parametrize("priorities", [[1, 1], [1, 2.5], [None, 3], [1, 1, 1, 1, 5], [None, None]])
def test_multipliers_are_no_ranks(priorities):
    assert not looks_like_ranks(with_priorities(priorities))


def test_ranks_and_a_priority_of_nought_are_told_and_left_as_they_are(read):
    opened = read("Order|Product|Tonnes|Due|Priority // A|GI|4|@2|0 // B|GI|4|@2|1")
    assert [order.priority for order in opened.project.orders] == [0, 1]
    assert "ranks" in warnings_of(opened)["E1"]
    assert "costs nothing" in warnings_of(opened)["E2"]


def test_on_a_sheet_of_the_workbook_such_columns_have_no_effect(tmp_path):
    book = openpyxl.load_workbook(BOOKS / "worked-example.xlsx")
    sheet = book["Orders"]
    added = {"Status": "Closed", "Item": 10, "Open quantity (t)": 1, "已发货量": 2, "Neuer Termin": dt.date(2027, 4, 1)}
    for column, (header, value) in enumerate(added.items(), sheet.max_column + 1):
        sheet.cell(1, column, header)
        sheet.cell(2, column, value)
    book.save(tmp_path / "book.xlsx")
    opened = read_project(tmp_path / "book.xlsx")
    assert [replace(order, own=()) for order in opened.project.orders] == list(example().project.orders)
    assert [header for header, _ in opened.project.orders[0].own] == list(added)
    assert all(f"“{header}” has no effect" in said(opened) for header in added)


def test_an_imported_list_is_saved_and_imported_again_without_a_second_effect(read, tmp_path):
    opened = read(
        "Order|Item|Material|Status|Order weight (t)|Delivered (t)|Due date|Revised due date"
        " // 45|10|GI|Open|100|60|@2|@9 // 45|20|GA|Open|5||@3|"
    )
    write_project(opened.project, tmp_path / "book.xlsx")
    expected = {"45-10": ("GI", 40, 9), "45-20": ("GA", 5, 3)}
    reopened = read_project(tmp_path / "book.xlsx")
    assert (found(reopened), said(reopened)) == (expected, "")
    assert found(import_source(reopened, open_source(tmp_path / "book.xlsx"), Use.ORDERS)) == expected

"""An ordinary list gives the same orders as a clean one, or a message that names the cell."""

import datetime as dt

import pytest
from openpyxl.styles import Font

from tests.model.excel._files import (
    CLEAN,
    EXPECTED,
    HEADER,
    ORDERS,
    assert_clean,
    errors_of,
    imported,
    orders_of,
    text,
    warnings_of,
    with_column,
    xlsx,
)

TOTAL = sum(row[3] for row in ORDERS)
WIDE = str.maketrans("0123456789.-/", "０１２３４５６７８９．－／")


def in_kg(title):
    return with_column("Tonnes", lambda tonnes: tonnes * 1000, title)


def beside(rows, at, *cells):
    return [[*row[:at], cell, *row[at:]] for row, cell in zip(rows, cells, strict=True)]


@pytest.mark.parametrize(
    "header",
    [
        ["ORDER", " customer ", "pro duct", "TONNES*", "Due:"],
        ["Order No.", "Client", "Product code", "Qty (t)", "Due date"],
        ["order_id", "customer_name", "SKU", "weight_t", "delivery_date"],
        ["OrderNo", "CustomerName", "ItemNumber", "NetWeightTons", "RequestedDeliveryDate"],
        ["SO #", "Sold-to party", "Material", "Open Qty [MT]", "Req. deliv. date"],
        ["VBELN", "KUNNR", "MATNR", "KWMENG", "VDATU"],
        ["合 同 号", "客户名称", "品名", "重量/吨", "交货日期"],
        ["订单编号", "客户", "物料编码", "数量（吨）", "交期"],
        ["合同号\nOrder No.", "客户/Customer", "产品 Product", "重量 Weight (t)", "交货期\nDue"],
        ["Order\nnumber", "Customer", "Product", "Weight\n(tonnes)", "Due\ndate"],
        ["Auftrags-Nr.", "Kunde", "Artikel", "Menge in t", "Liefertermin"],
        ["Ｏｒｄｅｒ", "Customer", "Product", "Tons", "Due (YYYY-MM-DD)"],
    ],
)
def test_headers(tmp_path, header):
    opened = assert_clean(xlsx(tmp_path, [header, *ORDERS]))
    assert opened.project.orders[1].customer == "华东家电"
    assert list(warnings_of(opened)) == ["D1"] * (header[3] == "KWMENG")  # which names no unit


@pytest.mark.parametrize(
    "rows",
    [
        in_kg("Weight (kg)"),
        in_kg("Qty KG"),
        in_kg("weight_kg"),
        in_kg("Quantity in kg"),
        in_kg("Kg"),
        in_kg("订货重量（千克）"),
        in_kg("重量kg"),
        in_kg("数量公斤"),
        [["单位：公斤"], *in_kg("重量")],
        [["Open orders, all weights in kg"], [], *in_kg("Quantity")],
        [in_kg("Quantity")[0], [None, "-", None, "[kg]", "dd.mm.yyyy"], *in_kg("")[1:]],
        beside(in_kg("Quantity"), 4, None, "KG", "KG", "KG", "KG"),
        beside(with_column("Tonnes", [2100500, 60, 18750, 450], "Quantity"), 0, "UoM", "kg", "TO", "KG", "t"),
        with_column("Tonnes", ["2,100,500 kg", "60 t", "18.75吨", "450000KG"], "Quantity"),
        beside(beside(with_column("Tonnes", float, "Weight (t)"), 0, "Unit", *["PC"] * 4), 0, "Quantity", 1, 2, 3, 4),
        beside(with_column("Tonnes", float, "Quantity"), 0, "Quantity (pcs)", 1, 2, 3, 4),
    ],
)
def test_units(tmp_path, rows):
    assert_clean(xlsx(tmp_path, rows))


def test_number_formats_that_carry_a_unit_or_leading_zeros(tmp_path):
    def edit(sheet):
        for row in range(2, 6):
            sheet.cell(row, 4).number_format = '#,##0.000\\ "KG"'
        for address, number, code in (("A2", 71, "0000"), ("A3", 72, '"00"0'), ("A4", 7, '"B-"0')):
            sheet[address], sheet[address].number_format = number, code

    assert_clean(xlsx(tmp_path, in_kg("Quantity"), edit))


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        (in_kg("Quantity"), "D1", "too large for tonnes"),
        (with_column("Tonnes", float, "Weight (1000 t)"), "D1", "1000 t"),
        (beside(with_column("Tonnes", float, "Qty"), 4, "Unit", "t", "PC", "t", "t"), "D3", "60 PC"),
        (beside(with_column("Tonnes", float, "Qty"), 4, "Unit", *["CWT"] * 4), "D2", "CWT"),
        (beside(with_column("Tonnes", float, "Qty"), 4, "Unit", "t", "kg", None, "t"), "D4", "not a weight"),
        (beside(CLEAN, 4, "Unit", *["kg"] * 4), "D1", "another"),
        (beside(CLEAN, 5, "Tonnes", 1, 2, 3, 4), "F1", "both claim"),
        (with_column("Due", lambda day: day, "Order date"), "A1", "“Due”"),
        (with_column("Due", lambda day: day, "Order\ndate"), "A1", "“Due”"),
        (with_column("Tonnes", ["2.100", "60", "18", "450"]), "D2", "2100 or 2.1000"),
        (with_column("Due", ["25/03/2027", "03/26/2027", "01/02/2027", "2027-03-01"]), "E3", "same order"),
        (with_column("Due", [46450, 12, 46450, 46450]), "E3", "not a date"),
        (with_column("Due", ["2027-02-30", "2027-03-01", "2027-03-01", "2027-03-01"]), "E2", "not a date"),
        (with_column("Tonnes", float, "Weight (t/coil)"), "A1", "“Tonnes”"),
        ([*CLEAN, [*HEADER[:3], "Weight (kg)", "Due"]], "D6", "not a weight"),
        ([HEADER], "A1", "no rows"),
        ([*CLEAN, ["B-8"]], "C6", "blank"),
        ([*CLEAN, [None, None, None, 5]], "A6", "blank"),
        ([*CLEAN, ["B-8", "Total", "GI", 5]], "E6", "blank"),
    ],
)
def test_what_is_truly_in_doubt_is_an_error_at_its_cell(tmp_path, rows, cell, words):
    assert words in errors_of(imported(xlsx(tmp_path, rows)))[cell]


def test_all_errors_come_at_once(tmp_path):
    day = ORDERS[0][4]
    rows = [HEADER, ["A", "", "GI", None, day], ["B", "", "G1", -5, day], ["A", "", "GI", "#REF!", "soon"]]
    errors = errors_of(imported(xlsx(tmp_path, rows)))
    assert errors.keys() == {"D2", "C3", "D3", "A4", "D4", "E4"}
    assert "nearest known name is “GI”" in errors["C3"]
    assert "first in cell A2" in errors["A4"]


@pytest.mark.parametrize(
    "cells",
    [
        ["2.100,5", "60", "18,75", "450"],
        ["2,100.50", "60.00", "18.75", "450.00"],
        ["2 100,500", "60,000", "18,750", "450,000"],
        ["2'100.5", " 60 ", "18.750", "4.5E+2"],
        [str(row[3]).translate(WIDE) for row in ORDERS],
    ],
)
def test_numbers_as_text(tmp_path, cells):
    assert_clean(text(tmp_path, with_column("Tonnes", cells), ";"))


@pytest.mark.parametrize(
    "written",
    [
        *(lambda day, form=form: day.strftime(form) for form in (
            "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m-%d-%y", "%y/%m/%d", "%Y%m%d", "%Y.%m.%d", "%d-%b-%y", "%d%b%Y",
            "%A, %B %d, %Y", "%Y-%m-%dT08:30:00+08:00", "%m/%d/%Y 12:00:00 AM",
        )),
        lambda day: f"{day.year}年{day.month}月{day.day}日",
        lambda day: f"{day.year}/{day.month}/{day.day} 星期二".translate(WIDE),
        lambda day: int(day.strftime("%Y%m%d")),
        lambda day: (day - dt.date(1899, 12, 30)).days + 0.75,
        lambda day: str((day - dt.date(1899, 12, 30)).days),
        lambda day: dt.datetime.combine(day, dt.time(23, 59)),
    ],
)  # fmt: skip
def test_dates(tmp_path, written):
    assert_clean(xlsx(tmp_path, with_column("Due", written)))


def test_dates_that_nothing_decides_name_the_flag_that_does(tmp_path):
    dates = ["05/03/2027", "01/03/2027", "02/02/2027", "09/04/2027"]
    path = xlsx(tmp_path, with_column("Due", dates))
    opened = imported(path)
    assert opened.asks_date_order
    assert errors_of(opened).keys() == {"E2", "E3", "E5"}
    assert "--dates day-first" in errors_of(opened)["E2"]
    assert orders_of(imported(path, day_first=True))[0][3] == dt.date(2027, 3, 5)
    assert orders_of(imported(path, day_first=False))[0][3] == dt.date(2027, 5, 3)
    stated = xlsx(tmp_path, with_column("Due", dates, "Due (MM/DD/YYYY)"))
    assert orders_of(imported(stated))[0][3] == dt.date(2027, 5, 3)


def test_a_flag_that_the_column_contradicts_is_not_obeyed_in_silence(tmp_path):
    path = xlsx(tmp_path, with_column("Due", lambda day: day.strftime("%d/%m/%Y")))
    assert list(errors_of(imported(path, day_first=False))) == ["E4"]


@pytest.mark.parametrize(
    "row",
    [
        ["Total", None, None, TOTAL],
        ["Grand Total", "-", "-", 1, "-"],
        [None, "合　计", None, TOTAL],
        ["GI Total", None, None, 5],
        ["小计", None, "GI", 5],
        ["*", None, None, 5],
        [None, None, None, TOTAL],
        ["Printed on 1 March by the sales desk"],
        ["制表：", None, "审核："],
        HEADER,
    ],
)
def test_a_row_that_is_no_order_is_left_out_with_a_word(tmp_path, row):
    assert "Row 6 was left out" in warnings_of(assert_clean(xlsx(tmp_path, [*CLEAN, row])))["A6"]


def test_an_order_may_be_called_total(tmp_path):
    opened = imported(xlsx(tmp_path, with_column("Order", ["Total", "Sum", "合计", "*"])))
    assert [row[0] for row in orders_of(opened)] == ["Total", "Sum", "合计", "*"]


def test_a_table_on_a_later_sheet_below_a_title_with_its_columns_shuffled(tmp_path):
    def edit(cover):
        cover.parent.create_sheet("Blank form").append(HEADER)
        sheet = cover.parent.create_sheet("Data")
        rows = [[None, *reversed(row), extra] for row, extra in zip(CLEAN, ["Width", 1, 2, 3, 4], strict=True)]
        for row in [["Order", "book"], ["Customer", "all"], [], *rows[:3], [], [" "], *rows[3:]]:
            sheet.append(row)

    opened = assert_clean(xlsx(tmp_path, [["Cover"]], edit))
    assert opened.project.orders[3].own == (("Width", 4),)
    assert (opened.project.orders[3].origin.sheet, opened.project.orders[3].origin.row) == ("Data", 10)


def test_merged_cells_hold_for_each_row_but_a_weight_never_counts_twice(tmp_path):
    def merging(*ranges):
        return lambda sheet: [sheet.merge_cells(cells) for cells in ranges]

    opened = assert_clean(xlsx(tmp_path, edit=merging("B4:B5")))
    assert opened.project.orders[3].customer == "Harbour Roofing"
    assert list(errors_of(imported(xlsx(tmp_path, edit=merging("C2:C3", "D2:D3", "E2:E3"))))) == ["D3"]
    two_rows_each = [row for order in CLEAN for row in (order, [])]
    assert_clean(xlsx(tmp_path, two_rows_each, merging(*(f"{c}{r}:{c}{r + 1}" for c in "ABCDE" for r in (1, 3, 5)))))


def test_a_header_of_two_rows(tmp_path):
    head = [["合同号", "客户", "品种", "订货量", None, "交货期"], [None, None, None, "件", "公斤", None]]
    assert_clean(xlsx(tmp_path, head + beside(in_kg("")[1:], 3, 1, 2, 3, 4)))
    head = [["Order", None, "Product", "Quantity", "Dates", None], ["Number", "Customer", None, "t", "Entered", "Due"]]
    assert_clean(xlsx(tmp_path, head + beside(ORDERS, 4, *[dt.date(2027, 1, 1)] * 4)))
    assert_clean(xlsx(tmp_path, [["订单号", "客户", "产品", "重量", "交货期"], *in_kg("Weight (kg)")]))


def _hide_row(sheet):
    sheet.row_dimensions[3].hidden = True


@pytest.mark.parametrize(
    ("rows", "edit", "cell", "words"),
    [
        (CLEAN, lambda sheet: setattr(sheet["A4"], "font", Font(strike=True)), "A4", "struck through"),
        ([["合同明细"], *CLEAN[:3], ["合同明细"], HEADER, *CLEAN[3:]], None, "A5", "repeats the title"),
        (CLEAN, _hide_row, "A3", "Hidden"),
        (CLEAN, lambda sheet: sheet.parent.copy_worksheet(sheet), "A1", "such a list too"),
        (with_column("Product", str.lower), None, "C2", "was read as “GI”"),
        (
            beside(with_column("Tonnes", float, "Open qty"), 0, "Order qty", 9, 9, 9, 9),
            None,
            "E1",
            "and not “Order qty”",
        ),
        (beside(CLEAN, 5, "Priorty", 1, 2, 3, 4), None, "F1", "not used in planning"),
        ([["X-1", "", "GI", 5, dt.date(2027, 3, 1)], *CLEAN], None, "A1", "above the header"),
        (with_column("Due", [*(row[3] for row in EXPECTED[:2]), "17/02/2027", EXPECTED[3][3]]), None, "E1", "swapped"),
    ],
)
def test_choices_and_doubts_are_told(tmp_path, rows, edit, cell, words):
    assert words in warnings_of(assert_clean(xlsx(tmp_path, rows, edit)))[cell]


def test_order_numbers_stay_as_they_are_written(tmp_path):
    opened = imported(xlsx(tmp_path, with_column("Order", [4500012345, "００７１", " 1e3\xa0", "4.50001E+11"])))
    assert [row[0] for row in orders_of(opened)] == ["4500012345", "0071", "1e3", "4.50001E+11"]
    assert list(warnings_of(opened)) == ["A5"]


def test_a_title_and_a_header_that_disagree_on_the_unit_are_pointed_out(tmp_path):
    assert "title above" in warnings_of(assert_clean(text(tmp_path, [["Unit: kg"], *CLEAN])))["D2"]


def test_tonnes_in_thousands_are_an_error(tmp_path):
    rows = [[*HEADER[:3], "Tonnes (thousands)", "Due"], *ORDERS]
    assert list(errors_of(imported(text(tmp_path, rows)))) == ["D1"]

import datetime as dt
import json
from dataclasses import replace

import pytest

from coilplan.model.base._language import set_language
from coilplan.model.checking._validate import validate
from coilplan.model.editing._sample import translate_sample
from coilplan.model.excel._import_files import import_source, read_with_lists
from coilplan.model.excel._read import read_project
from coilplan.model.excel.formats._source import open_source, source_of_text
from coilplan.model.excel.importing._guess_list import guess_list
from coilplan.model.excel.importing._import import apply_list, import_list
from coilplan.model.excel.importing._lists import Use
from coilplan.model.excel.reading._opened import Opened
from coilplan.model.excel.writing._write import write_project
from coilplan.model.problem._properties import products_of
from coilplan.model.project._project import (
    ImportName,
    Operation,
    Order,
    OtherLine,
    Product,
    ProductRule,
    Project,
    RouteStep,
    Settings,
    Stock,
    Warehouse,
)
from coilplan.resources import SAMPLE, sample_coils
from tests.model.excel._files import BOOKS

DUE = dt.date(2027, 3, 4)
LEGS = {
    "Coated": [("Purchase", "Yard"), ("MILL", "Bay"), ("COAT", "Dock")],
    "Hard": [("Purchase", "Yard"), ("MILL", "Shed")],
    "Twice": [("Purchase", "Yard"), ("MILL", "Bay"), ("MILL", "Bay"), ("COAT", "Dock")],
}
PLANT = Project(
    settings=Settings(dt.date(2027, 3, 1), 5),
    operations=(Operation("MILL", "", 24, 10, 1.25), Operation("COAT", "", 24, 10, 2), Operation("COAT2", "", 24, 5)),
    warehouses=tuple(map(Warehouse, ("Yard", "Bay", "Dock", "Shed"))),
    routes=tuple(RouteStep(route, step, *leg) for route, legs in LEGS.items() for step, leg in enumerate(legs)),
    other_lines=(OtherLine("Coated", 2, "COAT2"),),
    products=tuple(Product(name, name) for name in LEGS),
    product_rules=tuple(
        ProductRule(product, own=(("Grade", grade),))
        for product, grade in (("Coated", "DX*"), ("Hard", "FH"), ("Twice", "TT"))
    ),
)
HEADER = "Coil,Order,Grade,Weight (t),Next operation,Held,Status,Due"


def listed(*rows, header=HEADER):
    return "\n".join([header, *(f"{row},{DUE}" for row in rows)])


def taken(text, use=Use.BOTH, project=PLANT):
    source = source_of_text(text)
    return import_list(project, source, guess_list(project, source, use), use)


def named(*rows):
    return replace(PLANT, import_names=tuple(ImportName(*row) for row in rows))


def tonnes(result):
    return {order.order: order.tonnes for order in result.orders}


def places(result):
    return [(row.coil, row.order, row.warehouse) for row in result.stock]


def messages(result):
    return [(issue.cell, issue.message) for issue in result.issues]


FOUR = listed("1,A,DX51,25,MILL,no,", "2,A,DX51,20,coat,no,", "3,A,DX51,7,Finished,no,", "4,A,DX51,30,MILL,yes,")


def test_an_order_is_what_its_free_coils_will_give_when_finished():
    result = taken(FOUR)
    assert places(result) == [("1", "A", "Yard"), ("2", "A", "Bay"), ("3", "A", "Dock"), ("4", "A", "Yard")]
    assert tonnes(result) == {"A": 25 / 1.25 / 2 + 20 / 2 + 7}
    assert [row.held for row in result.stock] == [False, False, False, True]
    project = apply_list(PLANT, result)
    assert (messages(result), products_of(project), project.orders[0].own[0]) == (
        [],
        {"A": "Coated"},
        ("Grade", "DX51"),
    )


def test_as_orders_alone_the_coils_are_summed_as_they_are():
    result = taken(FOUR, Use.ORDERS)
    assert (tonnes(result), result.stock) == ({"A": 82}, None)
    twice = taken(listed("1,A,FH,5,MILL,,", "1,A,FH,5,MILL,,", "2,,FH,5,MILL,,"), Use.ORDERS)
    assert [(issue.cell, issue.is_error) for issue in twice.issues] == [("A3", True), ("B4", False)]


def test_as_stock_alone_a_coil_follows_the_route_of_the_workbooks_order():
    project = replace(PLANT, orders=(Order("A", "", "Hard", 99, DUE),))
    result = taken(listed("1,A,DX51,25,Finished,,", "2,A,DX51,5,MILL,,Void"), Use.STOCK, project)
    assert (places(result), result.orders) == ([("1", "A", "Shed"), ("2", "", "Yard")], None)


def test_coils_without_an_order_go_by_their_own_row_or_else_the_first_route_that_fits():
    rows = ["1,A,FH,5,MILL,,", "2,B,FH,5,Finished,,Closed", "3,,FH,5,Finished,,", "4,,?,5,Finished,,", "5,,FH,5,COAT,,"]
    result = taken(listed(*rows))
    assert places(result)[1:] == [("2", "", "Shed"), ("3", "", "Shed"), ("4", "", "Dock"), ("5", "", "Bay")]
    assert (tonnes(result), result.errors) == ({"A": 4}, ())


def test_an_order_whose_coils_are_all_held_is_left_out_and_they_stay():
    result = taken(listed("1,A,FH,5,MILL,,", "2,B,FH,5,Finished,yes,"))
    assert (tonnes(result), places(result)[1]) == ({"A": 4}, ("2", "B", "Shed"))
    ((cell, message),) = messages(result)
    assert (cell, "“B” are held" in message) == ("B3", True)


def test_an_order_takes_the_value_of_most_of_its_tonnes_and_warns_only_if_a_rule_reads_it():
    header = "Coil,Order,Grade,Weight (t),Next operation,Colour,Due"
    rows = ["1,A,FH,4,MILL,red", "2,A,FH,4,MILL,red", "3,A,DX51,9,MILL,blue", "4,B,FH,1,MILL,red", "5,B,FH,2,MILL,tan"]
    result = taken(listed(*rows, header=header))
    assert [dict(order.own) for order in result.orders] == [
        {"Grade": "DX51", "Colour": "blue"},
        {"Grade": "FH", "Colour": "tan"},
    ]
    ((cell, message),) = messages(result)
    assert (cell, "“A” differ in Grade" in message) == ("C2", True)


def test_a_coil_that_goes_another_way_than_most_of_its_order_loses_the_order():
    result = taken(listed("1,A,FH,10,MILL,,", "2,A,DX51,5,COAT,,"))
    assert (tonnes(result), places(result)[1], result.errors) == ({"A": 8}, ("2", "", "Bay"), ())
    assert [cell for cell, _ in messages(result)] == ["C3", "E3"]


def test_a_guessed_product_column_is_taken_only_if_it_names_products():
    assert taken(listed("1,A,hard,5,MILL,,")).orders[0].product == "Hard"
    assert taken(listed("1,A,FH,5,MILL,,")).orders[0].product == ""
    for project, header in ((replace(PLANT, product_rules=()), HEADER), (PLANT, HEADER.replace("Grade", "Product"))):
        (error,) = taken(listed("1,A,FH,5,MILL,,", header=header), project=project).errors
        assert "no product “FH”" in error.message


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        ("2,B,FH,5,H043,,", "E3", "no operation “H043”"),
        ("2,B,FH,5,,,", "E3", "no next operation"),
        ("2,B,FH,5,COAT,,", "E3", "“Hard” does not pass “COAT”"),
        ("2,B,TT,5,MILL,,", "E3", "more than once"),
        ("2,A,FH,heavy,MILL,,", "D3", "not a weight"),
        ("2,A,FH,-1,MILL,,", "D3", "at least 0"),
        ("2,A,FH,,MILL,,", "D3", "is blank"),
        ("2,A,FH,5,MILL,13,", "F3", "neither yes nor no"),
        ("1,A,FH,5,MILL,,", "A3", "listed twice"),
    ],
)
def test_a_faulty_coil_is_one_error_at_its_cell(row, cell, words):
    text = listed("1,A,FH,5,MILL,,", row)
    for issues in (taken(text).issues, import_source(Opened(PLANT), source_of_text(text), Use.BOTH).issues):
        (error,) = issues
        assert (error.cell, error.is_error, words in error.message) == (cell, True, True)


def test_the_warehouse_beside_the_next_operation_settles_a_second_pass_and_fills_a_blank():
    header = "Coil,Order,Grade,Weight (t),Next operation,Warehouse,Due"
    rows = ["1,A,TT,5,MILL,Yard", "2,A,TT,5,MILL,Bay", "3,A,TT,5,COAT,Yard", "4,A,TT,5,,Dock", "5,B,DX1,6,COAT2,"]
    result = taken(listed(*rows, header=header))
    expected = [("Yard", None), ("Bay", 1), ("Bay", 2), ("Dock", None), ("Bay", None)]
    assert [(row.warehouse, row.step) for row in result.stock] == expected
    assert tonnes(result) == pytest.approx({"A": 1.6 + 2 + 2.5 + 5, "B": 3})
    assert [cell for cell, _ in messages(result)] == ["F4"]


def test_a_bay_number_is_no_warehouse_and_the_orders_weight_is_not_the_coils():
    header = "Coil no,Order,Grade,Order weight (t),Open quantity,Coil weight,Next operation,Location,Due"
    result = taken(listed("1,A,FH,500,400,5,MILL,B12", "2,A,FH,500,400,6,Finished,B17", header=header))
    assert (tonnes(result), result.errors, dict(result.stock[0].own)["Location"]) == ({"A": 10}, (), "B12")


def test_a_total_is_no_coil():
    result = taken(listed("1,A,FH,5,MILL,,", "2,A,FH,5,MILL,,") + "\nTotal,,,10,,,,")
    assert (len(result.stock), [cell for cell, _ in messages(result)]) == (2, ["A4"])


def test_the_items_of_an_order_have_the_same_names_in_the_stock():
    header = "Coil,Order,Item,Grade,Weight (t),Next operation,Due"
    result = taken(listed("1,A,10,FH,5,MILL", "2,A,10,FH,5,MILL", "3,A,20,DX1,5,Finished", header=header))
    assert tonnes(result) == {"A-10": 8, "A-20": 5}
    assert places(result) == [("1", "A-10", "Yard"), ("2", "A-10", "Yard"), ("3", "A-20", "Dock")]


def test_import_names_give_headers_and_values_and_the_first_row_that_fits_wins():
    project = named(
        *[("Coil", "Stück"), ("Order", "Vorgang"), ("Tonnes", "Masse*"), ("Due", "Bis"), ("Grade", "Güte")],
        *[("Next operation", "Ziel"), ("Next operation", "0000", "Finished"), ("Next operation", "w*", "MILL")],
        *[("Held", "Code"), ("Held", "13", "yes"), ("Held", "*", "no"), ("Grade", "hart", "FH")],
        *[("Status", "Art"), ("Status", "Lage"), ("Status", "Y*", "Closed"), ("Status", "*", "Open")],
    )
    header = "Bestand vom 1. März\n\nStück,Vorgang,Güte,Masse (kg),Ziel,Code,Art,Lage,Bis"
    rows = ["1,A,hart,5000,W1,12,Q,Q", "2,A,hart,3000,0,,Q,", "3,A,hart,1000,W2,13,Q,Q"]
    rows += ["4,B,hart,1000,W1,12,YA,Q", "5,C,hart,1000,W1,12,Q,YB"]
    result = taken(listed(*rows, header=header), project=project)
    assert (tonnes(result), result.errors) == ({"A": 7}, ())
    assert [(row.order, row.held) for row in result.stock[1:]] == [("A", None), ("A", True), ("", False), ("", False)]
    assert dict(result.orders[0].own) == {"Grade": "FH", "Art": "Q", "Lage": "Q"}


def test_import_names_serve_a_plain_order_list_and_overrule_a_guess():
    project = named(("Due", "Ship date"), ("Product", "Z*", "Coated"), ("Tolerance", "Tolerance"), ("Client", "Client"))
    text = "Order,Product,Tonnes,Due date,Ship date,Tolerance,Client\nA,Z275,5,2027-03-09,2027-03-04,3,Li"
    result = taken(text, Use.ORDERS, project)
    assert replace(result.orders[0], own=()) == Order("A", "", "Coated", 5, DUE, tolerance=3)
    assert messages(result) == []


def test_a_column_that_a_rule_reads_stays_a_property_though_it_is_mapped():
    project = replace(PLANT, product_rules=(ProductRule("Hard", own=(("Client", "Li"),)),))
    result = taken(f"Order,Client,Tonnes,Due\nA,Li,5,{DUE}", Use.ORDERS, project)
    assert (result.orders[0].customer, products_of(apply_list(project, result))) == ("Li", {"A": "Hard"})


def test_what_tomorrows_list_keeps_of_todays():
    header = "Coil,Order,Grade,Weight (t),Next operation,Colour,Due"
    today = apply_list(PLANT, taken(listed("1,A,FH,5,MILL,red", "2,A,FH,5,MILL,red", "3,B,FH,5,MILL,", header=header)))
    a, b = today.orders
    orders = (replace(a, tolerance=0, priority=2), replace(b, tolerance=4))
    today = replace(today, orders=orders, stock=(replace(today.stock[0], held=True), *today.stock[1:]))
    rows = ["2,A,FH,4,Finished,", "1,A,FH,5,MILL,", "3,B,FH,5,MILL,tan"]
    tomorrow = apply_list(today, taken(listed(*rows, header=header), project=today))
    assert [(row.coil, row.warehouse, row.held) for row in tomorrow.stock[:2]] == [
        ("2", "Shed", None),
        ("1", "Yard", True),
    ]
    a, b = tomorrow.orders
    assert (a.tonnes, a.priority, a.tolerance, b.tolerance, dict(a.own)) == (4, 2, None, 4, {"Grade": "FH"})


def test_a_merge_keeps_other_named_coils_and_replaces_stock_in_bulk():
    stock = (Stock("A", "Yard", 5, coil="1"), Stock("A", "Yard", 5, coil="2"), Stock("A", "Shed", 9))
    project = replace(PLANT, orders=(Order("A", "", "Hard", 99, DUE),), stock=stock)
    result = taken(listed("1,A,FH,4,Finished,,", "3,A,FH,6,MILL,,"), Use.STOCK, project)
    merged = apply_list(project, result, merge=True).stock
    assert [(row.coil, row.warehouse) for row in merged] == [("1", "Shed"), ("2", "Yard"), ("3", "Yard")]


def test_an_imported_coil_list_is_saved_whole_and_a_workbook_serves_as_both_lists(tmp_path):
    project = apply_list(PLANT, taken(FOUR.replace(",Status", ",Remark")))
    write_project(project, full := tmp_path / "full.xlsx")
    write_project(PLANT, bare := tmp_path / "bare.xlsx")
    for opened in (read_project(full), read_with_lists(bare, full, full)):
        assert (opened.project.orders, opened.project.stock, opened.issues) == (project.orders, project.stock, ())


@pytest.mark.parametrize("language", ["en", "zh"])
def test_the_samples_coil_list_holds_its_stock(language):
    set_language(language)
    try:
        sample = translate_sample(read_project(SAMPLE).project)
    finally:
        set_language("en")
    project = import_source(Opened(sample), open_source(sample_coils(language)), Use.BOTH).project
    free = [row for row in project.stock if row.order and not row.held]
    assert (validate(project), len(project.stock) - len(free)) == ([], 12)
    assert products_of(project).items() <= products_of(sample).items()
    listed_coils = {(row.coil, row.order, row.warehouse, row.tonnes, row.arrives) for row in free}
    assert listed_coils > {(row.coil, row.order, row.warehouse, row.tonnes, row.arrives) for row in sample.stock}


def test_a_synthetic_list_in_a_mills_own_codes_gives_the_known_orders():
    coils, expected = BOOKS / "yard/coils.xlsx", json.loads((BOOKS / "yard/coils.json").read_text(encoding="utf-8"))
    opened = read_with_lists(BOOKS / "yard/plant.xlsx", coils, coils)
    project, products = opened.project, products_of(opened.project)
    assert not any(issue.is_error for issue in opened.issues)
    assert (len(project.stock), sum(row.held for row in project.stock)) == (expected["coils"], expected["held"])
    found = {row.order: (products[row.order], round(row.tonnes, 3), str(row.due)) for row in project.orders}
    assert found == {row["order"]: (row["product"], row["tonnes"], row["due"]) for row in expected["orders"]}
    assert project.stock[1].since == dt.date(2026, 2, 19)

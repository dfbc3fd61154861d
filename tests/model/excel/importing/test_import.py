import datetime as dt
import json
from dataclasses import replace

from coilplan.model.editing._merge import apply_import, compare
from coilplan.model.excel._read import read_project
from coilplan.model.excel.formats._source import open_source, source_of_text
from coilplan.model.excel.importing._import import import_rows
from coilplan.model.excel.reading._mapping import Mapping, guess_mapping, headers_of, preview, remember
from coilplan.model.excel.writing._write import write_project
from coilplan.model.project._project import Order, Stock
from coilplan.model.project._schema import ORDERS, STOCK
from tests.model.excel._files import example, xlsx

DAY = dt.date(2027, 3, 4)
ODD = "Report 7\nRef\tWhat\tHeft\tWhen\tCustomer\nN1\tGI\t{heft}\t04/03/2027\tx\n"
COLUMNS = {"order": 0, "product": 1, "tonnes": 2, "due": 3}


def pasted(text, table=ORDERS, project=None):
    source = source_of_text(text)
    return import_rows(project or example().project, source, guess_mapping(source, table), table)


def test_the_planner_maps_odd_headers_and_the_next_such_file_follows():
    project, source = example().project, source_of_text(ODD.format(heft="1,500"))
    mapping = guess_mapping(source, ORDERS)
    assert headers_of(source, mapping) == ["Ref", "What", "Heft", "When", "Customer"]
    assert preview(source, mapping)[0] == ["Report 7", "", "", "", ""]
    assert len(import_rows(project, source, mapping, ORDERS).errors) == 4

    mapping = replace(mapping, columns=COLUMNS, unit="kg", chosen=True)
    asking = import_rows(project, source, mapping, ORDERS)
    assert asking.asks_date_order and asking.asks_decimal
    mapping = replace(mapping, day_first=True, decimal=".")
    settled = import_rows(project, source, mapping, ORDERS)
    assert settled.rows == (Order("N1", "", "GI", 1.5, DAY, own=(("Customer 2", "x"),)),)
    assert not settled.issues

    remembered = json.loads(json.dumps(remember({}, source, mapping, ORDERS)))
    later = source_of_text("Another title\n\n" + ODD.format(heft=7))
    assert guess_mapping(later, ORDERS, remembered) == Mapping(later.names[0], 3, COLUMNS, "kg")
    assert guess_mapping(later, STOCK, remembered).columns == {}


def test_a_list_without_a_header_and_a_column_chosen_twice():
    source = source_of_text("N1\tGI\t5\t2027-03-04")
    mapping = Mapping(source.names[0], -1, COLUMNS)
    assert import_rows(example().project, source, mapping, ORDERS).rows == (Order("N1", "", "GI", 5, DAY),)
    twice = replace(mapping, columns=COLUMNS | {"priority": 2})
    assert "chosen twice" in import_rows(example().project, source, twice, ORDERS).errors[0].message


def test_new_changed_and_gone_with_replace_and_merge():
    a, b, c = example().project.orders
    b = replace(b, priority=3, own=(("Remark", "call first"),))
    project = replace(example().project, orders=(a, b, c))
    rows = pasted(f"Order,Product,Tonnes,Due\nN,GA,5,{DAY}\nB,GI,90,{DAY}\nA,GI,120,{a.due}").rows
    new, heavier = Order("N", "", "GA", 5, DAY), replace(b, tonnes=90)
    changes = compare(project, ORDERS, rows)
    assert (changes.new, changes.changed, changes.gone, changes.same) == ((new,), ((b, heavier),), (c,), 1)
    assert apply_import(project, ORDERS, rows).orders == (new, heavier, a)
    assert apply_import(project, ORDERS, rows, merge=True).orders == (a, heavier, c, new)


def test_opening_stock_comes_in_the_same_way_and_a_merge_counts_no_coil_twice():
    stock = (Stock("A", "Bay", 30), Stock("A", "Bay", 20), Stock("A", "Bay", 10), Stock("B", "Yard", 5))
    project = replace(example().project, stock=stock)
    result = pasted("合同号\t库区\t重量(kg)\t入库日期\nA\tbay\t20000\t\nA\tBay\t25000\t20270227\nZ\tBay\t1000\t", STOCK)
    assert not result.errors
    assert [issue.cell for issue in result.issues] == ["B2", "A4"]
    changes = compare(project, STOCK, result.rows)
    assert (len(changes.new), len(changes.changed), changes.gone, changes.same) == (1, 1, stock[2:], 1)
    merged = apply_import(project, STOCK, result.rows, merge=True).stock
    assert [(row.order, row.tonnes) for row in merged] == [("A", 25), ("A", 20), ("B", 5), ("Z", 1)]


def test_kilograms_are_converted_once_however_often_the_project_is_saved(tmp_path):
    rows = [["Order", "Product", "Quantity", "Unit", "Due", "Gross (kg)", "UoM"], ["A", "GI", 7500, "KG", DAY, 1, "KG"]]
    source, project = open_source(xlsx(tmp_path, rows)), example().project
    project = apply_import(project, ORDERS, import_rows(project, source, guess_mapping(source, ORDERS), ORDERS).rows)
    write_project(project, tmp_path / "p.xlsx")
    opened = read_project(tmp_path / "p.xlsx")
    assert (opened.project, opened.issues, project.orders[0].tonnes) == (project, (), 7.5)

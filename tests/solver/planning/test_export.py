import datetime as dt
import re
import zipfile
from dataclasses import replace

import openpyxl
import pytest

from coilplan.model.editing._edit_plant import rename
from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project
from coilplan.solver.planning._export import export_plan, late_reasons
from tests.model._hand_plan import hand_plan, priced, with_crumbs
from tests.solver.planning._plans import random_planned, with_settings

SHEETS = ["Summary", "Production", "Inventory", "Inventory by order", "Order status", "Line load", "Floor list"]
DAYS = tuple(dt.datetime(2027, 3, number) for number in range(1, 6))


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("export") / "计划 1.xlsx"
    export_plan(hand_plan(Yard={"slots": 4.75}), path)
    return path


@pytest.fixture(scope="module")
def book(path):
    return openpyxl.load_workbook(path)


def test_the_summary_has_costs_gaps_stop_and_breaches(book):
    rows = {row[0]: row[1:] for row in book["Summary"].values}
    names = ("Late orders", "Holding cost", "Start-up cost", "Total cost", "Lower bound", "Tonnes on time", "Breach")
    assert [rows[name][0] for name in names] == [2700, 820, 1000, 4520, 4000, 100, 5]
    assert (rows["Gap"][0], rows["Operating gap"][0]) == pytest.approx((520 / 4000, 520 / 1820))
    assert "The solver stopped at the time limit." in rows
    assert rows["Warehouse overfull"][:3] == ("Yard", DAYS[0], 5)


def test_production_has_a_column_a_day_and_the_purchases(book):
    header, *rows = book["Production"].values
    assert header[3:] == DAYS
    assert ("Coater", "GI", 100, None, 60, 40, None, None) in rows
    assert ("Coater", "Total", 150, None, 60, 40, 50, None) in rows
    assert ("Purchase", "Q", 50, None, None, 50, None, None) in rows


def test_stock_and_load_stand_against_their_limits(book):
    stock, load = list(book["Inventory"].values), list(book["Line load"].values)
    assert [row[3:] for row in stock[1:3]] == [("Stock (t)", 100, 40, 50, 0, 0), ("Room (t)", 95, 95, 95, 95, 95)]
    assert [cell.font.b for cell in book["Inventory"][2][4:6]] == [True, False]  # the breach stands out
    assert [row[3:] for row in load[3:]] == [("Hours used", 0, 6, 4, 5, 0), ("Hours available", 10, 10, 10, 10, 6)]
    assert ("A", 0, "Purchase", "Yard", None, 100, 40, None, None, None) in book["Inventory by order"].values


def test_order_status_has_the_dearest_first_with_days_tonnes_penalty_and_reasons(book):
    rows, reasons = list(book["Order status"].values)[1:], late_reasons(priced(hand_plan(Yard={"slots": 4.75})))
    assert [(row[1], *row[6:]) for row in rows] == [
        ("Late", DAYS[3], 2, 50, 0, 1500, " ".join(reasons[1])),
        ("Short", None, 1, 80, 80, 1200, " ".join(reasons[2])),
        ("On time", DAYS[2], 0, 0, 0, 0, None),
    ]


def test_the_floor_list_has_each_lines_days(book):
    sheet = book["Floor list"]
    assert [row for row in sheet.values if row[:2] == ("Coater", DAYS[1])] == [
        ("Coater", DAYS[1], "Total", None, None, None, None, None, None, 60, 6),
        ("Coater", DAYS[1], "GI", "yes", "A", "P", DAYS[2], "Bay", "Dispatch", 60, 6),
    ]
    (last,) = [each.id for each in sheet.row_breaks.brk]
    assert (sheet.cell(last, 1).value, sheet.cell(last + 1, 1).value) == ("Mill", "Coater")


@pytest.mark.parametrize("name", SHEETS[1:])
def test_each_table_is_frozen_filtered_and_set_up_for_print(book, name):
    sheet = book[name]
    assert sheet.freeze_panes.endswith("2")
    assert sheet.auto_filter.ref == sheet.dimensions  # or a sort would tear the rows apart
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert sheet.print_title_rows == "$1:$1"
    assert re.fullmatch(r"&F · exported \d{4}-\d\d-\d\d \d\d:\d\d", sheet.oddHeader.right.text)


def test_the_charts_are_excels_own_and_no_sort_can_change_them(path, book):
    with zipfile.ZipFile(path) as archive:
        charts = [archive.read(name).decode() for name in archive.namelist() if name.startswith("xl/charts/chart")]
    assert len(charts) == 1 + 3 + 2
    assert any("'Inventory (charts)'!$B$1:$F$1" in one and "'Inventory (charts)'!$B$2:$F$2" in one for one in charts)
    copy = book["Inventory (charts)"]
    assert (list(copy.values), copy.sheet_state) == ([row[3:] for row in book["Inventory"].values][1:], "hidden")


def test_an_export_opens_with_its_plan_and_exports_again_without_doubling(path, tmp_path):
    opened = read_project(path)
    assert opened.project == hand_plan(Yard={"slots": 4.75})
    assert not opened.lost
    export_plan(opened.project, again := tmp_path / "again.xlsx")
    assert openpyxl.load_workbook(again).sheetnames == openpyxl.load_workbook(path).sheetnames


def test_names_stay_text(tmp_path):
    project = rename(rename(hand_plan(Yard={"slots": 1.0}), "order", "A", "=1+1"), "warehouse", "Yard", "=2+2")
    export_plan(rename(project, "operation", "Mill", "#N/A"), path := tmp_path / "text.xlsx")
    book = openpyxl.load_workbook(path)
    cells = [cell for name in SHEETS for row in book[name].iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value in ("=1+1", "=2+2", "#N/A")} == {"s"}


def test_progress_rises_to_the_end_and_a_cancel_leaves_the_old_file(tmp_path):
    seen = []
    export_plan(hand_plan(), path := tmp_path / "plan.xlsx", seen.append)
    assert seen == sorted(seen)
    assert seen[-1] == pytest.approx(1, abs=0.1)
    before = path.read_bytes()

    def cancel(fraction):
        if fraction > 0.6:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        export_plan(hand_plan(), path, cancel)
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], before)


@pytest.mark.parametrize("seed", [None, 0, 1, 2])
def test_odd_plants_export_at_the_evaluators_cost(seed, tmp_path):
    project = replace(hand_plan(), plan=(), solved=None) if seed is None else random_planned(seed)
    export_plan(project, path := tmp_path / "plan.xlsx")
    rows = {row[0]: row[1] for row in openpyxl.load_workbook(path)["Summary"].values}
    assert (rows["Total cost"], rows["Lower bound"]) == (pytest.approx(priced(project).cost), "not known")


def test_the_sheets_are_the_same_beside_a_planners_own_sheet_of_the_same_name(book, tmp_path):
    write_project(hand_plan(Yard={"slots": 4.75}), path := tmp_path / "own.xlsx")
    own = openpyxl.load_workbook(path)
    own.create_sheet("Inventory").append(["counted on Friday"])
    own.save(path)
    export_plan(read_project(path).project, path)
    again = openpyxl.load_workbook(path)
    assert again["Inventory"]["A1"].value == "counted on Friday"
    assert [list(sheet.values) for sheet in again.worksheets[: len(SHEETS)]] == [
        list(book[name].values) for name in SHEETS
    ]


def test_the_summary_names_units_and_blank_penalties_and_fits_a_small_screen(tmp_path):
    project = with_settings(with_crumbs(), late_penalty=None, currency="EUR")
    export_plan(project, path := tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(path)
    rows = {row[0]: row[1:3] for row in book["Summary"].values}
    assert (rows["Total cost"][1], rows["Orders due"], rows["Tonnes late"]) == (
        "EUR",
        (5, "orders"),
        (pytest.approx(130.335), "t"),
    )
    assert rows["Late penalty (automatic)"] == (
        pytest.approx(priced(project).problem.late_penalty),
        "EUR per t and day",
    )
    right_edge = book["Summary"]._charts[0].anchor.to.col
    assert sum(book["Summary"].column_dimensions[letter].width for letter in "ABCDE"[:right_edge]) < 140
    assert [row[4] for row in book["Floor list"].values if "K1" in str(row[4])] == ["Under a tonne: K1, K2"] * 2

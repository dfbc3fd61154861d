import datetime as dt
from dataclasses import replace

import openpyxl
import pytest

from coilplan.model.editing._differences import scenario_of
from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project, write_template
from coilplan.model.project._project import ImportName, Order, ProductRule, Scenario, Stock
from coilplan.model.project._schema import INPUTS, SCHEDULE, TABLES
from coilplan.model.project._values import Unreadable, parse, with_cell
from coilplan.model.project._versions import format_of
from tests._chinese import speaking
from tests.model.excel._files import BOOKS
from tests.model.excel._format_1 import FORMAT_1
from tests.model.excel._format_2 import FORMAT_2

LATER = [(table, column) for table in INPUTS for column in table.columns if column.since > table.since]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def edited(name, path, edit):
    book = openpyxl.load_workbook(BOOKS / name)
    edit(book)
    book.save(path)
    return read_project(path)


def saved(project, path):
    write_project(project, path)
    return openpyxl.load_workbook(path)


def headers(sheet):
    return [cell.value for cell in sheet[1]]


def test_a_workbook_of_format_2_opens_whole():
    assert all(table.rows(FORMAT_2) for table in TABLES)
    opened = read_project(BOOKS / "format-2.xlsx")
    assert (opened.project, opened.issues, opened.lost) == (FORMAT_2, (), ())


def test_the_same_in_chinese(path):
    with speaking("zh"):
        write_project(FORMAT_2, path)
    opened = read_project(path)
    assert (opened.project, opened.issues) == (FORMAT_2, ())


def test_another_program_finds_conditions_times_and_lines_as_they_are_meant(path):
    book = saved(FORMAT_2, path)
    conditions = {name: cells for name, *cells in book["Product rules"].iter_cols(2, values_only=True)}
    assert conditions == {"Coating": ["Z*", None], "Thickness": ["0.5..2", None], "Class": [None, "1,2"]}
    assert [row[-1] for row in book["Line rules"].values] == ["Width", None, None, ">=1300", 1000]
    assert book["Schedule"]["C6"].value == dt.datetime(2027, 3, 3, 10, 51, 26)
    assert [row[5:7] for row in book["Plan"].values][3:] == [
        ("Coater", "Alloyed"),
        ("Purchase", "Galvanized"),
        ("Mill", "Galvanized"),
        ("Spare", "Galvanized"),
    ]


def test_a_project_that_needs_nothing_of_format_2_is_written_as_format_1_was(path):
    old, new = openpyxl.load_workbook(BOOKS / "format-1.xlsx"), saved(FORMAT_1, path)
    assert new.sheetnames == old.sheetnames
    for name in set(old.sheetnames) - {"Coilplan"}:
        assert list(new[name].values) == list(old[name].values)


@pytest.mark.parametrize(("table", "column"), LATER, ids=[f"{table.key}.{column.field}" for table, column in LATER])
@pytest.mark.parametrize("text", ["1", "what?"])
def test_any_cell_of_format_2_needs_it(table, column, text):
    first, *others = table.rows(FORMAT_1)
    assert format_of(table.filled(FORMAT_1, [with_cell(first, column, text), *others])) == 2


@pytest.mark.parametrize(
    "change",
    [
        {"import_names": (ImportName(),)},
        {"stock": (Stock("", "Bay", 5),)},
        {"scenarios": (scenario_of(FORMAT_1, "Rules", replace(FORMAT_1, product_rules=(ProductRule("GI"),))),)},
    ],
)
def test_a_workbook_becomes_format_2_when_it_needs_to_and_stays_so(path, change):
    project = replace(read_project(BOOKS / "format-1.xlsx").project, **change)
    assert saved(project, path)["Settings"]["B2"].value == 2
    reopened = read_project(path).project
    assert reopened == project
    assert format_of(replace(FORMAT_1, carried=reopened.carried)) == 2


def test_the_template_offers_format_2(path):
    write_template(path)
    book = openpyxl.load_workbook(path)
    assert (book["Settings"]["B2"].value, headers(book["Product rules"])) == (2, ["Product"])


def test_in_format_1_the_names_of_format_2_stay_the_planners_own(path):
    def edit(book):
        book["Orders"]["I1"], book["Orders"]["I2"] = "Tolerance", 0.05
        book["Orders"]["J1"], book["Orders"]["J2"] = "Check", "=I2*Schedule!A2"
        book["Settings"].append(["Purchase lead time", 9])
        book.create_sheet("Schedule").append(["Operation", "Start", "End", "Coil", "Order", "Step", "Tonnes"])
        book["Schedule"].append([7])
        book.create_sheet("Mine")["A1"] = "=Schedule!A2+Orders!I2"

    opened = edited("format-1.xlsx", path, edit)
    told = {(issue.sheet, issue.cell) for issue in opened.issues if "Format 2 would" in issue.message}
    assert told == {("Orders", "I1"), ("Settings", "A10"), ("Schedule", "A1")}
    assert not opened.lost and not any(issue.is_error for issue in opened.issues)
    project = opened.project
    assert (project.orders[0].tolerance, project.settings.lead_time, project.schedule) == (None, None, ())

    upgraded = replace(project, settings=replace(project.settings, lead_time=1), schedule=FORMAT_2.schedule)
    for version, each in enumerate((project, upgraded), 1):
        book = saved(each, path)
        assert book["Settings"]["B2"].value == version
        assert (book["Orders"]["I1"].value, book["Orders"]["I2"].value) == ("Tolerance 2", 0.05)
        assert book["Orders"]["J2"].value == "=I2*'Schedule (2)'!A2"
        assert book["Mine"]["A1"].value == "='Schedule (2)'!A2+Orders!I2"
        assert (book["Schedule (2)"]["A2"].value, book["Settings"]["A10"].value) == (7, "Purchase lead time 2")
        assert read_project(path).project == each


def test_so_do_the_columns_in_a_scenario_of_format_1(path):
    old = replace(FORMAT_1, orders=(Order("A", own=(("Promised", "soon"),)),), scenarios=())
    write_project(replace(FORMAT_1, scenarios=(Scenario("Old", old),)), path)
    assert read_project(path).project.scenarios[0].own.orders[0].own == (("Promised 2", "soon"),)


def test_in_format_1_the_plans_operation_has_no_effect(path):
    opened = edited("format-1.xlsx", path, lambda book: book["Plan"].cell(2, 7, "Mill"))
    assert (opened.project, opened.issues) == (FORMAT_1, ())


@pytest.mark.parametrize(("sheet", "cell"), [("Orders", "C2"), ("Stock", "A2")])
def test_in_format_1_a_blank_product_or_order_is_an_error_also_after_a_save(path, sheet, cell):
    opened = edited("format-1.xlsx", path, lambda book: book[sheet].__setitem__(cell, None))
    write_project(opened.project, path)
    for issues in (opened.issues, read_project(path).issues):
        assert [(one.sheet, one.cell, "is blank" in one.message) for one in issues if one.is_error] == [
            (sheet, cell, True)
        ]


def test_names_are_read_in_any_letter_case(path):
    def edit(book):
        for table in TABLES:
            for column in table.columns:
                if column.refers not in ("", "orders") or (table.key, column.field) == ("plan", "operation"):
                    sheet = book[table.sheet]
                    for row in list(sheet.rows)[1:]:
                        cell = row[headers(sheet).index(column.header)]
                        cell.value = cell.value and cell.value.lower()

    opened = edited("format-2.xlsx", path, edit)
    assert opened.project == FORMAT_2
    assert all("was read as" in issue.message for issue in opened.issues)


@pytest.mark.parametrize(("text", "product", "grade"), [("DX51", "", "DX51"), ("Alloyed", "Alloyed", None)])
def test_with_product_rules_a_grade_that_names_no_product_is_a_property(path, text, product, grade):
    def edit(book):
        book["Orders"]["C1"], book["Orders"]["C3"] = "Grade", text

    order = edited("format-2.xlsx", path, edit).project.orders[1]
    assert (order.product, dict(order.own).get("Grade")) == (product, grade)


def test_a_width_that_is_shown_with_its_unit_is_a_number(path):
    def edit(book):
        place = headers(book["Orders"]).index("Width")
        for row in list(book["Orders"].rows)[1:]:
            row[place].number_format = '0" mm"'

    project = edited("format-2.xlsx", path, edit).project
    assert project.orders == FORMAT_2.orders
    sheet = saved(project, path)["Orders"]
    assert sheet[2][headers(sheet).index("Width")].number_format == '0" mm"'


@pytest.mark.parametrize(
    ("cell", "clock"),
    [
        (dt.datetime(2027, 3, 2, 14, 29, 59, 999_000), (14, 30)),
        (dt.date(2027, 3, 2), (0, 0)),
        (46448.25, (6, 0)),
        ("2027-03-02 14:30", (14, 30)),
        ("2027/3/2 4:30:07", (4, 30, 7)),
        ("2027-03-02", (0, 0)),
    ],
)
def test_a_time_is_read_to_the_second(cell, clock):
    assert parse(SCHEDULE.column("start"), cell) == dt.datetime(2027, 3, 2, *clock)


@pytest.mark.parametrize("cell", ["14:30", dt.time(14, 30), "2027-03-02 2:30 pm", "2027-03-02 25:00", 7, True])
def test_a_time_is_never_guessed(cell):
    with pytest.raises(Unreadable, match="date with a time"):
        parse(SCHEDULE.column("start"), cell)

"""What a planner adds in a spreadsheet is carried over, or is named before anything is saved."""

import re
from dataclasses import replace

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font, PatternFill
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

from coilplan.model.checking._planned import plan_of
from coilplan.model.editing._edit_plan import shift, with_moves
from coilplan.model.editing._scenarios import make_main, put_scenario
from coilplan.model.excel._read import read_project
from coilplan.model.excel.own_work._formulas import Renaming, moved
from coilplan.model.excel.writing._write import write_project
from coilplan.model.problem._lots import place_of
from tests._chinese import speaking
from tests.model.excel._files import BOOKS, example, rezipped
from tests.solver.planning._plans import solved, with_plan


def report(book):
    sheet = book.create_sheet("Summary", 0)
    sheet.append(["Cost", 4770, None, ""])


@pytest.fixture
def path(tmp_path):
    write_project(example().project, tmp_path / "book.xlsx", report=report)
    return tmp_path / "book.xlsx"


def edited(path, edit, results=()):
    """Edit as a spreadsheet would, which stores each formula's result."""
    book = openpyxl.load_workbook(path)
    edit(book)
    book.calculation.fullCalcOnLoad = False
    book.save(path)
    values = iter(results)
    rezipped(path, lambda _, part: re.sub(rb"</f><v(?: ?/>|></v>)", lambda _: b"</f><v>%r</v>" % next(values, 1), part))
    return read_project(path)


def test_own_columns_formulas_notes_and_colours_stay_with_their_rows(path):
    def edit(book):
        sheet = book["Orders"]
        sheet.insert_cols(2)
        sheet["B1"], sheet["I1"], sheet["J1"] = "Remark", "Value", "Still empty"
        sheet["B2"], sheet["I2"], sheet["I2"].number_format = "call first", "=E2*$I$9", "#,##0.00"
        sheet["A2"].comment, sheet["A2"].font = Comment("Rush", "x"), Font(strike=True)
        sheet["D2"].fill = PatternFill("solid", fgColor="FFFF00")
        sheet["E3"], sheet["E4"] = "=4*20", "=5*20"
        book["Settings"]["C4"] = "agreed with sales"

    opened = edited(path, edit, [600, 80, 100])
    assert not opened.lost
    a, b, c = opened.project.orders
    project = replace(opened.project, orders=(replace(c, tonnes=7), b, a))
    write_project(project, path)

    book = openpyxl.load_workbook(path)
    sheet = book["Orders"]
    assert [sheet[at].value for at in ("B1", "J1", "A4", "B4", "I4")] == [
        "Remark",
        "Still empty",
        "A",
        "call first",
        "=E4*$I$9",
    ]
    assert (sheet["E2"].value, sheet["E3"].value, book["Settings"]["C4"].value) == (7, "=4*20", "agreed with sales")
    assert (sheet["A4"].comment.text, sheet["A4"].font.strike, sheet["B4"].comment) == ("Rush", True, None)
    assert (sheet["D4"].fill.fgColor.rgb, sheet["I4"].number_format) == ("00FFFF00", "#,##0.00")
    assert openpyxl.load_workbook(path, data_only=True)["Orders"]["E3"].value == 80
    assert read_project(path).project == project


def test_own_sheets_survive_saves_and_their_formulas_follow_the_language(tmp_path):
    def edit(book):
        sheet = book.create_sheet("My sums", 0)
        sheet["A1"], sheet["A2"], sheet["A1"].font = "=SUM(Orders!C:C)", "Orders!C:C", Font(bold=True)
        sheet["A2"].comment, sheet.column_dimensions["A"].width = Comment("Mine", "x"), 33
        sheet.merge_cells("B1:C1")
        book.defined_names["Horizon"] = DefinedName("Horizon", attr_text="Settings!$B$4")

    (path := tmp_path / "book.xlsx").write_bytes((BOOKS / "worked-example.xlsx").read_bytes())
    opened = edited(path, edit, [300])
    for code, orders, settings in (("zh", "订单", "设置"), ("en", "Orders", "Settings")):
        assert not opened.lost
        with speaking(code):
            write_project(opened.project, path, report=report)
        book, opened = openpyxl.load_workbook(path), read_project(path)
        sheet = book["My sums"]
        assert (sheet["A1"].value, sheet["A2"].value) == (f"=SUM('{orders}'!C:C)", "Orders!C:C")
        assert (book[orders]["C2"].value, book[settings]["B4"].value) == (120, 4)
        assert book.defined_names["Horizon"].value == f"'{settings}'!$B$4"
        assert (sheet["A1"].font.b, sheet["A2"].comment.text, sheet.column_dimensions["A"].width) == (True, "Mine", 33)
        assert str(sheet.merged_cells) == "B1:C1"
        assert openpyxl.load_workbook(path, data_only=True)["My sums"]["A1"].value == 300
        assert opened.project == example().project


def test_a_save_drops_stale_result_sheets_but_no_own_sheet_of_the_same_name(path):
    opened = read_project(path)
    assert not opened.lost
    write_project(opened.project, path)
    assert "Summary" not in openpyxl.load_workbook(path).sheetnames

    opened = edited(path, lambda book: [book.create_sheet(name).append(["mine"]) for name in ("Summary", "Plan")])
    for hook in (report, None):
        write_project(replace(opened.project, plan=()), path, report=hook)
        opened, book = read_project(path), openpyxl.load_workbook(path)
        assert (book["Summary"]["A1"].value, book["Plan (2)"]["A1"].value, opened.lost) == ("mine", "mine", ())
        assert ("Summary1" in book.sheetnames) == bool(hook)


def _chart(book):
    sheet = book.create_sheet("Mine")
    sheet.append([1])
    (chart := BarChart()).add_data(Reference(sheet, 1, 1))
    sheet.add_chart(chart)


def _title_and_formula(book):
    book["Orders"].insert_rows(1)
    book["Orders"]["A1"], book["Orders"]["D3"] = "March", "=D4"
    book.create_sheet("Mine")["A1"] = "=Orders!D3"


def _excel_table(book):
    book["Orders"].add_table(Table(displayName="Book", ref="C1:F4"))


def _rule(book):
    book["Orders"].insert_rows(1)
    book["Orders"].conditional_formatting.add("D2:D9", CellIsRule("greaterThan", ["100"], font=Font(bold=True)))


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (_chart, ["charts"]),
        (_excel_table, ["table “Book” on “Orders”"]),
        (lambda book: setattr(book["Orders"]["A1"], "hyperlink", "orders.pdf"), ["links on “Orders” in A1"]),
        (lambda book: book["Summary"].protection.enable(), ["added to “Summary”"]),
        (_rule, ["conditional formats"]),
        (
            _title_and_formula,
            ["titles, totals or remarks on “Orders”: rows 1", "formulas on “Orders” in D3", "references"],
        ),
        (lambda book: book["Orders"].append(["Total", None, None, "=SUM(D2:D4)"]), ["rows 5", "in D5"]),
        (lambda book: book["Summary"].cell(1, 3, "too dear"), ["added to “Summary”"]),
        (lambda book: book.create_sheet("Mine").append(["=Summary!B1"]), ["formulas to “Summary”"]),
        (lambda book: setattr(book["Orders"]["K9"], "comment", Comment("x", "y")), ["notes on “Orders” in K9"]),
    ],
)
def test_what_cannot_be_carried_over_is_named(path, edit, words):
    lost = edited(path, edit).lost
    assert len(lost) == len(words)
    assert all(word in sentence for word, sentence in zip(words, lost, strict=True))


def test_a_file_that_is_not_xlsx_by_name_is_not_to_be_saved_over(path):
    assert "format" in read_project(path.rename(path.with_suffix(".xlsm"))).lost[0]


def test_only_references_change_in_a_formula():
    formula = """=LOG10(D2)&"D2 Orders!"&$E2+F$2+SUM(A2:C2)+Orders!D2+'My Orders'!A1:B2"""
    assert moved(formula, 3) == """=LOG10(D5)&"D2 Orders!"&$E5+F$2+SUM(A5:C5)+Orders!D2+'My Orders'!A1:B2"""
    assert Renaming({"orders": "订单"}).formula(formula) == formula.replace("+Orders!", "+'订单'!")
    assert moved("=D1+D3", -1) == "=#REF!+D2"


def test_own_work_stays_when_a_saved_scenario_becomes_the_main_plan(path):
    project = read_project(path).project
    write_project(put_scenario(project, "Fewer", replace(project, orders=project.orders[1:])), path)

    def edit(book):
        sheet = book["Orders"]
        sheet["G1"], sheet["G3"], sheet["A3"].comment = "Value", "=D3*5", Comment("Rush", "x")
        book["Settings"]["B4"].comment = Comment("Agreed", "x")

    project = edited(path, edit, [400]).project
    write_project(make_main(project, project.scenarios[0]), path)
    book = openpyxl.load_workbook(path)
    assert (book["Orders"]["G2"].value, book["Orders"]["A2"].comment.text) == ("=D2*5", "Rush")
    assert book["Settings"]["B4"].comment.text == "Agreed"


def test_a_note_on_a_lot_outlasts_a_solve_that_keeps_the_lot_and_a_move_by_hand(path):
    write_project(solved(example().project), path)

    def edit(book):
        book["Plan"]["B2"].comment = Comment("Night shift", "x")

    def notes(project):
        write_project(project, path)
        rows = openpyxl.load_workbook(path)["Plan"].iter_rows(min_row=2)
        return [(row[0].value.day, row[1].comment.text) for row in rows if row[1].comment]

    project = edited(path, edit).project
    plan = plan_of(project)
    assert notes(with_plan(project, plan)) == [(1, "Night shift")]
    moves = shift(plan, [place_of(plan.problem, project.plan[0])], 1)
    assert notes(with_moves(project, plan.problem, moves)) == [(2, "Night shift")]

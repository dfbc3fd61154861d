"""A save keeps how the planner has set up the workbook, and writes nothing that Excel would have to repair."""

import re
import zipfile
from dataclasses import replace

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.formatting.rule import FormulaRule
from openpyxl.packaging.relationship import Relationship
from openpyxl.styles import Font, Protection
from openpyxl.styles.colors import Color
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.workbook.external_link.external import ExternalBook, ExternalLink
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.table import Table
from openpyxl.writer.theme import theme_xml

from coilplan.model.excel._read import read_project
from coilplan.model.excel.own_work._formulas import Renaming, moved, without_absent
from coilplan.model.excel.writing._write import write_project
from tests._chinese import speaking
from tests._soundness import faults_of
from tests.model.excel._files import example, rezipped
from tests.model.excel.own_work.test_own_work import edited


@pytest.fixture
def path(tmp_path):
    """Orders has three rows, under Order, Customer, Product, Tonnes, Due and Priority."""
    write_project(example().project, tmp_path / "book.xlsx")
    return tmp_path / "book.xlsx"


def saved(path, language="en", change=lambda project: project):
    """The workbook after two saves, of which the second must keep what the first wrote."""
    for step in (change, lambda project: project):
        opened = read_project(path)
        assert opened.lost == ()
        with speaking(language):
            write_project(step(opened.project), path)
    return openpyxl.load_workbook(path, rich_text=True)


def backwards(project):
    return replace(project, orders=project.orders[::-1])


def parts(path, kind):
    with zipfile.ZipFile(path) as archive:
        return "".join(archive.read(name).decode() for name in archive.namelist() if kind in name)


def substitute(path, kind, old, new):
    assert re.search(old, parts(path, kind))
    rezipped(path, lambda name, part: re.sub(old.encode(), new.encode(), part) if kind in name else part)


@pytest.fixture(params=["streamed", "with a sheet of their own"])
def either(request, path):
    """openpyxl writes these two in different ways."""
    if request.param != "streamed":
        edited(path, lambda book: book.create_sheet("Mine").append([1]))
    return path


def test_what_is_hidden_grouped_or_widened_stays_so(either):
    def edit(book):
        sheet = book["Orders"]
        sheet["G1"], sheet["G2"], sheet.column_dimensions["G"].hidden = "Margin", 412, True
        sheet.column_dimensions["A"].bestFit = True
        sheet.column_dimensions["B"].width, sheet.column_dimensions["B"].bestFit = 5, False
        sheet.column_dimensions["F"].outlineLevel, sheet.sheet_properties.tabColor = 1, "FF0000"
        sheet.row_dimensions[2].hidden, sheet.row_dimensions[2].outlineLevel = True, 2
        book["Settings"]["C4"], book["Settings"].column_dimensions["C"].hidden = "secret", True
        book["Settings"].sheet_state, book["Routes"].sheet_state = "hidden", "veryHidden"

    def change(project):
        return backwards(replace(project, orders=(*project.orders[:2], replace(project.orders[2], order="C" * 30))))

    edited(either, edit)
    book = saved(either, "zh", change)
    sheet, columns = book["订单"], book["订单"].column_dimensions
    assert (sheet["G4"].value, columns["G"].hidden, columns["F"].outlineLevel) == (412, True, 1)
    assert (columns["A"].width, columns["B"].width, sheet.sheet_properties.tabColor.rgb) == (32, 5, "00FF0000")
    assert [(at, row.outlineLevel) for at, row in sheet.row_dimensions.items() if row.hidden] == [(4, 2)]
    assert (book["设置"].sheet_state, book["工艺路线"].sheet_state) == ("hidden", "veryHidden")
    assert book["设置"].column_dimensions["C"].hidden
    assert book.active.sheet_state == "visible"


def test_rows_that_a_filter_hid_come_back(path):
    def edit(book):
        book["Orders"].auto_filter.add_filter_column(0, ["B", "C"])
        book["Orders"].row_dimensions[2].hidden = True

    edited(path, edit)
    assert not saved(path)["Orders"].row_dimensions[2].hidden


def test_protection_stays_and_a_new_row_is_unlocked_like_the_others(either):
    def edit(book):
        for sheet in book:
            sheet.protection.password, sheet.protection.sort = "steel", False
        for address in ("D2", "D3", "D4", "F3"):
            book["Orders"][address].protection = Protection(locked=False)
        book.security = openpyxl.workbook.protection.WorkbookProtection(workbookPassword="coil", lockStructure=True)

    edited(either, edit)
    before = [re.findall(r'assword="(\w+)"', parts(either, kind))[0] for kind in ("workbook.xml", "worksheets/")]
    book = saved(either, change=lambda p: replace(p, orders=(*p.orders, replace(p.orders[0], order="D", extras=()))))
    assert [set(re.findall(r'assword="(\w+)"', parts(either, kind))) for kind in ("workbook.xml", "worksheets/")] == [
        {one} for one in before
    ]
    assert all(sheet.protection.sheet and not sheet.protection.sort for sheet in book if sheet.title != "Coilplan")
    unlocked = [cell.coordinate for row in book["Orders"] for cell in row if not cell.protection.locked]
    assert (unlocked, book.security.lockStructure) == (["D2", "D3", "F3", "D4", "D5"], True)


def test_the_theme_stays_with_the_colours_that_come_from_it(either):
    def edit(book):
        book.loaded_theme = theme_xml.replace("F79646", "123456").encode()
        book["Orders"]["A2"].font = Font(color=Color(theme=9))

    edited(either, edit)
    book = saved(either)
    assert (b"123456" in book.loaded_theme, book["Orders"]["A2"].font.color.theme) == (True, 9)


@pytest.mark.parametrize("paths", [["rId2", "rId1"], ["rId2"]], ids=["as Excel writes it", "damaged by a save"])
def test_a_link_to_another_workbook_keeps_its_paths(path, paths):
    def edit(book):
        book._external_links.append(link := ExternalLink(ExternalBook(id="rId1")))
        link.file_link = Relationship(type="externalLinkPath", Target="erp.xlsx", TargetMode="External")
        book["Orders"]["D2"] = "=VLOOKUP(A2,[1]Orders!$A:$B,2,0)"

    edited(path, edit, [120])
    links = "".join(rf'<Relationship \1Id="{name}"/>' for name in paths)
    substitute(path, "externalLinks/_rels", r'<Relationship ([^>]*)Id="rId1" ?/>', links)
    assert saved(path, "zh")["订单"]["D2"].value == "=VLOOKUP(A2,[1]Orders!$A:$B,2,0)"
    assert parts(path, "externalLinks/_rels").count("erp.xlsx") == len(paths)
    assert read_project(path).project.orders[0].tonnes == 120


def _table_and_its_users(book, cells):
    book["Orders"]["G1"], book["Orders"]["G2"] = "Q1", "=Book[[#This Row],[Tonnes]]*2"
    book["Orders"].add_table(Table(displayName="Book", ref=cells))
    book.defined_names["Weights"] = DefinedName("Weights", attr_text="book[Tonnes]")
    book.create_sheet("Mine")["A1"] = ArrayFormula("A1", "=SUM(Book[Tonnes]*Book[Q1])")


@pytest.mark.parametrize(("orders", "cells"), [(3, "A1:G4"), (1, "A1:G2"), (0, "A1:G2")])
def test_an_excel_table_follows_its_rows_and_the_language(path, orders, cells):
    edited(path, lambda book: _table_and_its_users(book, "A1:G4"), [240, 7])
    book = saved(path, "zh", lambda project: backwards(replace(project, orders=project.orders[:orders], stock=())))
    assert book["订单"].tables["Book"].ref == cells
    assert book["订单"].auto_filter.ref is None  # Excel rejects a second filter over a table
    assert book["订单"].cell(orders + 1, 7).value == ("=Book[[#This Row],[吨数]]*2" if orders else "Q1")
    assert book.defined_names["Weights"].value == "book[吨数]"
    assert book["Mine"]["A1"].value.text == "=SUM(Book[吨数]*Book[Q1])"
    assert openpyxl.load_workbook(path, data_only=True)["Mine"]["A1"].value == 7


def test_the_formula_that_a_table_gives_new_rows_follows_the_language(path):
    edited(path, lambda book: _table_and_its_users(book, "A1:G4"))
    rule = "<calculatedColumnFormula>Book[[#This Row],[Tonnes]]*2</calculatedColumnFormula>"
    substitute(path, "tables/", 'name="Q1" ?/>', f'name="Q1">{rule}</tableColumn>')
    column = saved(path, "zh")["订单"].tables["Book"].tableColumns[-1]
    assert column.calculatedColumnFormula.text == "Book[[#This Row],[吨数]]*2"


def test_an_excel_table_that_cannot_be_kept_is_named_and_leaves_values(path):
    opened = edited(path, lambda book: _table_and_its_users(book, "C1:G4"), [240, 7])
    assert ["“Book”" in sentence for sentence in opened.lost] == [True]
    write_project(opened.project, path)
    book = openpyxl.load_workbook(path)
    assert (book["Orders"]["G2"].value, book["Mine"]["A1"].value) == (240, 7)


def test_every_kind_of_reference_follows_the_language(path):
    def edit(book):
        book.create_sheet("Mine")
        for sheet in (book["Mine"], book["Orders"]):
            sheet["G1"], sheet["G2"], sheet["G3"] = "Own", '=SUM(INDIRECT("Stock!C:C"))', "go"
            sheet["G3"].hyperlink = Hyperlink("G3", location="Stock!A1")
            sheet["G1" if sheet.title == "Mine" else "A2"].hyperlink = "drawings/A.pdf"
            sheet.conditional_formatting.add("G2:G9", FormulaRule(["Stock!$C$2>1"], font=Font(strike=True)))
            sheet.add_data_validation(DataValidation("decimal", "Stock!C2", "Stock!C3", sqref="G2:G9"))
            sheet.defined_names["Here"] = DefinedName("Here", attr_text="Stock!$A$1")

    edited(path, edit)
    book = saved(path, "zh")
    for sheet in (book["Mine"], book["订单"]):
        (condition,) = sheet.conditional_formatting
        (rule,) = (rule for rule in sheet.data_validations.dataValidation if rule.sqref == "G2:G9")
        assert sheet["G2"].value == """=SUM(INDIRECT("'库存'!C:C"))"""
        assert (sheet["G3"].hyperlink.location, sheet.defined_names["Here"].value) == ("'库存'!A1", "'库存'!$A$1")
        assert (condition.rules[0].formula, condition.rules[0].dxf.font.strike) == (["'库存'!$C$2>1"], True)
        assert (rule.formula1, rule.formula2) == ("'库存'!C2", "'库存'!C3")
    assert book["订单"]["A2"].hyperlink.target == book["Mine"]["G1"].hyperlink.target == "drawings/A.pdf"


@pytest.mark.filterwarnings("ignore:Unknown extension")
def test_a_drop_down_that_excel_stores_apart_is_kept(path):
    edited(path, lambda book: book.create_sheet("Mine").append([1]))
    newer = (
        '<extLst><ext xmlns:x14="http://schemas.microsoft.com/office/spreadsheetml/2009/9/main" xmlns:xm="xm" uri="u">'
        '<x14:dataValidations><x14:dataValidation type="list"><x14:formula1><xm:f>Orders!$A:$A</xm:f></x14:formula1>'
        "<xm:sqref>B1</xm:sqref></x14:dataValidation></x14:dataValidations></ext></extLst></worksheet>"
    )
    substitute(path, f"sheet{len(read_project(path).project.carried.sheets) + 2}.xml", "</worksheet>", newer)
    (rule,) = saved(path, "zh")["Mine"].data_validations.dataValidation
    assert (rule.type, rule.formula1, str(rule.sqref)) == ("list", "'订单'!$A:$A", "B1")


def test_a_sheet_name_that_indirect_takes_from_a_cell_is_named_if_it_will_change(path):
    assert not edited(path, lambda book: book.create_sheet("Mine").append(["Orders", '=INDIRECT(A1&"!D2")'])).lost
    with speaking("zh"):
        assert ["Orders" in sentence for sentence in read_project(path).lost] == [True]


def test_a_reference_to_the_plan_waits_while_there_is_none(path):
    write_project(replace(read_project(path).project, plan=()), path)

    def edit(book):
        book["Orders"]["G1"], book["Orders"]["G2"] = "Made", "=SUMIF(Plan!B:B,A2,Plan!D:D)"

    edited(path, edit)
    book = saved(path, change=lambda project: replace(project, plan=None))
    assert book["Orders"]["G2"].value == '=SUMIF(INDIRECT("Plan!B:B"),A2,INDIRECT("Plan!D:D"))'
    book = saved(path, "zh", lambda project: replace(project, plan=()))
    assert book["订单"]["G2"].value == """=SUMIF(INDIRECT("'计划'!B:B"),A2,INDIRECT("'计划'!D:D"))"""


def test_a_chart_and_a_printers_settings_leave_no_loose_end(path):
    def edit(book):
        (chart := BarChart()).add_data(Reference(book["Orders"], 4, 2, 4, 4))
        chart.set_categories("Gone!$A$1:$A$3")
        book.create_sheet("Mine").add_chart(chart)
        book["Mine"].page_setup.id, book["Mine"].page_setup.scale = "rId9", 80

    project = edited(path, edit).project
    with speaking("zh"):
        write_project(project, path)
    assert re.findall("<f>(.*?)</f>", parts(path, "charts/")) == ["#REF!", "'订单'!$D$2:$D$4"]


def test_dynamic_arrays_stay_dynamic_and_fixed_ones_fixed(path):
    def edit(book):
        book["Orders"]["G1"], book["Orders"]["G2"] = "Most", ArrayFormula("G2", "=MAX(D2*{1,2})")
        sheet = book.create_sheet("Mine")
        sheet["H1"], sheet["H2"] = ArrayFormula("H1:H2", "=_xlfn.UNIQUE(Orders!D2:D3)"), 80
        sheet["I1"] = ArrayFormula("I1", "=SUM(H1:H2*2)")

    edited(path, edit, [240, 120, 400])
    substitute(path, "worksheets/", '<c r="(G2|H1)"><f', r'<c r="\1" cm="1"><f')
    book = saved(path, change=backwards)
    assert re.findall(r'<c r="(\w+)"[^>]* cm="1"', parts(path, "worksheets/")) == ["G4", "H1"]
    assert 'fDynamic="1"' in parts(path, "metadata")
    assert (book["Orders"]["G4"].value.text, book["Mine"]["H1"].value.ref) == ("=MAX(D4*{1,2})", "H1:H2")
    assert [cell.value for cell in openpyxl.load_workbook(path, data_only=True)["Mine"][1][7:]] == [120, 400]


def test_struck_words_and_the_size_of_notes_stay(path):
    text = CellRichText("do ", TextBlock(InlineFont(strike=True), "not "), "ship <A&B>")

    def edit(book):
        for sheet in (book["Orders"], book.create_sheet("Mine")):
            sheet["B2"], sheet["B3"], sheet["B2"].comment = text, text, Comment("hold", "Sales", height=300, width=500)

    def change(project):
        first, second, third = project.orders
        return replace(project, orders=(third, replace(second, customer="ship"), first))

    edited(path, edit)
    substitute(path, "comments", "<t>hold</t>", "<r><rPr><strike/></rPr><t>hold</t></r>")
    substitute(path, "vml", "width:500px;height:300px", "width:375pt;height:225pt")
    book = saved(path, change=change)
    assert (book["Orders"]["B4"].value, book["Mine"]["B2"].value, book["Orders"]["B3"].value) == (text, text, "ship")
    assert (book["Orders"]["B4"].comment.author, book["Mine"]["B2"].comment.text) == ("Sales", "hold")
    assert parts(path, "vml").count("width:500px;height:300px") == parts(path, "comments").count("<strike") == 2


@pytest.mark.parametrize(
    ("kind", "place", "addition", "words"),
    [
        ("workbook.xml", "<workbookPr", '<fileSharing reservationPassword="DAA7"/>', "password to modify"),
        ("sheet2.xml", "<autoFilter", '<protectedRanges><protectedRange sqref="A2"/></protectedRanges>', "ranges"),
    ],
)
def test_protection_that_cannot_be_kept_is_named(path, kind, place, addition, words):
    substitute(path, kind, place, addition + place)
    assert [words in sentence for sentence in read_project(path).lost] == [True]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("Orders!C2:Orders!C4+A1:Orders!B2", "'Neu'!C2:'Neu'!C4+A1:'Neu'!B2"),
        ("SUM(Orders:Stock!A1)", "SUM('Neu:Stock'!A1)"),
        ("[1]Orders!A1+'[2]Orders'!A1+[1]!Book[Tonnes]+#REF!+#DIV/0!", None),
        ('INDIRECT("\'"&"Orders"&"\'!A"&ROW())&"Orders!"', 'INDIRECT("\'"&"Neu"&"\'!A"&ROW())&"Orders!"'),
        ('HYPERLINK("#Orders!A1","Orders")', 'HYPERLINK("#\'Neu\'!A1","Orders")'),
        ('COUNTIF(INDIRECT("Book[Tonnes]"),"Orders")', 'COUNTIF(INDIRECT("Book[t \'#]"),"Orders")'),
        ("Book[[#All],[Tonnes]:[Due]]+Other[Tonnes]", "Book[[#All],[t '#]:[Due]]+Other[Tonnes]"),
    ],
)
def test_renaming_changes_references_and_nothing_else(formula, expected):
    assert Renaming({"orders": "Neu"}, {"book": {"tonnes": "t #"}}).formula(formula) == (expected or formula)


def test_a_tables_column_is_no_cell_and_an_error_is_no_sheet():
    assert moved("=Book[[#This Row],[Q1]]+Q1", 1) == "=Book[[#This Row],[Q1]]+Q2"
    formula = "=#REF!+#NUM!+[1]Gone!A1+Here!A1+"
    assert without_absent(formula + "Gone!A1:B2", {"here"}, ()) == formula + 'INDIRECT("Gone!A1:B2")'


@pytest.mark.parametrize(
    ("kind", "old", "new", "fault"),
    [
        ("workbook.xml.rels", "theme1", "theme2", "no part"),
        ("worksheets/_rels", 'Id="anysvml"', 'Id="other"', "no relationship"),
        ("worksheets/", "'Products'!", "'Gone'!", "no sheet"),
        ("worksheets/", "'Products'!", "[1]Gone!", "no workbook"),
        ("worksheets/", ">25000<", ">Book[Due]<", "no table"),
    ],
)
def test_the_check_of_written_files_finds_each_loose_end(path, kind, old, new, fault):
    substitute(path, kind, old, new)
    faults = faults_of(path.read_bytes())
    assert faults
    assert all(fault in found for found in faults)

import datetime as dt
import random
import tempfile
from dataclasses import replace

import openpyxl
import pytest

from coilplan.model.editing._differences import scenario_of
from coilplan.model.excel._read import read_project
from coilplan.model.excel.formats._grid import BadFile
from coilplan.model.excel.writing._write import write_project, write_template
from coilplan.model.project._columns import Kind
from coilplan.model.project._project import Order, Project, Settings
from coilplan.model.project._schema import INPUTS, SETTINGS, TABLES
from coilplan.model.project._values import with_cell
from tests._chinese import speaking
from tests.model.excel import _workbook_page
from tests.model.excel._files import BOOKS, example, imported
from tests.model.excel._format_1 import FORMAT_1

TEXTS = [
    "A-1",
    "A 1",
    "0041",
    "41",
    "=1+1",
    "+x",
    "'q",
    "<b>x</b>&",
    "冷轧",
    "a\r\nb\x07",
    "_x000D_",
    "１２",
    "Order",
    "1e3",
]
WRONG = ["lots", "#N/A", "=B2", "1.2.3", "31/31/2027"]


def random_project(rng, with_scenario=True):
    """Half finished and wrong in every way that an editor allows."""
    entries = {
        Kind.NUMBER: lambda: rng.choice([0, -1, rng.random() * 10 ** rng.randint(-12, 12), rng.choice(WRONG)]),
        Kind.WHOLE: lambda: rng.choice([0, -3, 400, 1.5, rng.choice(WRONG)]),
        Kind.DATE: lambda: rng.choice([dt.date(2027, 1, 1) + dt.timedelta(rng.randrange(900)), "01/02/2027", "soon"]),
        Kind.MOMENT: lambda: rng.choice([dt.datetime(2027, 3, 1) + dt.timedelta(0, rng.randrange(10**6)), "noon"]),
        Kind.FLAG: lambda: rng.choice([True, False, "maybe"]),
    }
    own = [*TEXTS, 1 / 3, True, dt.date(1999, 1, 2), dt.datetime(2027, 3, 1, 8, 30), dt.time(6), dt.timedelta(hours=30)]

    def row(table):
        made = table.row(own=tuple((name, rng.choice(own)) for name in ("=Mine", "备注", "Unit") if rng.random() < 0.3))
        for column in table.columns if rng.random() < 0.9 else ():
            if rng.random() < 0.75:
                made = with_cell(made, column, entries.get(column.kind, lambda: rng.choice(TEXTS))())
        return made

    tables = {table.key: tuple(row(table) for _ in range(rng.randrange(5))) for table in TABLES[1:]}
    project = Project(row(SETTINGS), **tables, solved=rng.choice([None, FORMAT_1.solved]))
    others = (random_project(rng, False) for _ in range(2 * with_scenario))
    scenarios = tuple(scenario_of(project, rng.choice(TEXTS), other) for other in others)
    return replace(project, plan=rng.choice([None, project.plan, project.plan]), scenarios=scenarios)


def edited(path, edit):
    book = openpyxl.load_workbook(path)
    edit(book)
    book.save(path)
    return read_project(path)


@pytest.fixture
def path(tmp_path):
    write_project(FORMAT_1, tmp_path / "计划 1.xlsx")
    return tmp_path / "计划 1.xlsx"


@pytest.mark.parametrize("seed", range(20))
def test_any_project_reopens_unchanged(tmp_path, seed):
    project = current = random_project(random.Random(seed))
    for code in ("en", "zh") if seed % 2 else ("zh", "en"):
        with speaking(code):
            write_project(current, tmp_path / "p.xlsx")
        opened = read_project(tmp_path / "p.xlsx")
        current = opened.project
        assert current == project
        assert not opened.lost


def test_a_workbook_of_format_1_opens_whole():
    opened = read_project(BOOKS / "format-1.xlsx")
    assert (opened.project, opened.issues, opened.lost) == (FORMAT_1, (), ())


def test_the_same_in_chinese():
    assert read_project(BOOKS / "format-1-zh.xlsx").project == FORMAT_1


def test_another_program_finds_plain_headers_and_values(path):
    book = openpyxl.load_workbook(path, read_only=True, data_only=True)
    header, first, *_ = book["Plan"].values
    assert header[:5] == ("Date", "Order", "Step", "Tonnes", "Pinned")
    assert first[:8] == (dt.datetime(2027, 3, 1), "0041", 2, 60, "yes", "GI", "Coater", "Dock")
    assert list(book["Settings"].values)[:3] == [("Setting", "Value"), ("Format", 1), ("Start date", first[0])]
    assert list(book["Operations"].values)[2][-1] == "=1+1"
    book.close()


def test_chinese_sheets_headers_and_words(path):
    with speaking("zh"):
        write_project(FORMAT_1, path)
    book = openpyxl.load_workbook(path)
    assert [cell.value for cell in book["订单"][1]][:5] == ["订单号", "客户", "产品", "吨数", "交货期"]
    assert (book["工艺路线"]["C2"].value, book["计划"]["E2"].value, book["设置"]["A3"].value) == (
        "采购",
        "是",
        "开始日期",
    )


def test_the_template_has_notes_and_drop_downs_and_can_be_filled_in(path):
    write_template(path)
    assert read_project(path).project == Project(Settings(tolerance=5))
    book = openpyxl.load_workbook(path)
    for table in INPUTS[1:]:
        assert all(cell.comment.text for cell in book[table.sheet][1])
    assert [bool(cell.comment) for cell in book["Settings"][3]] == [True, False]
    lists = {str(rule.sqref)[0]: rule.formula1 for rule in book["Orders"].data_validations.dataValidation}
    assert "'Products'!$A" in lists["C"]
    assert '"yes,no"' in [rule.formula1 for rule in book["Operations"].data_validations.dataValidation]

    book["Settings"]["B3"], book["Settings"]["B4"] = dt.date(2027, 3, 1), 5
    rows = {
        "Operations": [["Mill", None, 20, 10]],
        "Warehouses": [["Yard"]],
        "Routes": [["R", 0, "purchase", "Yard"], ["R", 1, "Mill", "Yard"]],
        "Products": [["P", "R"]],
        "Orders": [[41, None, "P", 5, "2027-03-02"]],
    }
    for name, entries in rows.items():
        for entry in entries:
            book[name].append(entry)
    book.save(path)
    opened = read_project(path)
    assert (opened.issues, opened.project.orders) == ((), (Order("41", "", "P", 5, dt.date(2027, 3, 2)),))
    write_project(opened.project, path)
    assert openpyxl.load_workbook(path)["Orders"]["A2"].value == 41


@pytest.mark.parametrize("version", [3, "2.1", "2b"])
def test_a_newer_format_is_refused(path, version):
    with pytest.raises(BadFile, match=f"format {version},.*newer"):
        edited(path, lambda book: book["Settings"].cell(2, 2, version))
    with pytest.raises(BadFile, match="newer"):
        imported(path)


def test_a_damaged_scenario_is_named_and_the_rest_opens(path):
    def edit(book):
        cell = next(row[2] for row in book["Coilplan"] if row[1].value == "2 Draft")
        cell.value = cell.value[:-8] + "AAAAAAAA"

    opened = edited(path, edit)
    assert opened.project == replace(FORMAT_1, scenarios=FORMAT_1.scenarios[:1])
    assert "“Draft” is damaged" in opened.lost[0]


def test_a_large_scenario_spans_several_cells(path):
    rng = random.Random(0)
    large = Project(orders=tuple(Order(str(rng.random()), tonnes=rng.random()) for _ in range(2500)))
    write_project(project := Project(scenarios=(scenario_of(Project(), "Large", large),)), path)
    assert read_project(path).project == project


def test_untidy_sheets_of_a_project_are_read_like_any_list(path):
    def edit(book):
        del book["Coilplan"]
        for sheet in book:
            sheet.insert_rows(1, 2)
            sheet.insert_cols(1)
            sheet["A1"] = "Works 2"
            for cell in sheet[3]:
                cell.value = f" {cell.value.upper()} " if cell.comment else cell.value
        book["Warehouses"].append([None, "Total", None, 60, 40, 6, 1])
        book["Families"]["D4"] = "500,00 €"
        book["Orders"].title, book["Product steps"].title, book["Stock"].title = "March", "product_step", "Stok"

    opened = edited(path, edit)
    assert opened.project == replace(FORMAT_1, solved=None, scenarios=())
    assert {issue.sheet for issue in opened.issues} == {"March", "Stok", "Warehouses"}
    assert not any(issue.is_error for issue in opened.issues)


@pytest.mark.parametrize(
    ("edit", "sheet", "cell", "words"),
    [
        (lambda book: book["Stock"].delete_rows(1), "Stock", "A1", "lacks the headers"),
        (lambda book: book["Orders"].delete_cols(5), "Orders", "A2", "column “Due” is missing"),
        (lambda book: book["Settings"].delete_rows(4), "Settings", "B9", "setting “Days” is missing"),
        (lambda book: book["Settings"].append(["days", 9]), "Settings", "B10", "set twice"),
        (lambda book: book["Settings"].cell(3, 2, "01/03/2027"), "Settings", "B3", "--dates"),
        (lambda book: book["Operations"].cell(1, 3, "Hours per day (min)"), "Operations", "C1", "“min”"),
    ],
)
def test_a_broken_sheet_gives_one_error_at_its_place(path, edit, sheet, cell, words):
    (error,) = (issue for issue in edited(path, edit).issues if issue.is_error)
    assert (error.sheet, error.cell) == (sheet, cell)
    assert words in error.message


def test_a_misspelt_setting_is_not_passed_over_in_silence(path):
    opened = edited(path, lambda book: book["Settings"].cell(8, 1, "Alow surplus"))
    assert [(issue.cell, "“Allow surplus”" in issue.message) for issue in opened.issues] == [("A8", True)]


class Stop(Exception):
    pass


def test_reading_and_writing_report_progress_and_can_be_cancelled_at_any_point(path, monkeypatch):
    (drafts := path.parent / "drafts").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(drafts))
    project = replace(example().project, settings=Settings(), orders=example().project.orders * 200)
    for work in (
        lambda told: write_project(project, path, progress=told),
        lambda told: read_project(path, progress=told),
    ):
        work((shares := []).append)
        assert shares == sorted(shares) and 0 <= shares[0] < 0.2 and 0.8 < shares[-1] <= 1
        before = path.read_bytes()
        for share in shares[:: len(shares) // 4]:

            def cancel(done, share=share):
                if done >= share:
                    raise Stop

            with pytest.raises(Stop):
                work(cancel)
        assert path.read_bytes() == before
    assert sorted(path.parent.rglob("*")) == [drafts, path]


def test_the_manual_page_agrees_with_the_schema():
    assert _workbook_page.PAGE.read_text(encoding="utf-8") == _workbook_page.current(), _workbook_page.__doc__

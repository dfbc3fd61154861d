"""The catalogue against the source, and the command line and export in Chinese. The window: gui/test_in_chinese.py."""

import ast
import json
import re
from dataclasses import fields, replace
from functools import cache
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import openpyxl
import pytest

import main
from coilplan.model.base._language import catalogue, set_language
from coilplan.model.checking._validate import validate
from coilplan.model.editing._sample import translate_sample
from coilplan.model.excel._read import read_project
from coilplan.model.excel.importing._lists import Use, list_table
from coilplan.model.excel.reading._list_columns import list_columns
from coilplan.model.excel.writing._write import write_project, write_template
from coilplan.model.problem._build import build_problem
from coilplan.model.project._schema import RECORD_SHEET, TABLES
from coilplan.resources import SAMPLE
from tests._chinese import chinese_plant, english_in, speaking
from tests.solver._runs import NO_HURRY

ROOT = Path(main.__file__).parent
CHINESE = catalogue("zh")
EXACT = f"--method direct --gap 0 --time-limit {NO_HURRY}"
COMMANDS = ("solve", "schedule", "check", "roll", "quote", "self-test")
TYPED = {"coilplan", *COMMANDS, "self", "test", "day", "month", "first", "fast"}  # as they are


def calls_in(source):
    found = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call) and len(node.args) == 1)
    return [call for call in found if getattr(call.func, "id", "") in ("tr", "mark")]


@cache
def calls():
    paths = [ROOT / "main.py", *(path for part in ("model", "solver", "gui") for path in (ROOT / part).rglob("*.py"))]
    return [(path, call) for path in paths for call in calls_in(path.read_text(encoding="utf-8"))]


def literals():
    return {call.args[0].value for _, call in calls() if isinstance(call.args[0], ast.Constant)}


def places(text):
    """Ours, and those of argparse's texts."""
    return set(re.findall(r"\{[^}]*\}?|\}|%(?:\(\w+\))?[sr]", text))


def is_misused(call):
    """`mark` takes a literal. `tr` takes one with a value for each place, or looks up a text that was marked."""
    text = call.args[0]
    if not isinstance(text, ast.Constant):
        glued = any(isinstance(node, ast.JoinedStr | ast.BinOp | ast.IfExp) for node in ast.walk(text))
        made = isinstance(text, ast.Call) and getattr(text.func, "attr", "") in ("format", "join")
        return call.func.id == "mark" or glued or made
    given = {keyword.arg for keyword in call.keywords}
    return call.func.id == "tr" and None not in given and given != set(re.findall(r"\{(\w+)", text.value))


def without_flags(text):
    return re.sub(r"--[a-z-]+|\{[^}]*\}|%\(\w+\)\w|\b(BOOK|COMMAND|FILE|DATE|NAME|VALUE|SECONDS|PERCENT)\b", " ", text)


def test_every_text_is_translated():
    assert sorted(literals() - CHINESE.keys()) == []


def test_every_translation_is_used():
    assert sorted(CHINESE.keys() - literals()) == []


def test_translations_have_the_places_of_their_texts():
    assert [text for text, chinese in CHINESE.items() if places(text) != places(chinese)] == []


def test_translations_are_in_chinese():
    kinds_of_shape = {"purchase", "operation", "warehouse", "route", "product"}  # words of the file format
    texts = [re.sub(rf"({'|'.join(kinds_of_shape)})（", "", without_flags(text)) for text in CHINESE.values()]
    assert all(CHINESE.values())
    assert english_in(texts, TYPED) == []


def test_a_text_that_names_a_sheet_or_column_uses_the_name_in_the_workbook():
    names = {table.sheet: table.chinese for table in TABLES}
    names |= {column.header: column.chinese for table in TABLES for column in table.columns}
    for other_meaning in ("From", "To", "Start"):  # the warehouses of a floor list, and a heading of the first page
        del names[other_meaning]
    assert {name: CHINESE[name] for name in names.keys() & CHINESE.keys() if CHINESE[name] != names[name]} == {}


def test_no_text_is_put_together_before_it_is_translated():
    assert [f"{path}:{call.lineno}" for path, call in calls() if is_misused(call)] == []


@pytest.mark.parametrize(
    "source", ['tr(f"{n} t")', 'tr("a " + b)', 'tr("%s t" % n)', 'tr("{n} t".format(n=1))', 'tr("{n} t")', "mark(text)"]
)
def test_such_a_text_would_be_found(source):
    assert is_misused(*calls_in(source))


def test_the_sample_has_chinese_names_and_stays_valid():
    english = read_project(SAMPLE).project
    with speaking("zh"):
        chinese = translate_sample(english)
    shown = [row.name for row in (*chinese.operations, *chinese.warehouses)] + [row.family for row in chinese.families]
    shown += [name for row in chinese.products for name in (row.product, row.route)]
    shown += [row.customer for row in chinese.orders] + [row.property for row in chinese.sequence_rules]
    with_properties = (*chinese.orders, *chinese.product_rules, *chinese.line_rules)
    shown += [str(text) for row in with_properties for entry in row.own for text in entry]
    assert english_in(shown, {"GI", "GA", "ZM", "EG", "CQ", "DQ", "DDQ", "HSS", "FH"}) == []
    assert not validate(chinese)
    ways, chinese_ways = build_problem(english).ways, build_problem(chinese).ways
    assert all(np.array_equal(getattr(ways, field.name), getattr(chinese_ways, field.name)) for field in fields(ways))
    assert translate_sample(english) == english


def test_the_chinese_manual_names_buttons_and_columns_as_the_window_does():
    known = {re.sub(r"…|\(&\w\)", "", text) for text in CHINESE.values()} | {"Language / 语言"}
    known |= {part.chinese for table in TABLES for part in (table, *table.columns)}
    known |= {column.chinese for column in list_columns(list_table(Use.BOTH))}
    manual = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs" / "zh").glob("*.md"))
    named = {name for bold in re.findall(r"\*\*(.+?)\*\*", manual) for name in bold.split(" > ")}
    assert named and named - known == set()


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """`run("check 厂.xlsx")` gives the exit code and all that was printed, in a folder with the Chinese plant."""
    monkeypatch.chdir(tmp_path)
    project = chinese_plant()
    set_language("zh")
    write_project(project, tmp_path / "厂.xlsx")
    first, *others = project.orders
    wrong = (replace(first, product="无", tonnes=-1.0, due=None), *others, others[0])
    write_project(replace(project, orders=wrong), tmp_path / "错.xlsx")
    full = tuple(replace(row, slots=1.0, coil_weight=1.0) for row in project.warehouses)
    busy = tuple(replace(row, continuous=True) for row in project.operations)
    write_project(replace(project, warehouses=full, operations=busy), tmp_path / "满.xlsx")

    def call(line, language="zh"):
        try:
            code = main.main([*line.split(), "--language", language])
        except SystemExit as stop:
            code = stop.code
        out, err = capsys.readouterr()
        return code, json.loads(out) if "--json" in line else out + err

    yield call
    set_language("en")


def texts_of(path):
    book = openpyxl.load_workbook(path)
    for sheet in (sheet for sheet in book if sheet.title != RECORD_SHEET):
        cells = [cell for row in sheet.iter_rows() for cell in row]
        yield sheet.title
        yield from (cell.value for cell in cells if cell.data_type == "s")
        yield from (cell.comment.text for cell in cells if cell.comment)
        for rule in sheet.data_validations.dataValidation:
            yield from filter(None, (rule.promptTitle, rule.prompt, rule.errorTitle, rule.error))
    with ZipFile(path) as parts:
        yield from (parts.read(name).decode() for name in parts.namelist() if name.startswith("xl/charts/chart"))


def keys_of(data):
    if isinstance(data, dict):
        return {key: keys_of(value) for key, value in data.items()}
    return [keys_of(each) for each in data] if isinstance(data, list) else None


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_is_in_chinese(run, command):
    code, printed = run(f"{command} --help")
    assert code == 0 and printed.startswith("用法")
    assert english_in(without_flags(printed).splitlines(), TYPED | {"cbc"}) == []


def test_commands_and_their_files_are_in_chinese(run):
    for line, expected in {
        f"solve 厂.xlsx -o 计划.xlsx {EXACT}": 0,
        f"solve 满.xlsx -o 违规.xlsx {EXACT}": 3,
        "check 违规.xlsx": 3,
        "check 错.xlsx": 2,
        "check 无.xlsx": 2,
        "check 厂.xlsx --orders 错.xlsx": 2,
        "quote 计划.xlsx --product 品0 --tonnes 30": 0,
        "quote 计划.xlsx --product 品0 --tonnes 5000": 0,
        "roll 计划.xlsx --to 2027-03-03 -o 明天.xlsx": 0,
        "roll 计划.xlsx --to 明天 -o 明天.xlsx": 2,
        "solve": 2,
    }.items():
        code, printed = run(line)
        assert (code, english_in(without_flags(printed).splitlines(), TYPED)) == (expected, []), line
        assert re.search("[一-鿿]", printed), line
    with speaking("zh"):
        write_template(Path("模板.xlsx"))
    for name in ("计划", "违规", "明天", "模板"):
        assert english_in(texts_of(f"{name}.xlsx"), {"direct", "cbc"}) == [], name


@pytest.mark.parametrize(("one", "other"), [("zh", "en"), ("en", "zh")])
def test_an_export_opens_in_the_other_language_and_json_keys_stay_english(run, one, other):
    assert run(f"solve 厂.xlsx -o 计划.xlsx {EXACT}", one)[0] == 0
    (code, checked), (_, at_home) = run("check 计划.xlsx --json", other), run("check 计划.xlsx --json", one)
    assert (code, checked["problems"], checked["plan"]["cost"]) == (0, [], pytest.approx(4770))
    assert checked == at_home
    for line in ("check 错.xlsx", "quote 计划.xlsx --product 品0 --tonnes 30"):
        assert keys_of(run(f"{line} --json", one)[1]) == keys_of(run(f"{line} --json", other)[1])

    for source, target in (("计划", "计划"), ("厂", "新")):  # no sheet in the first language may be left behind
        assert run(f"solve {source}.xlsx -o {target}.xlsx {EXACT}", other)[0] == 0
    assert openpyxl.load_workbook("计划.xlsx").sheetnames == openpyxl.load_workbook("新.xlsx").sheetnames

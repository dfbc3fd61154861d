import base64
import datetime as dt
import random
import re
import zipfile
from functools import partial

import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from coilplan.model.excel._read import read_project
from coilplan.model.excel.formats import _grid, _source
from coilplan.model.excel.formats._grid import BadFile
from coilplan.model.excel.formats._text import block_of_text
from coilplan.model.excel.importing import _import
from tests.model.excel import _files as files
from tests.model.excel._files import (
    CLEAN,
    ERROR,
    HEADER,
    ORDERS,
    assert_clean,
    errors_of,
    imported,
    rezipped,
    text,
    warnings_of,
    with_column,
    xlsx,
)

FORMATS = [xlsx, files.xls, files.xlsb, files.ods, files.xml_2003, files.web_page, text]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gb18030"]


@pytest.mark.parametrize("write", [*FORMATS, partial(files.xls, epoch_1904=True)])
def test_each_format_is_known_by_its_content(tmp_path, write):
    opened = assert_clean(write(tmp_path).rename(tmp_path / "订单 list.dat"))
    assert [order.customer for order in opened.project.orders] == [row[1] for row in ORDERS]


@pytest.mark.parametrize("write", FORMATS)
def test_an_error_cell_is_no_blank_even_in_an_optional_column(tmp_path, write):
    rows = [[*row, cell] for row, cell in zip(CLEAN, ["Priority", 1, ERROR, 1, 1], strict=True)]
    errors = errors_of(imported(write(tmp_path, rows)))
    assert list(errors) == ["F3"]
    assert "#N/A" in errors["F3"]


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_separators_and_encodings(tmp_path, separator, encoding):
    rows = with_column("Customer", ["华东家电, 一厂", 'The "Big"; One', "a\nb", "宝山|汽车板"])
    opened = assert_clean(text(tmp_path, rows, separator, encoding))
    assert [order.customer for order in opened.project.orders] == [row[1] for row in rows[1:]]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Müller Stahl"),
        ("cp1252", "Tôlerie Générale"),
        ("cp1252", "Größe Blechwerke"),
        ("cp1251", "Северный металлургический завод"),
        ("cp1250", "Železárny Příbram těžké"),
        ("cp932", "東日本スチール株式会社"),
        ("cp950", "高雄鋼鐵股份有限公司"),
        ("gbk", "宝钢"),
    ],
)
def test_a_guessed_code_page_is_right_and_is_told(tmp_path, encoding, name):
    opened = assert_clean(text(tmp_path, with_column("Customer", lambda _: name), ";", encoding))
    assert opened.project.orders[0].customer == name
    assert "encoding" in warnings_of(opened)["A1"]


def test_one_stray_byte_leaves_the_rest_of_a_utf8_file_alone(tmp_path):
    path = text(tmp_path, encoding="utf-8-sig")
    path.write_bytes(path.read_bytes().replace("ö".encode(), b"\xf6"))
    assert [order.customer for order in assert_clean(path).project.orders][:2] == ["Weiß & Söhne", "华东家电"]


def test_a_named_separator_and_numbers_kept_as_text(tmp_path):
    rows = with_column("Order", ['="0071"', "'0072", "B-7", "B 7"])
    assert_clean(text(tmp_path, "sep=;\n" + "\n".join(";".join(map(str, row)) for row in rows)))


def test_a_list_drawn_with_bars_and_rules(tmp_path):
    lines = ["| " + " | ".join(f"{cell!s:16}" for cell in row) + " |" for row in CLEAN]
    assert_clean(text(tmp_path, "\n".join(["Open orders", "-" * 90, lines[0], "|" + "-" * 88 + "|", *lines[1:]])))


def test_an_unclosed_quotation_mark_swallows_no_row(tmp_path):
    assert_clean(text(tmp_path, files.as_text(CLEAN).replace("Weiß", '"Weiß')))
    assert block_of_text('"a\tb\nc\t"d\ne"\n\nf') == [['"a', "b"], ["c", "d\ne"], [""], ["f"]]


def test_a_decimal_comma_that_splits_a_cell_is_an_error(tmp_path):
    opened = imported(text(tmp_path, "Order,Product,Due,Tonnes\nA,GI,2027-03-02,80\nB,GI,2027-03-02,12,5\n"))
    assert "more cells than the header" in errors_of(opened)["E3"]


def test_a_single_file_web_page(tmp_path):
    page = base64.encodebytes(files.web_page(tmp_path).read_bytes()).decode()
    part = f"--b\nContent-Type: text/html\nContent-Transfer-Encoding: base64\n\n{page}\n--b--\n"
    assert_clean(text(tmp_path, f'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n{part}'))


def test_spanned_cells_and_exact_numbers_of_a_web_page(tmp_path):
    rows = "<tr><td colspan=4>Orders<tr><th>Product<th>Order<th>Tonnes<th>Due<tr><td rowspan=2>GI<td>A"
    rows += '<td x:num="1.255">1<td>2027-03-02<tr><td>B<td>7<td>2027-03-03'
    opened = imported(text(tmp_path, f"<table>{rows}</table>"))
    assert [row[:3] for row in files.orders_of(opened)] == [("A", "GI", 1.255), ("B", "GI", 7)]


def _strict(name, content):
    content = content.replace(
        b"http://schemas.openxmlformats.org/spreadsheetml/2006/main", b"http://purl.oclc.org/ooxml/spreadsheetml/main"
    )
    return content.replace(
        b"schemas.openxmlformats.org/officeDocument/2006/rel", b"purl.oclc.org/ooxml/officeDocument/rel"
    )


def _styled_rows(name, content):
    rows = b"".join(
        b'<row r="%d" s="1" customFormat="1"><c r="A%d" s="1"/></row>' % (r, r) for r in range(6, 2**20 + 1)
    )
    return content.replace(b"</sheetData>", rows + b"</sheetData>")


@pytest.mark.parametrize(
    "change",
    [
        _strict,
        lambda name, content: _styled_rows(name, content) if "sheet1" in name else content,
        lambda name, content: re.sub(rb'<dimension ref="[^"]*"', b'<dimension ref="A1"', content),
        lambda name, content: re.sub(rb"<fill>.*?</fill>", b"<fill/>", content),
        lambda name, content: re.sub(rb'<family val="2"', b'<family val="99"', content),
        lambda name, content: re.sub(rb' r="[A-Z]*\d+"', b"", content),
        lambda name, content: content.replace(b'numFmtId="164" fontId', b'numFmtId="31" fontId'),
        lambda name, content: None if "styles" in name or "theme" in name else content,
    ],
    ids=[
        "strict",
        "million styled rows",
        "wrong size",
        "empty fill",
        "bad font",
        "no addresses",
        "format 31",
        "no styles",
    ],
)
def test_workbooks_of_other_writers(tmp_path, change):
    assert_clean(rezipped(xlsx(tmp_path), change))


def test_the_1904_epoch_holds_for_date_cells_and_for_bare_serial_numbers(tmp_path):
    def edit(sheet):
        sheet.parent.epoch = MAC_EPOCH
        sheet["E2"] = (ORDERS[0][4] - MAC_EPOCH.date()).days
        sheet["E2"].number_format = "General"

    assert_clean(xlsx(tmp_path, edit=edit))


@pytest.mark.parametrize("stored", [b"<v/>", b"<v>0</v>"], ids=["no value", "a library's zero"])
def test_a_formula_that_was_never_calculated(tmp_path, stored):
    path = xlsx(tmp_path, with_column("Tonnes", [1, "=6*10", 3, 4]))
    rezipped(path, lambda name, content: re.sub(rb"<v ?/>|<v></v>", stored, content))
    assert "never calculated" in errors_of(imported(path))["D3"]


def _zip_of(path, **parts):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda path: path.unlink(), "no file"),
        (lambda path: path.write_bytes(b""), "empty"),
        (lambda path: path.write_bytes(path.read_bytes()[:900]), "damaged"),
        (lambda path: rezipped(path, lambda name, part: part[:-40] if "sheet1" in name else part), "damaged"),
        (lambda path: path.write_bytes(b"%PDF-1.7 ..."), "neither a spreadsheet"),
        (lambda path: path.write_bytes(random.Random(1).randbytes(3000)), "neither a spreadsheet"),
        (lambda path: _zip_of(path, document="words"), "neither a spreadsheet"),
        (lambda path: path.write_text("Dear all,\nthe list follows tomorrow."), "No row with the headers"),
        (
            lambda path: path.write_bytes(b"\xd0\xcf\x11\xe0" + bytes(60) + "EncryptedPackage".encode("utf-16-le")),
            "password",
        ),
    ],
)
def test_a_file_that_cannot_be_used_gets_its_true_reason(tmp_path, make, reason):
    make(path := xlsx(tmp_path))
    with pytest.raises(BadFile, match=reason):
        imported(path)


def test_an_order_list_is_no_project(tmp_path):
    with pytest.raises(BadFile, match="list of orders"):
        read_project(xlsx(tmp_path))


@pytest.mark.parametrize("write", FORMATS)
def test_damage_never_gives_a_crash(tmp_path, write):
    path, rng = write(tmp_path), random.Random(7)
    whole, refused = path.read_bytes(), 0
    for attempt in range(25):
        data = bytearray(whole[: rng.randrange(1, len(whole))] if attempt % 2 else whole)
        for _ in range(4):
            data[rng.randrange(len(data))] = rng.randrange(256)
        path.write_bytes(data)
        try:
            refused += bool(errors_of(imported(path)))
        except BadFile:
            refused += 1
    assert refused


def test_limits_refuse_before_the_rest_is_read(tmp_path, monkeypatch):
    long = [HEADER, *([f"O{n}", *ORDERS[0][1:]] for n in range(500))]
    with monkeypatch.context() as patch:
        patch.setattr(_import, "MAX_ORDERS", 300)
        with pytest.raises(BadFile, match="more than 300 orders"):
            imported(rezipped(xlsx(tmp_path, long), lambda name, part: part[:-40] if "sheet1" in name else part))
    with monkeypatch.context() as patch:
        patch.setattr(_grid, "MAX_CELLS", 2000)
        with pytest.raises(BadFile, match="2,000 cells"):
            imported(text(tmp_path, long))
    monkeypatch.setattr(_source, "MAX_UNPACKED", 2**20)
    with pytest.raises(BadFile, match="more than 1 MB"):
        imported(rezipped(xlsx(tmp_path), lambda name, part: part + b" " * 2**20))


@pytest.mark.parametrize("code", ['0.000,"t"', '#,##0.0,\\ "t"', '0"."000"吨"', '0\\.0,,"万吨"', '0 "kg"'])
def test_a_number_format_that_shows_kilograms_as_tonnes(tmp_path, code):
    def edit(sheet):
        for cell in sheet["D"][1:]:
            cell.value, cell.number_format = cell.value * 1000, code

    assert_clean(xlsx(tmp_path, [[*HEADER[:3], "Weight", "Due"], *ORDERS], edit))


def test_a_web_page_keeps_the_unit_and_the_prefix_beside_its_exact_numbers(tmp_path):
    head = "".join(f"<td>{name}</td>" for name in ("Order", "Product", "Weight", "Due"))
    row = '<td x:num="41">SO-0041</td><td>GI</td><td x:num="800.4">800 kg</td><td x:num="46448">2-Mar</td>'
    (path := tmp_path / "list.xls").write_text(f"<table><tr>{head}</tr><tr>{row}</tr></table>")
    assert files.orders_of(imported(path)) == [("SO-0041", "GI", 0.8004, dt.date(2027, 3, 2))]
    path.write_text(path.read_text().replace("800 kg", "0.8 t"))
    assert imported(path).project.orders[0].tonnes == 0.8

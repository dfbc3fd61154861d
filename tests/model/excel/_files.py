"""Small synthetic order lists in every format, built as other programs would write them."""

import csv
import datetime as dt
import html
import io
import struct
import zipfile
from functools import cache
from pathlib import Path

import openpyxl
import xlwt

from coilplan.model.excel._import_files import import_source
from coilplan.model.excel._read import read_project
from coilplan.model.excel.formats._source import open_source
from coilplan.model.excel.importing._lists import Use

BOOKS = Path(__file__).parents[2] / "books"
HEADER = ["Order", "Customer", "Product", "Tonnes", "Due"]
ORDERS = [
    ["0071", "Weiß & Söhne", "GI", 2100.5, dt.date(2027, 3, 5)],
    ["0072", "华东家电", "GA", 60, dt.date(2027, 3, 1)],
    ["B-7", "Harbour Roofing", "GI", 18.75, dt.date(2027, 2, 17)],
    ["B 7", "Harbour Roofing", "GA", 450, dt.date(2027, 4, 9)],
]
CLEAN = [HEADER, *ORDERS]
EXPECTED = [(order, product, tonnes, due) for order, _, product, tonnes, due in ORDERS]
ERROR = "#N/A"


@cache
def example():
    return read_project(BOOKS / "worked-example.xlsx")


def imported(path, **options):
    return import_source(example(), open_source(path), Use.ORDERS, **options)


def orders_of(opened):
    return [(row.order, row.product, row.tonnes, row.due) for row in opened.project.orders]


def errors_of(opened):
    return {issue.cell: issue.message for issue in opened.issues if issue.is_error}


def warnings_of(opened):
    return {i.cell: i.message for i in opened.issues if not i.is_error and i.table == "orders"}


def assert_clean(path, **options):
    opened = imported(path, **options)
    assert errors_of(opened) == {}
    assert orders_of(opened) == EXPECTED
    return opened


def with_column(header, change, title=None):
    """The clean list with one column changed, by a function or to a list of cells."""
    at = HEADER.index(header)
    cells = [change(row[at]) for row in ORDERS] if callable(change) else change
    return [[*row[:at], cell, *row[at + 1 :]] for row, cell in zip(CLEAN, [title or header, *cells], strict=True)]


def xlsx(folder, rows=CLEAN, edit=None, name="list.xlsx"):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    if edit:
        edit(book.active)
    book.save(folder / name)
    return folder / name


def rezipped(path, change):
    """Pass each part of an archive through `change(name, content)`; None drops it."""
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            if (content := change(name, old.read(name))) is not None:
                new.writestr(name, content)
    return path


def as_text(rows, separator=","):
    csv.writer(stream := io.StringIO(), delimiter=separator).writerows(rows)
    return stream.getvalue()


def text(folder, rows=CLEAN, separator=",", encoding="utf-8", name="list.csv"):
    (folder / name).write_bytes((rows if isinstance(rows, str) else as_text(rows, separator)).encode(encoding))
    return folder / name


def web_page(folder, rows=CLEAN):
    body = "".join("<tr>" + "".join(f"<td><b>{html.escape(str(cell))}</b>&nbsp;" for cell in row) for row in rows)
    page = f'<html><meta charset="gb18030"><style>td {{}}</style><table>{body}</table></html>'
    return text(folder, page, encoding="gb18030", name="list.xls")


def xls(folder, rows=CLEAN, epoch_1904=False):
    book = xlwt.Workbook()
    book.dates_1904 = epoch_1904
    sheet = book.add_sheet("List")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell == ERROR:
                sheet.row(r).set_cell_error(c, "#N/A!")
            elif isinstance(cell, str) and cell.isdigit():
                sheet.write(r, c, int(cell), xlwt.easyxf(num_format_str="0" * len(cell)))
            else:
                sheet.write(r, c, cell, xlwt.easyxf(num_format_str="d-mmm-yy" if isinstance(cell, dt.date) else "0.0"))
    book.save(folder / "list.xls")
    return folder / "list.xls"


def ods(folder, rows=CLEAN):
    def cell(value):
        if isinstance(value, dt.date):
            kind = f'office:value-type="date" office:date-value="{value}"'
        elif not isinstance(value, str) or value.isdigit():
            kind = f'office:value-type="float" office:value="{float(value)}"'
        else:
            kind = 'office:value-type="string"'
        return f"<table:table-cell {kind}><text:p>{html.escape(str(value))}</text:p></table:table-cell>"

    blank = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}{blank}" for row in rows)
    body += f'<table:table-row table:number-rows-repeated="1048000">{blank}'
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    with zipfile.ZipFile(folder / "list.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="List">'
            f"{body}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return folder / "list.ods"


def xml_2003(folder, rows=CLEAN):
    def cell(value):
        kind = "DateTime" if isinstance(value, dt.date) else "String" if isinstance(value, str) else "Number"
        content = f"{value}T00:00:00.000" if kind == "DateTime" else html.escape(str(value))
        return f'<Cell><Data ss:Type="{kind}">{content}</Data></Cell>'

    space = '"urn:schemas-microsoft-com:office:spreadsheet"'
    body = "".join(f"<Row>{''.join(map(cell, row))}</Row>" for row in rows)
    sheet = f'<Worksheet ss:Name="List"><Table>{body}</Table></Worksheet>'
    return text(
        folder, f'<?xml version="1.0"?><Workbook xmlns={space} xmlns:ss={space}>{sheet}</Workbook>', name="l.xls"
    )


def xlsb(folder, rows=CLEAN):
    """The least of [MS-XLSB] that holds a table. Style 1 is a date, and style 2 has four digits."""

    def record(kind, body=b""):
        return b"".join(bytes([n]) if n < 128 else bytes([n & 127 | 128, n >> 7]) for n in (kind, len(body))) + body

    def wide(string):
        return struct.pack("<I", len(string)) + string.encode("utf-16-le")

    def cell(column, value):
        if value == ERROR:
            return record(3, struct.pack("<IIB", column, 0, 42))
        if isinstance(value, dt.date):
            return record(5, struct.pack("<IId", column, 1, (value - dt.date(1899, 12, 30)).days))
        if isinstance(value, str) and not value.isdigit():
            return record(6, struct.pack("<II", column, 0) + wide(value))
        return record(5, struct.pack("<IId", column, 2 * isinstance(value, str), float(value)))

    cells = b"".join(
        record(0, struct.pack("<I", r) + bytes(21)) + b"".join(cell(c, value) for c, value in enumerate(row))
        for r, row in enumerate(rows)
    )
    size = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    formats = record(615, struct.pack("<I", 1)) + record(44, struct.pack("<H", 164) + wide("0000")) + record(616)
    styles = b"".join(record(47, struct.pack("<HH", 0, number) + bytes(12)) for number in (0, 14, 164))
    link = '<Relationship Id="rId1" Type="{}/officeDocument/2006/relationships/{}" Target="{}"/>'
    links = '<Relationships xmlns="{0}/package/2006/relationships">' + link.replace("{}", "{0}", 1) + "</Relationships>"
    links = links.replace("{0}", "http://schemas.openxmlformats.org")
    sheet = record(156, struct.pack("<II", 0, 1) + wide("rId1") + wide("List"))
    parts = {
        "_rels/.rels": links.format("officeDocument", "xl/workbook.bin"),
        "xl/_rels/workbook.bin.rels": links.format("worksheet", "worksheets/sheet1.bin"),
        "xl/workbook.bin": record(131) + record(143) + sheet + record(144) + record(157, bytes(26)) + record(132),
        "xl/styles.bin": record(278) + formats + record(617, struct.pack("<I", 3)) + styles + record(618) + record(279),
        "xl/worksheets/sheet1.bin": record(129) + size + record(145) + cells + record(146) + record(130),
    }
    with zipfile.ZipFile(folder / "list.xlsb", "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return folder / "list.xlsb"

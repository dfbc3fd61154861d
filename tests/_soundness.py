"""What Excel asks of a file before it opens it without a repair. It shares no code with the writer."""

import io
import posixpath
import re
import zipfile
from xml.etree.ElementTree import fromstring

from openpyxl.formula import Tokenizer
from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.utils.escape import unescape

_RELATION = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
_FORMULAS = {"f", "formula", "formula1", "formula2", "definedName", "calculatedColumnFormula", "totalsRowFormula"}
_PLAIN_ROW = re.compile(rb'<row r="(?!1")(?:(?!</row>|<f[ >]| cm=).)*+</row>', re.DOTALL)  # left out for speed


def faults_of(content):
    """Each relationship, part, sheet, table and column that the file refers to but lacks."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: _parsed(archive.read(name)) for name in archive.namelist() if name.endswith((".xml", ".rels"))}
        names = set(archive.namelist())
    faults = [
        f"no part {entry.get('PartName')}"
        for entry in parts["[Content_Types].xml"].iterfind("{*}Override")
        if entry.get("PartName")[1:] not in names
    ]
    book = parts["xl/workbook.xml"]
    sheets = {sheet.get("name").lower() for sheet in book.iterfind("{*}sheets/*")}
    tables = {tree.get("displayName").lower(): _columns(tree) for tree in parts.values() if _tag(tree) == "table"}
    books = len(book.findall("{*}externalReferences/*"))
    for name, tree in parts.items():
        links = _links(parts, name)
        faults += [f"{name}: no part {target}" for target in links.values() if target and target not in names]
        for element in tree.iter():
            wanted = [value for key, value in element.attrib.items() if key.startswith(_RELATION)]
            faults += [f"{name}: no relationship {one}" for one in wanted if one not in links]
            if element.get("cm") and "xl/metadata.xml" not in _links(parts, "xl/workbook.xml").values():
                faults.append(f"{name}: no metadata")
            if _tag(element) in _FORMULAS and element.text:
                faults += [f"{name}: {fault}" for fault in _formula_faults(element.text, sheets, tables, books)]
            if _tag(element) == "tablePart" and (table := parts.get(links.get(wanted[0]))) is not None:
                faults += [f"{name}: {fault}" for fault in _table_faults(tree, table)]
    return faults


def _parsed(xml):
    return fromstring(_PLAIN_ROW.sub(b"", xml) if len(xml) > 50_000 and b"<tablePart" not in xml else xml)


def _tag(element):
    return element.tag.rpartition("}")[2]


def _columns(table):
    return [unescape(column.get("name")) for column in table.iterfind("{*}tableColumns/*")]


def _links(parts, name):
    """The part of each relationship; None for one that leads out of the file."""
    folder, file = posixpath.split(name)
    links = {}
    for link in parts.get(posixpath.join(folder, "_rels", f"{file}.rels"), ()):
        target = posixpath.normpath(posixpath.join("/", folder, link.get("Target")))[1:]
        links[link.get("Id")] = None if link.get("TargetMode") == "External" else target
    return links


def _formula_faults(formula, sheets, tables, books):
    for token in Tokenizer(f"={formula}").items:
        if token.subtype != "RANGE":
            continue
        for quoted, bare in re.findall(r"'((?:[^']|'')+)'!|([^':!]+)!", token.value):
            sheet = quoted.replace("''", "'") or bare
            if other := re.match(r"\[(\d+)\]", sheet):
                if int(other[1]) > books:
                    yield f"no workbook {other[0]}"
            elif not set(sheet.lower().split(":")) <= sheets:
                yield f"no sheet {sheet}"
        if "!" not in token.value and (table := re.match(r"([\w.]+)\[", token.value)):
            known = [column.lower() for column in tables.get(table[1].lower(), ())]
            columns = [re.sub("'(.)", r"\1", one) for one in re.findall(r"\[((?:'.|[^\[\]#'])+)\]", token.value)]
            if not known or any(column.lower() not in known for column in columns):
                yield f"no table or column {token.value}"


def _table_faults(sheet, table):
    left, top, right, bottom = range_boundaries(table.get("ref"))
    cells = {cell.get("r"): unescape("".join(cell.itertext())) for cell in sheet.iterfind(".//{*}c")}
    headers = [cells.get(f"{get_column_letter(column)}{top}") for column in range(left, right + 1)]
    if table.get("headerRowCount") != "0" and (headers != _columns(table) or bottom == top):
        yield f"the table {table.get('displayName')} does not fit its cells"
    if table.get("connectionId") or table.get("tableType") == "queryTable":
        yield f"the table {table.get('displayName')} has no query"

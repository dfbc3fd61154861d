"""The last step of a save: putting into the written file what openpyxl has no way to write."""

import datetime as dt
import html
import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from xml.sax.saxutils import escape

from openpyxl.packaging.relationship import Relationship
from openpyxl.utils.datetime import to_excel
from openpyxl.workbook.external_link.external import ExternalLink
from openpyxl.xml.constants import ARC_CONTENT_TYPES, ARC_WORKBOOK, ARC_WORKBOOK_RELS, REL_NS, SHEET_MAIN_NS

from ...project._numbers import number_text
from ...project._project import Cell
from ...project._values import UNCALCULATED, as_error
from ._cells import escaped
from ._formulas import without_absent
from ._kept import OtherBook

_BARE_FORMULA = re.compile(r'<c r="([A-Z]+\d+)"( s="\d+")?>(<f[ >][^<]*</f>)<v(?: ?/>|></v>)')
_TEXT_CELL = re.compile(r'(<c r="([A-Z]+\d+)"[^>/]*><is>).*?(?=</is>)', re.DOTALL)
_NOTE = re.compile(r'(<comment ref="([A-Z]+\d+)"[^>]*><text>).*?(?=</text>)', re.DOTALL)
_FORMULA = re.compile(r"(<(?:f|formula[12]?|definedName|\w+Formula)(?: [^>]*)?>)([^<]*[!\[][^<]*)")
_METADATA = "xl/metadata.xml"
_DYNAMIC_MARK = (  # what cm="1" on a cell points to
    f'<metadata xmlns="{SHEET_MAIN_NS}" xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray">'
    '<metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" pasteAll="1" '
    'pasteValues="1" merge="1" splitFirst="1" rowColShift="1" clearFormats="1" clearComments="1" assign="1" coerce="1" '
    'cellMeta="1"/></metadataTypes><futureMetadata name="XLDAPR" count="1"><bk><extLst>'
    '<ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}"><xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext>'
    '</extLst></bk></futureMetadata><cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>'
)
_METADATA_ENTRIES = {
    ARC_CONTENT_TYPES: f'<Override PartName="/{_METADATA}" '
    'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml"/>',
    ARC_WORKBOOK_RELS: f'<Relationship Id="metadata" Type="{REL_NS}/sheetMetadata" Target="metadata.xml"/>',
}


@dataclass
class Touches:
    """What is still to be done on a sheet that has some of the planner's work, by address."""

    results: dict[str, Cell] = field(default_factory=dict)  # a formula without its value is blank to most readers
    dynamic: set[str] = field(default_factory=set)  # the arrays that spill
    runs: dict[str, str] = field(default_factory=dict)  # the XML of texts with several fonts
    note_runs: dict[str, str] = field(default_factory=dict)


def finished(book: Any, touches: Mapping[str, Touches], other_books: Sequence[OtherBook]) -> bytes:
    """The file of a workbook. `touches` are by the sheet's title."""
    book._external_links = [ExternalLink() for _ in other_books]
    for link in book._external_links:
        link.file_link = Relationship("rId1", type="externalLinkPath", Target="")  # replaced below
    book.save(saved := io.BytesIO())
    has_names = any(holder.defined_names for holder in (book, *book.worksheets))
    if not (touches or other_books or has_names):
        return saved.getvalue()

    parts: dict[str, bytes] = {}  # that are added, or that take the place of openpyxl's
    for link, other in zip(book._external_links, other_books, strict=True):
        folder, _, name = link.path[1:].rpartition("/")
        parts |= {f"{folder}/{name}": other.content, f"{folder}/_rels/{name}.rels": other.relationships}
    edits = _edits(book, touches)
    if any(sheet.dynamic for sheet in touches.values()):
        parts[_METADATA] = _DYNAMIC_MARK.encode()
        for name, entry in _METADATA_ENTRIES.items():
            edits[name].append(partial(_with_entry, entry))
    stream = io.BytesIO()
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new:
        for name in dict.fromkeys([*old.namelist(), *parts]):
            content = parts[name] if name in parts else old.read(name)
            for edit in edits[name]:
                content = edit(content.decode()).encode()
            new.writestr(name, content)
    return stream.getvalue()


def _edits(book: Any, touches: Mapping[str, Touches]) -> dict[str, list[Callable[[str], str]]]:
    """By part."""
    sheets = {title.casefold() for title in book.sheetnames}
    tables = {table.displayName.casefold() for sheet in book.worksheets for table in sheet.tables.values()}
    resolved = partial(_resolved, sheets, tables, "")
    edits: dict[str, list[Callable[[str], str]]] = defaultdict(list)
    edits[ARC_WORKBOOK].append(resolved)
    for title, wanted in touches.items():
        sheet = book[title]
        edits[sheet.path[1:]] += [resolved, partial(_completed, wanted, book.epoch)]
        if wanted.runs:
            edits[sheet.path[1:]].append(partial(_with_runs, _TEXT_CELL, wanted.runs))
        for link in sheet._rels:
            if link.Type.endswith("/comments"):
                edits[link.Target[1:]].append(partial(_with_runs, _NOTE, wanted.note_runs))
        for table in sheet.tables.values():
            edits[table.path[1:]].append(resolved)
        for chart in sheet._charts:
            edits[chart.path[1:]].append(partial(_resolved, sheets, tables, "#REF!"))  # a chart takes no function
    return edits


def _resolved(sheets: set[str], tables: set[str], stand_in: str, xml: str) -> str:
    def resolve(formula: re.Match[str]) -> str:
        return formula[1] + escape(without_absent(html.unescape(formula[2]), sheets, tables, stand_in))

    return _FORMULA.sub(resolve, xml)


def _completed(touches: Touches, epoch: dt.datetime, xml: str) -> str:
    def complete(cell: re.Match[str]) -> str:
        address, style, formula = cell.groups("")
        start = f'<c r="{address}"{style}' + ' cm="1"' * (address in touches.dynamic)
        value = touches.results.get(address, UNCALCULATED)
        if value == UNCALCULATED:
            return f"{start}>{formula}<v/>"
        if isinstance(value, bool):
            kind, text = "b", str(int(value))
        elif value is None or isinstance(value, str):
            kind, text = "e" if value and as_error(value) == value else "str", escape(escaped(value or ""))
        else:
            kind, text = "n", number_text(value if isinstance(value, int | float) else to_excel(value, epoch))
        return f'{start} t="{kind}">{formula}<v>{text}</v>'

    return _BARE_FORMULA.sub(complete, xml)


def _with_runs(texts: re.Pattern[str], runs: Mapping[str, str], xml: str) -> str:
    return texts.sub(lambda text: text[1] + runs[text[2]] if text[2] in runs else text[0], xml)


def _with_entry(entry: str, xml: str) -> str:
    """A list with one more entry at its end."""
    head, mark, end = xml.rpartition("</")
    return head + entry + mark + end

"""The two formats that are one XML document: OpenDocument, and the XML spreadsheet of Excel 2003.

They are streamed here because the ready-made readers lose error cells and leading zeros, and spell out every
repeated row.
"""

import datetime as dt
from collections.abc import Callable, Iterator
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from ...project._project import Cell
from ...project._values import UNCALCULATED, as_error
from ._grid import Progress, Sheet, put
from ._number_formats import meaning_of, shown_as, whole_day

_TABLE, _OFFICE, _TEXT = (f"{{urn:oasis:names:tc:opendocument:xmlns:{ns}:1.0}}" for ns in ("table", "office", "text"))
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"


class _Document:
    sheet_tag: str
    name_tag: str
    row_tag: str

    def __init__(self, opened: Callable[[], IO[bytes]], size: int) -> None:
        self._opened, self._size = opened, size
        self.hidden: set[str] = set()
        self.names = list(dict.fromkeys(name for name, _ in self._elements(lambda done: None) if name))

    def _elements(self, progress: Progress, last: str | None = None) -> Iterator[tuple[str, Element]]:
        """Each row with the name of its sheet, down to the last sheet wanted; each element before them with ""."""
        name = ""
        with self._opened() as stream:
            for count, (event, element) in enumerate(iterparse(stream, ("start", "end"))):
                if count % 20_000 == 0:
                    progress(stream.tell() / self._size)
                if event == "start" and element.tag == self.sheet_tag:
                    if name == last:
                        return
                    name = element.get(self.name_tag) or "Sheet1"
                elif event == "end" and (element.tag == self.row_tag or not name):
                    yield name, element
                    if name:
                        element.clear()


class Ods(_Document):
    sheet_tag, name_tag, row_tag = _TABLE + "table", _TABLE + "name", _TABLE + "table-row"

    def fill(self, sheet: Sheet, progress: Progress) -> None:
        index = 0
        for name, row in self._elements(progress, sheet.name):
            if name != sheet.name:
                continue
            cells: list[Cell] = []
            column = 0
            for cell in row:
                repeats, value = int(cell.get(_TABLE + "number-columns-repeated", 1)), _ods_value(cell)
                if (down := int(cell.get(_TABLE + "number-rows-spanned", 1))) > 1:
                    sheet.merged.append(((index, column), (index + down - 1, column)))
                for offset in range(repeats if value is not None else 0):
                    put(cells, column + offset, value)
                column += repeats
            repeats = int(row.get(_TABLE + "number-rows-repeated", 1))
            for offset in range(repeats if cells else 0):
                sheet.add(index + offset, cells)
            if cells and row.get(_TABLE + "visibility", "visible") != "visible":
                sheet.hidden_rows.append(index)
            index += repeats


def _ods_value(cell: Element) -> Cell:
    kind, text = cell.get(_OFFICE + "value-type"), "\n".join(map(_ods_text, cell.iterfind(_TEXT + "p")))
    if cell.get(_CALC + "value-type") == "error":
        return as_error(text)
    if kind in ("float", "percentage", "currency"):
        return shown_as(float(cell.attrib[_OFFICE + "value"]), text)
    if kind == "date":
        return whole_day(dt.datetime.fromisoformat(cell.attrib[_OFFICE + "date-value"]))
    if kind == "boolean":
        return cell.get(_OFFICE + "boolean-value") == "true"
    if kind is None and cell.get(_TABLE + "formula") and not len(cell):
        return UNCALCULATED
    return text or cell.get(_OFFICE + "string-value") or None


def _ods_text(element: Element) -> str:
    if element.tag == _TEXT + "s":
        return " " * min(int(element.get(_TEXT + "c", 1)), 1000)
    own = {_TEXT + "tab": "\t", _TEXT + "line-break": "\n"}.get(element.tag, element.text or "")
    return own + "".join(_ods_text(child) + (child.tail or "") for child in element)


class Xml2003(_Document):
    sheet_tag, name_tag, row_tag = _SS + "Worksheet", _SS + "Name", _SS + "Row"

    def fill(self, sheet: Sheet, progress: Progress) -> None:
        index = -1
        codes: dict[str | None, str] = {}
        for name, row in self._elements(progress, sheet.name):
            if row.tag == _SS + "Style" and (code := row.find(_SS + "NumberFormat")) is not None:
                codes[row.get(_SS + "ID")] = code.get(_SS + "Format", "")
            if name != sheet.name:
                continue
            index, column = int(row.get(_SS + "Index", index + 2)) - 1, -1
            cells: list[Cell] = []
            for cell in row.iterfind(_SS + "Cell"):
                column = int(cell.get(_SS + "Index", column + 2)) - 1
                put(cells, column, _excel_value(cell, codes.get(cell.get(_SS + "StyleID"), "")))
                if down := int(cell.get(_SS + "MergeDown", 0)):
                    sheet.merged.append(((index, column), (index + down, column)))
                column += int(cell.get(_SS + "MergeAcross", 0))
            sheet.add(index, cells)
            index += int(row.get(_SS + "Span", 0))


def _excel_value(cell: Element, code: str) -> Cell:
    if (data := cell.find(_SS + "Data")) is None:
        return UNCALCULATED if cell.get(_SS + "Formula") else None
    kind, text = data.get(_SS + "Type"), "".join(data.itertext())
    if kind == "Number" and text:
        return meaning_of(code, False)(float(text)) if "0" in code else float(text)
    if kind == "DateTime" and text:
        return whole_day(dt.datetime.fromisoformat(text))
    return text == "1" if kind == "Boolean" else text or None

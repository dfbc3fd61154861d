"""xlsx and xlsm, through openpyxl.

Its `load_workbook` trusts the declared size of a sheet, gives a formula or its value but not both, and leaves out
merged cells when it streams. So openpyxl reads the book and its styles, and the cells are streamed from here,
in one pass.
"""

import re
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element, XMLPullParser, fromstring

from openpyxl.formula.translate import Translator
from openpyxl.styles.stylesheet import Stylesheet
from openpyxl.utils import column_index_from_string, coordinate_to_tuple, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, from_ISO8601
from openpyxl.utils.escape import unescape
from openpyxl.xml.constants import ARC_STYLE, SHEET_MAIN_NS

from coilplan.model._project import Cell
from coilplan.model.excel._grid import Look, Progress, Sheet, put
from coilplan.model.excel._schema import RECORD_SHEET
from coilplan.model.excel._values import UNCALCULATED, as_error
from coilplan.model.excel.formats._number_formats import Meaning, built_in, meaning_of, whole_day
from coilplan.model.excel.formats._package import Package

_ROW, _CELL, _VALUE, _FORMULA, _TEXT, _RUN, _INLINE, _SHARED, _MERGE, _LINK, _CONDITION = (
    f"{{{SHEET_MAIN_NS}}}{tag}"
    for tag in ("row", "c", "v", "f", "t", "r", "is", "si", "mergeCell", "hyperlink", "conditionalFormatting")
)
_TEXTS = "xl/sharedStrings.xml"


class Xlsx:
    def __init__(self, package: Package) -> None:
        self.package = package
        reader = package.reader(read_only=True, keep_links=False)
        reader.read_manifest()
        reader.read_workbook()
        self._texts = self._read_texts(package.related(reader.parser.workbook_part_name).get("sharedStrings", _TEXTS))
        self._epoch_1904 = reader.wb.epoch == MAC_EPOCH
        self._styles = self._read_styles()
        sheets = list(reader.parser.find_sheets())
        self.parts: dict[str, str] = {sheet.name: link.target for sheet, link in sheets}
        self.names = [sheet.name for sheet, link in sheets if link.Type.endswith("/worksheet")]
        self.hidden = {sheet.name for sheet, _ in sheets if sheet.state != "visible"}
        # Libraries that cannot calculate store 0 for each formula, and ask the spreadsheet to do it on opening.
        asks = re.search(rb'fullCalcOnLoad="(1|true)"', package.read(reader.parser.workbook_part_name))
        self._has_stand_in_zeros = bool(asks) and RECORD_SHEET not in self.names

    def fill(self, sheet: Sheet, progress: Progress) -> None:
        part, done, index = self.parts[sheet.name], 0, -1
        sheet.epoch_1904 = self._epoch_1904
        parser: Any = XMLPullParser(("end",))
        shared: dict[str, Translator] = {}
        for chunk in self.package.chunks(part):
            progress((done := done + len(chunk)) / self.package.size(part))
            parser.feed(chunk)
            for _, element in parser.read_events():
                if element.tag == _ROW:
                    index = int(float(element.get("r", index + 2))) - 1
                    self._read_row(sheet, index, element, shared)
                    element.clear()
                elif element.tag == _MERGE:
                    left, top, right, bottom = (edge or 1 for edge in range_boundaries(element.get("ref")))
                    sheet.merged.append(((top - 1, left - 1), (bottom - 1, right - 1)))
                elif element.tag in (_LINK, _CONDITION):
                    sheet.has_more = True
        parser.close()
        if (comments := self.package.related(part).get("comments")) and self.package.has(comments):
            for note in fromstring(self.package.read(comments)).iterfind("{*}commentList/*"):
                row, column = coordinate_to_tuple(note.attrib["ref"].partition(":")[0])
                sheet.notes[row - 1, column - 1] = "".join(text.text or "" for text in note.iter(_TEXT))

    def _read_texts(self, part: str) -> list[str]:
        texts = []
        parser: Any = XMLPullParser(("end",))
        for chunk in self.package.chunks(part) if self.package.has(part) else ():
            parser.feed(chunk)
            for _, element in parser.read_events():
                if element.tag == _SHARED:
                    texts.append(_text_of(element))
                    element.clear()
        return texts

    def _read_styles(self) -> dict[str | None, tuple[Meaning, Look | None]]:
        if not self.package.has(ARC_STYLE):
            return {}
        tree: Any = fromstring(self.package.read(ARC_STYLE))
        codes = {int(code.attrib["numFmtId"]): code.attrib["formatCode"] for code in tree.iterfind("{*}numFmts/*")}
        try:
            styles: Any = Stylesheet.from_tree(tree)
        except (TypeError, ValueError, IndexError):  # fonts and colours that it rejects need not cost us the values
            styles = None
        result: dict[str | None, tuple[Meaning, Look | None]] = {}
        for index, style in enumerate(tree.iterfind("{*}cellXfs/{*}xf")):
            number = int(style.get("numFmtId") or 0)
            code = codes.get(number) or built_in(number)
            result[str(index)] = meaning_of(code, self._epoch_1904), _look(code, style, styles)
        return result

    def _read_row(self, sheet: Sheet, index: int, row: Element, shared: dict[str, Translator]) -> None:
        cells: list[Cell] = []
        column = -1
        for cell in row.iterfind(_CELL):
            address = cell.get("r")
            column = column_index_from_string(address.rstrip("0123456789")) - 1 if address else column + 1
            if not len(cell):
                continue
            meaning, look = self._styles.get(cell.get("s"), (float, None))
            value = self._value(cell, meaning)
            if (formula := cell.find(_FORMULA)) is not None:
                text = _formula_text(formula, address, shared)
                if formula.get("t") in ("array", "dataTable") or not text:
                    sheet.has_more = True
                else:
                    sheet.formulas[index, column] = text
                stored = cell.findtext(_VALUE)
                is_empty_text = stored == "" and cell.get("t") == "str"
                if (value is None and not is_empty_text) or (stored == "0" and self._has_stand_in_zeros):
                    value = UNCALCULATED
            if look:
                sheet.looks[index, column] = look
            put(cells, column, value)
        if cells and row.get("hidden") in ("1", "true"):
            sheet.hidden_rows.append(index)
        sheet.add(index, cells)

    def _value(self, cell: Element, meaning: Meaning) -> Cell:
        kind = cell.get("t", "n")
        if (inline := cell.find(_INLINE)) is not None:
            return _text_of(inline)
        if not (text := cell.findtext(_VALUE, "")):
            return None
        if kind == "s":
            return self._texts[int(text)]
        if kind == "b":
            return text in ("1", "true")
        with suppress(ValueError):
            if kind == "n":
                return meaning(float(text))
            if kind == "d":
                return whole_day(from_ISO8601(text))
        return as_error(text) if kind == "e" else unescape(text)


def _text_of(element: Element) -> str:
    text = element.findtext(_TEXT) or "".join(run.findtext(_TEXT, "") for run in element.iterfind(_RUN))
    return unescape(text) if "_x" in text else text


def _formula_text(formula: Element, address: str | None, shared: dict[str, Translator]) -> str:
    text, group = f"={formula.text}" if formula.text else "", formula.get("si")
    if group is None or address is None:
        return text
    if text:
        shared[group] = Translator(text, address)
        return text
    return str(shared[group].translate_formula(address)) if group in shared else ""


def _look(code: str, style: Element, styles: Any) -> Look | None:
    fill = font = None
    with suppress(AttributeError, IndexError):
        fill, font = styles.fills[int(style.get("fillId") or 0)], styles.fonts[int(style.get("fontId") or 0)]
    coloured = font and font.color and font.color.type == "rgb" and not font.color.rgb.endswith("000000")
    marked = font and (font.b or font.i or font.strike or coloured)
    look = Look(code, fill if getattr(fill, "patternType", None) else None, font if marked else None)
    return (
        look if look.fill or look.font or code.replace("\\", "").lower() not in ("general", "@", "yyyy-mm-dd") else None
    )

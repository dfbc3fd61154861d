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
from openpyxl.styles import Protection
from openpyxl.styles.stylesheet import Stylesheet
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, from_ISO8601
from openpyxl.utils.escape import unescape
from openpyxl.xml.constants import ARC_STYLE, SHEET_MAIN_NS

from ...project._project import Cell
from ...project._schema import RECORD_SHEET
from ...project._values import UNCALCULATED, as_error
from ._grid import Progress, Sheet, put
from ._marks import Array, Look, Outline
from ._number_formats import Meaning, built_in, meaning_of, whole_day
from ._package import Package
from ._xlsx_marks import MarkReader, is_set, outline_of, runs_of, text_in

_ROW, _CELL, _VALUE, _FORMULA, _INLINE, _SHARED, _MERGE = (
    f"{{{SHEET_MAIN_NS}}}{tag}" for tag in ("row", "c", "v", "f", "is", "si", "mergeCell")
)
_PLAIN_LOOK, _PLAIN_ROW = Look("General", None, None), Outline()
_BLACK = {"theme": (1,), "indexed": (0, 8, 64, 32767), "auto": (True, False)}
_TEXTS = "xl/sharedStrings.xml"


class Xlsx:
    def __init__(self, package: Package) -> None:
        self.package = package
        reader = package.reader(read_only=True, keep_links=False)
        reader.read_manifest()
        reader.read_workbook()
        self.parser = reader.parser
        self._runs: dict[str, str] = {}  # of the shared texts with several fonts, by number
        self._texts = self._read_texts(package.related(reader.parser.workbook_part_name).get("sharedStrings", _TEXTS))
        self._epoch_1904 = reader.wb.epoch == MAC_EPOCH
        self.palette: list[str] = []  # the workbook's own numbered colours
        self._formats: list[Any] = []  # that conditions apply
        self._styles = self._read_styles()
        sheets = list(reader.parser.find_sheets())
        self.parts: dict[str, str] = {sheet.name: link.target for sheet, link in sheets}
        self.names = [sheet.name for sheet, link in sheets if link.Type.endswith("/worksheet")]
        self._states = {sheet.name: sheet.state or "visible" for sheet, _ in sheets}
        self.hidden = {name for name, state in self._states.items() if state != "visible"}
        # Libraries that cannot calculate store 0 for each formula, and ask the spreadsheet to do it on opening.
        asks = re.search(rb'fullCalcOnLoad="(1|true)"', package.read(reader.parser.workbook_part_name))
        self._has_stand_in_zeros = bool(asks) and RECORD_SHEET not in self.names

    def fill(self, sheet: Sheet, progress: Progress) -> None:
        part, done, index = self.parts[sheet.name], 0, -1
        sheet.epoch_1904, sheet.setup.state = self._epoch_1904, self._states[sheet.name]
        protections = {style: look.protection for style, (_, look) in self._styles.items() if look}
        marks = MarkReader(self.package, part, sheet, protections, self._formats)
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
                elif element.tag in marks.tags:
                    marks.read(element)
        parser.close()
        marks.read_notes()

    def _read_texts(self, part: str) -> list[str]:
        texts: list[str] = []
        parser: Any = XMLPullParser(("end",))
        for chunk in self.package.chunks(part) if self.package.has(part) else ():
            parser.feed(chunk)
            for _, element in parser.read_events():
                if element.tag == _SHARED:
                    if runs := runs_of(element):
                        self._runs[str(len(texts))] = runs
                    texts.append(text_in(element))
                    element.clear()
        return texts

    def _read_styles(self) -> dict[str | None, tuple[Meaning, Look | None]]:
        if not self.package.has(ARC_STYLE):
            return {}
        tree: Any = fromstring(self.package.read(ARC_STYLE))
        codes = {int(code.attrib["numFmtId"]): code.attrib["formatCode"] for code in tree.iterfind("{*}numFmts/*")}
        try:
            styles: Any = Stylesheet.from_tree(tree)
            self._formats = list(styles.dxfs)
            self.palette = styles.colors.index if styles.colors else []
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
        column, columns = -1, sheet.setup.columns
        for cell in row.iterfind(_CELL):
            address = cell.get("r")
            column = column_index_from_string(address.rstrip("0123456789")) - 1 if address else column + 1
            meaning, look = self._styles.get(cell.get("s"), (float, None))
            if column in columns and columns[column].protection and not (look and look.protection):
                look = (look or _PLAIN_LOOK)._replace(protection=Protection())  # locked, unlike its column
            if not len(cell):
                if look and look.protection:
                    sheet.looks[index, column] = look
                continue
            value = self._value(cell, meaning)
            if (formula := cell.find(_FORMULA)) is not None:
                text = _formula_text(formula, address, shared)
                if formula.get("t") == "dataTable" or not text:
                    sheet.has_more = True
                else:
                    sheet.formulas[index, column] = text
                if formula.get("t") == "array":
                    is_one_cell = len(set(formula.get("ref", "").split(":"))) == 1
                    sheet.arrays[index, column] = Array(is_one_cell, is_dynamic=cell.get("cm", "0") != "0")
                stored = cell.findtext(_VALUE)
                is_empty_text = stored == "" and cell.get("t") == "str"
                if (value is None and not is_empty_text) or (stored == "0" and self._has_stand_in_zeros):
                    value = UNCALCULATED
            if look:
                sheet.looks[index, column] = look
            if isinstance(value, str) and (runs := self._runs_in(cell)):
                sheet.runs[index, column] = runs
            put(cells, column, value)
        if cells and (outline := outline_of(row)) != _PLAIN_ROW:
            sheet.setup.rows[index] = outline
            if outline.hidden:
                sheet.hidden_rows.append(index)
        sheet.add(index, cells)

    def _runs_in(self, cell: Element) -> str:
        if cell.get("t") == "s":
            return self._runs.get(cell.findtext(_VALUE, ""), "")
        return runs_of(cell.find(_INLINE))

    def _value(self, cell: Element, meaning: Meaning) -> Cell:
        kind = cell.get("t", "n")
        if (inline := cell.find(_INLINE)) is not None:
            return text_in(inline)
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
    marked = font and (font.b or font.i or font.u or font.strike or _is_coloured(font.color))
    lock, protection = style.find("{*}protection"), None
    if lock is not None and (lock.get("locked") in ("0", "false") or is_set(lock, "hidden")):
        protection = Protection(lock.get("locked") not in ("0", "false"), is_set(lock, "hidden"))
    look = Look(code, fill if getattr(fill, "patternType", None) else None, font if marked else None, protection)
    has_format = code.replace("\\", "").lower() not in ("general", "@", "yyyy-mm-dd")
    return look if look.fill or look.font or protection or has_format else None


def _is_coloured(colour: Any) -> bool:
    if colour is None:
        return False
    return not colour.rgb.endswith("000000") if colour.type == "rgb" else colour.value not in _BLACK[colour.type]

"""Binary workbooks, through calamine.

calamine gives error cells as blanks, knows no merged cells or leading zeros in this format, and sets memory aside
for the whole rectangle in use. A short pass over the records of [MS-XLSB] makes up for the three.
"""

import io
import struct
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import fromstring

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ...base._sizes import MAX_CELLS
from ...project._project import Cell
from ._grid import Place, Progress, Sheet, put, too_many_cells
from ._number_formats import Meaning, built_in, meaning_of

_ROW, _FORMAT, _STYLE, _BOOK, _SHEET, _MERGE, _CELL_STYLES = 0, 44, 47, 153, 156, 176, 617
_VALUES, _ERRORS = range(2, 12), (3, 11)
_ERROR_NAMES = {0: "#NULL!", 7: "#DIV/0!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


class Xlsb:
    def __init__(self, data: bytes) -> None:
        self._archive, self._book = zipfile.ZipFile(io.BytesIO(data)), CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.hidden = {sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible}
        links = fromstring(self._archive.read("xl/_rels/workbook.bin.rels"))
        targets = {link.get("Id"): "xl/" + link.attrib["Target"].removeprefix("/xl/") for link in links}
        self._parts, self._epoch_1904 = {}, False
        for kind, body in self._records("xl/workbook.bin"):
            if kind == _BOOK:
                self._epoch_1904 = bool(body[0] & 1)
            elif kind == _SHEET and (link := _text(body, 8)) in targets:
                self._parts[_text(body, 12 + 2 * len(link))] = targets[link]
        self._meanings = self._read_styles() if "xl/styles.bin" in self._archive.namelist() else {}

    def fill(self, sheet: Sheet, progress: Progress) -> None:
        sheet.epoch_1904 = self._epoch_1904
        errors: dict[Place, Cell] = {}
        meanings: dict[Place, Meaning] = {}
        row = height = width = 0
        for kind, body in self._records(self._parts[sheet.name]):
            if kind == _ROW:
                row = int.from_bytes(body[:4], "little")
            elif kind in _VALUES:
                column, style = struct.unpack_from("<II", body)
                height, width = max(height, row + 1), max(width, column + 1)
                if kind in _ERRORS:
                    errors[row, column] = _ERROR_NAMES.get(body[8], "#VALUE!")
                elif meaning := self._meanings.get(style & 0xFFFFFF):
                    meanings[row, column] = meaning
            elif kind == _MERGE:
                top, bottom, left, right = struct.unpack_from("<4I", body)
                sheet.merged.append(((top, left), (bottom, right)))
        if height * width > MAX_CELLS:
            raise too_many_cells(sheet.name)
        rows = self._book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
        for row in range(height):
            if row % 500 == 0:
                progress(row / height)
            cells: list[Cell] = []
            for column in range(width):
                value: Cell = rows[row][column] if row < len(rows) and column < len(rows[row]) else ""
                if isinstance(value, int | float) and not isinstance(value, bool):
                    value = meanings.get((row, column), float)(float(value))
                put(cells, column, errors.get((row, column)) if value == "" else value)
            sheet.add(row, cells)

    def _read_styles(self) -> dict[int, Meaning]:
        codes: dict[int, str] = {}
        numbers: list[int] = []
        for kind, body in self._records("xl/styles.bin"):
            if kind == _FORMAT:
                codes[int.from_bytes(body[:2], "little")] = _text(body, 2)
            elif kind == _CELL_STYLES:
                numbers.clear()  # those before were the named styles
            elif kind == _STYLE:
                numbers.append(int.from_bytes(body[2:4], "little"))
        return {i: meaning_of(codes.get(n) or built_in(n), self._epoch_1904) for i, n in enumerate(numbers) if n}

    def _records(self, part: str) -> Iterator[tuple[int, bytes]]:
        with io.BufferedReader(self._archive.open(part)) as stream:  # type: ignore[type-var]
            while stream.peek(1):
                yield _number(stream), stream.read(_number(stream))


def _number(stream: io.BufferedIOBase) -> int:
    """Seven bits to a byte, the lowest first; the eighth says that more follow."""
    number = 0
    for shift in range(0, 28, 7):
        (byte,) = stream.read(1)
        number |= (byte & 127) << shift
        if byte < 128:
            break
    return number


def _text(body: bytes, start: int) -> str:
    length = int.from_bytes(body[start : start + 4], "little")
    return body[start + 4 : start + 4 + 2 * length].decode("utf-16-le", "replace")

"""The workbooks of Excel 97 to 2003, through xlrd, which tells error cells from blank ones."""

import io
from typing import Any

import xlrd

from ...project._project import Cell
from ._grid import Progress, Sheet, password_protected
from ._number_formats import built_in, meaning_of


class Xls:
    def __init__(self, data: bytes) -> None:
        try:
            self._book = xlrd.open_workbook(
                file_contents=data,
                formatting_info=True,
                ragged_rows=True,
                ignore_workbook_corruption=True,  # a harmless overlap that several ERP systems write
                logfile=io.StringIO(),
            )
        except xlrd.XLRDError as error:
            if "encrypted" in str(error):
                raise password_protected() from error
            raise
        self.names: list[str] = self._book.sheet_names()
        self.hidden = {sheet.name for sheet in self._book.sheets() if sheet.visibility}

    def fill(self, sheet: Sheet, progress: Progress) -> None:
        source = self._book.sheet_by_name(sheet.name)
        sheet.epoch_1904 = bool(self._book.datemode)
        sheet.merged = [((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in source.merged_cells]
        sheet.hidden_rows = [index for index, row in source.rowinfo_map.items() if row.hidden]
        for index in range(source.nrows):
            if index % 500 == 0:
                progress(index / source.nrows)
            sheet.add(index, [self._value(cell) for cell in source.row(index)])

    def _value(self, cell: Any) -> Cell:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            key = self._book.xf_list[cell.xf_index].format_key
            code = getattr(self._book.format_map.get(key), "format_str", None) or built_in(key)
            return meaning_of(code, bool(self._book.datemode))(float(cell.value))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value or None

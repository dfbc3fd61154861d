"""The tables of a web page, which many ERP systems export under the name of an Excel file."""

import email
import email.policy
from contextlib import suppress
from html.parser import HTMLParser

from ...project._project import Cell
from ._encoding import decode
from ._grid import Progress, Sheet, put
from ._number_formats import shown_as

_CHUNK = 2**16


class Html:
    """All tables make one sheet, one below the other, as they do in Excel."""

    def __init__(self, name: str, text: str) -> None:
        self.names, self._text = [name], text
        self.hidden: set[str] = set()

    def fill(self, sheet: Sheet, progress: Progress) -> None:
        tables = _Tables(sheet)
        for start in range(0, len(self._text), _CHUNK):
            progress(start / len(self._text))
            tables.feed(self._text[start : start + _CHUNK])
        tables.close()
        tables.end_row()


def pages_of_archive(data: bytes) -> str:
    """The HTML in a single-file web page (MHTML)."""
    parts = email.message_from_bytes(data, policy=email.policy.default).walk()
    pages = [(part.get_payload(decode=True), part) for part in parts if part.get_content_type() == "text/html"]
    return "".join(decode(page, part.get_content_charset())[0] for page, part in pages if isinstance(page, bytes))


class _Tables(HTMLParser):
    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self._sheet, self._row, self._column = sheet, 0, 0
        self._cells: list[Cell] = []
        self._busy: dict[int, int] = {}  # column -> the last row that a cell from above covers
        self._open: dict[str, str | None] | None = None  # the attributes of the cell being read
        self._pieces: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("tr", "table"):
            self.end_row()
        elif tag in ("td", "th"):
            self._end_cell()
            self._open, self._pieces = dict(attrs), []
        elif tag in ("br", "p", "div"):
            self._pieces.append(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._end_cell()
        elif tag in ("tr", "table"):
            self.end_row(even_if_empty=tag == "tr")
        if tag == "table":
            self._busy.clear()

    def handle_data(self, data: str) -> None:
        if self._open is not None and self.cdata_elem is None:
            self._pieces.append(data)

    def end_row(self, *, even_if_empty: bool = False) -> None:
        self._end_cell()
        if self._cells or even_if_empty:
            self._sheet.add(self._row, self._cells)
            self._row, self._column, self._cells = self._row + 1, 0, []

    def _end_cell(self) -> None:
        if self._open is None:
            return
        while self._busy.get(self._column, -1) >= self._row:
            self._column += 1
        text = " ".join("".join(self._pieces).split())
        value: Cell = text or None
        with suppress(ValueError):  # Excel's own pages give the exact number beside the rounded text
            if not (text.isdigit() and text.startswith("0")):
                value = shown_as(float(self._open.get("x:num") or ""), text)
        put(self._cells, self._column, value)
        across, down = (_span(self._open.get(name)) for name in ("colspan", "rowspan"))
        if down > 1:
            self._sheet.merged.append(((self._row, self._column), (self._row + down - 1, self._column)))
            self._busy |= dict.fromkeys(range(self._column, self._column + across), self._row + down - 1)
        self._column, self._open = self._column + across, None


def _span(text: str | None) -> int:
    return min(max(int(text), 1), 1000) if text and text.isdecimal() else 1

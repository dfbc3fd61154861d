"""Blocks of cells on the clipboard, in the forms that spreadsheets exchange."""

import csv
import datetime as dt
import html
import io
from collections.abc import Iterable, Sequence
from functools import lru_cache

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from ._model import plain

_EXACT = "application/x-coilplan-cells"  # the block without the apostrophes that shield it in a spreadsheet
_EPOCH = dt.date(1899, 12, 30)
_FORMULA = ("=", "+", "-", "@")
# The class makes Excel take a cell as text, and `sdnum` LibreOffice. `x:num` and `sdval` hold in every locale.
_PAGE = (
    '<html xmlns:x="urn:schemas-microsoft-com:office:excel"><head><meta charset="utf-8">'
    r'<style>.t{mso-number-format:"\@"} br{mso-data-placement:same-cell}</style></head>'
    "<body><table>%s</table></body></html>"
)


def copy_block(block: Sequence[Sequence[object]]) -> None:
    """Text stays text when it is pasted into a spreadsheet: `=1+1` is no formula, and `007` keeps its zeros."""
    forms_of = lru_cache(maxsize=None, typed=True)(_forms)  # values repeat; `typed` keeps True apart from 1
    cells = [[forms_of(value) for value in row] for row in block]
    exact = [[form for form, _, _ in row] for row in cells]
    texts = [[form for _, form, _ in row] for row in cells]
    marked_up = ["".join(form for _, _, form in row) for row in cells]
    is_one_line = len(texts) == len(texts[0]) == 1 and "\n" not in texts[0][0]
    mime = QMimeData()
    mime.setData(_EXACT, _tabbed(exact).encode("utf-8", "replace"))
    mime.setText(texts[0][0] if is_one_line else _tabbed(texts))
    mime.setHtml(_PAGE % "".join(f"<tr>{row}</tr>" for row in marked_up))
    QGuiApplication.clipboard().setMimeData(mime)


def pasted_text() -> tuple[str, bool]:
    """The block as tab-separated text, and whether it was copied in this program."""
    mime = QGuiApplication.clipboard().mimeData()
    if mime is not None and mime.hasFormat(_EXACT):
        return bytes(mime.data(_EXACT).data()).decode("utf-8"), True
    return mime.text() if mime is not None else "", False


def _forms(value: object) -> tuple[str, str, str]:
    """A cell as exact text, as shielded text and as HTML."""
    text = plain(value)
    if isinstance(value, str):
        escaped = html.escape(text).replace("\n", "<br>")
        return text, "'" + text if text.startswith(_FORMULA) else text, f'<td class="t" sdnum="1033;0;@">{escaped}</td>'
    if isinstance(value, int | float) and not isinstance(value, bool):
        return text, text, f'<td x:num="{text}" sdval="{text}" sdnum="1033;">{text}</td>'
    if type(value) is dt.date:
        return text, text, f'<td sdval="{(value - _EPOCH).days}" sdnum="1033;0;YYYY-MM-DD">{text}</td>'
    return text, text, f"<td>{text}</td>"


def _tabbed(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()

"""CSV, tab-separated text and the clipboard."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from ...base._sizes import MAX_COLUMNS
from ...project._project import Cell
from ._grid import Progress, Sheet, no_table

_SEPARATORS = "\t;,|"
_SAMPLE = 2**15
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"|\'([\d=+\-@].*)')  # the two ways to keep Excel from reading a number


def block_of_text(text: str) -> list[list[str]]:
    """The cells of a block that was copied from a spreadsheet."""
    return [[_unwrapped(cell) for cell in row] or [""] for row in _rows(text, "\t")]


class Text:
    def __init__(self, name: str, text: str) -> None:
        self.names = [name]
        self.hidden: set[str] = set()
        named = re.match(r'"?sep=(.)"?[\r\n]+', text, re.IGNORECASE)
        self._text = _without_padding(text[named.end() if named else 0 :].rstrip("\x1a\0"))
        self._separator = named[1] if named else max(_SEPARATORS, key=self._fit)

    def fill(self, sheet: Sheet, progress: Progress) -> None:
        sheet.separator, lines = self._separator, self._text.count("\n") + 1
        for index, row in enumerate(_rows(self._text, self._separator)):
            if index % 1000 == 0:
                progress(index / lines)
            if len(row) > MAX_COLUMNS:
                raise no_table()
            is_rule = re.fullmatch(r"[-=_+|: ]{5,}", "".join(row))
            cells: list[Cell] = [] if is_rule else [_unwrapped(cell) for cell in row]
            sheet.add(index, cells)

    def _fit(self, separator: str) -> tuple[int, ...]:
        widths = [len(row) for row in islice(_rows(self._text[:_SAMPLE], separator), 200)]
        return sum(width > 3 for width in widths), sum(width > 1 for width in widths), separator == "\t", sum(widths)


def _without_padding(text: str) -> str:
    """Some systems put a tab beside every field, to keep Excel from reading numbers. It separates nothing."""
    sample = text[:_SAMPLE]
    for separator in ",;|":
        padding = re.compile(rf'\t(?="?(?:[{separator}\r\n]|\Z))|(?<![^{separator}\r\n"])\t')
        beside = len(re.findall(rf'\t"?[{separator}]|[{separator}]"?\t', sample))
        is_quoted_table = '"\t"' in sample and f'"{separator}"' not in sample
        if beside and not is_quoted_table and len(padding.findall(sample)) == sample.count("\t"):
            return padding.sub("", text)
    return text


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    """A quotation mark that is never closed stays in its line, and swallows none of the rows after it."""
    stream = io.StringIO(text, newline="")
    while True:
        start = stream.tell()
        try:
            row = next(csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=True), None)
        except csv.Error:
            stream.seek(start)
            row = [_unquoted(cell) for cell in re.findall(_cell_pattern(separator), stream.readline().rstrip("\r\n"))]
        if row is None:
            return
        yield row


def _cell_pattern(separator: str) -> str:
    between = re.escape(separator)
    return rf'(?:^|{between})( *"(?:[^"]++|"")*+" *(?={between}|$)|[^{between}]*)'


def _unquoted(cell: str) -> str:
    match = re.fullmatch(r' *"(.*)" *', cell)
    return match[1].replace('""', '"') if match else cell


def _unwrapped(cell: str) -> str:
    match = _KEPT_AS_TEXT.fullmatch(cell)
    return (match[1] or match[2] or "") if match else cell

"""The zip archive of an xlsx file, mended on the way to openpyxl."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import IO, Any

from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.reader.excel import ExcelReader

_CHUNK = 2**14  # small, because other threads wait while a piece is parsed
_STRICT = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/": b"http://schemas.openxmlformats.org/officeDocument/2006/",
    b"http://purl.oclc.org/ooxml/drawingml/": b"http://schemas.openxmlformats.org/drawingml/2006/",
    b' conformance="strict"': b"",
    b"<fill/>": b"<fill><patternFill/></fill>",
    b"<fill />": b"<fill><patternFill/></fill>",
    b"<fill></fill>": b"<fill><patternFill/></fill>",
}
_EMPTY_ROWS = re.compile(rb'<row r="\d+"[^>/]*(?:/>|>(?:<c [^>/]*/>)*</row>)')
_LARGE = 10 * 2**20  # bytes of a sheet, above which its empty rows are not worth their memory
NO_LINKS = b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
EMPTY_SHEET = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData/></worksheet>'


class Package(zipfile.ZipFile):
    """Turns strict Open XML into the usual kind, and finds parts whatever their case and slashes."""

    def __init__(self, data: bytes) -> None:
        super().__init__(io.BytesIO(data))
        self.data = data
        self.stand_ins: dict[str, bytes] = {}  # parts to be read in place of the file's own
        self._parts = {_part_key(info.filename): info for info in self.infolist()}

    def close(self) -> None:
        """openpyxl closes the archive when it has what it needs. This one is in memory, and is needed again."""

    def has(self, name: str) -> bool:
        return _part_key(name) in self._parts

    def size(self, name: str) -> int:
        return self._parts[_part_key(name)].file_size

    def open(self, name: Any, *args: Any, **options: Any) -> IO[bytes]:
        if name in self.stand_ins:
            return io.BytesIO(self.stand_ins[name])
        return io.BytesIO(b"".join(self.chunks(name, squeezed=self.size(name) > _LARGE)))

    def chunks(self, name: str, *, squeezed: bool = True) -> Iterator[bytes]:
        """A part piece by piece; if squeezed, without most rows that have a style but no content."""
        with super().open(self._parts[_part_key(name)]) as stream:
            chunk = stream.read(_CHUNK)  # a part declares its namespaces at its start
            if not squeezed:
                chunk += stream.read(_LARGE)
            for strict, usual in _STRICT.items():
                chunk = chunk.replace(strict, usual)
            while chunk:
                yield _EMPTY_ROWS.sub(b"", chunk) if squeezed else chunk
                chunk = stream.read(_CHUNK)

    def links(self, name: str) -> list[Any]:
        """The relationships of a part."""
        path = get_rels_path(name)
        return list(get_dependents(self, path)) if self.has(path) else []

    def related(self, name: str) -> dict[str, str]:
        """The parts that a part refers to, by their kind, such as "drawing" or "comments"."""
        return {link.Type.rsplit("/", 1)[-1]: link.Target for link in self.links(name)}

    def reader(self, **options: bool) -> Any:
        reader = ExcelReader(io.BytesIO(self.data), **options)
        reader.archive = self
        return reader


def _part_key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()

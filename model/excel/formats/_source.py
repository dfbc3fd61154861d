"""Opening a file of any format, known by its content."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...base._language import tr
from ...base._sizes import MAX_ROWS, MAX_TEXT, MAX_UNPACKED
from ...project._schema import RECORD_SHEET
from ._encoding import decode
from ._grid import BadFile, Enough, Format, Progress, Sheet, no_table, password_protected
from ._html import Html, pages_of_archive
from ._package import Package
from ._text import Text
from ._xls import Xls
from ._xlsb import Xlsb
from ._xlsx import Xlsx
from ._xml import Ods, Xml2003

_ZIP, _COMPOUND, _BARE_XLS = (
    (b"PK\3\4", b"PK\5\6"),
    b"\xd0\xcf\x11\xe0",
    (b"\x09\x00", b"\x09\x02", b"\x09\x04", b"\x09\x08"),
)
_HEAD = 300  # filled rows: enough to find a header and to show a preview

warnings.filterwarnings("ignore", module=r"openpyxl\.")  # what it would drop is found, and told, in our own words


class Source:
    """A file's sheets, each read when it is first asked for. The file itself is closed."""

    def __init__(self, content: Format, code_page: str = "") -> None:
        self.content, self.names, self.hidden = content, content.names, content.hidden
        self.is_ours = RECORD_SHEET in self.names  # Coilplan wrote it, though it may have been edited since
        self._code_page = code_page
        self._read: dict[str, Sheet] = {}

    def head(self, name: str) -> Sheet:
        """At least the first rows of a sheet."""
        return self.sheet(name, most=_HEAD)

    def sheet(self, name: str, progress: Progress | None = None, most: int = MAX_ROWS) -> Sheet:
        known = self._read.get(name)
        if known and (not known.cut or known.most >= most):
            return known
        sheet = Sheet(name, most)
        with _as_damage(progress) as told, suppress(Enough):
            self.content.fill(sheet, told)
        if self._code_page:
            remark = tr(
                "The file does not name its encoding, and was read as {encoding}. If names look wrong, save it as "
                "CSV UTF-8 or as a workbook.",
                encoding=self._code_page.upper(),
            )
            sheet.remarks.append(remark)
        self._read[name] = sheet
        return sheet


def open_source(path: Path | str) -> Source:
    """Raises `BadFile`, as the reading of its sheets may."""
    path = Path(path)
    data = _bytes_of(path)
    with _as_damage():
        if data.startswith(_ZIP):
            return Source(_archive(data))
        if data.startswith((_COMPOUND, *_BARE_XLS)) and b"\0\0" in data[:64]:
            return Source(_compound(data))
        return _plain(path.name, data)


def source_of_text(text: str) -> Source:
    """A pasted list."""
    if len(text) > MAX_TEXT:
        raise _too_large(MAX_TEXT)
    return Source(Text(tr("Pasted text"), text))


def _bytes_of(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise BadFile(tr("“{name}” is a folder. Choose a file.", name=path))
        if path.stat().st_size > MAX_UNPACKED:
            raise _too_large(MAX_UNPACKED)
        with path.open("rb") as stream:
            data = stream.read() if path.is_file() else stream.read(MAX_TEXT + 1)  # a pipe may never end
    except FileNotFoundError:
        raise BadFile(tr("There is no file “{name}”. Check its name and folder.", name=path)) from None
    except OSError as error:
        message = tr(
            "“{name}” cannot be read: {reason}. If another program has it open, close it there.",
            name=path.name,
            reason=error.strerror,
        )
        raise BadFile(message) from error
    if path.name.startswith("~$") and len(data) < 1000:
        raise BadFile(tr("This is Excel's note that a workbook is open. Choose the file without ~$ in its name."))
    if not data.strip():
        raise BadFile(tr("The file is empty. Export or save it again."))
    return data


def _archive(data: bytes) -> Format:
    package = Package(data)
    if sum(part.file_size for part in package.infolist()) > MAX_UNPACKED:
        raise _too_large(MAX_UNPACKED)
    if any(part.flag_bits & 1 for part in package.infolist()) or package.has("encrypted-package"):
        raise password_protected()
    if package.has("xl/workbook.bin"):
        return Xlsb(data)
    if package.has("content.xml") and package.has("mimetype") and b"spreadsheet" in package.read("mimetype"):
        if package.has("META-INF/manifest.xml") and b"encryption-data" in package.read("META-INF/manifest.xml"):
            raise password_protected()
        return Ods(lambda: zipfile.ZipFile(io.BytesIO(data)).open("content.xml"), package.size("content.xml"))
    if any(name.lower().startswith("xl") for name in package.namelist()):
        return Xlsx(package)
    raise no_table()


def _compound(data: bytes) -> Format:
    streams = {name for name in ("EncryptedPackage", "WordDocument") if name.encode("utf-16-le") in data}
    if "EncryptedPackage" in streams:
        raise password_protected()
    if streams and "Workbook".encode("utf-16-le") not in data:
        raise no_table()
    return Xls(data)


def _plain(name: str, data: bytes) -> Source:
    if data.startswith((b"%PDF", b"{\\rtf", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b", b"Rar!", b"7z\xbc")):
        raise no_table()
    if len(data) > MAX_TEXT:
        raise _too_large(MAX_TEXT)
    if re.match(rb"\s*(MIME-Version|From: <Saved)", data, re.IGNORECASE):
        return Source(Html(name, pages_of_archive(data)))
    text, code_page = decode(data)
    start = text[:5000].lstrip().lower()
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", start)) > len(start) / 100:
        raise no_table()
    if start.startswith("<"):
        for namespace, kind in (('office:spreadsheet"', Xml2003), ("opendocument:xmlns:office", Ods)):
            if namespace in start and "<html" not in start:
                xml = re.sub(r"^\s*<\?xml[^>]*>", "", text).encode()
                return Source(kind(lambda: io.BytesIO(xml), len(xml)))  # noqa: B023 - returned at once
        if re.search("<t[dh][ >\r\n]", text, re.IGNORECASE):
            return Source(Html(name, text), code_page)
        if "<frameset" in text.lower():
            raise BadFile(tr("This web page keeps its tables in other files. Open it in Excel, and save it as xlsx."))
        if start.startswith(("<?xml", "<!doctype", "<html")):
            raise no_table()
    return Source(Text(name, text), code_page)


@contextmanager
def _as_damage(progress: Progress | None = None) -> Iterator[Progress]:
    """A reader may meet a damaged file with any error. What `progress` raises to cancel is no such error."""
    cancelled = False

    def told(done: float) -> None:
        nonlocal cancelled
        cancelled = True
        if progress:
            progress(done)
        cancelled = False

    try:
        yield told
    except BaseException as error:
        is_fault = isinstance(error, Exception) or type(error).__name__ == "PanicException"  # calamine's
        if cancelled or isinstance(error, BadFile) or not is_fault:
            raise
        message = tr("The file is damaged or incomplete. Open it in Excel and save it again, or fetch a new copy.")
        raise BadFile(message) from error


def _too_large(limit: int) -> BadFile:
    return BadFile(
        tr("The file holds more than {limit} MB, which is the limit. Keep only what is needed.", limit=limit // 2**20)
    )

"""From the bytes of a text file to its text."""

import codecs
import re
from contextlib import suppress
from itertools import islice

from charset_normalizer import from_bytes

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    b"\x84\x31\x95\x33": "gb18030",
}
_CODE_PAGES = ["gb18030", "cp950", "cp932", "cp949", "cp874", *(f"cp{page}" for page in range(1250, 1259))]
_WIDER = {"gb2312": "gb18030", "gbk": "gb18030", "iso8859-1": "cp1252", "ascii": "cp1252"}
_DECLARED = re.compile(rb"""<(?:meta[^>]+charset|\?xml[^>]+encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|[a-zA-Z][£¥³¹¼½¾¿×÷][a-zA-Z]|[ðýþÐÝÞ]|ø[íì]|ì[a-z]")
_STRAY = re.compile("[\udc80-\udcff]")  # a byte of another code page in a UTF-8 file
_SAMPLE = 2**16


def decode(data: bytes, declared: str | None = None) -> tuple[str, str]:
    """The text, and the name of the code page if that had to be guessed."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, "replace").lstrip("\ufeff"), ""
    data = data.removeprefix(codecs.BOM_UTF8)
    even, odd = data[:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) > min(len(data), _SAMPLE) / 10 > min(even, odd):
        return data.decode("utf-16-be" if even > odd else "utf-16-le"), ""
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8"), ""
    mostly = data.decode("utf-8", "surrogateescape")
    if len(re.findall("[^\x00-\x7f\udc80-\udcff]", mostly)) > 2 * len(_STRAY.findall(mostly)):
        return _STRAY.sub(lambda byte: bytes([ord(byte[0]) & 255]).decode("cp1252", "replace"), mostly), "utf-8"
    if not declared and (match := _DECLARED.search(data[:_SAMPLE])):
        declared = match[1].decode()
    with suppress(LookupError, UnicodeDecodeError):
        name = codecs.lookup(declared or "").name
        return data.decode(_WIDER.get(name, name)), ""
    encoding = _guess(b"\n".join(islice((line for line in data.splitlines() if not line.isascii()), 2000)))
    return data.decode(encoding, "replace"), encoding


def _guess(sample: bytes) -> str:
    """Statistics fail on a few names in a table, so the two commonest cases are first tried by their own signs."""
    with suppress(UnicodeDecodeError):
        text = sample.decode("gb18030")
        foreign = re.findall(r"[^\x00-\x7f]", text)
        everyday = len("".join(foreign).encode("gb2312", "ignore")) / 2
        in_words = len(re.findall(r"[a-zA-Z][\u4e00-\u9fff][a-z]", text))
        if everyday - in_words > 0.8 * len(foreign):
            return "gb18030"
    with suppress(UnicodeDecodeError):
        if not _NOT_WESTERN.search(sample.decode("cp1252")):
            return "cp1252"
    words = b" ".join(re.findall(rb"[^\x00-\x40]*[\x80-\xff][^\x00-\x2f\x3b]*", sample[:_SAMPLE]))
    best = from_bytes(words, cp_isolation=_CODE_PAGES, threshold=1.0).best()
    return best.encoding if best else "cp1252"

"""Numbers and weights as people write them."""

import re
import unicodedata
from decimal import Decimal

CURRENCIES = "$€£¥￥元"

# Tonnes in one unit. A bare "ton" is taken as metric, as it is in a steel mill outside North America.
_UNITS = {
    "1": "t mt to ton tons tonne tonnes tonnen metricton metrictons metrictonne metrictonnes tne 吨 噸 公吨 吨数",
    "0.001": "kg kgs kgm kilo kilos kilogram kilograms kilogramme kilogrammes kilogramm 千克 公斤",
    "0.000001": "g gram grams 克",
    "1000": "kt kilotonnes 千吨",
    "10000": "万吨",
    "0.00045359237": "lb lbs pound pounds 磅",
    "0.90718474": "shortton shorttons uston ustons",
    "1.0160469088": "longton longtons",
}
_TONNES_IN = {name: Decimal(factor) for factor, names in _UNITS.items() for name in names.split()}

_PLAIN = {mark: re.compile(rf"(\d+\{mark}?\d*|\{mark}\d+)(e[+-]?\d{{1,3}})?", re.ASCII) for mark in ".,"}
_GROUPED = {  # in threes, or in India's twos before the last three
    mark: re.compile(rf"[1-9]\d{{0,2}}([{groups}])(?:(?:\d{{3}}\1)*|(?:\d\d\1)*)\d{{3}}(\{mark}\d*)?", re.ASCII)
    for mark, groups in ((".", ", '"), (",", ". '"))
}
_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d_]+(?: [^\W\d_]+)?)\.?")
_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'", "。": "."})


def tonnes_in(unit: str) -> Decimal | None:
    """The tonnes in one of a unit, or None if it is no unit of weight."""
    return _TONNES_IN.get(re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", unit).casefold()))


def name_of_unit(factor: Decimal) -> str:
    return next(name for name, tonnes in _TONNES_IN.items() if tonnes == factor)


def to_tonnes(number: float, factor: Decimal) -> float:
    """Convert in decimal, so that 42250.1 kg is the same number as 42.2501 t."""
    return number if factor == 1 else float(Decimal(repr(float(number))) * factor)


def split_unit(text: str) -> tuple[str, Decimal | None]:
    """A weight such as "80 kg" as its number and the tonnes in its unit; any other text as it is."""
    match = _WITH_UNIT.fullmatch(unicodedata.normalize("NFKC", text)) if len(text) < 60 else None
    factor = tonnes_in(match[2]) if match else None
    return (match[1], factor) if match and factor else (text, None)


def number_readings(text: str) -> dict[str, float]:
    """What the text means with each decimal mark, "." and ",", under which it is a number at all."""
    if len(text) > 60 or any(unicodedata.category(letter) == "No" for letter in text):  # 10² is not 102
        return {}
    text, sign = unicodedata.normalize("NFKC", text).translate(_SIGNS).strip().lower(), 1
    if text.startswith("(") and text.endswith(")"):
        text, sign = text[1:-1], -1
    elif text.startswith(("-", "+")):
        text, sign = text[1:], -1 if text[0] == "-" else 1
    elif text.endswith("-"):  # as SAP writes it
        text, sign = text[:-1], -1
    text, readings = text.strip(), {}
    for mark in ".,":
        if grouped := _GROUPED[mark].fullmatch(text):
            readings[mark] = sign * float(text.replace(grouped[1], "").replace(mark, "."))
        elif _PLAIN[mark].fullmatch(text):
            readings[mark] = sign * float(text.replace(mark, "."))
    return readings


def number_text(number: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(number)).removesuffix(".0")

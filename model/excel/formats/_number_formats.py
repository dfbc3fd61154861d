"""What a cell's number format adds to its number: a date, leading zeros or a unit of weight."""

import datetime as dt
import math
import re
from collections.abc import Callable
from functools import lru_cache, partial

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from ...project._numbers import number_readings, number_text, split_unit, tonnes_in
from ...project._project import Cell
from ...project._values import Percent, Shown

Meaning = Callable[[float], Cell]

_EAST_ASIAN_DATES = {*range(27, 37), *range(50, 59)}  # built in, so no file spells them out
_TOKEN = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|([0#?.,%@/]|General)|(.)', re.IGNORECASE)


def built_in(number: int) -> str:
    return "yyyy-mm-dd" if number in _EAST_ASIAN_DATES else BUILTIN_FORMATS.get(number, "General")


@lru_cache(maxsize=1000)
def meaning_of(code: str, epoch_1904: bool) -> Meaning:
    """The function that turns a number in this format into its cell."""
    tokens = _TOKEN.findall(code.split(";")[0])
    literals = [quoted or escaped or bare for quoted, escaped, _, bare in tokens]
    digits = "".join(token[2] for token in tokens)
    if digits and (unit := tonnes_in("".join(literals))) and not re.search(r"[a-z]0", code.replace('"', ""), re.I):
        stored = unit.scaleb(-_places_shifted(tokens))
        return lambda number: Shown.of(number, number_text(number), unit=stored)
    if is_date_format(code):
        return partial(_moment, MAC_EPOCH if epoch_1904 else WINDOWS_EPOCH, is_timedelta_format(code))
    if re.fullmatch("#*0+", digits) and (digits.count("0") > 1 or "".join(literals).strip()):
        return partial(
            _padded, [literal or (token[2] and None) for literal, token in zip(literals, tokens, strict=True)]
        )
    return Percent if "%" in digits else float


def shown_as(number: float, text: str) -> Cell:
    """A number from a file that gives the text that its cell shows, in place of the format."""
    if text.endswith("%") and abs(number) <= 1:
        return Percent(number)
    digits, unit = split_unit(text)
    if unit:
        # Where the two disagree, the format has scaled the number, and the unit is that of the text.
        shown = number_readings(digits).values()
        agrees = any(math.isclose(number, each, abs_tol=0.51) for each in shown)
        return Shown.of(number, number_text(number), unit) if agrees else text
    is_dressed = re.fullmatch(r"[A-Za-z]*[-\d]*\d", text) and float(re.sub(r"\D", "", text)) == number
    return Shown.of(number, text) if is_dressed and text != str(int(number)) else number


def whole_day(moment: Cell) -> Cell:
    """Midnight as a plain date."""
    return moment.date() if isinstance(moment, dt.datetime) and moment.time() == dt.time() else moment


def _places_shifted(tokens: list[tuple[str, str, str, str]]) -> int:
    """0.0,"t" and 0"."000"t" both show kilograms as tonnes: by a comma at the end, and by a point that is mere text."""
    shape = "".join("|" if "." in (quoted, escaped) else digit for quoted, escaped, digit, _ in tokens).rstrip("|")
    return 3 * (len(shape) - len(shape.rstrip(","))) + len(re.findall("[0#?]", shape.partition("|")[2]))


def _moment(epoch: dt.datetime, is_span: bool, number: float) -> Cell:
    try:
        return whole_day(from_excel(number, epoch, is_span))
    except (OverflowError, ValueError):
        return number  # such as 20270302 in a column of dates


def _padded(pattern: list[str | None], number: float) -> Cell:
    """Fill the places for digits, which are None in the pattern, from the right."""
    if number < 0 or not number.is_integer():
        return number
    places = pattern.count(None)
    digits = str(int(number)).zfill(places)
    first = len(digits) - places + 1
    parts = iter([digits[:first], *digits[first:]])
    return Shown.of(number, "".join(next(parts) if part is None else part for part in pattern).strip())

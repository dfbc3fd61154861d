"""What a cell's number format adds to its number: a date, leading zeros or a unit of weight."""

import datetime as dt
import re
from collections.abc import Callable
from functools import lru_cache, partial

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from coilplan.model._project import Cell
from coilplan.model.excel._numbers import number_text, tonnes_in
from coilplan.model.excel._values import Shown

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
        return lambda number: Shown.of(number, number_text(number), unit=unit)
    if is_date_format(code):
        return partial(_moment, MAC_EPOCH if epoch_1904 else WINDOWS_EPOCH, is_timedelta_format(code))
    if re.fullmatch("#*0+", digits) and (digits.count("0") > 1 or "".join(literals).strip()):
        return partial(
            _padded, [literal or (token[2] and None) for literal, token in zip(literals, tokens, strict=True)]
        )
    return float


def whole_day(moment: Cell) -> Cell:
    """Midnight as a plain date."""
    return moment.date() if isinstance(moment, dt.datetime) and moment.time() == dt.time() else moment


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

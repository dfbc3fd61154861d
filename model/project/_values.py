"""From a cell or a typed text to a value of a column, and back to text."""

import datetime as dt
import math
import re
import unicodedata
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, TypeVar

from ..base._language import tr
from ._columns import Column, Kind, in_language
from ._dates import DAY_FIRST, EARLIEST, LATEST, MONTH_FIRST, date_of_number, date_readings
from ._numbers import CURRENCIES, number_readings, number_text, split_unit, to_tonnes
from ._project import Cell, Row
from ._schema import NO, PURCHASE_WORDS, ROUTES, YES

_R = TypeVar("_R", bound=Row)
_V = TypeVar("_V")

Value = str | float | bool | dt.date | None

UNCALCULATED = "#UNCALCULATED"  # stands for a formula that has no stored result

_ERROR = re.compile(rf"#(N/A|(DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC|ERROR)!|NAME\?|#{{3,}}|{UNCALCULATED[1:]})|Err:\d+")
_EDGES = " \0\t\r\n\xa0\u2007\u202f\u3000\u200b\u200e\u200f\u2060\ufeff"
_FLAGS = dict.fromkeys((*YES, "y", "true", "1", "x", "on", "ja", "wahr", "oui", "✓", "✔", "√", "对", "真"), True)
_FLAGS |= dict.fromkeys((*NO, "n", "false", "0", "off", "nein", "falsch", "non", "不", "不是", "假"), False)
_CLOCK = re.compile(r"(?<=\d)[ T]([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$")
_BARE_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d+")
_MEASURE = re.compile(r"(0|[1-9]\d*)\D+")  # such as 1250 mm, which a rule compares as a number
_DAY = 24 * 3600  # seconds
_ROUTE_OPERATION = ROUTES.column("operation")


class Shown(float):
    """A number whose cell format says more than its digits do, as in 0041, SO-0041 or 80 kg."""

    text: str
    unit: Decimal | None  # tonnes

    @classmethod
    def of(cls, number: float, text: str, unit: Decimal | None = None) -> "Shown":
        shown = cls(number)
        shown.text, shown.unit = text, unit
        return shown


class Percent(float):
    """A number that its cell shows in percent: 0.05 as 5%."""


class Unreadable(ValueError):
    """The cell holds no value of its column's kind. The message gives the cause and the cure."""


class Ambiguous(Unreadable):
    """The cell can be read in two ways, and the style does not say which."""


@dataclass(frozen=True, slots=True)
class Style:
    """How to read what can be read in two ways. An empty text leaves the question open."""

    decimal: str = ""  # "." or ","
    date_order: str = ""  # "dmy", "mdy" or "ymd"
    epoch_1904: bool = False
    unit: Decimal = Decimal(1)  # tonnes, for a weight that names no unit of its own


TYPED = Style(decimal=".")  # reads back whatever `text_of` writes


def parse(column: Column, cell: Cell, style: Style = TYPED) -> Value:
    """The value of a cell or a typed text; `column.empty` if it is blank. Raises `Unreadable`."""
    if isinstance(cell, str):
        cell = cell.strip(_EDGES) or None
    if cell is None:
        return column.empty
    if isinstance(cell, str) and _ERROR.fullmatch(cell):
        raise Unreadable(_error_message(cell))
    if column.is_text:
        text = text_of(cell)
        return PURCHASE_WORDS[0] if column is _ROUTE_OPERATION and text.capitalize() in PURCHASE_WORDS else text
    if column.kind is Kind.DATE:
        return _date(cell, style)
    if column.kind is Kind.MOMENT:
        return _moment(cell, style)
    if column.kind is Kind.FLAG:
        return _flag(cell)
    number = _number(column, cell, style)
    if column.kind is Kind.NUMBER:
        return number
    if not number.is_integer():
        raise Unreadable(tr("“{text}” is not a whole number. Enter one such as 2.", text=text_of(cell)))
    return int(number)


def text_of(value: Cell) -> str:
    """A value as text, with dates in ISO form and numbers in full."""
    match value:
        case None:
            return ""
        case str():
            return value
        case bool():
            return in_language(*(YES if value else NO))
        case Shown():
            return value.text
        case float():
            return number_text(value)
        case dt.datetime() if value.time() == dt.time():
            return value.date().isoformat()
    return str(value)


def as_shown(column: Column, value: _V) -> _V | str:
    """The value, but for the purchase, which is the one name that has a word in each language."""
    return in_language(*PURCHASE_WORDS) if column is _ROUTE_OPERATION and value == PURCHASE_WORDS[0] else value


def cell_text(row: Row, column: Column) -> str:
    """What an editor shows in a cell: its value, or the text that could not be read."""
    return dict(row.unread).get(column.field) or text_of(getattr(row, column.field))


def with_cell(row: _R, column: Column, cell: Cell, style: Style = TYPED) -> _R:
    """The row with one cell entered. What cannot be read is kept in `unread`, for validation to mark."""
    unread = [entry for entry in row.unread if entry[0] != column.field]
    try:
        value: Any = parse(column, cell, style)
    except Unreadable:
        value = column.empty
        unread.append((column.field, trimmed(cell)))
    return replace(row, unread=tuple(sorted(unread)), **{column.field: value})


def as_error(text: str) -> str:
    """The text of an error cell, in a form that `parse` knows for one."""
    return text if _ERROR.fullmatch(text) else "#VALUE!"


def plain(cell: Cell) -> Cell:
    """A cell of the planner's own, as a value that needs no number format to be understood."""
    if isinstance(cell, Percent):
        return float(cell)
    if not isinstance(cell, Shown):
        return cell
    return float(cell) if cell.unit or _MEASURE.fullmatch(cell.text) else cell.text


def trimmed(cell: Cell) -> str:
    return text_of(cell).strip(_EDGES)


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip(_EDGES))


def why_unread(column: Column, text: str) -> str:
    """The cause and the cure for an entry of `Row.unread`."""
    if not text:
        return tr("{column} is blank. Fill it in, or set Format to 2 on the Settings sheet.", column=column.title)
    try:
        parse(column, text, Style())
    except Unreadable as reason:
        return str(reason)
    if column.kind is Kind.DATE:
        return tr(
            "“{text}” cannot be trusted, because the dates of this column do not all have day and month in the same "
            "order, or not in the order that was chosen. Write them as year-month-day.",
            text=text,
        )
    return tr("“{text}” could not be read. Enter it again.", text=text)


def _error_message(text: str) -> str:
    if text == UNCALCULATED:
        return tr(
            "This formula was never calculated, so it has no value. Open the file in Excel or LibreOffice and save it, "
            "or enter the value."
        )
    return tr("The cell shows the error {text}. Mend its formula, or enter the value.", text=text)


def _flag(cell: Cell) -> bool:
    flag = _FLAGS.get(unicodedata.normalize("NFKC", text_of(cell)).casefold())
    if flag is None:
        raise Unreadable(tr("“{text}” is neither yes nor no. Enter one of the two.", text=text_of(cell)))
    return flag


def _number(column: Column, cell: Cell, style: Style) -> float:
    number, unit = math.nan, None
    if isinstance(cell, str):
        text, unit = split_unit(cell) if column.weight else (cell.strip(CURRENCIES), None)
        if column.unit == "%":
            text = text.strip(" ±%％").removeprefix("+/-")
        readings = number_readings(text)
        if len(set(readings.values())) > 1 and style.decimal not in readings:
            small, large = sorted(readings.values(), key=abs)
            message = tr(
                "“{text}” can mean {large} or {small}. Write it without a thousands separator, or with a fourth "
                "decimal.",
                text=cell,
                large=number_text(large),
                small=f"{small:.4f}",
            )
            raise Ambiguous(message)
        number = readings.get(style.decimal, next(iter(readings.values()), math.nan))
    elif isinstance(cell, Percent) and column.unit == "%":
        number = round(cell * 100, 10)
    elif isinstance(cell, int | float) and not isinstance(cell, bool):
        number, unit = float(cell), cell.unit if isinstance(cell, Shown) else None
    if math.isfinite(number):
        return to_tonnes(number, unit or style.unit) if column.weight else number
    if column.weight:
        raise Unreadable(tr("“{text}” is not a weight. Enter the tonnes, such as 12.5.", text=text_of(cell)))
    raise Unreadable(tr("“{text}” is not a number. Enter one such as 12.5.", text=text_of(cell)))


def _date(cell: Cell, style: Style) -> dt.date:
    date = None
    if isinstance(cell, dt.date):
        date = cell.date() if isinstance(cell, dt.datetime) else cell
    elif isinstance(cell, int | float):
        date = date_of_number(cell, style.epoch_1904)
    elif isinstance(cell, str):
        readings = date_readings(cell, style.epoch_1904)
        date = readings.get("") or readings.get(style.date_order)
        if not date and readings and style.date_order:
            raise Unreadable(why_unread(_ANY_DATE, cell))
        date = date or _only_reading(cell, readings)
    if date and EARLIEST <= date <= LATEST:
        return date
    raise Unreadable(
        tr("“{text}” is not a date that can be planned. Enter one such as 2027-03-02.", text=text_of(cell))
    )


def _moment(cell: Cell, style: Style) -> dt.datetime:
    seconds = 0.0
    if isinstance(cell, dt.datetime):
        seconds = (cell - cell.replace(hour=0, minute=0, second=0, microsecond=0)).total_seconds()
    elif isinstance(cell, int | float):
        seconds = cell % 1 * _DAY
    elif isinstance(cell, str) and (clock := _CLOCK.search(cell)):
        seconds = int(clock[1]) * 3600 + int(clock[2]) * 60 + float(clock[3] or 0)
    try:
        midnight = dt.datetime.combine(_date(cell, style), dt.time())
    except Unreadable:
        midnight = None
    has_other_time = isinstance(cell, str) and not (_CLOCK.search(cell) or _BARE_DATE.fullmatch(cell))
    if midnight is None or has_other_time:
        message = tr("“{text}” is not a date with a time. Enter one such as 2027-03-02 14:30.", text=text_of(cell))
        raise Unreadable(message)
    return midnight + dt.timedelta(seconds=round(seconds))


def _only_reading(text: str, readings: dict[str, dt.date]) -> dt.date | None:
    dates = sorted({readings[order] for order in (DAY_FIRST, MONTH_FIRST) if order in readings})
    if len(dates) > 1:
        message = tr(
            "“{text}” can mean {one} or {other}. Write the date as year-month-day.",
            text=text,
            one=dates[0].isoformat(),
            other=dates[1].isoformat(),
        )
        raise Ambiguous(message)
    return next(iter(dates or readings.values()), None)


_ANY_DATE = Column("", "", "", Kind.DATE, "")

"""Deciding once, for a whole column, how its dates and numbers are written."""

import datetime as dt
import re
from collections.abc import Iterable, Sequence

from ...project._columns import Column, Kind
from ...project._dates import DAY_FIRST, MONTH_FIRST, YEAR_FIRST, date_readings
from ...project._numbers import CURRENCIES, number_readings, split_unit
from ...project._project import Cell
from ...project._values import Style, trimmed

MIXED = "mixed"  # an order that no date fits, so that each one that depends on an order is refused


def style_of(column: Column, cells: Sequence[Cell], near: dt.date | None = None) -> Style:
    """What the cells themselves prove. Two-digit years are placed by `near`, or else by today."""
    if column.kind is Kind.DATE:
        return Style(date_order=date_order(cells, near))
    return Style(decimal=decimal_mark(cells))


def decimal_mark(cells: Iterable[Cell]) -> str:
    """The one mark that some of the cells can only be read with, or ""."""
    texts = {cell for cell in cells if isinstance(cell, str) and re.search("[.,．，]", cell)}
    readings = (number_readings(split_unit(trimmed(text).strip(CURRENCIES))[0]) for text in texts)
    marks = {next(iter(reading)) for reading in readings if len(reading) == 1}
    return marks.pop() if len(marks) == 1 else ""


def date_order(cells: Iterable[Cell], near: dt.date | None = None) -> str:
    """The one order of day, month and year that fits all the cells; "" if two do; `MIXED` if none does."""
    every = (date_readings(trimmed(text)) for text in {cell for cell in cells if isinstance(cell, str)})
    readings = [reading for reading in every if reading and "" not in reading]
    if not readings:
        return ""
    fitting = [order for order in (DAY_FIRST, MONTH_FIRST, YEAR_FIRST) if all(order in one for one in readings)]
    if YEAR_FIRST in fitting:
        # 27/03/02 fits as 2002 and as 2027. The year comes first only where that brings the dates much nearer.
        today = near or dt.date.today()
        away = {order: max(abs((one[order] - today).days) for one in readings) for order in fitting}
        if all(away[YEAR_FIRST] + 300 < away[order] for order in fitting[:-1]):
            return YEAR_FIRST
        fitting.pop()
    return MIXED if not fitting else fitting[0] if len(fitting) == 1 else ""


def date_order_in(header: str) -> str:
    """The order that a header such as "Due (DD/MM/YYYY)" states, or ""."""
    patterns = {DAY_FIRST: r"(dd|tt)\W?mm\W?(yy|jj)", MONTH_FIRST: r"mm\W?dd\W?yy", YEAR_FIRST: r"yy\W?mm\W?dd"}
    return next((order for order, pattern in patterns.items() if re.search(pattern, header.lower())), "")


def looks_swapped(cells: Sequence[Cell]) -> bool:
    """Whether a spreadsheet of another country has turned some texts into dates, and left those that it could not."""
    dates = [cell for cell in cells if isinstance(cell, dt.date)]
    texts = [date_readings(cell) for cell in cells if isinstance(cell, str)]
    orders = [len({DAY_FIRST, MONTH_FIRST} & reading.keys()) for reading in texts]
    texts_read_one_way = 1 in orders and 2 not in orders
    dates_read_both_ways = all(date.day <= 12 for date in dates)
    return texts_read_one_way and dates_read_both_ways and any(date.day != date.month for date in dates)

"""Dates as people and spreadsheets write them."""

import datetime as dt
import re
import unicodedata

EARLIEST, LATEST = dt.date(1970, 1, 1), dt.date(2199, 12, 31)
DAY_FIRST, MONTH_FIRST, YEAR_FIRST = "dmy", "mdy", "ymd"

_SERIALS = (32_874, 73_050)  # 1990 to 2099: any other bare number is more likely a quantity or a week
_MONTH_NAMES = (
    "january januar janvier",
    "february februar février",
    "march märz mär mrz mars",
    "april avril",
    "may mai",
    "june juni juin",
    "july juli juillet",
    "august août",
    "september sept septembre",
    "october oktober okt octobre",
    "november novembre",
    "december dezember dez décembre",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in (names[:3], *names.split())}
_WEEKDAY = re.compile(
    r"\b(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b\.?,?|\(?(星期|周|週)[一二三四五六日天]\)?"
)
_TIME = re.compile(
    r"(?:(?<=\d)t|(?<=日)|,? (?:at )?)(?:[上下]午 ?)?\d\d?[:时]\d\d分?(?::?\d\d(?:[.,]\d+)?秒?)?(?: ?[ap]\.?m\.?)?"
    r"(?: ?(?:z|utc|gmt|[+-]\d\d(?::?\d\d)?))?$"
)
_NUMERIC = re.compile(r"(\d{1,4}) ?([-/. ]) ?(\d\d?) ?\2 ?(\d{1,4})\.?", re.ASCII)
_STAMP = re.compile(r"(\d{4})(\d\d)(\d\d)(?:[t _-]?(?:[01]\d|2[0-4])[0-5]\d(?:[0-5]\d(?:\.?\d{3,6})?)?z?)?", re.ASCII)
_CHINESE = re.compile(r"(\d{4}|\d\d) ?年 ?(\d\d?) ?月 ?(\d\d?) ?[日号號]?")
_NUMERAL = re.compile("[〇零一二三四五六七八九十]+")
_DIGITS = str.maketrans("〇零一二三四五六七八九", "00123456789")
_DASHES = str.maketrans("‐‑–—−", "-----")


def date_of_number(number: float, epoch_1904: bool = False) -> dt.date | None:
    """The date of a spreadsheet's serial number, or of a number such as 20270302 or, with its time, 20270302061500."""
    if _SERIALS[0] <= number <= _SERIALS[1]:
        return (dt.date(1904, 1, 1) if epoch_1904 else dt.date(1899, 12, 30)) + dt.timedelta(days=int(number))
    if 1e7 <= number < 1e14 and number == int(number):
        return _stamp(str(int(number)))
    return None


def date_readings(text: str, epoch_1904: bool = False) -> dict[str, dt.date]:
    """What the text means in each order of its parts. A text that has only one meaning gives it under ""."""
    if len(text) > 60:
        return {}
    text = " ".join(unicodedata.normalize("NFKC", text).translate(_DASHES).lower().split())
    text = _TIME.sub("", _WEEKDAY.sub("", text).strip()).strip()
    if (match := _NUMERIC.fullmatch(text)) and len(match[1]) < 4:
        a, _, b, c = match.groups()
        readings = {DAY_FIRST: _date(c, b, a), MONTH_FIRST: _date(c, a, b), YEAR_FIRST: _date(a, b, c)}
    else:
        readings = {"": _date(match[1], match[3], match[4]) if match else _plain_date(text, epoch_1904)}
    return {order: date for order, date in readings.items() if date}


def _plain_date(text: str, epoch_1904: bool) -> dt.date | None:
    if re.fullmatch(r"(\d{5}|\d{8})([.,]\d+)?", text, re.ASCII):
        return date_of_number(float(text.replace(",", ".")), epoch_1904)
    if date := _stamp(text):
        return date
    if match := _CHINESE.fullmatch(_NUMERAL.sub(_arabic, text)):
        return _date(*match.groups())
    parts = re.findall(r"[0-9]+|[^\W\d_]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|\bof\b", " ", text))
    numbers, months = [part for part in parts if part.isdigit()], [_MONTHS[part] for part in parts if part in _MONTHS]
    if len(parts) != 3 or len(numbers) != 2 or not months:
        return None
    year, day = numbers if len(numbers[0]) == 4 else reversed(numbers)
    return _date(year, str(months[0]), day)


def _stamp(text: str) -> dt.date | None:
    match = _STAMP.fullmatch(text)
    return _date(*match.groups()) if match else None


def _arabic(numeral: re.Match[str]) -> str:
    tens, ten, ones = numeral[0].translate(_DIGITS).partition("十")
    return (tens or "1") + (ones or "0") if ten else tens


def _date(year: str, month: str, day: str) -> dt.date | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    try:
        date = dt.date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
    except ValueError:
        return None
    return date if EARLIEST <= date <= LATEST else None

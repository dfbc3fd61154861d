"""Dates as the window shows and takes them."""

import datetime as dt

from PySide6.QtCore import QDate, QLocale
from PySide6.QtWidgets import QDateEdit

from ...model.base._language import language


def locale() -> QLocale:
    return QLocale(language())


def qt_date(date: dt.date) -> QDate:
    return QDate(date.year, date.month, date.day)


def weekday(date: dt.date) -> str:
    return locale().toString(qt_date(date), "ddd")


def day_text(date: dt.date) -> str:
    return f"{weekday(date)} {date.isoformat()}"


class DateField(QDateEdit):
    def __init__(self, date: dt.date, first: dt.date | None = None, last: dt.date | None = None) -> None:
        super().__init__()
        self.setCalendarPopup(True)
        self.setDisplayFormat("yyyy-MM-dd")
        if first and last:
            self.setDateRange(qt_date(first), qt_date(last))
        self.set_value(date)

    def value(self) -> dt.date:
        self.interpretText()
        return dt.date(self.date().year(), self.date().month(), self.date().day())

    def set_value(self, date: dt.date) -> None:
        self.setDate(qt_date(date))

"""The Settings sheet, which has a row where the other tables have a column."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

from ...base._issue import Issue, Severity, column_letter, nearest
from ...base._language import tr
from ...project._columns import Column, Kind
from ...project._dates import DAY_FIRST, MONTH_FIRST
from ...project._headers import match_header, match_headers, odd_unit
from ...project._project import Cell, ColumnKey, Origin, Settings
from ...project._schema import FORMAT, SETTING, SETTINGS, VALUE, VERSION
from ...project._values import Ambiguous, Style, Unreadable, is_blank, parse, plain, trimmed
from ...project._versions import in_format
from ..formats._grid import BadFile, Place, Sheet
from ..formats._source import Source
from ._mapping import is_named
from ._older import kept_apart, names_apart
from ._style import date_order

_HEADER_KEY = (SETTING.field, "")


@dataclass
class SettingsReading:
    sheet: Sheet
    format: int = 1
    settings: Settings = field(default_factory=Settings)
    notes: list[Issue] = field(default_factory=list)
    places: dict[ColumnKey, Place] = field(default_factory=dict)  # of each setting's value, and of the header's
    beside: dict[ColumnKey, tuple[Cell, ...]] = field(default_factory=dict)
    left_out: list[int] = field(default_factory=list)
    asks_date_order: bool = False

    def note(self, place: Place, message: str, severity: Severity = Severity.WARNING) -> None:
        self.notes.append(Issue(severity, SETTINGS.key, None, "", self.sheet.name, _address(place), message))


def read_settings(source: Source, day_first: bool | None = None) -> SettingsReading | None:
    """None if there is no such sheet. Raises `BadFile` if the workbook is of a newer format."""
    names = sorted((name for name in source.names if is_named(name, SETTINGS)), key=lambda name: name != SETTINGS.sheet)
    for sheet in map(source.head, names):
        if found := _find_columns(sheet):
            return _read(source.sheet(sheet.name), *found, day_first)
    return None


def _find_columns(sheet: Sheet) -> tuple[int, int, int] | None:
    """The header's row (-1 if there is none), the column of the names and that of the values."""
    rows = [[trimmed(cell) for cell in cells[:50]] for cells in sheet.rows[:1000]]
    for row, texts in enumerate(rows):
        if len(found := match_headers(texts, (SETTING, VALUE))) == 2:
            return row, found[SETTING.field][0], found[VALUE.field][0]
    columns = (VERSION, *in_format(SETTINGS, 1).columns)
    for texts in rows:  # with no header, the first name of a setting shows the column
        if found := match_headers(texts, columns):
            names = min(min(found.values()))
            return -1, names, names + 1
    return None


def _read(sheet: Sheet, header: int, names: int, values: int, day_first: bool | None) -> SettingsReading:
    labels = [trimmed(sheet.at(row, names)) for row in range(len(sheet.rows))]
    stated = (sheet.at(row, values) for row, name in enumerate(labels) if row > header and match_header(name, VERSION))
    reading, own = SettingsReading(sheet, _version(next(stated, None))), []
    columns = (VERSION, *in_format(SETTINGS, reading.format).columns)
    new_names = names_apart(SETTINGS, reading.format, dict.fromkeys(labels))
    given: dict[str, Any] = {"unread": ()}
    for row, cells in enumerate(sheet.rows):
        name, place = new_names.get(labels[row], labels[row]), (row, values)
        column = next((column for column in columns if match_header(name, column)), None)
        key = _HEADER_KEY if row == header else (column.field, "") if column else ("", name)
        if row < header or (not name and row != header) or key in reading.places:
            reading.left_out += [row] if cells else []
            if column and row > header and sheet.at(*place) != sheet.at(*reading.places[key]):
                message = tr("“{name}” is set twice. Delete one of the two rows.", name=name)
                reading.note(place, message, Severity.ERROR)
            continue
        reading.places[key] = place
        others = [None if at in (names, values) else plain(cell) for at, cell in enumerate(cells)]
        if not all(map(is_blank, others)):
            reading.beside[key] = tuple(cell for at, cell in enumerate(others) if at not in (names, values))
        if column and column is not VERSION:
            _read_value(reading, column, name, place, given, day_first)
        elif not column and row != header:
            own.append((name, None if is_blank(sheet.at(*place)) else plain(sheet.at(*place))))
            reading.note((row, names), _no_setting(labels[row], name))
    addresses = {key[0]: _address(place) for key, place in reading.places.items() if key[0]}
    settings = Settings(**given, own=tuple(own), origin=Origin(sheet.name, len(sheet.rows) + 1, addresses))
    reading.settings = replace(settings, unread=tuple(sorted(settings.unread)))
    return reading


def _read_value(
    reading: SettingsReading, column: Column, name: str, place: Place, given: dict[str, Any], day_first: bool | None
) -> None:
    cell = reading.sheet.at(*place)
    order = {None: date_order([cell]), True: DAY_FIRST, False: MONTH_FIRST}[day_first]
    try:
        given[column.field] = parse(column, cell, Style(date_order=order, epoch_1904=reading.sheet.epoch_1904))
    except Unreadable as reason:
        given["unread"] += ((column.field, trimmed(cell)),)
        reading.asks_date_order |= isinstance(reason, Ambiguous) and column.kind is Kind.DATE
    if (match := match_header(name, column)) and match.odd_unit:
        reading.note(place, odd_unit(match.odd_unit, column), Severity.ERROR)


def _no_setting(name: str, new_name: str) -> str:
    if new_name != name:
        return kept_apart(name, new_name)
    near = nearest(name, [column.title for column in SETTINGS.columns])
    return tr("“{name}” is no setting, and has no effect. The nearest is “{near}”.", name=name, near=near)


def _version(cell: Cell) -> int:
    try:
        version = parse(replace(VERSION, kind=Kind.NUMBER), cell)
    except Unreadable:
        version = math.inf if any(map(str.isdigit, trimmed(cell))) else None  # such as 2b
    if isinstance(version, float) and version > FORMAT:
        raise BadFile(
            tr(
                "This workbook has format {found}, and this Coilplan reads up to format {known}. Open it with a newer "
                "Coilplan.",
                found=trimmed(cell),
                known=FORMAT,
            )
        )
    return max(1, math.ceil(version)) if isinstance(version, float) else 1


def _address(place: Place) -> str:
    return f"{column_letter(place[1])}{place[0] + 1}"

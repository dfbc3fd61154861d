"""What a planner should hear about a table that was read: rows left out, choices made and signs of damage."""

import datetime as dt
import re

from ...base._issue import Severity, column_letter, nearest
from ...base._language import tr
from ...project._columns import Column, Kind
from ...project._headers import odd_unit
from ...project._values import is_blank, trimmed
from ._list_doubts import note_list_doubts
from ._read_table import TableReading
from ._style import looks_swapped

_SCALE = re.compile(r"\d|^[a-z]{1,3}$|thousand|million|tausend|千|万|百", re.IGNORECASE)
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d\d")


def note_doubts(reading: TableReading) -> None:
    sheet, mapping = reading.sheet, reading.mapping
    for remark in sheet.remarks:
        reading.note(0, 0, remark)
    for row, reason in reading.body.left_out.items():
        reading.note(row, 0, tr(reason, row=row + 1))
    if hidden := [row for row in sheet.hidden_rows if row in reading.body.rows]:
        reading.note(hidden[0], 0, tr("Hidden or filtered rows were read like the others: {count}.", count=len(hidden)))
    if struck := [
        at for at, look in sheet.looks.items() if look.font and look.font.strike and at[0] in reading.body.rows
    ]:
        reading.note(
            *struck[0], tr("Rows that are struck through were read like the others. Delete those that are void.")
        )
    if sheet.separator and mapping.header_row >= 0:
        _note_long_rows(reading)
    _note_rows_above(reading)
    note_list_doubts(reading)
    rivals = reading.rivals
    for column in reading.table.columns:
        if column.field not in mapping.columns:
            _note_near_header(reading, column)
            continue
        place = mapping.columns[column.field]
        _note_unit(reading, column, place)
        if rivals.get(column.field, [-1])[0] == place and column.kind is not Kind.TEXT and not reading.is_ours:
            _note_rivals(reading, column, place, rivals[column.field][1:])
        if column.kind is Kind.NAME:
            _note_altered_names(reading, place)
        elif column.kind is Kind.DATE and not reading.is_ours and looks_swapped(reading.cells(place)):
            message = tr(
                "This column mixes date cells with texts such as 25/02/2027. The program that made the date cells may "
                "have swapped their day and month. Check them."
            )
            reading.note(mapping.header_row, place, message)


def _note_long_rows(reading: TableReading) -> None:
    for row, cells in reading.body.rows.items():
        if not all(map(is_blank, cells[len(reading.headers) :])):
            message = tr(
                "This row has more cells than the header, so a value may have been split at a “{separator}”. Put the "
                "value in quotation marks, or give the column a header.",
                separator=reading.sheet.separator,
            )
            reading.note(row, len(reading.headers), message, Severity.ERROR)


def _note_rows_above(reading: TableReading) -> None:
    """A title is no row of data; one that fills every mapped column and has numbers may well be."""
    sheet, places = reading.sheet, reading.mapping.columns.values()
    for row in range(reading.mapping.header_row if len(places) > 2 else 0):
        texts = [trimmed(sheet.at(row, place)) for place in places]
        if sum(map(bool, texts)) > max(2, len(texts) - 2) and any(text[:1].isdigit() for text in texts):
            reading.note(row, 0, tr("Row {row} was left out, because it stands above the header.", row=row + 1))


def _note_near_header(reading: TableReading, column: Column) -> None:
    if reading.mapping.is_list and column.since > 1:  # in a mill's list, these headers mean something else
        return
    if (near := nearest(column.header, reading.own.values(), cutoff=0.75)) and not reading.mapping.chosen:
        place = next(place for place, header in reading.own.items() if header == near)
        message = tr(
            "The column “{header}” is not used in planning. If it is meant as “{column}”, give it that header.",
            header=near,
            column=column.title,
        )
        reading.note(reading.mapping.header_row, place, message)


def _note_unit(reading: TableReading, column: Column, place: int) -> None:
    match = reading.match(column, place)
    if match and match.odd_unit and not (column.weight and reading.mapping.unit):
        message = odd_unit(match.odd_unit, column)
        is_scale = not column.weight or _SCALE.search(match.odd_unit)
        reading.note(reading.mapping.header_row, place, message, Severity.ERROR if is_scale else Severity.WARNING)


def _note_rivals(reading: TableReading, column: Column, place: int, others: list[int]) -> None:
    match = reading.match(column, place)
    for other in others:
        if reading.cells(other) == reading.cells(place) or all(map(is_blank, reading.cells(other))):
            continue
        names = {"column": column.title, "one": column_letter(place), "other": column_letter(other)}
        if reading.header(other).casefold() == reading.header(place).casefold() and not reading.mapping.chosen:
            message = tr("Columns {one} and {other} both claim to be {column}. Rename or delete one of them.", **names)
            reading.note(reading.mapping.header_row, other, message, Severity.ERROR)
        elif (not match or match.rank) and not reading.mapping.chosen:
            message = tr(
                "{column} was taken from column {one}, “{header}”, and not from column {other}, “{rival}”. To use that "
                "one, give it the header “{column}”.",
                header=reading.header(place),
                rival=reading.header(other),
                **names,
            )
            reading.note(reading.mapping.header_row, place, message)


def _note_altered_names(reading: TableReading, place: int) -> None:
    for row, cell in zip(reading.body.rows, reading.cells(place), strict=True):
        is_rounded = cell >= 1e15 if isinstance(cell, float) else isinstance(cell, str) and _ROUNDED.fullmatch(cell)
        if is_rounded or isinstance(cell, dt.date | dt.time):
            message = tr(
                "A spreadsheet seems to have turned this name into a date or a rounded number, “{text}”. Format the "
                "column as text, and enter the name again.",
                text=trimmed(cell),
            )
            reading.note(row, place, message)

"""The values in a list's columns that Import names can translate, and what each of them means so far."""

import re
from collections import Counter
from typing import NamedTuple

from ...base._issue import loosely
from ...project._columns import Column, in_language
from ...project._project import Project
from ...project._schema import BY_KEY, NO, OPERATIONS, YES
from ...project._values import Unreadable, parse, trimmed
from ..formats._source import Source
from ..reading._list_columns import STATUS
from ..reading._mapping import Mapping
from ..reading._read_table import TableReading
from ..reading._status import closed_in
from ._choose_names import OTHER_VALUES, as_theirs
from ._import_names import fields_by_place, translator, value_names
from ._lists import FINISHED, NEXT_OPERATION, Use, column_of, list_table

_OPEN, _CLOSED = ("Open", "未结"), ("Closed", "关闭")
_PRIORITIES = ("1", "2", "3", "5", "10")
_CODE = re.compile(r"[A-Z]{1,3}|[A-Z]*\d\w*")  # unlike a word, it does not say whether an order is open

_USUALLY_CODED = (NEXT_OPERATION.field, "held", STATUS.field)
_USUALLY_PLAIN = ("warehouse", "product", "priority")
_WITH_OTHER_VALUES = ("held", STATUS.field)  # a line or a product that is not known is better refused


class Tally(NamedTuple):
    """What a file has in one column, whatever it means."""

    column: Column
    counts: Counter[str]
    closing: set[str]  # the statuses that close an order without any translation


class ListValue(NamedTuple):
    column: Column
    theirs: str  # or `OTHER_VALUES`
    rows: int
    ours: str  # what it is read as; "" if it cannot be read
    is_known: bool  # False where the planner should choose
    has_own_name: bool = False  # a row of Import names is about this very value


def tally_values(source: Source, mapping: Mapping) -> list[Tally]:
    mapped = fields_by_place(mapping)
    fields = [field for field in (*_USUALLY_CODED, *_USUALLY_PLAIN) if field in mapped.values()]
    if not fields:
        return []
    reading = TableReading(source.sheet(mapping.sheet), mapping, list_table(Use.BOTH), source.is_ours, None)
    tallies = []
    for field in fields:
        places = [place for place in mapped if mapped[place] == field]
        counts = Counter(text for place in places for cell in reading.cells(place) if (text := trimmed(cell)))
        closing = _closing(reading, places) if field == STATUS.field else set()
        tallies.append(Tally(column_of(field), counts, closing))
    return tallies


def list_values(project: Project, tallies: list[Tally]) -> list[ListValue]:
    """Column by column, the most frequent first. Plain names and numbers that need no translation are left out."""
    found = []
    for tally in tallies:
        field, values = tally.column.field, _values(project, tally)
        if field in _USUALLY_CODED or value_names(project, field) or not all(value.is_known for value in values):
            found += values
    return found


def choices_of(project: Project, column: Column) -> list[str]:
    """What a value of that column may mean."""
    if column.field == NEXT_OPERATION.field:
        return [*OPERATIONS.names(project), in_language(*FINISHED)]
    if column.field == "held":
        return [in_language(*YES), in_language(*NO)]
    if column.field == STATUS.field:
        return [in_language(*_OPEN), in_language(*_CLOSED)]
    return BY_KEY[column.refers].names(project) if column.refers else list(_PRIORITIES)


def _values(project: Project, tally: Tally) -> list[ListValue]:
    column, counts, closing = tally
    names = value_names(project, column.field)
    translate = translator(names)
    own = {loosely(name.theirs): name.ours for name in reversed(names)}
    choices = {loosely(choice): choice for choice in choices_of(project, column)}
    if column.field == NEXT_OPERATION.field:
        choices = {loosely(word): in_language(*FINISHED) for word in FINISHED} | choices
    values = []
    for text, rows in counts.most_common():
        named = translate(text)
        if column.field == STATUS.field:
            is_closed = closed_in(STATUS.header, [named])[0] if named else text in closing
            ours = in_language(*(_CLOSED if is_closed else _OPEN))
            is_known = bool(named or closing) or not _CODE.fullmatch(text)
        else:
            ours = _meaning(column, named or text, choices)
            is_known = bool(ours)
        values.append(ListValue(column, text, rows, ours, is_known, loosely(as_theirs(text)) in own))
    if column.field in _WITH_OTHER_VALUES:
        other = own.get(as_theirs(OTHER_VALUES), "")
        values.append(ListValue(column, OTHER_VALUES, 0, other, True, bool(other)))
    return values


def _closing(reading: TableReading, places: list[int]) -> set[str]:
    of_coils = "coil" in reading.mapping.columns
    closing: set[str] = set()
    for place in places:
        cells = reading.cells(place)
        flags = closed_in(reading.header(place), cells, of_coils)
        closing |= {trimmed(cell) for cell, is_closed in zip(cells, flags, strict=True) if is_closed}
    return closing


def _meaning(column: Column, text: str, choices: dict[str, str]) -> str:
    if column.is_text:
        return choices.get(loosely(text), "")
    try:
        value = parse(column, text)
    except Unreadable:
        return ""
    return in_language(*(YES if value else NO)) if isinstance(value, bool) else text

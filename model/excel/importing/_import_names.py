"""The sheet Import names: the mill's own words for columns and for the values in them."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache

from ...base._issue import loosely
from ...project._headers import key_of
from ...project._project import Cell, ImportName, Project
from ...project._values import trimmed
from ..reading._list_columns import ITEM, STATUS, list_columns
from ..reading._mapping import Mapping
from ..reading._read_table import TableReading
from ._lists import Use, list_table

LITERAL_STAR = "~*"  # as in Excel


def fields_by_place(mapping: Mapping) -> dict[int, str]:
    return dict.fromkeys(mapping.statuses, STATUS.field) | {place: field for field, place in mapping.columns.items()}


def field_of(name: ImportName) -> str:
    """The field that a row is about; "" if its Column is none of Coilplan's, and so a property."""
    return _fields().get(key_of(name.column), "")


def named_headers(project: Project, headers: Sequence[str]) -> dict[int, ImportName]:
    """The row that names each header, by the header's place, in the order of the rows."""
    named: dict[int, ImportName] = {}
    for name in project.import_names:
        if name.column and name.theirs and not name.ours:
            fits = _matcher(name.theirs)
            for place, header in enumerate(headers):
                if header and fits(header):
                    named.setdefault(place, name)
    return named


def value_names(project: Project, field: str) -> list[ImportName]:
    return [name for name in project.import_names if name.ours and name.theirs and field_of(name) == field]


def translator(names: Iterable[ImportName]) -> Callable[[str], str]:
    """What a value means by the first row that fits, or "". A blank fits no row."""
    rules = [(_matcher(name.theirs), name.ours) for name in names]

    @cache
    def translate(text: str) -> str:
        return next((ours for fits, ours in rules if text and fits(text)), "")

    return translate


def translate_reading(project: Project, reading: TableReading) -> None:
    """Put our words in place of the mill's, before the cells are parsed. The sheet itself stays as it is."""
    mapped = fields_by_place(reading.mapping)
    for place, name in named_headers(project, reading.headers).items():
        if place not in mapped and not field_of(name):
            reading.headers[place] = name.column
    of_properties = [name for name in project.import_names if name.ours and name.theirs and not field_of(name)]
    rules = {
        place: [name for name in of_properties if loosely(name.column) == loosely(header)]
        for place, header in enumerate(reading.headers)
    }
    rules |= {place: value_names(project, field) for place, field in mapped.items()}
    translators = {place: translator(names) for place, names in rules.items() if names}
    for index, cells in reading.body.rows.items() if translators else ():
        row: list[Cell] = list(cells)
        for place, translate in translators.items():
            if place < len(row):
                row[place] = translate(trimmed(row[place])) or row[place]
        reading.body.rows[index] = row


@cache
def _fields() -> dict[str, str]:
    columns = reversed(list_columns(list_table(Use.BOTH)))
    return {key_of(name): c.field for c in columns for name in (c.header, c.chinese)} | {"item": ITEM.field}


def _matcher(theirs: str) -> Callable[[str], bool]:
    """Numbers compare as numbers, because a spreadsheet turns a code such as 0000 into 0."""
    first, *others = (part.replace(LITERAL_STAR, "*") for part in re.split(r"(?<!~)\*", loosely(theirs)))
    number = _number(theirs)

    def fits(text: str) -> bool:
        if not others:
            return loosely(text) == first or (number is not None and _number(text) == number)
        rest = loosely(text)
        if not rest.startswith(first):
            return False
        rest = rest[len(first) :]
        for part in others[:-1]:
            if part not in rest:
                return False
            rest = rest[rest.index(part) + len(part) :]
        return rest.endswith(others[-1])

    return fits


def _number(text: str) -> int | None:
    return int(text) if re.fullmatch(r"[0-9]{1,18}", text) else None

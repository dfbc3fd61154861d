"""From what the planner chooses in the import window to rows of Import names."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from coilplan.model._issue import loosely
from coilplan.model._project import ImportName, Project
from coilplan.model.excel._columns import in_language
from coilplan.model.excel._guess_list import guess_list, headers_in
from coilplan.model.excel._import_names import LITERAL_STAR, fields_by_place, named_headers, translator, value_names
from coilplan.model.excel._list_columns import STATUS
from coilplan.model.excel._lists import FINISHED, NEXT_OPERATION, Use, column_of, list_table
from coilplan.model.excel._mapping import Mapping
from coilplan.model.excel._read_table import TableReading
from coilplan.model.excel._schema import BY_KEY, NO, OPERATIONS, YES
from coilplan.model.excel._source import Source
from coilplan.model.excel._values import Unreadable, parse, trimmed

VALUE_FIELDS = (NEXT_OPERATION.field, "held", STATUS.field, "product", "warehouse", "priority")

OTHER_VALUES = "*"

_STATUSES = (("Open", "未结"), ("Closed", "关闭"))


class ListValue(NamedTuple):
    theirs: str
    rows: int
    ours: str  # what Import names makes of it; "" if no row fits
    is_understood: bool


def values_of(project: Project, source: Source, mapping: Mapping, field: str) -> list[ListValue]:
    """The values in a mapped column, the most frequent first."""
    reading = TableReading(source.sheet(mapping.sheet), mapping, list_table(Use.BOTH), source.is_ours, None)
    places = [place for place, mapped in fields_by_place(mapping).items() if mapped == field]
    counts = Counter(text for place in places for cell in reading.cells(place) if (text := trimmed(cell)))
    translate = translator(value_names(project, field))
    known = set(map(loosely, choices_of(project, field)))
    known |= set(map(loosely, FINISHED)) if field == NEXT_OPERATION.field else set()

    def is_understood(text: str) -> bool:
        if column_of(field).is_text:
            return field == STATUS.field or loosely(text) in known
        try:
            parse(column_of(field), text)
        except Unreadable:
            return False
        return True

    return [
        ListValue(text, rows, translate(text), is_understood(translate(text) or text))
        for text, rows in counts.most_common()
    ]


def choices_of(project: Project, field: str) -> list[str]:
    """What a value of that column may mean. There are no choices for a number."""
    if field == NEXT_OPERATION.field:
        return [*OPERATIONS.names(project), in_language(*FINISHED)]
    if field == "held":
        return [in_language(*words) for words in (YES, NO)]
    if field == STATUS.field:
        return [in_language(*words) for words in _STATUSES]
    refers = column_of(field).refers
    return BY_KEY[refers].names(project) if refers else []


def other_values_mean(project: Project, field: str) -> str:
    return next((name.ours for name in value_names(project, field) if name.theirs == OTHER_VALUES), "")


def with_values(project: Project, field: str, meanings: dict[str, str]) -> Project:
    """Give each of the mill's values its meaning, or with a blank take its row away. `OTHER_VALUES` may be one."""
    for value, ours in meanings.items():
        theirs = value if value == OTHER_VALUES else value.replace("*", LITERAL_STAR)
        old = value_names(project, field)
        same = [name for name in old if loosely(name.theirs) == loosely(theirs)]
        if same and same[0].ours == ours == translator(old)(value):
            continue
        names = [name for name in project.import_names if name not in same]
        if ours:  # before any wildcard that would fit it too
            fitting = (at for at, name in enumerate(names) if name in old and translator([name])(value))
            place = len(names) if value == OTHER_VALUES else next(fitting, len(names))
            names.insert(place, ImportName(column_of(field).title, theirs, ours))
        project = replace(project, import_names=tuple(names))
    return project


def with_headers(project: Project, source: Source, mapping: Mapping, use: Use) -> Project:
    """Name the headers that a guess would take otherwise, so that the next import of such a list needs no choice."""
    headers = headers_in(source, mapping, use)
    wanted = _titles(mapping)
    for _ in headers:  # once a guess is ruled out, the next best may take its place
        guessed = _titles(guess_list(project, source, use, None, mapping.sheet, mapping.header_row))
        named = named_headers(project, headers)
        rows = {
            place: ImportName(wanted.get(place, header), header)  # a header that names itself stays a property
            for place, header in enumerate(headers)
            if header and wanted.get(place) != guessed.get(place)
        }
        rows = {place: row for place, row in rows.items() if row not in project.import_names}
        rows = {p: row for p, row in rows.items() if p in wanted or p in named or guessed[p] not in _chosen(rows)}
        if not rows:
            break
        outdated = [named[place] for place in rows if place in named and "*" not in named[place].theirs]
        kept = (name for name in project.import_names if name not in outdated)
        project = replace(project, import_names=(*rows.values(), *kept))
    return project


def _titles(mapping: Mapping) -> dict[int, str]:
    return {place: column_of(field).title for place, field in fields_by_place(mapping).items()}


def _chosen(rows: dict[int, ImportName]) -> set[str]:
    return {row.column for row in rows.values()}

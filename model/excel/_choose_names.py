"""From what the planner chooses in the import window to rows of Import names."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from coilplan.model._issue import loosely
from coilplan.model._project import ImportName, Project
from coilplan.model.excel._guess_list import guess_list, headers_in
from coilplan.model.excel._import_names import LITERAL_STAR, fields_by_place, named_headers, translator, value_names
from coilplan.model.excel._lists import Use, column_of
from coilplan.model.excel._mapping import Mapping
from coilplan.model.excel._source import Source

OTHER_VALUES = ""  # stands for every value that has no row before it. A blank cell is never translated


def own_name(names: Iterable[ImportName], value: str) -> ImportName | None:
    """The row that is about this very value, and not about a pattern that it fits."""
    theirs = loosely(_as_theirs(value))
    return next((name for name in names if loosely(name.theirs) == theirs), None)


def with_meaning(project: Project, field: str, values: Sequence[str], ours: str) -> Project:
    """Give some of the mill's values one meaning, or with a blank take their rows away."""
    of_field, changed = set(value_names(project, field)), {loosely(_as_theirs(value)) for value in values}
    names = [name for name in project.import_names if name not in of_field or loosely(name.theirs) not in changed]
    older = [(name, translator([name])) for name in names if name in of_field]
    for value in sorted(values, key=lambda value: value == OTHER_VALUES) if ours else ():
        fitting = (names.index(name) for name, translate in older if translate(value))
        place = next(fitting, len(names))  # the first row that fits wins
        names.insert(place, ImportName(column_of(field).title, _as_theirs(value), ours))
    return replace(project, import_names=tuple(names))


def _as_theirs(value: str) -> str:
    return "*" if value == OTHER_VALUES else _literal(value)


def _literal(text: str) -> str:
    return text.replace("*", LITERAL_STAR)


def with_headers(project: Project, source: Source, mapping: Mapping, use: Use) -> Project:
    """Name the headers that a guess would take otherwise, so that the next import of such a list needs no choice."""
    headers = headers_in(source, mapping, use)
    wanted = _titles(mapping)
    for _ in headers:  # once a guess is ruled out, the next best may take its place
        guessed = _titles(guess_list(project, source, use, None, mapping.sheet, mapping.header_row))
        named = named_headers(project, headers)
        rows = {
            place: ImportName(wanted.get(place, header), _literal(header))  # naming itself, it stays a property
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

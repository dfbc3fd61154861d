"""From what the planner chooses in the import window to rows of Import names."""

from collections.abc import Sequence
from dataclasses import replace

from ...base._issue import loosely
from ...base._language import tr
from ...project._project import ImportName, Project
from ..formats._source import Source
from ..reading._mapping import Mapping
from ._guess_list import guess_list, headers_in
from ._import_names import (
    LITERAL_STAR,
    field_of,
    fields_by_place,
    named_headers,
    translator,
    value_names,
)
from ._lists import Use, column_of

OTHER_VALUES = ""  # stands for every value that has no row before it. A blank cell is never translated


def with_meaning(project: Project, field: str, values: Sequence[str], ours: str) -> Project:
    """Give some of the mill's values one meaning, or with a blank take their rows away."""
    of_field, changed = set(value_names(project, field)), {loosely(as_theirs(value)) for value in values}
    names = [name for name in project.import_names if name not in of_field or loosely(name.theirs) not in changed]
    older = [(name, translator([name])) for name in names if name in of_field]
    for value in sorted(values, key=lambda value: value == OTHER_VALUES) if ours else ():
        fitting = (names.index(name) for name, translate in older if translate(value))
        place = next(fitting, len(names))  # the first row that fits wins
        names.insert(place, ImportName(column_of(field).title, as_theirs(value), ours))
    return replace(project, import_names=tuple(names))


def as_theirs(value: str) -> str:
    return "*" if value == OTHER_VALUES else _literal(value)


def _literal(text: str) -> str:
    return text.replace("*", LITERAL_STAR)


def with_headers(project: Project, source: Source, mapping: Mapping, use: Use) -> Project:
    """Name the headers that a guess would take otherwise, so that the next import of such a list needs no choice.

    A header that the list has twice cannot be named.
    """
    headers, wanted = headers_in(source, mapping, use), _titles(mapping)
    nameable = {place: header for place, header in enumerate(headers) if header and headers.count(header) == 1}
    for _ in nameable:  # once a guess is ruled out, the next best may take its place
        guessed = _titles(guess_list(project, source, use, None, mapping.sheet, mapping.header_row))
        named = named_headers(project, headers)
        wrong = [place for place in nameable if wanted.get(place) != guessed.get(place)]
        retaken = {wanted[place] for place in wrong if place in wanted}  # naming these overrules their guess anyway
        rows = {}
        for place in wrong:
            row = ImportName(wanted.get(place) or _as_property(headers[place]), _literal(headers[place]))
            is_needed = place in wanted or place in named or guessed[place] not in retaken
            if is_needed and row not in project.import_names:
                rows[place] = row
        if not rows:
            break
        outdated = [named[place] for place in rows if place in named and "*" not in named[place].theirs]
        kept = (name for name in project.import_names if name not in outdated)
        project = replace(project, import_names=(*rows.values(), *kept))
    return project


def _titles(mapping: Mapping) -> dict[int, str]:
    return {place: column_of(field).title for place, field in fields_by_place(mapping).items()}


def _as_property(header: str) -> str:
    """A header that is given its own name stays a property, unless one of Coilplan's columns has that name."""
    return tr("Their {header}", header=header) if field_of(ImportName(header, header)) else header

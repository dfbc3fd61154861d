"""Reading a workbook of an older format, in which the names of a newer one are still the planner's own."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from ...base._issue import Issue, Severity
from ...base._language import tr
from ...project._columns import Table
from ...project._headers import match_header
from ...project._project import Project, Scenario
from ...project._rows import free_name, mapped
from ...project._schema import BY_KEY, TABLES
from ...project._versions import has_no_order
from ._read_table import TableReading


def names_apart(table: Table, version: int, names: Collection[str]) -> dict[str, str]:
    """A new name for each of the planner's headers or settings to which a later format would give a meaning."""
    later = [column for column in table.columns if column.since > version]
    new_names: dict[str, str] = {}
    for name in names:
        matches = (match_header(name, column) for column in later)
        if any(match and match.rank < 1 for match in matches):  # the name itself, and no alias
            new_names[name] = free_name(name, [*names, *new_names.values()], 2)
    return new_names


def kept_apart(name: str, new_name: str) -> str:
    return tr(
        "“{name}” is your own, and has no effect. Format 2 would give it a meaning, so a save names it “{new}”. If you "
        "want that meaning, set Format to 2 on the Settings sheet.",
        name=name,
        new=new_name,
    )


def set_columns_apart(reading: TableReading, version: int) -> None:
    new_names = names_apart(BY_KEY[reading.table.key], version, list(reading.own.values()))
    for place, name in reading.own.items():
        if name in new_names:
            reading.own[place] = new_names[name]
            reading.note(reading.mapping.header_row, place, kept_apart(name, new_names[name]))
    reading.rows = _with_headers(reading.rows, new_names)


def notes_on_sheets(titles: dict[str, str], version: int) -> list[Issue]:
    """`titles` has the new name of each sheet of the planner's own that bears a table's."""
    later = {name.casefold() for table in TABLES if table.since > version for name in (table.sheet, table.chinese)}
    return [
        Issue(Severity.WARNING, "", None, "", name, "A1", kept_apart(name, title))
        for name, title in titles.items()
        if name.casefold() in later
    ]


def with_old_meaning(project: Project, version: int) -> Project:
    """In format 1 stock without an order is a fault, so the blank counts as a cell that could not be read."""
    if version > 1:
        return project

    def marked(row: Any) -> Any:
        return replace(row, unread=tuple(sorted((*row.unread, ("order", ""))))) if has_no_order(row) else row

    scenarios = tuple(
        Scenario(one.name, _old_scenario(one.own, version), one.replaced and _old_scenario(one.replaced, version))
        for one in project.scenarios
    )
    return replace(project, stock=mapped(project.stock, marked), scenarios=scenarios)


def _old_scenario(project: Project, version: int) -> Project:
    for table in TABLES:
        rows = table.rows(project)
        headers = {header for row in rows for header, _ in row.own}
        if new_names := names_apart(table, version, headers):
            project = table.filled(project, _with_headers(rows, new_names))
    return with_old_meaning(project, version)


def _with_headers(rows: Iterable[Any], new_names: dict[str, str]) -> tuple[Any, ...]:
    if not new_names:
        return tuple(rows)
    return tuple(replace(row, own=tuple((new_names.get(name, name), cell) for name, cell in row.own)) for row in rows)

"""A scenario holds only the rows in which it differs from the main data, so that all else follows them.

Rows are matched by what names them. Rules and links have no names, and their order counts: such a table differs whole.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from ..project._columns import Table
from ..project._project import Project, Scenario
from ..project._schema import DRAWING, INPUTS, NODES, SETTINGS
from ._merge import row_key

_Groups = dict[tuple[Any, ...], list[Any]]
_FOLLOWING = (*INPUTS, *DRAWING)


def scenario_of(main: Project, name: str, changed: Project) -> Scenario:
    own, replaced = replace(changed, scenarios=(), carried=None), Project()
    for table in _FOLLOWING:
        before, after = _groups(table, main), _groups(table, changed)
        differing = [key for key in after | before if before.get(key) != after.get(key)]
        if table is SETTINGS and not differing:
            own = replace(own, settings=replaced.settings)
            continue
        own = table.filled(own, [row for key in differing for row in after.get(key, ())])
        replaced = table.filled(replaced, [row for key in differing for row in before.get(key, ())])
    return Scenario(name, own, replaced)


def project_of(main: Project, scenario: Scenario) -> Project:
    """The main data as they are now, with the scenario's changes and its plan. Where both changed a cell, it wins."""
    project = scenario.own
    if scenario.replaced is None:
        return project
    for table in _FOLLOWING:
        project = table.filled(project, _rows(table, main, scenario.replaced, scenario.own))
    return project


def with_scenarios_changed(before: Project, after: Project, change: Callable[[str, Project], Project]) -> Project:
    """`after` with the scenarios of `before`, each passed whole through `change` along with its name."""
    scenarios = (
        scenario_of(after, each.name, change(each.name, project_of(before, each))) for each in before.scenarios
    )
    return replace(after, scenarios=tuple(scenarios))


def _rows(table: Table, main: Project, replaced: Project, own: Project) -> Sequence[Any]:
    were, are = _groups(table, replaced), _groups(table, own)
    if were == are:
        return table.rows(main)
    in_main, rows = _groups(table, main), []
    for row in table.rows(main):
        key = _key(table, row)
        if key not in were and key not in are:
            rows.append(row)
        elif group := in_main.pop(key, None):
            rows += _merged(table, group, were.get(key, []), are.get(key, []))
    known = _groups(table, main).keys() | were.keys()  # a row that it has changed goes when the main one does
    return rows + [row for key, group in are.items() if key not in known for row in group]


def _merged(table: Table, main: list[Any], were: list[Any], are: list[Any]) -> list[Any]:
    if main == were or not len(main) == len(were) == len(are) == 1:
        return are
    (row,), (old,), (new,) = main, were, are
    fields = [column.field for column in table.columns]
    values = _merged_cells(*({field: getattr(each, field) for field in fields} for each in (row, old, new)))
    unread = _merged_cells(dict(row.unread), dict(old.unread), dict(new.unread))
    own = _merged_cells(dict(row.own), dict(old.own), dict(new.own))
    unread = {field: text for field, text in unread.items() if values[field] == table.column(field).empty}
    return [replace(row, **values, unread=tuple(sorted(unread.items())), own=tuple(own.items()))]


def _merged_cells(main: dict[str, Any], old: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    cleared = old.keys() - new.keys()
    entered = {name: cell for name, cell in new.items() if name not in old or old[name] != cell}
    return {name: cell for name, cell in main.items() if name not in cleared} | entered


def _groups(table: Table, project: Project) -> _Groups:
    groups: _Groups = {}
    for row in table.rows(project):
        groups.setdefault(_key(table, row), []).append(row)
    return groups


def _key(table: Table, row: Any) -> tuple[Any, ...]:
    return (row.kind, row.name) if table is NODES else row_key(table, row)

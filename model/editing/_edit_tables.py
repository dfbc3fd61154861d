"""The edits that the table editors make: cells, rows and the calendar."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

from ..base._issue import loosely
from ..problem._routing import route_steps
from ..project._columns import Column, Kind, Table
from ..project._project import PURCHASE, CalendarDay, Project
from ..project._rows import without
from ..project._schema import BY_KEY, CALENDAR, FAMILIES, ORDERS, OTHER_LINES, PRODUCTS, ROUTES
from ..project._values import TYPED, Style, as_shown, text_of, with_cell
from ._edit_families import settle_families
from ._edit_other_lines import remove_other_lines
from ._edit_plant import TABLES_OF, dependents, losses, names, remove, rename, without_results
from ._edit_routes import assign_route, remove_steps
from ._own_columns import OwnColumn, with_own

_DEFINES = {tables[0]: kind for kind, tables in TABLES_OF.items()}  # table -> the field that others refer to


class Entry(NamedTuple):
    source: int  # the row; past the end, rows are added
    column: Column
    text: str
    style: Style = TYPED


def speller(project: Project, column: Column) -> Callable[[str], str]:
    """A name that differs from just one of the plant's in case or spacing is that one. Order numbers must be exact."""
    alike: dict[str, list[str]] = defaultdict(list)
    if column.refers not in ("", ORDERS.key):
        for name in BY_KEY[column.refers].names(project):
            alike[loosely(name)].append(name)

    def spelled(text: str) -> str:
        found = alike.get(loosely(text), []) if alike else []
        return found[0] if len(found) == 1 else text

    return spelled


def set_cells(project: Project, table: Table, entries: Iterable[Entry]) -> Project:
    """Overwrite cells, as a spreadsheet does: no other table changes."""
    rows = list(table.rows(project))
    spellers = {column: speller(project, column) for column in table.columns}
    for index, column, text, style in entries:
        rows += [table.row() for _ in range(len(rows), index + 1)]
        if isinstance(column, OwnColumn):
            rows[index] = with_own(rows[index], column.header, text)
        else:
            rows[index] = with_cell(rows[index], column, spellers[column](text), style)
    return settle_families(project, table.filled(project, rows))


def type_cell(project: Project, table: Table, entry: Entry) -> Project:
    """Enter one cell. A changed name is carried through the other tables, which raises `Refused` if it is taken."""
    rows, field = table.rows(project), entry.column.field
    if field and entry.source < len(rows):
        row = rows[entry.source]
        old, new = getattr(row, field), getattr(with_cell(row, entry.column, entry.text), field)
        line = row.operation if table is FAMILIES else ""
        if old and new and _DEFINES.get(table.key) == field:
            if table is ROUTES:  # a step that is given another route's name joins that route
                renames = new not in names(project, field)
            else:
                renames = (
                    sum(getattr(other, field) == old for other in rows if not line or other.operation == line) == 1
                )
            if renames:
                return rename(project, field, old, new, operation=line)
        if table is PRODUCTS and field == "route" and new and sum(other.product == row.product for other in rows) == 1:
            return assign_route(project, row.product, speller(project, entry.column)(new))
    return set_cells(project, table, [entry])


def delete_rows(project: Project, table: Table, indexes: Collection[int]) -> tuple[Project, list[str]]:
    """The project without the rows, and sentences on what else that changes."""
    rows, chosen = table.rows(project), set(indexes)
    going = [rows[index] for index in sorted(chosen)]
    staying = [row for index, row in enumerate(rows) if index not in chosen]
    kind = _DEFINES.get(table.key)
    if table is OTHER_LINES:
        after = remove_other_lines(project, going)
        return after, losses(table.filled(project, staying), after)
    if kind is None:
        return table.filled(project, staying), []

    def keys(some: Iterable[object]) -> dict[tuple[str, str], None]:
        pairs = ((getattr(row, kind), getattr(row, "operation", "") if table is FAMILIES else "") for row in some)
        return dict.fromkeys(pair for pair in pairs if pair[0])

    kept = keys(staying)
    gone = [key for key in keys(going) if key not in kept]  # a name that another row holds too lives on
    if table is ORDERS:  # in one pass, as there may be thousands
        orders = {name for name, _ in gone}
        stock = without(project.stock, lambda row: row.order in orders)
        after = replace(without_results(project, orders), orders=tuple(staying), stock=stock)
        return after, losses(project, after)
    if table is ROUTES:
        after = _without_steps(project, going, [name for name, _ in keys(going) if (name, "") in kept])
    else:
        after = table.filled(project, staying)
    said = [sentence for name, line in gone for sentence in dependents(project, kind, name, operation=line)]
    for name, line in gone:
        after = remove(after, kind, name, operation=line)
    totals = losses(project, after)
    parts = {
        sentence for name, line in gone for sentence in losses(project, remove(project, kind, name, operation=line))
    }
    return after, [*(sentence for sentence in dict.fromkeys(said) if sentence not in parts), *totals]


def set_hours(project: Project, entries: Iterable[tuple[str, dt.date, str, Style]]) -> Project:
    """Give lines their hours on some days. A blank, or the line's usual hours, leaves no row in the calendar."""
    usual = {row.operation: row.hours for row in project.operations}
    present = {(row.operation, row.date): row for row in project.calendar}
    changed: dict[tuple[str, dt.date | None], CalendarDay | None] = {}
    for line, date, text, style in entries:
        row = with_cell(present.get((line, date)) or CalendarDay(line, date), CALENDAR.column("hours"), text, style)
        changed[line, date] = row if row.unread or row.hours not in (None, usual.get(line)) else None
    touched = set(changed)
    rows = [
        changed.pop(key, None) if (key := (row.operation, row.date)) in touched else row for row in project.calendar
    ]
    return replace(project, calendar=tuple(row for row in (*rows, *changed.values()) if row))


def choices(project: Project, table: Table, row: object, column: Column) -> list[str]:
    """What a cell's drop-down offers."""
    if column.kind is Kind.FLAG:
        return [text_of(True), text_of(False)]
    if column.refers == FAMILIES.key:
        if line := getattr(row, "operation", ""):
            return names(project, "family", operation=line)
        route = next((each.route for each in project.products if each.product == getattr(row, "product", "")), "")
        steps = route_steps(project).get(route, [])
        if line := next((step.operation for step in steps if step.step == getattr(row, "step", None)), ""):
            return names(project, "family", operation=line)
    found = BY_KEY[column.refers].names(project) if column.refers else []
    return [as_shown(column, PURCHASE), *found] if table is ROUTES and column.field == "operation" else found


def _without_steps(project: Project, going: Iterable[object], shortened: Iterable[str]) -> Project:
    """Take steps out of routes that live on, and renumber the rest. Rows without a route's name just go."""
    chosen, steps = {id(row) for row in going}, route_steps(project)
    project = replace(project, routes=without(project.routes, lambda row: not row.route and id(row) in chosen))
    for route in shortened:
        project = remove_steps(project, route, [place for place, row in enumerate(steps[route]) if id(row) in chosen])
    return project

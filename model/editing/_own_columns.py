"""The further columns of a table: the properties of orders, the conditions of rules and the planner's own notes."""

import datetime as dt
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

from ..base._issue import loosely
from ..base._language import tr
from ..project._columns import Column, Kind, Table
from ..project._headers import key_of
from ..project._project import Cell, ColumnKey, Project, Row
from ..project._rows import Refused, mapped
from ..project._schema import LINE_RULES, ORDERS, PRODUCT_RULES, SEQUENCE_RULES
from ..project._values import text_of, trimmed

R = TypeVar("R", bound=Row)

_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,13})(\.[0-9]*[1-9])?")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_NO_COLUMN: ColumnKey = ("", "")  # holds a place in a sheet's layout, so that formulas keep their letters


class OwnColumn(Column):
    """Its cells are those of `Row.own` under its header."""


def own_column(header: str, help_text: str) -> OwnColumn:
    return OwnColumn("", header, header, Kind.TEXT, help_text)


def own_headers(project: Project, table: Table) -> list[str]:
    """Those with a filled cell, in the order of the workbook's sheet."""
    filled = dict.fromkeys(header for row in table.rows(project) for header, _ in row.own)
    layout = project.carried.layouts.get(table.key, ()) if project.carried else ()
    return list(dict.fromkeys([*(header for _, header in layout if header in filled), *filled]))


def with_own(row: R, header: str, text: str) -> R:
    """The row with one further cell entered. A blank leaves no entry."""
    cells = dict(row.own)
    if text_of(cells.get(header)) == trimmed(text):
        return row
    cells[header] = _value_of(trimmed(text))
    return replace(row, own=tuple(entry for entry in cells.items() if entry[1] is not None))


def is_reserved(table: Table, name: str) -> bool:
    """Whether a further column of this name would be read back as one of the table's own."""
    return any(key_of(name) in (key_of(column.header), key_of(column.chinese)) for column in table.columns)


def checked_property(name: str, taken: Iterable[str]) -> str:
    """The name for another property. Raises `Refused` if it is blank or taken."""
    name = trimmed(name)
    if not name:
        raise Refused(tr("A name cannot be blank."))
    if is_reserved(ORDERS, name) or loosely(name) in map(loosely, taken):
        raise Refused(tr("The name “{name}” is taken. Choose another.", name=name))
    return name


def rename_property(project: Project, old: str, new: str) -> Project:
    """Rename a column of Orders, and with it every rule's condition on it. Raises `Refused`."""
    tables = (ORDERS, PRODUCT_RULES, LINE_RULES)
    others = [name for table in tables for name in own_headers(project, table) if name != old]
    new = checked_property(new, others)
    for table in tables:
        if old in own_headers(project, table):
            if is_reserved(table, new):
                raise Refused(tr("The name “{name}” is taken. Choose another.", name=new))
            project = _with_header(project, table, old, new)
    sequence_rules = mapped(
        project.sequence_rules, lambda rule: replace(rule, property=new) if rule.property == old else rule
    )
    return replace(project, sequence_rules=sequence_rules)


def delete_column(project: Project, table: Table, header: str) -> Project:
    return _with_header(project, table, header, "")


def tables_that_read(project: Project, name: str) -> list[Table]:
    """The tables of rules that use a property."""
    from_conditions = [table for table in (PRODUCT_RULES, LINE_RULES) if name in own_headers(project, table)]
    in_sequence = any(rule.property == name for rule in project.sequence_rules)
    return [*from_conditions, SEQUENCE_RULES] if in_sequence else from_conditions


def _with_header(project: Project, table: Table, old: str, new: str) -> Project:
    """Give a further column another header. With none, it is deleted."""
    old_key, new_key = ("", old), ("", new) if new else _NO_COLUMN

    def change(row: Any) -> Any:
        own = tuple((new if header == old else header, cell) for header, cell in row.own if new or header != old)
        extras = (replace(extra, column=new_key) if extra.column == old_key else extra for extra in row.extras)
        kept = tuple(extra for extra in extras if extra.column != _NO_COLUMN)
        return replace(row, own=own, extras=kept)

    project = table.filled(project, map(change, table.rows(project)))
    carried = project.carried
    if carried is None or table.key not in carried.layouts:
        return project
    layout = tuple(new_key if key == old_key else key for key in carried.layouts[table.key])
    return replace(project, carried=replace(carried, layouts={**carried.layouts, table.key: layout}))


def _value_of(text: str) -> Cell:
    """A number or a date, if it reads back as it was typed. So 007 and 1.10 stay text."""
    if _NUMBER.fullmatch(text) and text_of(float(text)) == text:
        return float(text)
    if _DATE.fullmatch(text):
        with suppress(ValueError):
            return dt.date.fromisoformat(text)
    return text or None

"""Matching rows with those that they succeed: what an import would change, and what the new rows inherit."""

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from coilplan.model._project import Project
from coilplan.model.excel._columns import Table
from coilplan.model.excel._schema import INPUTS, STOCK


@dataclass(frozen=True)
class Changes:
    new: tuple[Any, ...]
    changed: tuple[tuple[Any, Any], ...]  # the old row and the new
    gone: tuple[Any, ...]  # not in the list: a replacement drops them, and a merge keeps those of other orders
    same: int


def compare(project: Project, table: Table, rows: Sequence[Any]) -> Changes:
    pairs, gone = _paired(table, table.rows(project), rows)
    changed = tuple((old, new) for old, new in pairs if old and _values(table, old) != _values(table, new))
    added = tuple(new for old, new in pairs if not old)
    return Changes(added, changed, tuple(gone), len(pairs) - len(changed) - len(added))


def apply_import(project: Project, table: Table, rows: Sequence[Any], merge: bool = False) -> Project:
    """Replace the table by the rows; or merge, which keeps what the list does not mention.

    Either way a row keeps the planner's own columns, and any optional value for which the list has no column.
    """
    pairs, gone = _paired(table, table.rows(project), rows)
    result = [new for _, new in pairs]
    if merge:
        listed = {_key(table, row) for row in result}
        successors = {id(old): new for old, new in pairs if old}
        dropped = {id(row) for row in gone if _key(table, row) in listed}  # the list gives all the stock of a place
        result = [successors.get(id(row), row) for row in table.rows(project) if id(row) not in dropped]
        result += [new for old, new in pairs if not old]
    return table.filled(project, result)


def with_own_work(project: Project, source: Project) -> Project:
    """The project with the planner's own sheets, columns, formulas, notes and colours as `source` has them."""
    for table in INPUTS:
        pairs, _ = _paired(table, table.rows(source), rows := table.rows(project))
        matched = zip(pairs, rows, strict=True)
        project = table.filled(
            project, [replace(row, own=old.own, extras=old.extras) if old else row for (old, _), row in matched]
        )
    return replace(project, carried=source.carried)


def _paired(table: Table, before: Sequence[Any], after: Sequence[Any]) -> tuple[list[tuple[Any, Any]], list[Any]]:
    """Each new row, completed, with the old one that it succeeds or None; and the old rows that are left."""
    partners: dict[int, Any] = {}
    left = dict(enumerate(before))
    for key in (_values, _key):  # rows that are the same find each other first
        waiting: dict[tuple[Any, ...], deque[int]] = defaultdict(deque)
        for index, row in left.items():
            waiting[key(table, row)].append(index)
        for index, row in enumerate(after):
            if index not in partners and (queue := waiting.get(key(table, row))):
                partners[index] = left.pop(queue.popleft())
    pairs = [(partners.get(index), _completed(table, partners.get(index), row)) for index, row in enumerate(after)]
    return pairs, list(left.values())


def _completed(table: Table, old: Any, new: Any) -> Any:
    if old is None:
        return new
    absent = [column.field for column in table.columns if new.origin and column.field not in new.origin.columns]
    kept = {field: getattr(old, field) for field in absent if field != "since"}  # other coils may lie there by now
    return replace(new, **kept, own=tuple((dict(old.own) | dict(new.own)).items()), extras=old.extras)


def _key(table: Table, row: Any) -> tuple[Any, ...]:
    return tuple(getattr(row, field) for field in (("order", "warehouse") if table is STOCK else table.identity))


def _values(table: Table, row: Any) -> tuple[Any, ...]:
    return tuple(getattr(row, column.field) for column in table.columns)

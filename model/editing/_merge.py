"""Matching rows with those that they succeed: what an import would change, and what the new rows inherit."""

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..problem._properties import properties_in_rules
from ..project._columns import Table
from ..project._project import Project, Stock
from ..project._schema import INPUTS, ORDERS, STOCK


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
        successors = {id(old): new for old, new in pairs if old}
        dropped = set(map(id, _superseded(gone, result))) if table is STOCK else set()
        result = [successors.get(id(row), row) for row in table.rows(project) if id(row) not in dropped]
        result += [new for old, new in pairs if not old]
    return table.filled(project, result)


def with_own_work(project: Project, source: Project) -> Project:
    """The project with the planner's own sheets, columns, formulas, notes and colours as `source` has them.

    The rules' conditions, and the properties that rules read, are data of the project, and stay as they are.
    """
    properties = properties_in_rules(project) | properties_in_rules(source)
    for table in INPUTS:
        data = properties if table.has_conditions or table is ORDERS else set()
        pairs, _ = _paired(table, table.rows(source), rows := table.rows(project))
        matched = zip(pairs, rows, strict=True)
        project = table.filled(project, [_with_work_of(old, row, data) if old else row for (old, _), row in matched])
    return replace(project, carried=source.carried)


def _with_work_of(old: Any, row: Any, data: set[str]) -> Any:
    kept = [(header, cell) for header, cell in row.own if header in data]
    work = [(header, cell) for header, cell in old.own if header not in data]
    return replace(row, own=(*kept, *work), extras=old.extras)


def _paired(table: Table, before: Sequence[Any], after: Sequence[Any]) -> tuple[list[tuple[Any, Any]], list[Any]]:
    """Each new row, completed, with the old one that it succeeds or None; and the old rows that are left."""
    partners: dict[int, Any] = {}
    left = dict(enumerate(before))
    for key in (_values, row_key):  # rows that are the same find each other first
        waiting: dict[tuple[Any, ...], deque[int]] = defaultdict(deque)
        for index, row in left.items():
            waiting[key(table, row)].append(index)
        for index, row in enumerate(after):
            if index not in partners and (queue := waiting.get(key(table, row))):
                partners[index] = left.pop(queue.popleft())
    listed = {header for row in after for header, _ in row.own}
    pairs = [(old := partners.get(at), _completed(table, old, row, listed)) for at, row in enumerate(after)]
    return pairs, list(left.values())


def _superseded(gone: Sequence[Stock], listed: Sequence[Stock]) -> list[Stock]:
    """A list gives all the stock of each order and warehouse that it names; but named coils replace no other ones."""
    places = {(row.order, row.warehouse) for row in listed}
    in_bulk = {(row.order, row.warehouse) for row in listed if not row.coil}
    return [row for row in gone if (row.order, row.warehouse) in (in_bulk if row.coil else places)]


def _completed(table: Table, old: Any, new: Any, listed: set[str]) -> Any:
    """`listed` are the further columns of the new rows, in which a blank replaces a value too."""
    if old is None:
        return new
    absent = [column.field for column in table.columns if new.origin and column.field not in new.origin.columns]
    kept = {field: getattr(old, field) for field in absent if _still_holds(field, old)}
    own = {header: value for header, value in old.own if header not in listed} | dict(new.own)
    return replace(new, **kept, own=tuple(own.items()), extras=old.extras)


def _still_holds(field: str, old: Any) -> bool:
    if field == "tolerance":  # a roll sets it to 0, until the next import
        return bool(old.tolerance)
    if field == "held":  # other coils may lie there by now, unless it is the same by its name
        return bool(old.coil)
    if field == "step":
        return not old.coil
    return field not in ("since", "arrives")


def row_key(table: Table, row: Any) -> tuple[Any, ...]:
    if table is STOCK:
        return (row.coil,) if row.coil else (row.order, row.warehouse)
    return tuple(getattr(row, field) for field in table.identity)


def _values(table: Table, row: Any) -> tuple[Any, ...]:
    return tuple(getattr(row, column.field) for column in table.columns)

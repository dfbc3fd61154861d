"""One reading of a file for the import dialog. It is made in a thread, so it holds plain data alone."""

import json
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ...model.base._issue import Issue, column_letter
from ...model.editing._merge import Changes, apply_import, compare
from ...model.excel.importing._choose_names import with_meaning
from ...model.excel.importing._import import Imported, ImportedList, apply_list, import_list, import_rows
from ...model.excel.importing._list_values import ListValue, Tally, list_values, tally_values
from ...model.excel.reading._mapping import headers_of, preview
from ...model.project._columns import Table
from ...model.project._priorities import looks_like_ranks, ranks_as_priorities
from ...model.project._project import Project
from ...model.project._schema import ORDERS, STOCK
from ..base._places import settings
from ..base._tasks import Job
from ._request import Request

_REMEMBERED = "import_mappings"
_ROWS_AFTER_HEADER = 200


@dataclass(frozen=True)
class Reading:
    request: Request
    cells: list[list[str]]  # the first rows of the sheet
    headers: list[str]
    imported: Imported | ImportedList
    changes: dict[Table, Changes]
    tallies: list[Tally]
    has_ranks: bool
    is_outdated: bool = False  # the request has meanings that the rows were read without

    @cached_property
    def values(self) -> list[ListValue]:
        return list_values(self.request.project, self.tallies)

    @property
    def row_count(self) -> int:
        return max(map(len, _rows(self.request, self.imported).values()))

    @property
    def unknown_values(self) -> int:
        return sum(not value.is_known for value in self.values)

    @property
    def blocked(self) -> bool:
        """An error in a cell can be mended after the import; an open question or a missing column cannot."""
        imported = self.imported
        asks = imported.asks_date_order or imported.asks_decimal
        return asks or not self.row_count or any(issue.index is None for issue in imported.errors)

    def with_meaning(self, field: str, values: list[str], ours: str) -> "Reading":
        project = with_meaning(self.request.project, field, values, ours)
        return replace(self, request=replace(self.request, project=project), is_outdated=True)

    def applied(self, merge: bool) -> Project:
        """The project with the rows, and with the names that the planner has mapped."""
        project = self.request.with_names()
        if isinstance(self.imported, ImportedList):
            return apply_list(project, self.imported, merge)
        return apply_import(project, self.request.table, self.imported.rows, merge)


def read(request: Request, job: Job) -> Reading:
    project, source, mapping = request.project, request.source, request.mapping
    imported: Imported | ImportedList
    tallies, has_ranks = [], False
    if request.use is None:
        imported = import_rows(project, source, mapping, request.table, job.step)
    else:
        imported = import_list(project, source, mapping, request.use, job.step)
        tallies = tally_values(source, mapping)
        has_ranks = not source.is_ours and looks_like_ranks(imported.orders or ())
        if has_ranks and request.converts_ranks:
            imported = _with_ranks_converted(imported, mapping.columns["priority"])
    cells = preview(source, mapping, mapping.header_row + _ROWS_AFTER_HEADER)
    changes = {table: compare(project, table, rows) for table, rows in _rows(request, imported).items()}
    return Reading(request, cells, headers_of(source, mapping), imported, changes, tallies, has_ranks)


def _rows(request: Request, imported: Imported | ImportedList) -> dict[Table, tuple[Any, ...]]:
    if isinstance(imported, Imported):
        return {request.table: imported.rows}
    both = {ORDERS: imported.orders, STOCK: imported.stock}
    return {table: rows for table, rows in both.items() if rows is not None}


def _with_ranks_converted(imported: ImportedList, place: int) -> ImportedList:
    def is_settled(issue: Issue) -> bool:
        return not issue.is_error and issue.cell.rstrip("0123456789") == column_letter(place)

    issues = tuple(issue for issue in imported.issues if not is_settled(issue))
    return replace(imported, orders=ranks_as_priorities(imported.orders or ()), issues=issues)


def remembered() -> dict[str, Any]:
    """The mappings of earlier imports."""
    try:
        stored = json.loads(str(settings().value(_REMEMBERED, "{}")))
    except ValueError:
        return {}
    return stored if isinstance(stored, dict) else {}


def store_remembered(mappings: dict[str, Any]) -> None:
    settings().setValue(_REMEMBERED, json.dumps(mappings))

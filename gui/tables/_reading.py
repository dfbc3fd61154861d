"""One reading of a file for the import dialog. It is made in a thread, so it holds plain data alone."""

import json
from dataclasses import dataclass
from typing import Any, NamedTuple

from coilplan.gui._places import settings
from coilplan.gui._tasks import Job
from coilplan.model._language import mark
from coilplan.model._project import Project, Row
from coilplan.model.excel._columns import Table
from coilplan.model.excel._import import Imported, import_rows
from coilplan.model.excel._mapping import Mapping, headers_of, preview
from coilplan.model.excel._merge import Changes, compare
from coilplan.model.excel._source import Source

NEW, CHANGED, GONE = mark("New"), mark("Changed"), mark("Gone")

_REMEMBERED = "import_mappings"
_ROWS_AFTER_HEADER = 200


class Difference(NamedTuple):
    kind: str
    row: Row
    before: Row | None = None


@dataclass(frozen=True)
class Reading:
    mapping: Mapping
    cells: list[list[str]]  # the first rows of the sheet
    headers: list[str]
    imported: Imported
    changes: Changes

    @property
    def differences(self) -> list[Difference]:
        """What is about to be lost comes first."""
        return [
            *(Difference(GONE, row) for row in self.changes.gone),
            *(Difference(CHANGED, new, old) for old, new in self.changes.changed),
            *(Difference(NEW, row) for row in self.changes.new),
        ]

    @property
    def blocked(self) -> bool:
        """An error in a cell can be mended after the import; an open question or a missing column cannot."""
        imported = self.imported
        asks = imported.asks_date_order or imported.asks_decimal
        return asks or not imported.rows or any(issue.index is None for issue in imported.errors)


def read(project: Project, source: Source, mapping: Mapping, table: Table, job: Job) -> Reading:
    imported = import_rows(project, source, mapping, table, job.step)
    cells = preview(source, mapping, mapping.header_row + _ROWS_AFTER_HEADER)
    return Reading(mapping, cells, headers_of(source, mapping), imported, compare(project, table, imported.rows))


def remembered() -> dict[str, Any]:
    """The mappings of earlier imports."""
    try:
        stored = json.loads(str(settings().value(_REMEMBERED, "{}")))
    except ValueError:
        return {}
    return stored if isinstance(stored, dict) else {}


def store_remembered(mappings: dict[str, Any]) -> None:
    settings().setValue(_REMEMBERED, json.dumps(mappings))

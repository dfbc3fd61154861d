"""Importing a file or a pasted block into a table, as one step of the history."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from ...model.base._language import tr
from ...model.editing._edit_families import settle_families
from ...model.excel.formats._grid import BadFile
from ...model.excel.formats._source import Source, open_source, source_of_text
from ...model.excel.reading._mapping import guess_mapping, required_in
from ...model.project._columns import Table
from ...model.project._schema import BY_KEY
from ..base._document import Document
from ..base._tasks import Cancelled, Job, run_with_progress
from ..base._widgets import tell
from ._import_dialog import ImportDialog
from ._reading import Reading, read, remembered, store_remembered
from ._request import Request

_LINES_TO_HEADER = 10


def import_file(parent: QWidget, document: Document, path: Path, table: Table | str = "orders") -> bool:
    """Show the import dialog. False if nothing was imported."""
    schema = BY_KEY[table] if isinstance(table, str) else table
    try:
        return _import(parent, document, schema, lambda: open_source(path), path.name)
    except BadFile as reason:
        tell(parent, tr("{name} cannot be imported.", name=path.name), more=str(reason))
    except Cancelled:
        pass
    return False


def import_paste(parent: QWidget, document: Document, text: str, table: Table) -> bool:
    """Treat a block with a header row as a file. False if it has none. Raises `BadFile` or `Cancelled`."""
    top = "\n".join(text.split("\n", _LINES_TO_HEADER)[:_LINES_TO_HEADER])
    if "\t" not in top:
        return False
    mapping = guess_mapping(source_of_text(top), table, remembered())
    if mapping.header_row < 0 or required_in(mapping, table) < 2:
        return False
    _import(parent, document, table, lambda: source_of_text(text), tr("Pasted cells"), pasted=True)
    return True


def _import(
    parent: QWidget, document: Document, table: Table, opener: Callable[[], Source], name: str, *, pasted: bool = False
) -> bool:
    project, known = document.project, remembered()

    def work(job: Job) -> Reading:
        return read(Request.guessed(project, opener(), known, table, job.step), job)

    reading, merge = run_with_progress(parent, tr("Reading the rows…"), work), False
    replaces_rows = any(each.rows(project) for each in reading.request.tables)
    if not pasted or replaces_rows or reading.blocked or reading.imported.issues:  # else there is nothing to decide
        dialog = ImportDialog(parent, reading, name)
        accepted = dialog.exec()
        dialog.deleteLater()
        if not accepted:
            return False
        reading, merge = dialog.reading, dialog.merge
        store_remembered(reading.request.to_remember())
    after = run_with_progress(parent, tr("Reading the rows…"), lambda _job: reading.applied(merge))
    document.edit(reading.request.title, settle_families(project, after))
    return True

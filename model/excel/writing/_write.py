"""Saving a project as a workbook."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from openpyxl import Workbook

from ...base._files import CannotSave, replacing
from ...base._language import tr
from ...base._sizes import MAX_ROWS
from ...project._columns import Table
from ...project._in_use import is_in_use
from ...project._new import NEW_SETTINGS
from ...project._project import Carried, Project
from ...project._schema import CHANGEOVER_PLAN, DRAWING, FORMAT, INPUTS, PLAN, RECORD_SHEET, TABLES
from ..formats._grid import Progress, part_of
from ..own_work._cells import cell_for
from ..own_work._finish import finished
from ..own_work._kept import kept_in
from ..own_work._own_sheets import filled_cells, start_book
from ..own_work._whole_book import put_whole
from ..reading._record import record_rows
from ._write_table import TableWriter


def write_project(
    project: Project,
    path: Path | str,
    *,
    report: Callable[[Workbook], None] | None = None,
    progress: Progress | None = None,
) -> None:
    """Write in the present language, all at once or not at all. Raises `CannotSave`.

    `report` may add result sheets. They are recorded as such, so that a later save does not keep them.
    """
    carried, writer = project.carried or Carried(), TableWriter(project)
    tables = [table for table in TABLES if _has_sheet(table, project)]
    sizes = [len(table.rows(project)) + 1 for table in tables]
    if max(sizes) > MAX_ROWS:
        raise CannotSave(tr("A sheet holds at most {rows} rows. Plan fewer days or orders.", rows=f"{MAX_ROWS:,}"))
    whole = sum(sizes) * (3 if report else 1.1)
    with replacing(path) as stream:
        book, touches = start_book(carried, writer.renaming)
        try:
            for position, table in enumerate(tables):
                stage = part_of(progress, sum(sizes[:position]) / whole, sum(sizes[: position + 1]) / whole)
                stage(0)
                sheet = book.create_sheet(table.title, position)
                sheet.sheet_state = "hidden" if table in DRAWING else "visible"
                writer.write(sheet, table, stage)
            record, before = book.create_sheet(RECORD_SHEET), set(book.sheetnames)
            record.sheet_state = "hidden"
            if report:
                report(book)
            result_sheets = {sheet.title: _filled(sheet) for sheet in book.worksheets if sheet.title not in before}
            for row in record_rows(project, result_sheets):
                record.append([cell_for(record, cell) for cell in row])
            part_of(progress, 0.95, 1)(0)
            kept = kept_in(carried)
            put_whole(book, kept, writer.titles, writer.renaming)
            _set_view(book)
            stream.write(finished(book, touches | writer.touches, kept.other_books))
        finally:
            _discard_drafts(book)


def write_template(path: Path | str) -> None:
    """A blank project, with the notes and drop-downs that guide its entry."""
    every_sheet = {table.key: table.title for table in INPUTS}
    write_project(Project(NEW_SETTINGS, carried=Carried(sheets=every_sheet, format=FORMAT)), path)


def _has_sheet(table: Table, project: Project) -> bool:
    if table in INPUTS:
        # A simple plant's workbook gets no empty sheets for what it does not use, but keeps those that it has.
        return is_in_use(project, table) or table.key in (project.carried or Carried()).sheets
    if table is CHANGEOVER_PLAN and project.plan is not None and any(line.one_family for line in project.operations):
        return True  # even if empty, so that the planner can add to it
    return project.plan is not None if table is PLAN else bool(table.rows(project))


def _set_view(book: Any) -> None:
    if all(sheet.sheet_state != "visible" for sheet in book.worksheets):  # only result sheets were in sight
        book.worksheets[0].sheet_state = "visible"
    book.active, book.views[0].firstSheet, book.views[0].tabRatio = 0, 0, 850
    book.properties.creator = book.properties.creator if book.properties.creator != "openpyxl" else "Coilplan"


def _filled(sheet: Any) -> int:
    """How many cells a finished sheet has, to tell later whether the planner has added any."""
    if not sheet.parent.write_only:
        return sum(cell.value is not None for cell in sheet._cells.values())
    sheet.close()
    with Path(sheet._writer.out).open("rb") as xml:
        return filled_cells(iter(lambda: xml.read(2**17), b""))


def _discard_drafts(book: Any) -> None:
    """A write-only sheet waits in a temporary file, which openpyxl removes only if the save goes through."""
    for sheet in book.worksheets if book.write_only else ():
        with suppress(Exception):
            sheet.close()
        with suppress(AttributeError, OSError, ValueError):
            sheet._writer.cleanup()

"""Writing the project, an export or a template, without ever losing the work or another person's file."""

import datetime as dt
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from ..model.base._files import is_same_file, stamp
from ..model.base._language import tr
from ..model.excel.formats._grid import BadFile
from ..model.excel.formats._source import open_source
from ..model.excel.reading._record import read_record
from ..model.excel.writing._write import write_project, write_template
from ..model.project._project import Project
from .base._analysis import analyse
from .base._dialogs import choose_to_save
from .base._document import Document, Source
from .base._preferences import set_recent
from .base._tasks import Cancelled, Job, run_with_progress
from .base._widgets import ask

Writer = Callable[[Path, Job], object]


def stamp_of(path: Path) -> str:
    """Empty if there is no such file."""
    return str(stamp(path) or "")


def changed_on_disk(source: Source) -> bool:
    return source.path is not None and stamp_of(source.path) not in ("", source.stamp)


class Saving(QObject):
    written = Signal(Path)

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._parent, self._document = parent, document

    def settle(self) -> bool:
        """Ask about unsaved work, and say whether the project may be left."""
        if self._document.history.isClean():
            return True
        text = tr("Save the changes to “{name}”?", name=self._document.source.name)
        choice = ask(self._parent, text, [tr("Save"), tr("Don't save")])
        return choice == 1 or (choice == 0 and self.save())

    def save(self, *, elsewhere: bool = False) -> bool:
        project, source = self._document.project, self._document.source

        def write(path: Path, job: Job) -> None:
            # An export that is opened and saved stays an export, with its report brought up to date.
            if is_same_file(path, source.path) and _has_report(path) and analyse(project).plan:
                _export(project, path, job)
            else:
                write_project(project, path, progress=job.step)

        known = None if elsewhere or source.protected else source.path
        path = self._write(write, tr("Save the project"), _proposed_name(source, project.settings.start), known)
        if path:
            self._saved_as(path)
        return path is not None

    def export(self) -> None:
        analysis, source = self._document.analysis_now(), self._document.source
        if analysis.plan is None:
            text = tr("The plan cannot be exported while the data have errors.")
            if ask(self._parent, text, [tr("Show the problems")]) == 0:
                self._document.requested.emit("problems")
            return
        text = tr("The plan is out of date: it was not solved for the data as they are now.")
        if analysis.out_of_date and ask(self._parent, text, [tr("Export anyway")]) is None:
            return
        path = self._write(
            partial(_export, analysis.project), tr("Export the plan"), tr("{name} plan", name=source.stem)
        )
        if path and is_same_file(path, source.path):
            self._saved_as(path)
        elif path:
            set_recent(path)

    def floor_lists(self) -> None:
        from .results._floor_pdf import export_floor_lists

        export_floor_lists(self._parent, self._document)

    def template(self) -> None:
        self._write(lambda path, _job: write_template(path), tr("Save a blank template"), tr("Coilplan template"))

    def _write(self, write: Writer, title: str, name: str, path: Path | None = None) -> Path | None:
        """Write to `path`, or to where the planner says, until it works or they give up."""
        while path := path or choose_to_save(self._parent, title, f"{name}.xlsx", tr("Excel workbook") + " (*.xlsx)"):
            if path.suffix.lower() != ".xlsx":  # "plan 3.1" has no suffix, and Excel would refuse "plan.xls"
                path = path.with_name(f"{path.name}.xlsx")
                text = tr("“{name}” exists already.", name=path.name)
                if path.exists() and ask(self._parent, text, [tr("Replace it")]) is None:
                    return None
            again = self._may_write(path)
            if again:
                try:
                    run_with_progress(self._parent, tr("Writing “{name}”…", name=path.name), partial(write, path))
                except Cancelled:
                    return None
                except OSError as reason:
                    again = self._retries(path, reason)
                else:
                    self.written.emit(path)
                    return path
            if again is None:
                return None
            if not again:
                name = tr("{name} (copy)", name=path.stem)
                path = None
        return None

    def _may_write(self, path: Path) -> bool | None:
        """True for yes, False for another place, None for not at all."""
        source, elsewhere = self._document.source, tr("Save elsewhere…")
        if not is_same_file(path, source.path):
            return True
        if source.protected:
            text = tr("Coilplan leaves “{name}” as it is, so that nothing in it is lost.", name=path.name)
            return None if ask(self._parent, text, [elsewhere]) is None else False
        if not changed_on_disk(source):
            return True
        text = tr("Another program has changed “{name}” since it was opened.", name=path.name)
        choice = ask(self._parent, text, [elsewhere, tr("Overwrite its changes")])
        return None if choice is None else choice == 1

    def _retries(self, path: Path, reason: OSError) -> bool | None:
        """True for the same place, False for another, None for not at all."""
        text = tr("“{name}” could not be written. Nothing is lost: your work is still open.", name=path.name)
        choice = ask(self._parent, text, [tr("Save elsewhere…"), tr("Try again")], more=str(reason), tone="danger")
        return None if choice is None else choice == 1

    def _saved_as(self, path: Path) -> None:
        set_recent(path)
        self._document.saved_to(Source(path, stamp_of(path)))


def _export(project: Project, path: Path, job: Job) -> None:
    from ..solver.planning._export import export_plan

    export_plan(project, path, job.step)


def _has_report(path: Path) -> bool:
    try:
        return bool(read_record(open_source(path)).result_sheets)
    except BadFile:
        return False


def _proposed_name(source: Source, start: dt.date | None) -> str:
    """A protected file, such as the one that a plan was rolled from, is followed by one with the plan's date."""
    if not source.protected or source.is_sample:
        return source.stem
    dated = re.sub(r"( \d{4}-\d\d-\d\d)?$", f" {start}", source.stem, count=1)
    return dated if start and dated != source.stem else tr("{name} (copy)", name=source.stem)

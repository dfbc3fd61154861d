"""Bringing a project into the window: new, from a file, dropped, or recovered after a crash."""

import datetime as dt
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Literal, TypeVar

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QWidget

from ..model.base._language import language, tr
from ..model.editing._sample import translate_sample
from ..model.excel._read import read_project
from ..model.excel.formats._grid import BadFile
from ..model.excel.formats._source import open_source
from ..model.excel.reading._mapping import is_named
from ..model.excel.reading._opened import Opened
from ..model.project._new import NEW_SETTINGS
from ..model.project._project import Project
from ..model.project._schema import OPERATIONS
from ..resources import SAMPLE, sample_coils
from ._recovery import Recovery, abandoned_copies
from ._saving import stamp_of
from .base._analysis import Analysis, analyse
from .base._dialogs import choose_to_open, remember_folder
from .base._document import Document, Source
from .base._preferences import set_recent
from .base._tasks import Cancelled, Job, run_with_progress
from .base._widgets import ask, issue_text, listed, tell

_T = TypeVar("_T")

_NEW_DAYS = 14


def new_project() -> Project:
    currency = QLocale.system().currencySymbol(QLocale.CurrencySymbolFormat.CurrencyIsoCode)
    return Project(replace(NEW_SETTINGS, start=dt.date.today(), days=_NEW_DAYS, currency=currency))


def _spreadsheets() -> str:
    """The filters of a file dialog."""
    return tr("Spreadsheets") + " (*.xlsx *.xlsm *.xlsb *.xls *.ods *.csv *.tsv *.txt);;" + tr("All files") + " (*)"


class Opening:
    """`may_leave` settles the present project's solve and unsaved work, and says whether to go on."""

    def __init__(
        self, parent: QWidget, document: Document, may_leave: Callable[[], bool], tell_news: Callable[[str], None]
    ) -> None:
        self._parent, self._document, self._may_leave, self._tell_news = parent, document, may_leave, tell_news

    def new(self) -> None:
        if self._may_leave():
            self._document.reset(new_project())

    def choose(self) -> None:
        if path := choose_to_open(self._parent, tr("Open a workbook"), _spreadsheets()):
            self.open(path)

    def open(self, path: Path) -> None:
        is_sample = path.resolve() == SAMPLE.resolve()
        path = SAMPLE if is_sample else path.absolute()
        if not self._may_leave():
            return
        stamp = stamp_of(path)  # before reading, so that a change meanwhile is noticed
        read = self._read(path)
        if read is None:
            if not stamp:
                set_recent(path, listed=False)
            return
        opened, analysis = read
        if opened.lost and not self._accepts_loss(path, opened.lost):
            return
        if not is_sample:
            set_recent(path)
            remember_folder(path)
        # A save would write our own headers over those that show the error, such as a wrong unit, and so hide it.
        is_misread = any(note.is_error for note in opened.notes)
        protected = is_sample or is_misread or bool(opened.lost)
        self._document.reset(opened.project, Source(path, stamp, protected), analysis)
        if notes := sorted(opened.notes, key=lambda note: not note.is_error):
            shown, details = listed([issue_text(note) for note in notes])
            text = tr("Please note how “{name}” was read.", name=path.name)
            tell(self._parent, text, more=shown, details=details, tone="danger" if is_misread else "warning")

    def reload(self) -> None:
        if self._document.path:
            self.open(self._document.path)

    def import_table(self, table: Literal["orders", "stock"], path: Path | None = None) -> None:
        from .tables._import import import_file

        title = tr("Import orders") if table == "orders" else tr("Import opening stock")
        proposed = sample_coils(language()) if self._document.path == SAMPLE else None
        path = path or choose_to_open(self._parent, title, _spreadsheets(), proposed)
        if path and import_file(self._parent, self._document, path, table):
            self._tell_news(tr("Imported: {path}", path=path))

    def take_dropped(self, paths: list[Path]) -> None:
        """A project is opened, and any other file is taken for a list of orders."""
        path, project = paths[0], self._document.project
        if len(paths) > 1:
            tell(self._parent, tr("Drop one file at a time."))
        elif not (project.operations or project.products):
            self.open(path)
        elif (whole := self._holds_plant(path)) is False:
            self.import_table("orders", path)
        elif whole:
            text = tr("“{name}” holds a whole project.", name=path.name)
            choice = ask(self._parent, text, [tr("Open it"), tr("Import its orders")], tone="accent")
            if choice == 0:
                self.open(path)
            elif choice == 1:
                self.import_table("orders", path)

    def recover(self, recovery: Recovery) -> bool:
        """Offer the work that a crash left unsaved, and say whether some was taken."""
        for copy in abandoned_copies():
            source = copy.source()
            text = tr(
                "Coilplan was not closed properly, and “{name}” had unsaved changes. There is a copy from {time}.",
                name=source.name,
                time=copy.written.isoformat(" ", "minutes"),
            )
            choice = ask(self._parent, text, [tr("Recover"), tr("Discard"), tr("Ask next time")], cancel=False)
            if choice == 1:
                copy.discard()
            elif choice == 0 and (read := self._read(copy.book)):
                self._document.reset(read[0].project, source, read[1])
                self._document.history.resetClean()
                recovery.adopt(copy)
                return True
        return False

    def _read(self, path: Path, day_first: bool | None = None) -> tuple[Opened, Analysis] | None:
        def work(job: Job) -> tuple[Opened, Analysis]:
            opened = read_project(path, day_first=day_first, progress=job.step)
            if path == SAMPLE:
                opened = replace(opened, project=translate_sample(opened.project))
            job.step()
            analysis = analyse(opened.project)
            job.step()
            return opened, analysis

        read = self._wait_for(path, work)
        if read and read[0].asks_date_order and day_first is None:
            text = tr("“{name}” has dates such as 03/04/2027, which can be read in two ways.", name=path.name)
            choice = ask(self._parent, text, [tr("Day first (3 April)"), tr("Month first (4 March)")])
            return None if choice is None else self._read(path, choice == 0)
        return read

    def _holds_plant(self, path: Path) -> bool | None:
        """None if the file was not read."""
        source = self._wait_for(path, lambda _job: open_source(path))
        return any(is_named(name, OPERATIONS) for name in source.names) if source else None

    def _wait_for(self, path: Path, work: Callable[[Job], _T]) -> _T | None:
        try:
            return run_with_progress(self._parent, tr("Opening “{name}”…", name=path.name), work)
        except BadFile as reason:
            tell(self._parent, tr("“{name}” could not be opened.", name=path.name), more=str(reason), tone="danger")
        except Cancelled:
            pass
        return None

    def _accepts_loss(self, path: Path, lost: tuple[str, ...]) -> bool:
        shown, details = listed(lost)
        text = tr(
            "“{name}” holds things that Coilplan cannot carry over. The file will stay as it is, and Save will ask "
            "for another name.",
            name=path.name,
        )
        return ask(self._parent, text, [tr("Open a copy")], more=shown, details=details) is not None

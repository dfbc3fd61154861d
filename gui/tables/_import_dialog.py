"""The import dialog: how the file is read, what is wrong in it, and what would change. It edits nothing itself."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QDialog, QHBoxLayout, QSplitter, QTabWidget, QVBoxLayout, QWidget

from ...model.base._language import tr
from ...model.excel.formats._grid import BadFile
from ...model.excel.importing._lists import Use
from ...model.project._schema import STOCK
from ..base._tasks import Cancelled, Job, run_with_progress
from ..base._widgets import Banner, ask, button, label, tell, tooltip
from ._import_advice import advice, question_of, summary
from ._import_views import DifferencesView, Preview
from ._mapping_form import MappingForm
from ._problems import IssuesView
from ._read_later import ReadLater
from ._reading import Reading, read
from ._request import Request
from ._values_view import ValuesView


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, reading: Reading, name: str) -> None:
        super().__init__(parent)
        self.reading, self.merge = reading, False
        self.form = MappingForm(reading.request.source.names)
        self.preview, self.values, self.issues = Preview(), ValuesView(), IssuesView()
        self.differences, self.stock_differences = DifferencesView(), DifferencesView()
        self.tabs = QTabWidget()
        for view in (self.differences, self.stock_differences, self.values, self.issues):
            self.tabs.addTab(view, "")
        self.answers = [button("", partial(self._answer, choice)) for choice in (1, 2)]
        self.ranks_button = button("", self._switch_ranks)
        self.banner, self.ranks = Banner(self.answers), Banner([self.ranks_button])
        self.summary = label(wrap=True)
        self.replace_button = button(tr("Replace"), partial(self._finish, merge=False), primary=True)
        self.merge_button = button(tr("Merge"), partial(self._finish, merge=True))
        self.replace_button.setToolTip(
            tooltip(tr("The table becomes the file's rows. Those that are gone are deleted."))
        )
        self.merge_button.setToolTip(tooltip(tr("New and changed rows are taken, and all others stay.")))
        self._later = ReadLater(self)
        self._lay_out(name)
        self._later.done.connect(self._show)
        self.finished.connect(self._later.stop)
        self.form.placed.connect(self._guess_again)
        self.form.changed.connect(self._read_as_chosen)
        self.form.use_chosen.connect(self._read_for)
        self.form.pointed.connect(self.preview.show_column)
        self.preview.assigned.connect(self.form.assign)
        self.values.chosen.connect(self._map_values)
        self.issues.chosen.connect(self.preview.show_issue)
        self._show(reading)

    def _lay_out(self, name: str) -> None:
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        halves.addWidget(self.preview)
        halves.addWidget(self.tabs)
        halves.setSizes([800, 1400])
        middle = QHBoxLayout()
        middle.addWidget(self.form)
        middle.addWidget(halves, 1)
        cancel, foot = button(tr("Cancel"), self.reject), QHBoxLayout()
        foot.addWidget(self.summary, 1)
        for each in (self.replace_button, self.merge_button, cancel):
            foot.addWidget(each)
        for each in (self.replace_button, self.merge_button, cancel, self.ranks_button, *self.answers):
            each.setAutoDefault(False)  # Enter in the header row's box must not start the import
        layout = QVBoxLayout(self)
        layout.addWidget(label(name, "heading", wrap=True))
        layout.addWidget(self.banner)
        layout.addWidget(self.ranks)
        layout.addLayout(middle, 1)
        layout.addLayout(foot)
        room = self.screen().availableSize()
        self.resize(min(1280, room.width() - 40), min(760, room.height() - 80))

    @Slot(object)
    def _show(self, reading: Reading) -> None:
        is_catching_up = self.reading.is_outdated and reading.request is self.reading.request
        self.reading = reading
        self.setWindowTitle(reading.request.title)
        self.form.show_reading(reading)
        if not reading.is_outdated:
            self.preview.show_reading(reading)
            self._show_results()
        self._show_tabs()
        if not is_catching_up:  # the planner may have turned to another tab meanwhile
            self._choose_tab()
        self.summary.setText(summary(reading))
        for each in (self.replace_button, self.merge_button):
            each.setEnabled(not reading.blocked)
        question = question_of(reading)
        for place, each in enumerate(self.answers):
            each.setText(tr(question.answers[place]) if question else "")
            each.setVisible(question is not None)
        self.banner.say(*advice(reading))
        self._offer_ranks()

    def _show_results(self) -> None:
        for view, changes in zip(
            (self.differences, self.stock_differences), self.reading.changes.items(), strict=False
        ):
            view.show_changes(*changes)
        self.issues.set_issues(self.reading.imported.issues)

    def _show_tabs(self) -> None:
        reading = self.reading
        is_both = reading.request.use is Use.BOTH
        first, second = self.differences.table.rowCount(), self.stock_differences.table.rowCount()
        self.values.show_values(reading.request.project, reading.values)
        problems = len(self.issues.table.rows)
        unknown = reading.unknown_values
        titles = (
            tr("Changes to orders ({count})", count=first) if is_both else tr("Changes ({count})", count=first),
            tr("Changes to stock ({count})", count=second),
            tr("Values ({count} to choose)", count=unknown) if unknown else tr("Values"),
            tr("Problems ({count})", count=problems),
        )
        for place, title in enumerate(titles):
            self.tabs.setTabText(place, title)
        self.tabs.setTabVisible(self.tabs.indexOf(self.stock_differences), is_both)
        self.tabs.setTabVisible(self.tabs.indexOf(self.values), bool(reading.values))

    def _choose_tab(self) -> None:
        reading = self.reading
        is_mapping = self.tabs.currentWidget() is self.values
        has_codes = reading.unknown_values and STOCK in reading.request.tables
        if reading.values and (is_mapping or has_codes):
            self.tabs.setCurrentWidget(self.values)
        else:
            self.tabs.setCurrentWidget(self.issues if reading.imported.errors else self.differences)

    def _offer_ranks(self) -> None:
        if not self.reading.has_ranks:
            self.ranks.say("")
        elif self.reading.request.converts_ranks:
            self.ranks.say(tr("The ranks are converted: rank 1 has the highest priority."), "good")
            self.ranks_button.setText(tr("Keep the file's numbers"))
        else:
            self.ranks.say(tr("The priorities look like ranks, with 1 first. Here a larger number counts for more."))
            self.ranks_button.setText(tr("Convert ranks"))

    def _read(self, changed: Callable[[Request], Request]) -> None:
        """Even the new request is made in the thread, since a guess may have to read another sheet."""
        before = self.reading.request
        self._later.stop()

        def work(job: Job) -> Reading:
            return read(changed(before), job)

        try:
            self._show(run_with_progress(self, tr("Reading the rows…"), work))
        except (BadFile, Cancelled) as reason:
            self._show(self.reading)
            if self.reading.is_outdated:
                self._later.ask_for(before)
            if isinstance(reason, BadFile):
                tell(self, str(reason))

    @Slot(str, object)
    def _guess_again(self, sheet: str, header_row: int | None) -> None:
        self._read(lambda request: request.placed(sheet, header_row))

    @Slot()
    def _read_as_chosen(self) -> None:
        mapping = self.form.chosen(self.reading.request.mapping)
        self._read(lambda request: request.mapped(mapping))

    @Slot(object)
    def _read_for(self, use: Use) -> None:
        self._read(lambda request: request.used_as(use))

    @Slot(str, object, str)
    def _map_values(self, field: str, values: list[str], ours: str) -> None:
        self._show(self.reading.with_meaning(field, values, ours))
        self._later.ask_for(self.reading.request)

    def _switch_ranks(self) -> None:
        self._read(lambda request: replace(request, converts_ranks=not request.converts_ranks))

    def _answer(self, choice: int) -> None:
        (self.form.dates if self.reading.imported.asks_date_order else self.form.decimal).setCurrentIndex(choice)

    def _finish(self, *, merge: bool) -> None:
        if self.reading.is_outdated:
            self._read(lambda request: request)
        if self.reading.is_outdated or self.reading.blocked:
            return
        question = tr(
            "The file has errors. Its rows will be marked in the table, and no plan can be made until they are mended."
        )
        if not self.reading.imported.errors or ask(self, question, [tr("Import all the same")]) is not None:
            self.merge = merge
            self.accept()

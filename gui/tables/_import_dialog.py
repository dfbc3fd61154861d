"""The import dialog: how the file is read, what is wrong in it, and what would change. It edits nothing itself."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QDialog, QHBoxLayout, QSplitter, QTabWidget, QVBoxLayout, QWidget

from coilplan.gui._tasks import Cancelled, Job, run_with_progress
from coilplan.gui._widgets import Banner, ask, button, label, tell, tooltip
from coilplan.gui.tables._import_views import PreviewModel, differences_model
from coilplan.gui.tables._mapping_form import MappingForm
from coilplan.gui.tables._problems import IssuesView
from coilplan.gui.tables._questions import DATE_ORDER, DECIMAL_MARK
from coilplan.gui.tables._reading import Reading, read, remembered
from coilplan.gui.tables._view import TableView
from coilplan.model._issue import Issue
from coilplan.model._language import tr
from coilplan.model._project import Project
from coilplan.model.excel._columns import Table
from coilplan.model.excel._grid import BadFile
from coilplan.model.excel._mapping import Mapping, guess_mapping
from coilplan.model.excel._source import Source


class ImportDialog(QDialog):
    def __init__(
        self, parent: QWidget, project: Project, table: Table, source: Source, reading: Reading, name: str
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import: {table}", table=table.title))
        self.reading, self.merge = reading, False
        self._project, self._table, self._source = project, table, source
        self.form = MappingForm(table, source.names)
        self._file = PreviewModel(table)
        self.preview, self.issues = TableView(self._file), IssuesView()
        self.differences = TableView(differences_model(table), whole_rows=True)
        self.preview.keep_order()
        self.preview.verticalHeader().show()
        self.answers = [button("", partial(self._answer, choice)) for choice in (1, 2)]
        self.banner, self.tabs = Banner(self.answers), QTabWidget()
        self.tabs.addTab(self.differences, "")
        self.tabs.addTab(self.issues, "")
        self.summary = label(wrap=True)
        self.replace_button = button(tr("Replace"), partial(self._finish, merge=False), primary=True)
        self.merge_button = button(tr("Merge"), partial(self._finish, merge=True))
        self.replace_button.setToolTip(
            tooltip(tr("The table becomes the file's rows. Those that are gone are deleted."))
        )
        self.merge_button.setToolTip(tooltip(tr("New and changed rows are taken, and all others stay.")))
        self._lay_out(name)
        self.form.placed.connect(self._guess_again)
        self.form.changed.connect(self._read_as_chosen)
        self.issues.chosen.connect(self._show_issue)
        self._show(reading)

    def _lay_out(self, name: str) -> None:
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        halves.addWidget(self.preview)
        halves.addWidget(self.tabs)
        halves.setSizes([1000, 1200])
        cancel, foot = button(tr("Cancel"), self.reject), QHBoxLayout()
        foot.addWidget(self.summary, 1)
        for each in (self.replace_button, self.merge_button, cancel):
            foot.addWidget(each)
        for each in (self.replace_button, self.merge_button, cancel, *self.answers):
            each.setAutoDefault(False)  # Enter in the header row's box must not start the import
        layout = QVBoxLayout(self)
        layout.addWidget(label(name, "heading", wrap=True))
        layout.addWidget(self.form)
        layout.addWidget(self.banner)
        layout.addWidget(halves, 1)
        layout.addLayout(foot)
        room = self.screen().availableSize()
        self.resize(min(1060, room.width() - 40), min(720, room.height() - 80))

    def _show(self, reading: Reading) -> None:
        self.reading = reading
        imported, changes, differences = reading.imported, reading.changes, reading.differences
        self.form.show_mapping(reading.mapping, reading.headers)
        self._file.show_reading(reading)
        self.issues.set_issues(imported.issues)
        self.differences.table.set_rows(differences)
        self.differences.fit_columns()
        self.tabs.setTabText(0, tr("Changes ({count})", count=len(differences)))
        self.tabs.setTabText(1, tr("Problems ({count})", count=len(imported.issues)))
        self.tabs.setCurrentWidget(self.issues if imported.errors else self.differences)
        self.summary.setText(
            tr(
                "New: {new}. Changed: {changed}. Unchanged: {same}. Gone: {gone} (Replace deletes, Merge keeps).",
                new=len(changes.new),
                changed=len(changes.changed),
                same=changes.same,
                gone=len(changes.gone),
            )
        )
        for each in (self.replace_button, self.merge_button):
            each.setEnabled(not reading.blocked)
        self._advise()

    def _advise(self) -> None:
        imported = self.reading.imported
        question = DATE_ORDER if imported.asks_date_order else DECIMAL_MARK if imported.asks_decimal else None
        for place, each in enumerate(self.answers):
            each.setText(tr(question.answers[place]) if question else "")
            each.setVisible(question is not None)
        if question:
            self.banner.say(tr(question.text), "warning")
        elif self.reading.blocked:
            self.banner.say(
                tr("Nothing can be imported yet. Check the sheet, the header row and the columns."), "danger"
            )
        elif imported.errors:
            text = tr(
                "Errors: {count}. Mend them in the file, or import it and mend the marked cells.",
                count=len(imported.errors),
            )
            self.banner.say(text, "danger")
        elif imported.issues:
            text = tr("Rows read: {count}. See the remarks under Problems.", count=len(imported.rows))
            self.banner.say(text, "warning")
        else:
            self.banner.say(tr("Rows read: {count}, with no problem.", count=len(imported.rows)), "good")

    def _read(self, mapping: Callable[[Job], Mapping]) -> None:
        def work(job: Job) -> Reading:
            return read(self._project, self._source, mapping(job), self._table, job)

        try:
            self._show(run_with_progress(self, tr("Reading the rows…"), work))
        except (BadFile, Cancelled) as reason:
            self._show(self.reading)
            if isinstance(reason, BadFile):
                tell(self, str(reason))

    @Slot(str, object)
    def _guess_again(self, sheet: str, header_row: int | None) -> None:
        known, old = remembered(), self.reading.mapping

        def guess(job: Job) -> Mapping:
            new = guess_mapping(self._source, self._table, known, sheet, header_row, job.step)
            if sheet != old.sheet:
                return new
            return replace(old, header_row=new.header_row, columns=new.columns or old.columns)

        self._read(guess)

    @Slot()
    def _read_as_chosen(self) -> None:
        mapping = self.form.chosen(self.reading.mapping)
        self._read(lambda _job: mapping)

    @Slot(object)
    def _show_issue(self, issue: Issue) -> None:
        if cell := self._file.cell_at(issue.cell):
            self.preview.go_to(*cell)

    def _answer(self, choice: int) -> None:
        (self.form.dates if self.reading.imported.asks_date_order else self.form.decimal).setCurrentIndex(choice)

    def _finish(self, *, merge: bool) -> None:
        question = tr(
            "The file has errors. Its rows will be marked in the table, and no plan can be made until they are mended."
        )
        if not self.reading.imported.errors or ask(self, question, [tr("Import all the same")]) is not None:
            self.merge = merge
            self.accept()

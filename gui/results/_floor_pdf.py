"""The floor lists as a PDF, for the lines and days that the planner chooses."""

from pathlib import Path

from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QHBoxLayout, QWidget

from ...model.base._language import tr
from ..base._dialogs import choose_to_save, write_file
from ..base._document import Document
from ..base._tasks import Cancelled, run_with_progress
from ..base._widgets import button, tell
from ._floor_pages import floor_pdf
from ._shown import Shown


class FloorChoice(QDialog):
    def __init__(self, parent: QWidget, shown: Shown) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Floor lists"))
        self.setMinimumWidth(340)
        self._start = shown.qt_date(0)
        self.line = QComboBox()
        self.line.addItems([tr("All lines"), *shown.problem.operations.names])
        self.first, self.last = shown.date_field(0), shown.date_field(shown.problem.days - 1)
        self.first.dateChanged.connect(self.last.setMinimumDate)
        buttons = QHBoxLayout()
        buttons.addStretch()
        buttons.addWidget(button(tr("Save as PDF…"), self.accept, primary=True))
        buttons.addWidget(button(tr("Cancel"), self.reject))
        form = QFormLayout(self)
        form.addRow(tr("Line"), self.line)
        form.addRow(tr("First day"), self.first)
        form.addRow(tr("Last day"), self.last)
        form.addRow(buttons)

    def lines(self) -> range:
        chosen = self.line.currentIndex()
        return range(chosen - 1, chosen) if chosen else range(self.line.count() - 1)

    def columns(self) -> range:
        return range(self._start.daysTo(self.first.date()), self._start.daysTo(self.last.date()) + 1)


def export_floor_lists(parent: QWidget, document: Document) -> Path | None:
    """Return the file, if one was written."""
    analysis = document.analysis_now()
    if analysis.plan is None:
        tell(parent, tr("There is no plan to print yet. Press Solve first."))
        return None
    shown = Shown(analysis.project, analysis.plan)
    choice = FloorChoice(parent, shown)
    agreed, lines, columns = choice.exec(), choice.lines(), choice.columns()
    choice.deleteLater()
    name = tr("Floor lists {date}", date=shown.problem.date(columns[0])) + ".pdf"
    if not agreed or not (path := choose_to_save(parent, tr("Save the floor lists"), name, tr("PDF document (*.pdf)"))):
        return None
    try:
        pdf = run_with_progress(
            parent, tr("Writing the floor lists…"), lambda job: floor_pdf(shown, lines, columns, job.step)
        )
    except Cancelled:
        return None
    return path if write_file(parent, path, pdf) else None

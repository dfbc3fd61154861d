"""The floor lists as a PDF, for the lines and days that the planner chooses."""

import datetime as dt
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QHBoxLayout, QWidget

from ...model.base._language import tr
from ..base._dates import DateField
from ..base._dialogs import choose_to_save, write_file
from ..base._document import Document
from ..base._tasks import Cancelled, run_with_progress
from ..base._widgets import button, tell
from ._floor_pages import floor_pdf
from ._shown import Shown

Draw = Callable[[range, range, Callable[[float], None]], bytes]  # from lines, days and a way to report progress


class FloorChoice(QDialog):
    def __init__(self, parent: QWidget, title: str, lines: Sequence[str], start: dt.date, days: int) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(340)
        self._start, end = start, start + dt.timedelta(days - 1)
        self.line = QComboBox()
        self.line.addItems([tr("All lines"), *lines])
        self.first, self.last = DateField(start, start, end), DateField(end, start, end)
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
        return range((self.first.value() - self._start).days, (self.last.value() - self._start).days + 1)


def export_floor_lists(parent: QWidget, document: Document) -> Path | None:
    """Return the file, if one was written."""
    analysis = document.analysis_now()
    if analysis.plan is None:
        tell(parent, tr("There is no plan to print yet. Press Solve first."))
        return None
    problem = analysis.plan.problem
    choice = FloorChoice(parent, tr("Floor lists"), problem.operations.names, problem.start, problem.days)
    shown = Shown(analysis.project, analysis.plan)
    return save_lists(parent, choice, partial(floor_pdf, shown, document.source.name, dt.datetime.now()))


def save_lists(parent: QWidget, choice: FloorChoice, draw: Draw) -> Path | None:
    """Ask for the lines, the days and the file, and return that if it was written."""
    agreed, lines, columns = choice.exec(), choice.lines(), choice.columns()
    name = f"{choice.windowTitle()} {choice.first.value()}.pdf"
    choice.deleteLater()
    if not agreed or not (path := choose_to_save(parent, tr("Save the floor lists"), name, tr("PDF document (*.pdf)"))):
        return None
    try:
        pdf = run_with_progress(parent, tr("Writing the floor lists…"), lambda job: draw(lines, columns, job.step))
    except Cancelled:
        return None
    return path if write_file(parent, path, pdf) else None

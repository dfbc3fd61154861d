"""A table that is edited as in a spreadsheet: type, Enter, Tab, paste, fill down and clear."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QItemSelectionModel, QPoint, QRect, Qt, Signal, Slot
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractItemDelegate, QComboBox, QLineEdit, QTableView, QWidget

from ...model.base._language import tr
from ...model.project._project import Project
from ..base._tasks import Cancelled, Job, run_with_progress
from ..base._theme import colours, icon
from ._delegate import CellDelegate
from ._model import Index
from ._paste import changes_of_paste
from ._sheet import Change, EditModel
from ._view import TableView

_HINT = QAbstractItemDelegate.EndEditHint
_STEPS = {
    _HINT.EditNextItem: Qt.Key.Key_Tab,
    _HINT.EditPreviousItem: Qt.Key.Key_Backtab,
    _HINT.SubmitModelCache: Qt.Key.Key_Return,
}
_ARROW = 20  # pixels
_AT_ONCE = 500  # cells; more are entered in a thread


class EditView(TableView):
    moved = Signal()  # another cell is current, or its editor has closed
    left = Signal()  # Esc: Tab stays inside the table, so this is the way out
    said = Signal(str)  # a warning for the planner

    def __init__(self, model: EditModel) -> None:
        super().__init__(model)
        self.sheet = model
        self.types_into_selection = False  # what is typed goes into every selected cell
        self._tabbed_from: int | None = None
        self.cells = CellDelegate(model, self)
        self.setItemDelegate(self.cells)
        self.setTabKeyNavigation(True)
        self.setSelectionMode(QTableView.SelectionMode.ExtendedSelection)
        model.refused.connect(self.said)
        keys = QKeySequence.StandardKey
        self.separate()
        self.command(tr("Cut"), self._cut, keys.Cut, "content-cut")
        self.paste_action = self.command(tr("Paste"), self.paste, keys.Paste, "content-paste")
        self.fill_action = self.command(tr("Fill down"), self.fill_down, "Ctrl+D", "arrow-expand-down")
        self.clear_action = self.command(tr("Clear"), lambda: self.fill(tr("Clear cells"), ""), "Del", "eraser")
        self.command(tr("Choose from the list"), self.drop_down, "Alt+Down")

    def selected_cells(self) -> list[tuple[int, int]]:
        """Those that hold something to edit, row by row."""
        cells = {
            (place, column)
            for part in self.ranges()
            for column in range(part.left(), part.right() + 1)
            for place in range(part.top(), min(part.bottom() + 1, len(self.sheet.shown)))
        }
        return sorted(cell for cell in cells if self.sheet.column_at(*cell))

    def enter(self, description: str, changes: Sequence[Change]) -> None:
        """Make the changes as one step of the history."""
        before = self.sheet.document.project

        def stepping(job: Job) -> Iterator[Change]:
            for done, change in enumerate(changes):
                job.step(done / len(changes))
                yield change

        try:
            if len(changes) <= _AT_ONCE:
                after = self.sheet.changed(before, changes)
            else:
                after = run_with_progress(self, description, lambda job: self.sheet.changed(before, stepping(job)))
        except Cancelled:
            return
        self.commit_if_current(before, description, after)

    def commit_if_current(self, before: Project, description: str, after: Project) -> None:
        """A solve can end while an edit is worked out, and its plan must not be overwritten."""
        if self.sheet.document.project is before:
            self.sheet.commit(description, after)
        else:
            self.said.emit(tr("The project changed meanwhile, so nothing was entered. Try again."))

    def fill(self, description: str, text: str) -> None:
        self.enter(description, [Change(*cell, text) for cell in self.selected_cells()])

    def fill_down(self) -> None:
        """Copy the top of the selection to the rest of it; into a single row, copy the row above."""
        places, columns = self.selected()
        if not places or places == [0]:
            return
        top = places[0] if len(places) > 1 else places[0] - 1
        cells = self.selected_cells() if len(places) > 1 else [(places[0], column) for column in columns]
        texts = {column: self.sheet.index(top, column).data(Qt.ItemDataRole.EditRole) for column in columns}
        self.enter(tr("Fill down"), [Change(*cell, texts[cell[1]]) for cell in cells if self.sheet.column_at(*cell)])

    def paste(self) -> None:
        places, columns = self.selected()
        current = self.currentIndex()
        places, columns = places or [max(0, current.row())], columns or [max(0, current.column())]
        changes, warning = changes_of_paste(self, self.sheet, places, columns)
        if changes:
            self.enter(tr("Paste"), changes)
        if warning:
            self.said.emit(warning)

    def offers_choice(self, index: Index) -> bool:
        return self.sheet.has_list(index.row(), index.column())

    def drop_down(self) -> None:
        index = self.currentIndex()
        if self.sheet.has_list(index.row(), index.column()):
            self.edit(index)
            if isinstance(box := self.indexWidget(index), QComboBox):
                box.activated.connect(self._take_choice)
                box.showPopup()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key.Key_Return if event.key() == Qt.Key.Key_Enter else Qt.Key(event.key())
        if self.state() == QTableView.State.EditingState:
            event.ignore()  # the editor's Enter comes here too, before it closes
        elif key == Qt.Key.Key_Escape:
            self.left.emit()
        elif key in _STEPS.values() and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._step(key)
        else:
            super().keyPressEvent(event)

    def commitData(self, editor: QWidget) -> None:
        if self.types_into_selection and isinstance(editor, QLineEdit) and len(self.selected_cells()) > 1:
            if editor.isModified():
                self.fill(tr("Edit {name}", name=self.sheet.schema.title), editor.text())
        else:
            super().commitData(editor)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, _HINT.NoHint)
        if hint in _STEPS:
            self._step(_STEPS[hint])
        self.moved.emit()

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.row() != previous.row():
            self._tabbed_from = None
        self.moved.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._arrow().contains(event.position().toPoint()):
            self.drop_down()
        else:
            super().mousePressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.currentIndex().isValid():
            with QPainter(self.viewport()) as painter:
                painter.setPen(QPen(QColor(colours().accent if self.hasFocus() else colours().muted), 2))
                painter.drawRect(self.visualRect(self.currentIndex()).adjusted(1, 1, -1, -1))
                icon("menu-down").paint(painter, self._arrow())

    def _arrow(self) -> QRect:
        """Where the current cell offers its drop-down."""
        index = self.currentIndex()
        if not self.offers_choice(index):
            return QRect()
        cell = self.visualRect(index)
        return QRect(QPoint(cell.right() - _ARROW, cell.top()), cell.bottomRight())

    def _step(self, key: Qt.Key) -> None:
        """Tab goes right. Enter goes down, and back to the column where the Tabs began."""
        place, column = max(0, self.currentIndex().row()), max(0, self.currentIndex().column())
        begun = column if self._tabbed_from is None else self._tabbed_from
        if key == Qt.Key.Key_Return:
            place, column = place + 1, begun
        else:
            self._tabbed_from = begun
            cell = place * len(self.sheet.fields) + column + (1 if key == Qt.Key.Key_Tab else -1)
            place, column = divmod(cell, max(1, len(self.sheet.fields)))
        if 0 <= place < self.sheet.rowCount():
            self.selectionModel().setCurrentIndex(
                self.sheet.index(place, column), QItemSelectionModel.SelectionFlag.ClearAndSelect
            )

    def _cut(self) -> None:
        self.copy()
        self.fill(tr("Cut"), "")

    @Slot()
    def _take_choice(self) -> None:
        if box := self.indexWidget(self.currentIndex()):
            self.commitData(box)
            self.closeEditor(box, _HINT.NoHint)

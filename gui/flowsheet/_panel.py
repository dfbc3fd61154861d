"""The side panel, which edits whatever is selected."""

from collections.abc import Hashable

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QFrame, QLineEdit, QScrollArea, QWidget

from ._commands import Commands
from ._form import Form
from ._forms import form_for


class Panel(QScrollArea):
    def __init__(self, commands: Commands) -> None:
        super().__init__()
        self._commands = commands
        self._built: Hashable = None
        self.form = Form(commands)
        self.setWidget(self.form)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 36)
        commands.state.updated.connect(self._follow_state)
        commands.state.field_wanted.connect(self._go_to_last)

    def go_to(self, editor: QWidget) -> None:
        self.form.grid.activate()
        self.form.resize(self.form.width(), max(self.form.height(), self.form.heightForWidth(self.form.width())))
        self.ensureWidgetVisible(editor, 0, 120)
        editor.setFocus()
        if isinstance(editor, QLineEdit):
            editor.selectAll()

    @Slot(str)
    def _go_to_last(self, name: str) -> None:
        self.go_to([editor for *_, editor in self.form.editors if editor.objectName() == name][-1])

    @Slot()
    def _follow_state(self) -> None:
        fill, _ = wanted = form_for(self._commands.state)
        if wanted == self._built:
            self.form.refresh()
            return
        self._built, old = wanted, self.form
        old.retired = True
        self.takeWidget()
        old.setParent(self)  # it may be in the middle of one of its own signals
        old.deleteLater()
        self.form = Form(self._commands)
        fill(self.form)
        self.form.grid.setRowStretch(self.form.grid.rowCount(), 1)
        self.form.refresh()
        self.setWidget(self.form)
        self.form.show()

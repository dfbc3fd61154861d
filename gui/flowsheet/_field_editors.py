"""The widget in which the side panel edits one cell."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QSizePolicy, QWidget

from ...model.base._language import tr
from ...model.project._columns import Column, Kind
from ...model.project._values import text_of


class _Choice(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling the panel must not change a value


def editor_of(
    column: Column,
    commit: Callable[[str], None],
    choices: Callable[[], Sequence[str]] | None,
    blank: Callable[[], str] | None,
) -> tuple[QWidget, Callable[[str], None]]:
    """A widget for the column, and the function that shows a cell's text in it."""
    if column.kind is Kind.FLAG:
        box = QCheckBox()
        box.clicked.connect(lambda checked: commit(text_of(checked)))
        return box, lambda text: box.setChecked(text == text_of(True))
    if choices:
        menu = _Choice()
        menu.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        menu.activated.connect(lambda index: commit(menu.itemData(index)))

        def show_choice(text: str) -> None:
            wanted = list(dict.fromkeys(["", *choices(), text]))
            if wanted != [menu.itemData(index) for index in range(menu.count())]:
                menu.clear()
                for name in wanted:
                    menu.addItem(name or tr("(none)"), name)
            menu.setCurrentIndex(wanted.index(text))

        return menu, show_choice
    line = QLineEdit()
    line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def entered() -> None:
        if line.isModified():
            line.setModified(False)
            commit(line.text())

    def show_text(text: str) -> None:
        meaning = (blank() if blank else "") or (tr("required") if column.required else tr(column.blank))
        fits = line.fontMetrics().horizontalAdvance(meaning) < line.fontMetrics().horizontalAdvance("0" * 11)
        line.setPlaceholderText(meaning if fits else "")  # the tooltip has it in any case
        if text != line.text() and not line.isModified():  # what is being typed stays
            line.setText(text)
            line.setCursorPosition(0)

    line.editingFinished.connect(entered)
    return line, show_text

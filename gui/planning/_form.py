"""The frame and the fields of the small dialogs of the daily tasks."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QDialog,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QLayout,
    QVBoxLayout,
    QWidget,
)

from ...model.base._language import tr
from ...model.project._rows import Refused
from ..base._tasks import Cancelled
from ..base._widgets import Banner, button, label

_WIDTH = 520


class FormDialog(QDialog):
    """`carry_out` does the work. If it is refused, the dialog stays open and shows the reason."""

    def __init__(self, parent: QWidget, title: str, about: str, action: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.form, self.banner, self.buttons = QFormLayout(), Banner(), QHBoxLayout()
        self.ok, self.cancel = button(action, self.accept, primary=True), button(tr("Cancel"), self.reject)
        self.buttons.addStretch()
        self.buttons.addWidget(self.ok)
        self.buttons.addWidget(self.cancel)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.about = label(about, "muted", wrap=True)
        self.about.setMinimumWidth(_WIDTH)
        self.body = QVBoxLayout(self)
        self.body.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.body.setContentsMargins(16, 14, 16, 14)
        self.body.setSpacing(12)
        self.body.addWidget(self.about)
        self.body.addLayout(self.form)
        self.body.addWidget(self.banner)
        self.body.addLayout(self.buttons)
        self.ok.setDefault(True)

    def carry_out(self) -> None:
        raise NotImplementedError

    def accept(self) -> None:
        try:
            self.carry_out()
        except Refused as reason:
            self.banner.say(str(reason), "danger")
        except Cancelled:
            self.banner.say("")
        else:
            super().accept()

    def run(self) -> bool:
        if first := self.form.itemAt(0, QFormLayout.ItemRole.FieldRole):
            self.setFocusProxy(first.widget() or self.ok)
            self.setFocus()
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return accepted


def name_field(names: Iterable[str], *, searchable: bool = False) -> QComboBox:
    box = QComboBox(editable=searchable, insertPolicy=QComboBox.InsertPolicy.NoInsert, minimumContentsLength=20)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.addItems(list(names))
    if completer := box.completer():
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
    return box


def tonnes_field() -> QDoubleSpinBox:
    return QDoubleSpinBox(decimals=2, minimum=0.1, maximum=1e7, singleStep=10, value=100)

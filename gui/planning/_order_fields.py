"""The fields that describe a new order: its product, the properties that the rules read, and its tonnes."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFormLayout, QGridLayout, QWidget

from ...model.base._language import tr
from ...model.checking._enquiry import properties_to_ask
from ...model.project._project import Project
from ..base._widgets import label
from ._form import name_field, tonnes_field

_MOST_IN_A_COLUMN = 4  # more properties stand side by side, so that the dialog fits a laptop's screen


class OrderFields(QObject):
    changed = Signal()

    def __init__(self, form: QFormLayout, project: Project) -> None:
        super().__init__(form)
        by_rules = [""] if project.product_rules else []
        self.product = name_field([*by_rules, *(row.product for row in project.products)], searchable=True)
        self.boxes = {
            name: name_field(["", *values], searchable=True) for name, values in properties_to_ask(project).items()
        }
        self.tonnes = tonnes_field()
        if by_rules and (text := self.product.lineEdit()):
            text.setPlaceholderText(tr("By the rules"))
        form.addRow(tr("Product"), self.product)
        self._add_properties(form)
        form.addRow(tr("Tonnes"), self.tonnes)
        for box in (self.product, *self.boxes.values()):
            box.currentTextChanged.connect(self.changed)
        self.tonnes.valueChanged.connect(self.changed)

    def widgets(self) -> list[QWidget]:
        return [self.product, *self.boxes.values(), self.tonnes]

    def properties(self) -> dict[str, str]:
        return {name: box.currentText() for name, box in self.boxes.items()}

    def _add_properties(self, form: QFormLayout) -> None:
        for name, box in self.boxes.items():
            box.setAccessibleName(name)
        if len(self.boxes) <= _MOST_IN_A_COLUMN:
            for name, box in self.boxes.items():
                form.addRow(label(name), box)
            return
        grid, columns = QGridLayout(), 2 if len(self.boxes) <= 2 * _MOST_IN_A_COLUMN else 3
        for index, (name, box) in enumerate(self.boxes.items()):
            row, column = divmod(index, columns)
            box.setMinimumContentsLength(10)
            grid.addWidget(label(name), row, 2 * column)
            grid.addWidget(box, row, 2 * column + 1)
            grid.setColumnStretch(2 * column + 1, 1)
        form.addRow(tr("Properties"), grid)

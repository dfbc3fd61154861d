"""Quick forms for the three common scenarios: a line down, a rush order and more slots."""

import datetime as dt

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QDoubleSpinBox, QLineEdit, QSpinBox, QWidget

from ...model.base._issue import nearest
from ...model.base._language import tr
from ...model.checking._enquiry import missing_note, missing_properties, require_route, with_properties
from ...model.editing._differences import project_of
from ...model.editing._scenarios import (
    order_numbers,
    put_scenario,
    unused_name,
    with_hours,
    with_more_slots,
    with_order,
)
from ...model.plan._describe import format_tonnes
from ...model.problem._properties import Rules
from ...model.project._project import Order, Project
from ...model.project._rows import Refused, free_name
from ..base._dates import DateField
from ..base._document import Document
from ..base._widgets import tooltip
from ._form import FormDialog, name_field
from ._order_fields import OrderFields


class ChangeDialog(FormDialog):
    """Adds a scenario, whose name is then in `added`. It may build on another scenario."""

    def __init__(self, parent: QWidget, document: Document, title: str, about: str) -> None:
        super().__init__(parent, title, about, tr("Add and solve"))
        self._document, self.project, self.added = document, document.project, ""
        self.start = self.project.settings.start or dt.date.today()
        self.end = self.start + dt.timedelta((self.project.settings.days or 1) - 1)
        self.origin = name_field([tr("Main plan"), *(scenario.name for scenario in self.project.scenarios)])
        self.name = QLineEdit(placeholderText=tr("Named after the change"))
        self.add_fields()
        self.form.addRow(tr("Start from"), self.origin)
        self.form.addRow(tr("Scenario name"), self.name)

    def add_fields(self) -> None:
        raise NotImplementedError

    def change(self, project: Project) -> tuple[str, Project]:
        """A name for the change, and the project with it."""
        raise NotImplementedError

    def carry_out(self) -> None:
        project, origin = self._document.project, self.origin.currentIndex()
        name, changed = self.change(project_of(project, project.scenarios[origin - 1]) if origin else project)
        name = self.name.text().strip() or unused_name(
            project, f"{self.origin.currentText()} + {name}" if origin else name
        )
        self._document.edit(tr("Add scenario {name}", name=name), put_scenario(project, name, changed))
        self.added = name


def _known(name: str, names: list[str]) -> str:
    if name not in names:
        raise Refused(
            tr("There is no {name} here. The nearest is {nearest}.", name=name, nearest=nearest(name, names) or "-")
        )
    return name


class LineDownDialog(ChangeDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(
            parent, document, tr("A line down"), tr("What if a line stops, or has other hours, on some days?")
        )

    def add_fields(self) -> None:
        self.line = name_field(row.operation for row in self.project.operations)
        first = min(self.end, self.start + dt.timedelta(self.project.settings.frozen_days or 0))
        self.first = DateField(first, self.start, self.end)
        self.last = DateField(first + dt.timedelta(1), self.start, self.end)
        self.hours = QDoubleSpinBox(decimals=1, maximum=24)
        self.first.dateChanged.connect(self._keep_in_order)
        self.form.addRow(tr("Line"), self.line)
        self.form.addRow(tr("First day"), self.first)
        self.form.addRow(tr("Last day"), self.last)
        self.form.addRow(tr("Hours a day"), self.hours)

    def change(self, project: Project) -> tuple[str, Project]:
        line = _known(self.line.currentText(), [row.operation for row in project.operations])
        first, last, hours = self.first.value(), self.last.value(), self.hours.value()
        name = (
            tr("{line} at {hours} h from {date}", line=line, hours=format_tonnes(hours), date=first)
            if hours
            else tr("{line} down from {date}", line=line, date=first)
        )
        return name, with_hours(project, line, first, last, hours)

    @Slot()
    def _keep_in_order(self) -> None:
        self.last.setDate(max(self.first.date(), self.last.date()))


class RushOrderDialog(ChangeDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        about = tr("What if one more order comes in? Unlike a promised date, it may make other orders late.")
        super().__init__(parent, document, tr("A rush order"), about)

    def add_fields(self) -> None:
        self.fields = OrderFields(self.form, self.project)
        self.product, self.tonnes = self.fields.product, self.fields.tonnes
        self.due = DateField(self.start + (self.end - self.start) / 2)
        self.priority = QDoubleSpinBox(decimals=1, minimum=0.1, maximum=1000, value=1)
        self.priority.setToolTip(tooltip(tr("Multiplies the penalty for being late.")))
        self.form.addRow(tr("Due"), self.due)
        self.form.addRow(tr("Priority"), self.priority)
        self.fields.changed.connect(self._name_what_is_missing)
        self._name_what_is_missing()

    def change(self, project: Project) -> tuple[str, Project]:
        order = self._order(project)
        require_route(project, order)
        tonnes, product = format_tonnes(self.tonnes.value()), Rules(project).product(order)
        return tr("Rush order: {tonnes} t of {product}", tonnes=tonnes, product=product), with_order(project, order)

    def _order(self, project: Project) -> Order:
        number, product = free_name(tr("Rush"), order_numbers(project)), self.product.currentText().strip()
        order = Order(number, "", product, self.tonnes.value(), self.due.value(), self.priority.value())
        return with_properties(project, order, self.fields.properties())

    @Slot()
    def _name_what_is_missing(self) -> None:
        try:
            self.banner.say(missing_note(missing_properties(self.project, self._order(self.project))), "warning")
        except Refused as reason:
            self.banner.say(str(reason), "danger")


def _limited(project: Project) -> list[str]:
    return [row.warehouse for row in project.warehouses if row.slots is not None]


class MoreSlotsDialog(ChangeDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        about = tr("What if a warehouse has more slots? A negative number takes slots away.")
        super().__init__(parent, document, tr("More slots"), about)

    def add_fields(self) -> None:
        self.warehouse, self.slots = (
            name_field(_limited(self.project)),
            QSpinBox(minimum=-99_999, maximum=99_999, value=10),
        )
        self.form.addRow(tr("Warehouse"), self.warehouse)
        self.form.addRow(tr("More slots"), self.slots)
        if not self.warehouse.count():
            self.banner.say(tr("No warehouse has a limit on its slots."))
            self.ok.setEnabled(False)

    def change(self, project: Project) -> tuple[str, Project]:
        warehouse, slots = _known(self.warehouse.currentText(), _limited(project)), self.slots.value()
        return tr("{warehouse}: {slots} slots", warehouse=warehouse, slots=f"{slots:+}"), with_more_slots(
            project, warehouse, slots
        )

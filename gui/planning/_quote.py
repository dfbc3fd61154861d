"""Promise a date: ask for an order, show the answer, and take the order on."""

from itertools import pairwise

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QFormLayout, QLineEdit, QVBoxLayout, QWidget

from ...model.base._language import tr
from ...model.checking._enquiry import missing_note
from ...model.project._rows import Refused
from ...solver.engines._interface import EngineError
from ...solver.planning._fitting import Cancelled
from ...solver.planning._offer import Quote, accepted
from ...solver.planning._quote import quote
from ..base._document import Document, Selection
from ..base._tasks import Job, run_with_progress
from ..base._widgets import button, card, label, set_role
from ..solving._choices import saved_options
from ._form import FormDialog
from ._order_fields import OrderFields

_WIDTH = 680  # so that an answer with changeovers on several lines fits a laptop's screen


class QuoteDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        about = tr(
            "Finds the earliest date on which a new order can be finished. Other lots may move unless they are "
            "pinned or frozen, but no other order becomes later. Once you accept the order, every solve keeps its date "
            "if it can."
        )
        super().__init__(parent, tr("Promise a date"), about, tr("Accept the order"))
        self.about.setMinimumWidth(_WIDTH)
        self._document = document
        self.offer: Quote | None = None
        self.fields = OrderFields(self.form, document.project)
        self.product, self.tonnes = self.fields.product, self.fields.tonnes
        self.number, self.customer = QLineEdit(), QLineEdit()
        if document.selection and document.selection.kind == "product":
            self.product.setCurrentText(document.selection.name)
        self.search = button(tr("Find the date"), self.find_date, primary=True)
        self.buttons.insertWidget(1, self.search)

        self.headline, self.details = label(role="heading", wrap=True), label(wrap=True)
        self._answer, self._order = card(), QWidget()
        order = QFormLayout(self._order)
        order.setContentsMargins(0, 6, 0, 0)
        order.addRow(tr("Order number"), self.number)
        order.addRow(tr("Customer"), self.customer)
        answer = QVBoxLayout(self._answer)
        for part in (self.headline, self.details, self._order):
            answer.addWidget(part)
        self.body.insertWidget(2, self._answer)
        fields = (*self.fields.widgets(), self.number, self.customer, self.search, self.ok, self.cancel)
        for first, second in pairwise(fields):
            self.setTabOrder(first, second)
        self.fields.changed.connect(self._forget)
        self._forget()

    def find_date(self) -> None:
        self.tonnes.interpretText()
        project, product, tonnes = self._document.project, self.product.currentText(), self.tonnes.value()
        properties, engine = self.fields.properties(), saved_options().engine

        def work(job: Job) -> Quote:
            return quote(project, product, tonnes, properties, engine=engine, cancel=job.cancel)

        try:
            self._show(run_with_progress(self, tr("Looking for the earliest date…"), work))
        except (Refused, EngineError) as reason:
            self.banner.say(str(reason), "danger")
        except Cancelled:
            self._forget()

    def carry_out(self) -> None:
        if self.offer:
            offer, number, customer = self.offer, self.number.text(), self.customer.text()
            project = run_with_progress(self, tr("Adding the order…"), lambda _job: accepted(offer, number, customer))
            name = project.orders[-1].order
            self._document.edit(tr("Accept order {name}", name=name), project)
            self._document.select(Selection("order", name))

    @Slot()
    def _forget(self) -> None:
        self._show(None)

    def _show(self, offer: Quote | None) -> None:
        self.offer, project = offer, offer.project if offer else None
        self.banner.say("")
        self._answer.setVisible(offer is not None)
        self._order.setVisible(project is not None)
        self.ok.setEnabled(project is not None)
        main, other = (self.ok, self.search) if project else (self.search, self.ok)
        main.setDefault(True)
        set_role(main, "primary")
        set_role(other, "")
        if offer:
            self.headline.setText(offer.headline())
            self.details.setText("\n".join(offer.details()))
            self.banner.say(missing_note(offer.missing), "warning")
        if project:
            self.customer.setText(project.orders[-1].customer or self.customer.text())
            self.number.setText(self.number.text() or project.orders[-1].order)
            self.number.setFocus()
            self.number.selectAll()

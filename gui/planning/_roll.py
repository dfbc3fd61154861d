"""Roll forward: start the plan at a later date."""

import datetime as dt
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from ...model.base._language import tr
from ...model.editing._roll import Rolled, roll
from ..base._dates import DateField
from ..base._document import Document
from ..base._tasks import Job, run_with_progress
from ..base._widgets import ask
from ._form import FormDialog


class RollDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        about = tr(
            "The lots before the new start date count as done. They become opening stock, shipped tonnes leave their "
            "orders, and the rest of the plan stays. The file that is open stays as it is: Save asks for a new name."
        )
        super().__init__(parent, tr("Roll forward"), about, tr("Roll forward"))
        self._parent, self._document, self._summary = parent, document, ""
        settings, today = document.project.settings, dt.date.today()
        first, last = ((settings.start or today) + dt.timedelta(days) for days in (1, settings.days or 1))
        self.date = DateField(today if first <= today <= last else first, first, last)
        self.form.addRow(tr("New start date"), self.date)

    def carry_out(self) -> None:
        document, project, to = self._document, self._document.project, self.date.value()

        def work(job: Job) -> Rolled:
            rolled = roll(project, to)
            job.step()
            return rolled

        rolled = run_with_progress(self, tr("Rolling forward…"), work)
        document.source = replace(document.source, protected=document.path is not None)
        document.edit(tr("Roll forward to {date}", date=to), rolled.project)
        self._summary = rolled.text()

    def run(self) -> bool:
        if not super().run():
            return False
        steps = {"import_orders": tr("Import orders…"), "import_stock": tr("Import opening stock…"), "": tr("Close")}
        choice = ask(self._parent, self._summary, list(steps.values()), tone="good", cancel=False)
        if request := list(steps)[-1 if choice is None else choice]:
            self._document.requested.emit(request)
        return True

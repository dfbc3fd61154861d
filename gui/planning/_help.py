"""What would help: the ranked estimates, each a click away from a scenario."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QPushButton, QScrollArea, QWidget

from ...model.base._language import tr
from ...model.editing._scenarios import put_scenario, unused_name
from ...model.plan._describe import format_cost, with_unit
from ...model.problem._problem import Problem
from ...model.project._rows import Refused
from ...solver.engines._interface import EngineError
from ...solver.planning._help import Help, what_would_help
from ..base._document import Document
from ..base._tasks import run_with_progress
from ..base._widgets import button, label, tell
from ..solving._choices import saved_options
from ._form import FormDialog
from ._solving import solve_scenario

_TALLEST = 380


def _saving_text(saving: float | None) -> str:
    return tr("Less breach") if saving is None else "≈ " + format_cost(float(f"{saving:.3g}"))


class HelpDialog(FormDialog):
    def __init__(self, parent: QWidget, helps: list[Help], problem: Problem) -> None:
        about = tr(
            "These are estimates: they keep the plan's campaigns as they are, and hold only for a small change. "
            "Try one as a scenario to see what it really saves. The line whose hours are worth most need not be the "
            "busiest one."
        )
        super().__init__(parent, tr("What would help?"), about, "")
        self.chosen: Help | None = None
        self.tries: list[QPushButton] = []
        self.ok.hide()
        self.cancel.setText(tr("Close"))
        if helps:
            self.body.insertWidget(1, self._table(helps, problem))
        else:
            self.banner.say(
                tr("With these campaigns, one more hour or slot would save nothing, nor would a higher limit.")
            )

    def _table(self, helps: list[Help], problem: Problem) -> QWidget:
        rows, area, right = QWidget(), QScrollArea(widgetResizable=True), Qt.AlignmentFlag.AlignRight
        grid = QGridLayout(rows)
        grid.setHorizontalSpacing(18)
        grid.setColumnStretch(0, 1)
        grid.addWidget(label(tr("Change"), "heading"), 0, 0)
        grid.addWidget(label(with_unit(tr("Estimated saving"), problem), "heading"), 0, 1, right)
        for row, each in enumerate(helps, 1):
            self.tries.append(button(tr("Try it"), partial(self._choose, each)))
            self.tries[-1].setAccessibleDescription(each.remedy.text)
            self.tries[-1].setEnabled(each.remedy.apply is not None)
            grid.addWidget(label(each.remedy.text), row, 0)
            grid.addWidget(label(_saving_text(each.saving)), row, 1, right)
            grid.addWidget(self.tries[-1], row, 2)
        area.setWidget(rows)
        area.setMinimumWidth(min(900, rows.sizeHint().width() + 30))
        area.setFixedHeight(min(_TALLEST, rows.sizeHint().height() + 6))
        return area

    def _choose(self, chosen: Help) -> None:
        self.chosen = chosen
        self.done(self.DialogCode.Accepted)


def offer_help(parent: QWidget, document: Document) -> None:
    analysis, engine = document.analysis_now(), saved_options().engine
    if (plan := analysis.plan) is None:
        return
    try:
        text = tr("Pricing the lines and warehouses…")
        helps = run_with_progress(
            parent, text, lambda job: what_would_help(analysis.project, plan, engine, job.cancel.is_set)
        )
    except (Refused, EngineError) as reason:
        tell(parent, str(reason), tone="danger")
        return
    if helps is None:
        return
    dialog = HelpDialog(parent, helps, plan.problem)
    if analysis.out_of_date:
        dialog.banner.say(tr("The plan is out of date. Solve it first, for estimates that can be trusted."), "warning")
    if dialog.run() and dialog.chosen and dialog.chosen.remedy.apply:
        project = document.project
        name = unused_name(project, dialog.chosen.remedy.text)
        changed = dialog.chosen.remedy.apply(project)
        document.edit(tr("Add scenario {name}", name=name), put_scenario(project, name, changed))
        document.requested.emit("scenarios")
        solve_scenario(parent, document, name)

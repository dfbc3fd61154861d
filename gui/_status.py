"""What is in sight on every page: the state of the plan, and the project's size and problems."""

from functools import partial

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QHBoxLayout, QLabel, QStatusBar, QToolButton, QWidget

from ..model.base._language import tr
from ..model.plan._describe import describe_idleness, format_cost
from ..model.plan._promises import broken_promises
from .base._document import Document
from .base._theme import colours, icon
from .base._widgets import TONE_ICONS, Tone, label, set_role
from .schedule._run import ScheduleRun
from .solving._run import SolveRun


class PlanState(QWidget):
    def __init__(self, document: Document, run: SolveRun, scheduling: ScheduleRun) -> None:
        super().__init__()
        self._document, self._run, self._scheduling = document, run, scheduling
        self._picture, self.text = QLabel(), label()
        self.text.setMinimumWidth(1)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 0, 12, 0)
        layout.addStretch()
        layout.addWidget(self._picture)
        layout.addWidget(self.text)
        for signal in (document.analysed, run.changed, run.progressed, scheduling.changed, scheduling.progressed):
            signal.connect(self._show)
        self._show()

    @Slot()
    def _show(self) -> None:
        text, tone = self._state()
        self.text.setText(text)
        set_role(self.text, tone if tone in ("warning", "danger") else "muted")
        self._picture.setVisible(bool(text))
        self._picture.setPixmap(icon(TONE_ICONS[tone], getattr(colours(), tone)).pixmap(16, 16))

    def _state(self) -> tuple[str, Tone]:
        run, analysis = self._run, self._document.analysis
        money = partial(format_cost, currency=analysis.project.settings.currency)
        if run.running:
            cost = run.history[-1].cost if run.history else None
            return tr("Solving…") if cost is None else tr("Solving… cost {cost}", cost=money(cost)), "accent"
        if self._scheduling.running:
            return self._scheduling.verdict()
        if run.is_held:
            return tr("The solver's plan is waiting"), "warning"
        if analysis.out_of_date:
            return tr("The plan is out of date"), "warning"
        if analysis.plan is None:
            return "", "accent"
        if analysis.plan.violations:
            return tr("Plan cost {cost}, with broken rules", cost=money(analysis.plan.cost)), "danger"
        if broken_promises(analysis.plan):
            return tr("Plan cost {cost}, with broken promises", cost=money(analysis.plan.cost)), "warning"
        if describe_idleness(analysis.plan):
            return tr("The plan makes nothing"), "warning"
        return tr("Plan cost {cost}", cost=money(analysis.plan.cost)), "good"


class StatusBar(QStatusBar):
    def __init__(self, document: Document) -> None:
        super().__init__(sizeGripEnabled=False)
        self._document, self._size = document, label(role="muted")
        self.problems = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.problems.clicked.connect(lambda: document.requested.emit("toggle_problems"))
        self.addPermanentWidget(self._size)
        self.addPermanentWidget(self.problems)
        document.analysed.connect(self._show)
        self._show()

    @Slot()
    def _show(self) -> None:
        analysis = self._document.analysis
        project, errors = analysis.project, len(analysis.errors)
        warnings, problem = len(analysis.issues) - errors, analysis.problem
        tone: Tone = "danger" if errors else "warning" if warnings else "good"
        counts = tr("Errors: {errors}, warnings: {warnings}", errors=errors, warnings=warnings)
        self.problems.setText(counts if analysis.issues else tr("No problems"))
        self.problems.setIcon(icon(TONE_ICONS[tone], getattr(colours(), tone)))
        self.problems.setVisible(bool(project.operations or project.warehouses or project.orders))
        self._size.setVisible(problem is not None)
        if problem:
            first, last = problem.start.isoformat(), problem.date(problem.days - 1).isoformat()
            self._size.setText(
                tr("{first} to {last}   Orders: {count}", first=first, last=last, count=f"{len(project.orders):,}")
            )

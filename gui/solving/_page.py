"""The solve page: options, Solve and Stop, and cost and bound as they close in."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QProgressBar,
    QScrollArea,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from ...model.base._language import tr
from ...model.plan._describe import describe_gap, format_tonnes, with_unit
from ...model.plan._evaluate import gap, operating_gap
from ..base._document import Document
from ..base._widgets import Banner, EmptyState, Tone, button, card, issue_text
from ..schedule._run import ScheduleRun
from ._moves import MovesView
from ._news import NewsView
from ._options import OptionsForm
from ._plot import ProgressPlot
from ._run import SolveRun
from ._tiles import Figures, Tiles


class SolvePage(QWidget):
    def __init__(self, document: Document, run: SolveRun, scheduling: ScheduleRun) -> None:
        super().__init__()
        self._document, self._run, request = document, run, document.requested.emit
        self.options = OptionsForm(document)
        self.solve_button = button(tr("Solve"), lambda: request("solve"), "play", primary=True)
        self.stop_button = button(tr("Stop"), lambda: request("stop"), "stop")
        self.problems_button = button(tr("Show the problems"), lambda: request("problems"))
        self.take_button = button(tr("Use the solver's plan"), run.take_plan)
        self.plan_button = button(tr("See the plan"), lambda: request("plan"), "arrow-right")
        self.banner = Banner([self.problems_button, self.take_button, self.plan_button])
        self._scheduling, self.news_banner, self.news = scheduling, Banner(), NewsView(document)
        self.schedule_banner = Banner([button(tr("See the schedule"), lambda: request("schedule"), "arrow-right")])
        self.tiles = Tiles()
        self.plot, self.moves, self._clock = ProgressPlot(), MovesView(document), QProgressBar(maximum=1000)
        self._progress = QStackedWidget()
        text = tr("Press Solve. The cost falls towards the least that is possible, and you can stop at any time.")
        self._progress.addWidget(EmptyState("chart-timeline-variant", tr("Watch the plan improve"), text))
        self._progress.addWidget(self.plot)
        self.tabs = QTabWidget()
        self.tabs.addTab(self._progress, tr("Progress"))
        self.tabs.addTab(self.news, "")
        self.tabs.addTab(self.moves, "")

        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 12, 12, 12)
        layout.setSpacing(12)
        layout.addWidget(self._left())
        layout.addLayout(self._right(), 1)
        run.changed.connect(self._show_run)
        run.progressed.connect(self._show_progress)
        scheduling.changed.connect(self._show_run)
        scheduling.progressed.connect(self._show_scheduling)
        document.analysed.connect(self._show_state)
        self.options.advanced.toggled.connect(self._show_gaps)
        self._show_gaps(self.options.advanced.isChecked())

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_run()

    def _left(self) -> QWidget:
        scroll = QScrollArea(widgetResizable=True)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setWidget(self.options)
        self.options.setAutoFillBackground(False)
        scroll.viewport().setAutoFillBackground(False)
        row = QHBoxLayout()
        row.addWidget(self.solve_button, 3)
        row.addWidget(self.stop_button, 2)
        panel = card()
        layout = QVBoxLayout(panel)
        layout.setContentsMargins(14, 12, 14, 12)
        layout.addWidget(scroll, 1)
        layout.addLayout(row)
        panel.setFixedWidth(max(280, self.options.minimumSizeHint().width() + 44))
        return panel

    def _right(self) -> QVBoxLayout:
        panel = card()
        inside = QVBoxLayout(panel)
        inside.setContentsMargins(6, 4, 6, 6)
        inside.addWidget(self.tabs)
        inside.addWidget(self._clock)
        layout = QVBoxLayout()
        layout.setSpacing(10)
        self.banner.setMinimumHeight(self.plan_button.sizeHint().height() + 14)
        layout.addWidget(self.news_banner)
        layout.addWidget(self.banner)
        layout.addWidget(self.schedule_banner)
        layout.addWidget(self.tiles)
        layout.addWidget(panel, 1)
        return layout

    @Slot()
    def _show_run(self) -> None:
        if self.isVisible():
            run = self._run
            self.options.setEnabled(not run.running)
            self.solve_button.setEnabled(not run.running)
            self.stop_button.setEnabled(run.running or self._scheduling.running)
            self._show_scheduling()
            self._clock.setVisible(run.running)
            self.moves.show_outcome(run.outcome)
            self.news.show_outcome(run.outcome)
            news, moves = (run.outcome.news, run.outcome.moves) if run.outcome else (None, None)
            self.tabs.setTabText(1, tr("Orders ({count} changed)", count=len(news)) if news else tr("Orders"))
            self.tabs.setTabText(2, tr("Lots ({count} moved)", count=len(moves)) if moves else tr("Lots"))
            if run.running:
                self.tabs.setCurrentIndex(0)
            self._show_progress()

    @Slot(bool)
    def _show_gaps(self, shown: bool) -> None:
        self.tiles.show_gaps(shown)
        self.plot.show_gaps(shown)

    @Slot()
    def _show_scheduling(self) -> None:
        self.schedule_banner.say(*self._scheduling.verdict())

    @Slot()
    def _show_progress(self) -> None:
        if self.isVisible():
            history = self._run.history[:]  # the worker adds to it
            seconds = history[-1].seconds if history else 0.0
            self._progress.setCurrentIndex(int(self._run.running or bool(history)))
            self.plot.show_history(history, seconds)
            self._clock.setValue(min(1000, round(1000 * seconds / self._run.options.time_limit)))
            self._show_state()

    @Slot()
    def _show_state(self) -> None:
        if not self.isVisible():
            return
        run, analysis = self._run, self._document.analysis
        self.banner.say(*self._state())
        self.news_banner.say(*(run.news() if self._shows_run() else ("", "accent")))
        self.plot.name_costs(with_unit(tr("Cost"), analysis.problem))
        self.problems_button.setVisible(not run.running and bool(analysis.errors))
        self.take_button.setVisible(run.is_held)
        self.plan_button.setVisible(not run.running and not run.is_held and analysis.plan is not None)
        self.tiles.show_figures(self._figures(), analysis.problem)

    def _shows_run(self) -> bool:
        """Whether the last solve still has something to say about the project as it is now."""
        run, analysis = self._run, self._document.analysis
        if run.running or run.is_held or not run.outcome or not run.outcome.result.plan:
            return run.running or bool(run.verdict()[0])
        is_current = not (self._document.is_analysed and analysis.out_of_date)
        return self._document.project.plan is run.outcome.after.plan and is_current

    def _state(self) -> tuple[str, Tone]:
        run, analysis = self._run, self._document.analysis
        latest = run.history[-1] if run.history else None
        if run.running and (latest is None or latest.cost is None):
            return tr("Looking for a first plan…"), "accent"
        if run.running and latest and latest.cost is not None:
            if latest.breach:
                text = tr(
                    "Solving. The best plan so far breaches the rules by {tonnes} t.",
                    tonnes=format_tonnes(latest.breach),
                )
                return text, "accent"
            return f"{tr('Solving.')} {describe_gap(latest.cost, latest.lower_bound)}", "accent"
        if errors := analysis.errors:
            return tr("The data are not ready to be solved. {error}", error=issue_text(errors[0])), "danger"
        if self._shows_run():
            return run.verdict()
        if analysis.out_of_date:
            return tr("The plan is out of date: it was not solved for the data as they are now."), "warning"
        if analysis.plan:
            return describe_gap(analysis.plan.cost, analysis.lower_bound), "accent"
        return tr("The data are complete. There is no plan yet."), "accent"

    def _figures(self) -> Figures:
        """The solver's own until its plan is in the project, and then the evaluator's."""
        run, plan, bound = self._run, self._document.analysis.plan, self._document.analysis.lower_bound
        latest = run.history[-1] if run.history and self._shows_run() else None
        is_taken = run.outcome and run.outcome.result.plan and not run.is_held and self._document.is_analysed
        if latest and not is_taken:
            return Figures(latest.cost, latest.lower_bound, latest.gap, latest.operating_gap, latest.seconds)
        seconds = latest.seconds if latest else None
        if plan is None or bound is None:
            return Figures(plan.cost if plan else None, seconds=seconds)
        return Figures(plan.cost, bound, gap(plan.cost, bound), operating_gap(plan.costs, bound), seconds)

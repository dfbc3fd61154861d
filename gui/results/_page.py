"""The page that shows the plan. Only the view in sight does any work."""

from PySide6.QtCore import QSignalBlocker, Slot
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QAbstractScrollArea, QHBoxLayout, QSpinBox, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from ...model.base._language import tr
from ..base._document import Document
from ..base._widgets import Banner, EmptyState, button, label, tooltip
from ..tables._view import TableView
from ._chart import DayChart
from ._editor import PlanEditor
from ._levels import FeedChart, LoadChart, StockChart
from ._lot_views import CampaignsView, LotsView
from ._orders import OrdersView
from ._overview import Overview
from ._shown import Shown
from ._view import ChartView, View


class ResultsPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._shown: Shown | None = None
        self._drawn: dict[View, Shown] = {}
        self.editor = PlanEditor(document, self)
        self.tabs, self._stack = QTabBar(), QStackedWidget()
        self.views: dict[str, View] = {}
        for name, title, view in self._make_views():
            self.views[name] = view
            self.tabs.addTab(title)
            self._stack.addWidget(view)
        self.tabs.setExpanding(False)
        self.frozen = QSpinBox()
        self.frozen.setKeyboardTracking(False)
        self.frozen.setSpecialValueText(tr("none"))
        self.frozen.setMinimumWidth(70)
        self.frozen.setToolTip(tooltip(tr("A solve leaves this many first days of the plan as they are.")))
        self.frozen.valueChanged.connect(self.editor.freeze)
        self._solve = button(tr("Solve"), lambda: document.requested.emit("solve"), "play", primary=True)
        self._problems = button(tr("Show the problems"), lambda: document.requested.emit("problems"), primary=True)
        self.empty = EmptyState("chart-timeline", "", "", [self._solve, self._problems])
        self.stale = Banner([button(tr("Solve again"), lambda: document.requested.emit("solve"), "play")])
        self._content = QWidget()
        self._lay_out()
        self.tabs.currentChanged.connect(self._refresh)
        document.analysed.connect(self._refresh)
        document.selected.connect(self._refresh)
        document.replaced.connect(self._start_afresh)

    def show_view(self, name: str) -> None:
        """One of overview, campaigns, load, stock, feed, orders and lots."""
        self.tabs.setCurrentIndex(list(self.views).index(name))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _make_views(self) -> list[tuple[str, str, View]]:
        document, overview = self._document, Overview(self._document)
        overview.opened.connect(self.show_view)
        load = LoadChart(document, tr("Load by line (hours a day)"))
        stock = StockChart(document, tr("Stock by warehouse (tonnes)"))
        feed = FeedChart(document, tr("Feed by line (tonnes)"))
        return [
            ("overview", tr("Overview"), overview),
            ("campaigns", tr("Campaigns"), CampaignsView(document, self.editor)),
            ("load", tr("Load"), ChartView(load, tr("A bar that reaches the line is a full day."))),
            ("stock", tr("Stock"), ChartView(stock, tr("Each warehouse has its own scale."))),
            (
                "feed",
                tr("Feed"),
                ChartView(feed, tr("The coil that waits for a line should reach the cover required.")),
            ),
            ("orders", tr("Orders"), OrdersView(document, self.editor)),
            ("lots", tr("Lots"), LotsView(document, self.editor)),
        ]

    def _lay_out(self) -> None:
        frozen_label = label(tr("Frozen days"), "muted")
        frozen_label.setBuddy(self.frozen)
        top = QHBoxLayout()
        top.addWidget(self.tabs, 1)
        top.addWidget(frozen_label)
        top.addWidget(self.frozen)
        column = QVBoxLayout(self._content)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        top.setSpacing(6)
        column.addLayout(top)
        column.addWidget(self._stack, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 4, 10, 8)
        layout.addWidget(self.empty, 1)
        layout.addWidget(self._content, 1)
        layout.addWidget(self.stale)  # below the views, which must not shift under a drag
        layout.addWidget(self.editor.banner)
        self._content.hide()

    @Slot()
    def _refresh(self) -> None:
        if not self.isVisible():
            return
        analysis = self._document.analysis
        self.empty.setVisible(analysis.plan is None)
        self._content.setVisible(analysis.plan is not None)
        stale = tr(
            "This plan is out of date: it was not solved for the present data. Its figures use the present data."
        )
        self.stale.say(stale if analysis.out_of_date and analysis.plan else "", "warning")
        if analysis.plan is None:
            self._explain_absence()
            return
        if self._shown is None or self._shown.plan is not analysis.plan:
            self._shown = Shown(analysis.project, analysis.plan)
            with QSignalBlocker(self.frozen):
                self.frozen.setMaximum(self._shown.problem.days)
                self.frozen.setValue(self._shown.frozen_days)
        view = list(self.views.values())[self.tabs.currentIndex()]
        self._stack.setCurrentWidget(view)
        if self._drawn.get(view) is not self._shown:
            self._drawn[view] = self._shown
            view.show_plan(self._shown)
        view.show_selection()

    @Slot()
    def _start_afresh(self) -> None:
        """Another file must not inherit a zoom, a scroll position or a filter that hides its rows."""
        for chart in self.findChildren(DayChart):
            chart.set_day_width(chart.readable_day)
        for table in self.findChildren(TableView):
            table.selectionModel().clear()
            table.table.show_all()
            table.table.sort_by(None)
        for area in self.findChildren(QAbstractScrollArea):
            area.horizontalScrollBar().setValue(0)
            area.verticalScrollBar().setValue(0)

    def _explain_absence(self) -> None:
        analysis = self._document.analysis
        blocked = analysis.problem is None
        self._solve.setVisible(not blocked)
        self._problems.setVisible(blocked)
        if not blocked:
            self.empty.say(
                tr("No plan yet"),
                tr("Press Solve. The campaigns, load, stock and orders of the plan then appear here."),
            )
        elif analysis.project.plan is None:
            self.empty.say(tr("No plan yet"), tr("Complete the plant and the orders, and then press Solve."))
        else:
            self.empty.say(
                tr("The plan cannot be shown"), tr("It is kept, and comes back once the errors in the data are mended.")
            )

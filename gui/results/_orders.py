"""How each order fares, why it is late, and the selected one through its steps."""

import numpy as np
from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QScrollArea, QSplitter, QWidget

from ...model.base._language import mark, tr
from ...model.plan._describe import describe_lateness, format_column, format_part, format_tonnes, with_unit
from ...model.plan._figures import status_name
from ...solver.planning._export import late_reasons
from ..base._document import Document, Selection
from ..base._tasks import Task, unexpected
from ..base._widgets import label
from ..tables._filter import SearchBox
from ..tables._model import Field, Note, RowsModel
from ..tables._view import TableView
from ._editor import PlanEditor
from ._order_chart import OrderChart
from ._shown import Shown
from ._view import Panel, View, chart_tools

_STATUS, _PRODUCT, _CUSTOMER = 1, 8, 9  # columns
_WHY_WIDTH = 330


class OrdersView(View):
    def __init__(self, document: Document, editor: PlanEditor) -> None:
        super().__init__(document)
        self.reasons: dict[int, list[str]] | None = None  # None while they are being worked out
        self._task: Task | None = None
        self.model = RowsModel([], self._note)
        self.table = TableView(self.model, whole_rows=True)
        self.table.setAccessibleName(tr("Orders"))
        self.table.picked.connect(self._select)
        self.late_only = QCheckBox(tr("Late only"))
        self.late_only.toggled.connect(self._list)
        self.panel = Panel(tr("Orders"), self.table, [self.late_only, SearchBox(self.table, self.model)])
        self.chart, self.why = OrderChart(document, tr("The order's steps"), editor), label(wrap=True)
        self._beside = self._why_late()
        lower = QWidget()
        row = QHBoxLayout(lower)
        row.setContentsMargins(0, 0, 0, 0)
        self.details = Panel("", self.chart, chart_tools(self.chart))
        row.addWidget(self.details, 1)
        row.addWidget(self._beside)
        self._lower = lower
        splitter = self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.panel)
        splitter.addWidget(lower)
        splitter.setSizes([380, 620])
        self.column.addWidget(splitter)

    def _why_late(self) -> Panel:
        """Beside the chart, so that long reasons take none of its rows."""
        self.why.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.why.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.why.setContentsMargins(9, 2, 9, 4)
        area = QScrollArea(widgetResizable=True)
        area.setFrameShape(QScrollArea.Shape.NoFrame)
        area.setWidget(self.why)
        for part in (self.why, area.viewport()):
            part.setAutoFillBackground(False)
        panel = Panel(tr("Why late"), area)
        panel.setFixedWidth(_WHY_WIDTH)
        return panel

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._make_room()

    def _make_room(self) -> None:
        """The table gives way until the chart has all the order's steps in sight."""
        around = self.details.minimumSizeHint().height() - self.chart.minimumHeight()
        above, below = self._splitter.sizes()
        if not self._lower.isHidden() and (missing := self.chart.height_for_all_rows() + around - below) > 0:
            self._splitter.setSizes([max(1, above - missing), below + missing])

    def show_plan(self, shown: Shown) -> None:
        super().show_plan(shown)
        self.reasons = None
        self._list()
        self.panel.hint.say(
            tr(
                "Late: {late} of {count} orders. Select one to see its steps, and why it is late.",
                late=int(shown.status.is_late.sum()),
                count=len(shown.project.orders),
            )
        )
        if not (self._task and self._task.running):
            self._find_reasons()

    def show_selection(self) -> None:
        order = self.shown.selected_order(self.document.selection)
        self._lower.setVisible(order is not None)
        if order is None:
            return
        row = self.shown.project.orders[order]
        self.details.title.setText(row.order)
        self.details.hint.say(self._about(order))
        self.chart.show_plan(self.shown)
        self._beside.setVisible(is_late := bool(self.shown.status.is_late[order]))
        outcome = [describe_lateness(self.shown.problem, self.shown.status, order)] if is_late else []
        self.why.setText("\n\n".join([*self._why(order), *outcome]))
        self._make_room()
        if self.table.current_row() != order and order in self.model.rows:
            self.table.go_to(self.model.rows.index(order))

    def _about(self, order: int) -> str:
        row, planned = self.shown.project.orders[order], self.shown.problem.orders
        ordered, tonnes = format_tonnes(row.tonnes or 0.0), format_tonnes(planned.tonnes[order])
        text = mark("{tonnes} t of {product}, due {date}. Drag a lot to move it.")
        if tonnes != ordered:
            text = mark("{tonnes} t of {product} (ordered: {ordered} t), due {date}. Drag a lot to move it.")
        return tr(text, tonnes=tonnes, ordered=ordered, product=planned.products[order], date=row.due)

    def _why(self, order: int) -> list[str]:
        if self.reasons is None:
            return [tr("Working out why…")] if self.shown.status.is_late[order] else []
        return self.reasons.get(order, [])

    @Slot()
    def _list(self) -> None:
        """The late orders come first, the dearest at the top, then the others by due date."""
        status, problem, orders = self.shown.status, self.shown.problem, self.shown.project.orders
        names, finish = [status_name(status, order) for order in range(len(orders))], status.finish.tolist()
        total = self.shown.plan.cost
        fields = [
            Field(tr("Order"), lambda at: orders[at].order),
            Field(
                tr("Status"),
                names.__getitem__,
                help=tr("Late: finished after its due date. Short: due, but not finished within the plan."),
            ),
            Field(tr("Tonnes"), lambda at: orders[at].tonnes, format_column, numeric=True),
            Field(tr("Due"), lambda at: orders[at].due),
            Field(tr("Finish date"), lambda at: problem.date(finish[at]) if finish[at] >= 0 else None),
            Field(
                tr("Days late"),
                lambda at: status.days_late.item(at) or None,
                help=tr("For a short order, at least this many."),
                numeric=True,
            ),
            Field(tr("Tonnes late"), lambda at: status.tonnes_late.item(at) or None, format_column, numeric=True),
            Field(
                with_unit(tr("Penalty"), problem),
                lambda at: status.cost.item(at) if status.is_late.item(at) else None,
                lambda cost: format_part(cost, total),
                numeric=True,
            ),
            Field(tr("Product"), problem.orders.products.__getitem__),
            Field(tr("Customer"), lambda at: orders[at].customer),
        ]
        by_due = np.argsort(problem.orders.due, kind="stable")
        others = [] if self.late_only.isChecked() else by_due[~status.is_late[by_due]].tolist()
        self.model.set_rows([*status.late_by_cost.tolist(), *others], fields)
        self.table.fit_to_width((_PRODUCT, _CUSTOMER), with_icons=_STATUS)
        self.table.selectionModel().clear()
        self.show_selection()

    def _note(self, order: int, column: int) -> Note | None:
        status = self.shown.status
        if column != _STATUS or not status.is_late[order]:
            return None
        return "warning" if status.finish[order] >= 0 else "danger", "\n".join(self._why(order))

    @Slot(object)
    def _select(self, order: int) -> None:
        self.document.select(Selection("order", self.shown.project.orders[order].order))

    def _find_reasons(self) -> None:
        shown = self.shown
        self._task = Task(lambda _job: (shown, late_reasons(shown.plan)))
        self._task.succeeded.connect(self._take_reasons)
        self._task.failed.connect(unexpected)
        self._task.start()

    @Slot(object)
    def _take_reasons(self, found: tuple[Shown, dict[int, list[str]]]) -> None:
        if found[0] is self.shown:
            self.reasons = found[1]
            self.show_selection()
        else:
            self._find_reasons()

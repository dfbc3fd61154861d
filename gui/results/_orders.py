"""How each order fares, why it is late, and the selected one through its steps."""

import numpy as np
from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QCheckBox, QSplitter

from ...model.base._language import mark, tr
from ...model.plan._describe import format_column, format_tonnes
from ...model.plan._figures import status_name
from ...solver.planning._export import late_reasons
from ..base._document import Document, Selection
from ..base._tasks import Task, unexpected
from ..base._widgets import Banner, tooltip
from ..tables._filter import SearchBox
from ..tables._model import Field, Note, RowsModel
from ..tables._view import TableView
from ._editor import PlanEditor
from ._order_chart import OrderChart
from ._shown import Shown
from ._view import Panel, View, chart_tools

_STATUS, _WHY = 1, 8  # columns
_REASONS_SHOWN = 4


class OrdersView(View):
    def __init__(self, document: Document, editor: PlanEditor) -> None:
        super().__init__(document)
        self.reasons: dict[int, list[str]] | None = None  # None while they are being worked out
        self._task: Task | None = None
        self.model = RowsModel([], self._note)
        self.table = TableView(self.model, whole_rows=True)
        self.table.setAccessibleName(tr("Orders"))
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.picked.connect(self._select)
        self.late_only = QCheckBox(tr("Late only"))
        self.late_only.toggled.connect(self._list)
        self.panel = Panel(tr("Orders"), self.table, [self.late_only, SearchBox(self.table, self.model)])
        self.chart, self.why = OrderChart(document, tr("The order's steps"), editor), Banner()
        self.why.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.details = Panel("", self.chart, chart_tools(self.chart))
        self.details.column.insertWidget(1, self.why)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.panel)
        splitter.addWidget(self.details)
        splitter.setSizes([380, 620])
        self.column.addWidget(splitter)

    def show_plan(self, shown: Shown) -> None:
        super().show_plan(shown)
        self.reasons = None
        self._list()
        self.panel.hint.say(
            tr(
                "{late} late of {count}. Select one to follow it through its steps.",
                late=int(shown.status.is_late.sum()),
                count=len(shown.project.orders),
            )
        )
        if not (self._task and self._task.running):
            self._find_reasons()

    def show_selection(self) -> None:
        order = self.shown.selected_order(self.document.selection)
        self.details.setVisible(order is not None)
        if order is None:
            return
        row = self.shown.project.orders[order]
        self.details.title.setText(row.order)
        self.details.hint.say(self._about(order))
        self.chart.show_plan(self.shown)
        self.why.say("\n".join(self._why(order)[:_REASONS_SHOWN]), "warning")
        self.why.setToolTip(tooltip("\n".join(self._why(order))))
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
        """The latest orders come first, then the others by due date."""
        status, problem, orders = self.shown.status, self.shown.problem, self.shown.project.orders
        names, finish = [status_name(status, order) for order in range(len(orders))], status.finish.tolist()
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
                tr("Tonnes short"),
                lambda at: (status.is_due.item(at) and status.tonnes_short.item(at)) or None,
                format_column,
                numeric=True,
            ),
            Field(tr("Why late"), lambda at: " ".join(self._why(at))),
            Field(tr("Product"), problem.orders.products.__getitem__),
            Field(tr("Customer"), lambda at: orders[at].customer),
        ]
        rows = np.lexsort((problem.orders.due, -status.days_late))
        self.model.set_rows((rows[status.is_late[rows]] if self.late_only.isChecked() else rows).tolist(), fields)
        self.table.setColumnWidth(_WHY, max(370, self.table.columnWidth(_WHY)))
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
            self._list()
        else:
            self._find_reasons()

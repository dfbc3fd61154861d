"""The plan at a glance: its key figures, how good it is, its cost by kind, and what needs attention."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QStackedWidget, QVBoxLayout

from coilplan.gui._document import Document, Selection
from coilplan.gui._widgets import Banner, EmptyState, Tone, card, label, set_role, tooltip
from coilplan.gui.results._bars import Bar, Bars
from coilplan.gui.results._shown import Shown
from coilplan.gui.results._view import Panel, View, picture_tools
from coilplan.gui.tables._model import Field, RowsModel
from coilplan.gui.tables._view import TableView
from coilplan.model import _describe as words
from coilplan.model._describe import format_cost, format_percent, format_tonnes
from coilplan.model._evaluate import Rule, Violation
from coilplan.model._figures import key_figures, line_load, status_name
from coilplan.model._language import tr

_VIEW_OF_RULE = {Rule.WAREHOUSE: "stock", Rule.FEED_COVER: "feed", Rule.HOURS: "load", Rule.CONTINUOUS: "load"}


class _Figure:
    def __init__(self, name: str, row: QHBoxLayout) -> None:
        self.value, self.note, frame = label("", "figure"), label("", "muted"), card()
        layout = QVBoxLayout(frame)
        layout.setContentsMargins(12, 8, 6, 8)
        layout.setSpacing(1)
        for part in (label(name, "muted"), self.value, self.note):
            part.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            layout.addWidget(part)
        row.addWidget(frame, 1)

    def say(self, value: str, note: str, role: str = "muted") -> None:
        for part, text in ((self.value, value), (self.note, note)):
            part.setText(text)
            part.setToolTip(tooltip(text))
        set_role(self.note, role)


class Overview(View):
    """A row of the list is a broken rule, or the index of a late order."""

    opened = Signal(str)  # the name of the view that shows the selection best

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        row = QHBoxLayout()
        names = (
            tr("Tonnes on time"),
            tr("Late orders"),
            tr("Total cost"),
            tr("Start-ups"),
            tr("Bottleneck"),
            tr("Breaches"),
        )
        self.on_time, self.late, self.cost, self.start_ups, self.bottleneck, self.breaches = (
            _Figure(name, row) for name in names
        )
        self.verdict = Banner()
        self.costs, self.loads = Bars(tr("Cost by kind")), Bars(tr("Share of hours used"))
        self.loads.clicked.connect(self._open_line)
        self.model = RowsModel([], lambda row, column: None if column else (_tone(row), ""))
        self.table = TableView(self.model, whole_rows=True)
        self.table.setAccessibleName(tr("Needs attention"))
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.picked.connect(self._select)
        self.table.activated.connect(self._open)
        self._attention = QStackedWidget()
        self._attention.addWidget(self.table)
        self._attention.addWidget(
            EmptyState("check-circle-outline", tr("All is well"), tr("No rule is broken and no order is late."))
        )
        left, lower = QVBoxLayout(), QHBoxLayout()
        for bars, stretch in ((self.costs, 4), (self.loads, 5)):
            left.addWidget(Panel(bars.title, bars.scrolling(), picture_tools(bars, bars.picture)), stretch)
        lower.addLayout(left, 1)
        lower.addWidget(
            Panel(tr("Needs attention"), self._attention, hint=tr("Double-click a row to see it in its chart.")), 2
        )
        self.column.setSpacing(8)
        self.column.addLayout(row)
        self.column.addWidget(self.verdict)
        self.column.addLayout(lower, 1)

    def show_plan(self, shown: Shown) -> None:
        super().show_plan(shown)
        self._show_figures()
        self._show_verdict()
        self._show_attention()

    def _show_figures(self) -> None:
        plan, lines = self.shown.plan, self.shown.problem.operations.names
        key, load = key_figures(plan), line_load(plan)
        tonnes = {"done": f"{key.tonnes_on_time:,.0f}", "due": f"{key.tonnes_due:,.0f}"}
        self.on_time.say(f"{100 * key.share_on_time:g}%", tr("{done} of {due} t due", **tonnes))
        late = tr("of {due} due; {overdue} overdue", due=f"{key.orders_due:,}", overdue=f"{key.overdue_orders:,}")
        self.late.say(f"{key.late_orders:,}", late)
        self.cost.say(format_cost(plan.cost), tr("over {days} days", days=plan.problem.days))
        self.start_ups.say(f"{key.start_ups:,}", tr("costing {cost}", cost=format_cost(plan.costs.start_up)))
        if key.bottleneck is None:
            self.bottleneck.say("–", tr("no line runs"))
        else:
            self.bottleneck.say(
                lines[key.bottleneck], tr("{share} of its hours used", share=format_percent(load[key.bottleneck]))
            )
        if not plan.violations:
            self.breaches.say("0", tr("every rule is kept"), "good")
        elif plan.keeps_hard_rules:
            self.breaches.say(
                f"{len(plan.violations):,}", tr("{tonnes} t in all", tonnes=format_tonnes(plan.breach)), "danger"
            )
        else:
            self.breaches.say(f"{len(plan.violations):,}", tr("the plan cannot be run"), "danger")
        costs = {tr(name): getattr(plan.costs, kind) for kind, name in words.COST_KINDS.items()}
        most = max(costs.values())
        self.costs.show_bars(
            [Bar(name, cost / (plan.cost or 1), format_cost(cost), cost == most) for name, cost in costs.items()]
        )
        self.loads.show_bars(
            [Bar(name, load[k], format_percent(load[k]), k == key.bottleneck) for k, name in enumerate(lines)]
        )

    def _show_verdict(self) -> None:
        plan = self.shown.plan
        sentences = words.describe_plan(plan, self.shown.lower_bound, self.shown.project.solved)
        self.verdict.say(
            " ".join(sentences), "accent" if not plan.violations else "warning" if plan.keeps_hard_rules else "danger"
        )

    def _show_attention(self) -> None:
        problem, status, orders = self.shown.problem, self.shown.status, self.shown.project.orders

        def field(
            header: str, broken: Callable[[Violation], object], late: Callable[[int], object], **more: Any
        ) -> Field:
            return Field(header, lambda row: broken(row) if isinstance(row, Violation) else late(row), **more)

        def lateness(order: int) -> str:
            if status.finish[order] < 0:
                return tr(
                    "Due on this date, and still {tonnes} t short on the last day.",
                    tonnes=format_tonnes(status.tonnes_short[order]),
                )
            return tr(
                "Due on this date, and finished on {date}. Days late: {days}.",
                date=problem.date(status.finish[order]),
                days=status.days_late[order],
            )

        fields = [
            field(tr("What"), lambda row: tr(words.RULE_NAMES[row.rule]), lambda at: status_name(status, at)),
            field(tr("Place or order"), lambda row: words.violation_place(problem, row), lambda at: orders[at].order),
            field(
                tr("Date"),
                lambda row: None if row.column is None else problem.date(row.column),
                lambda at: orders[at].due,
            ),
            field(
                tr("Tonnes"),
                lambda row: row.tonnes,
                lambda at: float(problem.orders.tonnes[at] - status.tonnes_on_time[at]),
                text=words.format_column,
                numeric=True,
            ),
            field(tr("Details"), lambda row: words.describe_violation(problem, row), lateness),
        ]
        late = np.flatnonzero(status.is_late)
        rows = [*self.shown.plan.violations, *late[np.argsort(-status.days_late[late], kind="stable")].tolist()]
        self.model.set_rows(rows, fields)
        self.table.fit_columns()
        self._attention.setCurrentIndex(0 if rows else 1)

    @Slot(object)
    def _select(self, row: Violation | int) -> None:
        problem = self.shown.problem
        if not isinstance(row, Violation):
            self.document.select(Selection("order", problem.orders.names[row]))
        elif order := words.violation_order(problem, row):
            self.document.select(Selection("order", order, row.column))
        else:
            name = words.violation_place(problem, row)
            self.document.select(
                Selection("warehouse" if row.rule is Rule.WAREHOUSE else "operation", name, row.column)
            )

    @Slot()
    def _open(self) -> None:
        self._select(row := self.table.current_row())
        self.opened.emit(_VIEW_OF_RULE.get(row.rule, "orders") if isinstance(row, Violation) else "orders")

    @Slot(int)
    def _open_line(self, line: int) -> None:
        self.document.select(Selection("operation", self.shown.problem.operations.names[line]))
        self.opened.emit("load")


def _tone(row: Violation | int) -> Tone:
    return "danger" if isinstance(row, Violation) else "warning"

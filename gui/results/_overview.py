"""The plan at a glance: its key figures, how good it is, its cost by kind, and what needs attention."""

from PySide6.QtCore import Signal, Slot
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QVBoxLayout

from ...model.base._language import tr
from ...model.plan import _describe as words
from ...model.plan._describe import format_cost, format_percent, format_tonnes
from ...model.plan._figures import key_figures, line_load
from ...model.plan._promises import broken_promises
from ..base._document import Document, Selection
from ..base._widgets import Banner, EmptyState, card, set_role
from ._attention import AttentionTable
from ._bars import Bar, Bars
from ._shown import Shown
from ._view import Panel, ShortLabel, View, picture_tools


class _Figure:
    def __init__(self, name: str, row: QHBoxLayout) -> None:
        self.value, self.note, frame = ShortLabel("", "figure"), ShortLabel("", "muted"), card()
        self.name = ShortLabel(name, "muted")
        layout = QVBoxLayout(frame)
        layout.setContentsMargins(12, 8, 6, 8)
        layout.setSpacing(1)
        for part in (self.name, self.value, self.note):
            layout.addWidget(part)
        row.addWidget(frame, 1)

    def say(self, value: str, note: str, role: str = "muted") -> None:
        self.value.say(value)
        self.note.say(note)
        set_role(self.note, role)


class Overview(View):
    opened = Signal(str)  # the name of the view that shows the selection best

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        row = QHBoxLayout()
        names = (
            tr("Tonnes on time"),
            tr("Tonnes late"),
            tr("Total cost"),
            tr("Start-ups"),
            tr("Busiest line"),
            tr("Breaches"),
        )
        self.on_time, self.late, self.cost, self.start_ups, self.bottleneck, self.breaches = (
            _Figure(name, row) for name in names
        )
        self.verdict = Banner()
        self.costs, self.loads = Bars(tr("Cost by kind")), Bars(tr("Share of hours used"))
        self.loads.clicked.connect(self._open_line)
        self.table = AttentionTable(document)
        self.table.opened.connect(self.opened)
        self._attention = QStackedWidget()
        self._attention.addWidget(self.table)
        self._attention.addWidget(
            EmptyState("check-circle-outline", tr("All is well"), tr("No rule is broken and no order is late."))
        )
        advice = tr("Check the start date and the days under Settings, and the orders' due dates.")
        self._attention.addWidget(EmptyState("calendar-alert", tr("Nothing is due in these days"), advice))
        left, lower = QVBoxLayout(), QHBoxLayout()
        self._panels: dict[Bars, Panel] = {}
        for bars, content, stretch in ((self.costs, self.costs, 4), (self.loads, self.loads.scrolling(), 5)):
            self._panels[bars] = Panel(bars.title, content, picture_tools(bars, bars.picture))
            left.addWidget(self._panels[bars], stretch)
        lower.addLayout(left, 3)
        lower.addWidget(
            Panel(tr("Needs attention"), self._attention, hint=tr("Double-click a row to see it in its chart.")), 7
        )
        self.column.setSpacing(8)
        self.column.addLayout(row)
        self.column.addWidget(self.verdict)
        self.column.addLayout(lower, 1)

    def show_plan(self, shown: Shown) -> None:
        super().show_plan(shown)
        self._show_figures()
        self._show_verdict()
        self.table.show_plan(shown)
        self._attention.setCurrentIndex(0 if self.table.table.rows else 1 if shown.status.is_due.any() else 2)

    def show_selection(self) -> None:
        self.table.show_selection()

    def _show_figures(self) -> None:
        plan, lines = self.shown.plan, self.shown.problem.operations.names
        key, load = key_figures(plan), line_load(plan)
        tonnes = {"done": f"{key.tonnes_on_time:,.0f}", "due": f"{key.tonnes_due:,.0f}"}
        if key.share_on_time is None:
            self.on_time.say("–", tr("nothing is due"), "warning")
        else:
            self.on_time.say(f"{100 * key.share_on_time:g}%", tr("{done} of {due} t due", **tonnes))
        late = tr("in {late} of {due} orders due", late=f"{key.late_orders:,}", due=f"{key.orders_due:,}")
        self.late.say(tr("{value} t", value=format_tonnes(key.tonnes_late)), late)
        self.cost.name.say(words.with_unit(tr("Total cost"), plan.problem))
        self.costs.title = words.with_unit(tr("Cost by kind"), plan.problem)
        self._panels[self.costs].title.setText(self.costs.title)
        self.cost.say(format_cost(plan.cost), tr("over {days} days", days=plan.problem.days))
        self._show_start_ups(key.start_ups)
        if key.bottleneck is None:
            self.bottleneck.say("–", tr("no line runs"))
        else:
            self.bottleneck.say(
                lines[key.bottleneck], tr("{share} of its hours", share=format_percent(load[key.bottleneck]))
            )
        if not plan.violations:
            self.breaches.say("0", tr("every rule is kept"), "good")
        elif plan.keeps_hard_rules:
            self.breaches.say(
                f"{len(plan.violations):,}", tr("{tonnes} t in all", tonnes=format_tonnes(plan.breach)), "danger"
            )
        else:
            self.breaches.say(f"{len(plan.violations):,}", tr("the plan cannot be run"), "danger")
        costs = {name: getattr(plan.costs, kind) for kind, name in words.cost_kinds(plan.problem).items()}
        most = max(costs.values())
        self.costs.show_bars(
            [
                Bar(name, cost / (plan.cost or 1), words.format_part(cost, plan.cost), cost == most)
                for name, cost in costs.items()
            ]
        )
        self.loads.show_bars(
            [Bar(name, load[k], format_percent(load[k]), k == key.bottleneck) for k, name in enumerate(lines)]
        )

    def _show_start_ups(self, count: int) -> None:
        plan = self.shown.plan
        name, cost = tr("Start-ups"), format_cost(plan.costs.start_up, plan.problem.currency)
        note = tr("costing {cost}", cost=cost)
        if plan.problem.one_family_lines:
            name = tr("Changeovers") if plan.problem.is_exclusive.all() else tr("Changeovers and start-ups")
            note = tr("{hours} h, costing {cost}", hours=format_tonnes(plan.changeover_hours.sum()), cost=cost)
        self.start_ups.name.say(name)
        self.start_ups.say(f"{count:,}", note)

    def _show_verdict(self) -> None:
        plan = self.shown.plan
        project = self.shown.project
        sentences = [*words.describe_plan(project, plan), *words.describe_blank_penalties(project, plan)]
        is_sound = not (plan.violations or broken_promises(plan) or words.describe_idleness(plan))
        self.verdict.say(
            " ".join(sentences), "accent" if is_sound else "warning" if plan.keeps_hard_rules else "danger"
        )

    @Slot(int)
    def _open_line(self, line: int) -> None:
        self.document.select(Selection("operation", self.shown.problem.operations.names[line]))
        self.opened.emit("load")

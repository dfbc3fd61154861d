"""A scenario beside the main plan."""

from dataclasses import dataclass, field

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from ...model.base._language import tr
from ...model.editing._differences import project_of
from ...model.plan._compare import Figure, OrderChange, compare_figures, compare_orders, differing_tables
from ...model.plan._describe import describe_promises, format_cost, format_tonnes
from ...model.plan._figures import key_figures
from ...model.project._project import Scenario
from ..base._analysis import Analysis
from ..base._widgets import Banner, Tone, issue_text, label
from ..tables._model import Field, Note, RowsModel
from ..tables._view import TableView
from ._solving import analyse_scenario


@dataclass(frozen=True)
class Comparison:
    scenario: Scenario
    verdict: str
    tone: Tone
    differences: list[str] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    orders: list[OrderChange] = field(default_factory=list)


def compare(main: Analysis, scenario: Scenario) -> Comparison:
    whole = project_of(main.project, scenario)
    other, differences = analyse_scenario(whole, main.problem), differing_tables(main.project, whole)
    if other.errors:
        text = tr("The scenario has errors. The first: {error}", error=issue_text(other.errors[0]))
        return Comparison(scenario, text, "danger", differences)
    if main.plan is None:
        return Comparison(
            scenario, tr("Solve the main plan, to have something to compare with."), "accent", differences
        )
    if other.plan is None:
        return Comparison(scenario, tr("Solve the scenario, to compare it with the main plan."), "accent", differences)
    figures, orders = compare_figures(main.plan, other.plan), compare_orders(main.plan, other.plan)
    change = figures[0].change or 0.0
    tone: Tone = "warning"
    if other.out_of_date:
        sentences = [tr("The scenario is not solved for its present data. Solve it before you trust these figures.")]
    elif not other.plan.keeps_hard_rules:
        tone, sentences = "danger", [tr("This plan cannot be run as it is. Mend the broken rules, or solve again.")]
    else:
        is_as_punctual = key_figures(other.plan).tonnes_late <= key_figures(main.plan).tonnes_late + 0.01
        tone = "good" if change < 0 and is_as_punctual else "accent"
        money = f"{figures[0].text(abs(change))} {main.project.settings.currency}".strip()
        sentences = [
            tr("The scenario costs {cost} more.", cost=money)
            if change > 0
            else tr("The scenario costs {cost} less.", cost=money)
            if change
            else tr("The scenario costs the same.")
        ]
        if other.plan.breach > main.plan.breach + 0.01:
            tone, more = "warning", format_tonnes(other.plan.breach - main.plan.breach)
            sentences.append(tr("It breaches the rules by {tonnes} t more.", tonnes=more))
        if missed := describe_promises(other.plan):
            tone = "warning"
            sentences += missed
        sentences += _doubts(main, other, change)
    return Comparison(scenario, " ".join(sentences), tone, differences, figures, orders)


def _doubts(main: Analysis, other: Analysis, change: float) -> list[str]:
    """Why the difference may not be the change's doing."""
    if main.project.settings.start != other.project.settings.start:
        return [tr("The two plans start on different dates.")]
    if main.out_of_date:
        return [tr("The main plan is out of date, so solve it too before you decide.")]
    dearer = other if change > 0 else main
    if change and dearer.plan and dearer.lower_bound is not None:
        open_gap = dearer.plan.cost - dearer.lower_bound
        if open_gap > abs(change):
            text = tr(
                "A longer solve could save the dearer plan up to {cost}, so this proves little.",
                cost=format_cost(open_gap, main.project.settings.currency),
            )
            return [text]
    return []


def _figure_text(figure: Figure, value: float | None, *, signed: bool = False) -> str:
    if value is None or (signed and not value):
        return ""
    return ("+" if signed and value > 0 else "") + figure.text(value)


def _figure_note(figure: Figure, column: int) -> Note | None:
    if column != 3 or not figure.change or not figure.good:
        return None
    return ("good", tr("Better")) if figure.change * figure.good > 0 else ("warning", tr("Worse"))


def _order_note(change: OrderChange, column: int) -> Note | None:
    if column != 1 or not change.gain:
        return None
    text = tr("Tonnes late times days late change by {change}.", change=format_tonnes(-change.gain))
    return "good" if change.gain > 0 else "warning", text


class ComparisonView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.shown: Comparison | None = None
        self.banner, self._differences = Banner(), label(role="muted", wrap=True)
        figures = [
            Field(tr("Figure"), lambda row: row.name),
            Field(tr("Main plan"), lambda row: _figure_text(row, row.base), numeric=True),
            Field(tr("Scenario"), lambda row: _figure_text(row, row.other), numeric=True),
            Field(tr("Difference"), lambda row: _figure_text(row, row.change, signed=True), numeric=True),
        ]
        orders = [
            Field(tr("Order"), lambda row: row.order),
            Field(tr("Effect"), OrderChange.verdict),
            Field(tr("Main plan"), lambda row: row.texts()[0]),
            Field(tr("Scenario"), lambda row: row.texts()[1]),
        ]
        self.figures = TableView(RowsModel(figures, _figure_note), whole_rows=True)
        self.orders = TableView(RowsModel(orders, _order_note), whole_rows=True)
        self._orders_title, tables = label(role="heading"), QHBoxLayout()
        for title, view in ((label(tr("Side by side"), "heading"), self.figures), (self._orders_title, self.orders)):
            title.setBuddy(view)
            column = QVBoxLayout()
            column.addWidget(title)
            column.addWidget(view, 1)
            tables.addLayout(column, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.banner)
        layout.addLayout(tables, 1)
        layout.addWidget(self._differences)

    def show_comparison(self, comparison: Comparison) -> None:
        self.shown, orders = comparison, comparison.orders
        self.banner.say(comparison.verdict, comparison.tone)
        self._differences.setText(
            tr("Its data differ from the main plan's in: {tables}.", tables=tr(", ").join(comparison.differences))
            if comparison.differences
            else tr("Its data are the same as the main plan's.")
        )
        gains, losses = sum(each.gain > 0 for each in orders), sum(each.gain < 0 for each in orders)
        self._orders_title.setText(tr("Orders that gain: {gains}. That lose: {losses}.", gains=gains, losses=losses))
        self.figures.table.set_rows(comparison.figures)
        self.figures.fit_to_width([0], with_icons=3)
        self.orders.table.set_rows(orders)
        self.orders.fit_to_width([2, 3], with_icons=1)

"""What needs attention in a plan: its broken promises and rules, and then its late orders, the dearest first."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass

from PySide6.QtCore import Signal, Slot

from ...model.base._language import list_names, tr
from ...model.plan import _describe as words
from ...model.plan._evaluate import Violation
from ...model.plan._figures import status_name
from ...model.plan._promises import BrokenPromise, broken_promises
from ...model.rules._rule import Place, Rule, SharedRule
from ..base._document import Document, Selection
from ..tables._model import Field, Note, RowsModel
from ..tables._view import TableView
from ._levels import view_of
from ._shown import Shown


@dataclass(frozen=True)
class Crumbs:
    """The orders that are late by under a tonne share the last row."""

    orders: tuple[int, ...]


Row = BrokenPromise | Violation | int | Crumbs  # an int is the index of a late order


def _spells(violations: Iterable[Violation]) -> dict[Violation, int | None]:
    """Each violation and its last day. One wrong lot leaves its order with the same fault day after day: one row."""
    spells: dict[Violation, int | None] = {}
    latest: dict[tuple[Rule, int], Violation] = {}
    for row in violations:
        first = latest.get((row.rule, row.place)) if row.rule.place.is_item else None
        if not (first and row.column and spells[first] == row.column - 1 and abs(first.tonnes - row.tonnes) < 1e-6):
            first = latest[row.rule, row.place] = row
        spells[first] = row.column
    return spells


def _orders(row: int | Crumbs) -> list[int]:
    return [row] if isinstance(row, int) else list(row.orders)


class AttentionTable(TableView):
    opened = Signal(str)  # the name of the view that shows the selected row best

    _shown: Shown
    _last_day: dict[Violation, int | None]

    def __init__(self, document: Document) -> None:
        super().__init__(RowsModel([], self._note), whole_rows=True)
        self._document = document
        self.setAccessibleName(tr("Needs attention"))
        self.wrap_last_column()
        self.picked.connect(self._select)
        self.activated.connect(self._open)

    def show_plan(self, shown: Shown) -> None:
        self._shown, late = shown, shown.status.late_by_cost
        self._last_day = _spells(shown.plan.violations)
        promises = broken_promises(shown.plan)
        when, tonnes = (
            (tr("Date"), tr("Tonnes")) if shown.plan.violations or promises else (tr("Due"), tr("Tonnes late"))
        )
        penalty, total = words.with_unit(tr("Penalty"), shown.problem), shown.plan.cost
        fields = [
            Field(tr("What"), self._what),
            Field(tr("Place or order"), self._where),
            Field(when, self._when, help=tr("The day of the breach, or the order's due date.")),
            Field(tonnes, self._tonnes, words.format_column, tr("The breach, or the tonnes that are late."), True),
            Field(penalty, self._cost, lambda cost: words.format_part(cost, total), numeric=True),
            Field(tr("Details"), self._details),
        ]
        is_crumb = shown.status.is_crumb[late]
        crumbs = [Crumbs(tuple(late[is_crumb].tolist()))] if is_crumb.any() else []
        self.table.set_rows([*promises, *self._last_day, *late[~is_crumb].tolist(), *crumbs], fields)
        self.fit_to_width([len(fields) - 1], with_icons=0)

    def show_selection(self) -> None:
        selection, current = self._document.selection, self.current_row()
        if selection and (current is None or self._selection_of(current) != selection):
            order = self._shown.selected_order(selection)
            violations = enumerate(self._last_day if selection.column is not None else ())
            found = (
                at for at, row in violations if row.column == selection.column and self._selection_of(row) == selection
            )
            if (source := next(found, None)) is not None:
                self.go_to(source)
            elif order is not None and order in self.table.rows:
                self.go_to(self.table.rows.index(order))
            else:
                self.selectionModel().clear()

    def _note(self, row: Row, column: int) -> Note | None:
        if column:
            return None
        if isinstance(row, Crumbs):
            return "accent", ""
        if isinstance(row, BrokenPromise):
            return "danger", words.describe_broken_promise(self._shown.problem, row)
        return (
            ("warning", "") if isinstance(row, int) else ("danger", words.describe_violation(self._shown.problem, row))
        )

    def _what(self, row: Row) -> str:
        if isinstance(row, Crumbs):
            return tr("Under 1 t")
        if isinstance(row, BrokenPromise):
            return tr("Broken promise")
        return status_name(self._shown.status, row) if isinstance(row, int) else tr(row.rule.name)

    def _where(self, row: Row) -> str:
        problem = self._shown.problem
        if isinstance(row, Crumbs):
            return tr("Orders: {count}", count=len(row.orders))
        if isinstance(row, BrokenPromise):
            return problem.orders.names[row.order]
        return problem.orders.names[row] if isinstance(row, int) else words.violation_place(problem, row)

    def _when(self, row: Row) -> dt.date | None:
        if isinstance(row, Crumbs):
            return None
        if isinstance(row, BrokenPromise):
            return row.promised
        if isinstance(row, int):
            return self._shown.project.orders[row].due
        return None if row.column is None else self._shown.problem.date(row.column)

    def _tonnes(self, row: Row) -> float:
        if isinstance(row, BrokenPromise | Violation):
            return row.tonnes
        return float(self._shown.status.tonnes_late[_orders(row)].sum())

    def _cost(self, row: Row) -> float | None:
        return float(self._shown.status.cost[_orders(row)].sum()) if isinstance(row, int | Crumbs) else None

    def _details(self, row: Row) -> str:
        problem, status = self._shown.problem, self._shown.status
        if isinstance(row, Crumbs):
            names = list_names((problem.orders.names[order] for order in row.orders), 3)
            return tr("{orders}. A Tolerance under Settings spares most such remainders.", orders=names)
        if isinstance(row, BrokenPromise):
            return tr("Finished on {date}", date=row.finished) if row.finished else tr("Not finished within the plan")
        if not isinstance(row, int):
            if row.family >= 0:
                return tr("Family {family}", family=problem.families.names[row.family])
            if not isinstance(row.rule, SharedRule) or row.column is None:
                order, last = words.violation_order(problem, row), self._last_day[row]
                if last is None or last == row.column:
                    return tr("Order {order}", order=order)
                return tr("Order {order}, each day until {date}", order=order, date=problem.date(last))
            return words.describe_level(self._shown.plan, row.rule, row.place, row.column)
        return words.describe_lateness(problem, status, row)

    def _selection_of(self, row: Row) -> Selection:
        if isinstance(row, Crumbs):
            return Selection("order", self._where(row.orders[0]))
        if not isinstance(row, Violation):
            return Selection("order", self._where(row))
        if order := words.violation_order(self._shown.problem, row):
            return Selection("order", order, row.column)
        return Selection(
            "warehouse" if row.rule.place is Place.WAREHOUSE else "operation", self._where(row), row.column
        )

    @Slot(object)
    def _select(self, row: Row) -> None:
        self._document.select(self._selection_of(row))

    @Slot()
    def _open(self) -> None:
        self._select(row := self.current_row())
        self.opened.emit(view_of(row.rule) if isinstance(row, Violation) else "orders")

"""What the last solve moved, lot by lot."""

import datetime as dt

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QHBoxLayout, QStackedLayout, QVBoxLayout, QWidget

from ...model.base._language import tr
from ...model.editing._edit_plan import Move
from ...model.plan._describe import format_tonnes
from ...model.plan._trace import Place
from ...model.problem._problem import Problem
from ..base._document import Document, Selection
from ..base._widgets import EmptyState, label
from ..tables._filter import SearchBox
from ..tables._model import Field, RowsModel
from ..tables._view import TableView
from ._run import Outcome


class MovesView(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._problem: Problem | None = None
        self.model = RowsModel([], parent=self)
        self.table = TableView(self.model, whole_rows=True)
        self.table.picked.connect(self._select)
        self._empty, self._summary = EmptyState("swap-horizontal", "", ""), label()
        head = QHBoxLayout()
        head.addWidget(self._summary, 1)
        head.addWidget(SearchBox(self.table, self.model))
        listing = QWidget()
        layout = QVBoxLayout(listing)
        layout.addLayout(head)
        layout.addWidget(self.table)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self._empty)
        self._stack.addWidget(listing)

    def show_outcome(self, outcome: Outcome | None) -> None:
        moves = outcome.moves if outcome else None
        self._stack.setCurrentIndex(1 if moves else 0)
        if moves is None:
            self._empty.say(tr("Nothing to compare yet"), tr("Solve a project that has a plan, to see what moves."))
        else:
            self._empty.say(tr("Nothing moved"), tr("The solver kept every lot of the plan where it was."))
        if outcome and outcome.result.plan and moves:
            problem = self._problem = outcome.result.plan.problem
            orders = len(set(problem.items.order[[move.item(problem) for move in moves]].tolist()))
            self._summary.setText(tr("Changes: {count}. Orders affected: {orders}.", count=len(moves), orders=orders))
            self.model.set_rows(moves, _fields(problem))

    @Slot(object)
    def _select(self, move: Move) -> None:
        if self._problem:
            self._document.select(Selection("order", _order(self._problem, move)))


def _order(problem: Problem, move: Move) -> str:
    return problem.orders.names[int(problem.items.order[move.item(problem)])]


def _change(move: Move) -> str:
    if move.source is None:
        return tr("added")
    if move.target is None:
        return tr("taken off")
    if move.target[1] == move.source[1]:
        return tr("on another line")
    return tr("earlier") if move.target[1] < move.source[1] else tr("later")


def _fields(problem: Problem) -> list[Field]:
    def date(place: Place | None) -> dt.date | None:
        return None if place is None else problem.date(place[1])

    return [
        Field(tr("Order"), lambda move: _order(problem, move)),
        Field(tr("Step"), lambda move: int(problem.items.step[move.item(problem)]), numeric=True),
        Field(tr("Line"), lambda move: move.lines(problem)),
        Field(tr("Tonnes"), lambda move: move.tonnes, format_tonnes, numeric=True),
        Field(tr("Change"), _change),
        Field(tr("Old date"), lambda move: date(move.source)),
        Field(tr("New date"), lambda move: date(move.target)),
    ]

"""The orders that the last solve made late, or brought back on time."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QStackedLayout, QWidget

from ...model.base._language import tr
from ...model.plan._describe import format_cost, with_unit
from ...model.plan._news import OrderNews
from ..base._document import Document, Selection
from ..base._widgets import EmptyState
from ..tables._model import Field, Note, RowsModel
from ..tables._view import TableView
from ._run import Outcome

_TURN = 1  # the column


class NewsView(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.model = RowsModel([], _note, self)
        self.table = TableView(self.model, whole_rows=True)
        self.table.picked.connect(self._select)
        self._empty = EmptyState("clipboard-check-outline", "", "")
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self._empty)
        self._stack.addWidget(self.table)

    def show_outcome(self, outcome: Outcome | None) -> None:
        news = outcome.news if outcome else None
        self._stack.setCurrentIndex(1 if news else 0)
        if news is None:
            self._empty.say(tr("Nothing to compare yet"), tr("Solve a project that has a plan, to see what moves."))
        else:
            self._empty.say(tr("No order became late or recovered."), "")
        if outcome and outcome.result.plan and news:
            change = with_unit(tr("Change of penalty"), outcome.result.plan.problem)
            fields = [
                Field(tr("Order"), lambda row: row.order),
                Field(tr("Effect"), lambda row: row.turn.title),
                Field(tr("Old plan"), lambda row: row.before.text() if row.before else None),
                Field(tr("New plan"), lambda row: row.after.text()),
                Field(change, lambda row: row.extra_cost, _signed, numeric=True),
            ]
            self.model.set_rows(news, fields)
            self.table.fit_columns()

    @Slot(object)
    def _select(self, row: OrderNews) -> None:
        self._document.select(Selection("order", row.order))


def _note(row: OrderNews, column: int) -> Note | None:
    return ("good" if row.turn.is_good else "warning", "") if column == _TURN else None


def _signed(cost: float) -> str:
    return ("+" if cost > 0 else "") + format_cost(round(cost))

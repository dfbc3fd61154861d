"""A table of lots, in which dates, lines, tonnes and pins are edited."""

from functools import partial
from itertools import groupby
from typing import Any

import numpy as np
from PySide6.QtCore import QDate, QItemSelection, QItemSelectionModel, Qt, QTimer, Slot
from PySide6.QtWidgets import QComboBox, QLineEdit, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from ...model.base._language import tr
from ...model.editing._edit_plan import lines_for
from ...model.plan._describe import describe_violation, format_column, line_name
from ...model.plan._figures import family_name
from ...model.plan._trace import Place
from ...model.problem._problem import Flags
from ...model.project._schema import PLAN
from ...model.project._values import Unreadable, parse
from ..base._document import Document, Selection
from ..tables._model import Field, Index, Note, RowsModel
from ..tables._view import TableView
from ._editor import PlanEditor, reorderings
from ._shown import Shown

DATE, LINE, TONNES, PINNED = 0, 1, 4, 6  # the columns that can be edited

_ROLE = Qt.ItemDataRole


def listed_lots(shown: Shown, among: Flags | None = None) -> list[Place]:
    """The plan's lots by date, or those within an (M, T) mask."""
    listed = shown.plan.lots > 0
    for place in shown.pinned:
        listed[place] = True
    ways, columns = np.nonzero(listed if among is None else listed & among)
    by_date = np.lexsort((shown.problem.ways.item[ways], columns))
    return list(zip(ways[by_date].tolist(), columns[by_date].tolist(), strict=True))


class _LotsModel(RowsModel):
    plan: Shown

    def __init__(self, editor: PlanEditor) -> None:
        super().__init__([])
        self._editor = editor

    def show_lots(self, shown: Shown, lots: list[Place]) -> None:
        self.plan = shown
        plan, problem, ways = shown.plan, shown.problem, shown.problem.ways
        dates, pinned = [problem.date(column) for column in range(problem.days)], shown.pinned
        # By way, as lists: a search reads every cell, and looking into an array is slow.
        orders = problem.items.order[ways.item].tolist()
        order = [shown.project.orders[at] for at in orders]
        product = [problem.orders.products[at] for at in orders]
        line = np.array([*problem.operations.names, tr("Purchase")], dtype=object)[ways.operation].tolist()
        families = [family_name(problem, at) for at in range(len(problem.families.names))]
        family = np.array([*families, ""], dtype=object)[ways.family].tolist()
        step = problem.items.step[ways.item].tolist()
        fields = [
            Field(tr("Date"), lambda lot: dates[lot[1]], help=tr("Double-click a date to move the lot.")),
            Field(
                tr("Line"),
                lambda lot: line[lot[0]],
                help=tr("Double-click to choose another line, where one is allowed."),
            ),
            Field(tr("Family"), lambda lot: family[lot[0]]),
            Field(tr("Order"), lambda lot: order[lot[0]].order),
            Field(tr("Tonnes"), plan.lots.item, format_column, tr("Double-click to change the tonnes."), numeric=True),
            Field(tr("Hours"), lambda lot: plan.lot_hours.item(lot) or None, "{:.2f}".format, numeric=True),
            Field(tr("Pinned"), lambda lot: lot in pinned or None, help=tr("A solve keeps a pinned lot as it is.")),
            Field(tr("Step"), lambda lot: step[lot[0]], numeric=True),
            Field(tr("Due"), lambda lot: order[lot[0]].due),
            Field(tr("Product"), lambda lot: product[lot[0]]),
            Field(tr("Customer"), lambda lot: order[lot[0]].customer),
        ]
        self.set_rows(lots, fields)

    def texts(self, column: int) -> list[str]:
        """Most values repeat, so each is put into words once."""
        if column not in self._texts:
            field = self.fields[column]
            values = list(map(field.value, self.rows))
            words = {value: "" if value is None else field.text(value) for value in set(values)}
            self._texts[column] = [words[value] for value in values]
        return self._texts[column]

    def note(self, source: int, column: int) -> Note | None:
        if column == TONNES and (broken := self.plan.faulty_lots.get(self.rows[source])):
            return "danger", describe_violation(self.plan.problem, broken[0])
        return None

    def lines_at(self, index: Index) -> list[str]:
        """Those that may run the lot."""
        problem = self.plan.problem
        return [problem.operations.names[line] for line in lines_for(problem, [self.row_at(index.row())])]

    def flags(self, index: Index) -> Qt.ItemFlag:
        flag = Qt.ItemFlag
        more = {DATE: flag.ItemIsEditable, TONNES: flag.ItemIsEditable, PINNED: flag.ItemIsUserCheckable}
        if index.column() == LINE and len(self.lines_at(index)) > 1:
            more[LINE] = flag.ItemIsEditable
        return flag.ItemIsEnabled | flag.ItemIsSelectable | more.get(index.column(), flag.NoItemFlags)

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        if role == _ROLE.CheckStateRole and index.column() == PINNED:
            return Qt.CheckState.Checked if self.row_at(index.row()) in self.plan.pinned else Qt.CheckState.Unchecked
        if role == _ROLE.EditRole and (lot := self.row_at(index.row())):
            if index.column() == LINE:
                return line_name(self.plan.problem, lot[0])
            return self.plan.qt_date(lot[1]) if index.column() == DATE else self._tonnes_text(lot)
        return super().data(index, role)

    def setData(self, index: Index, value: Any, role: int = _ROLE.EditRole) -> bool:
        lot, column = self.row_at(index.row()), index.column()
        # The edit resets this model, which must wait until the cell's editor has closed.
        QTimer.singleShot(0, self, lambda: self._edit(lot, column, value))
        return True

    def _tonnes_text(self, lot: Place) -> str:
        return f"{self.plan.plan.lots[lot]:.3f}".rstrip("0").rstrip(".")

    def _edit(self, lot: Place, column: int, value: Any) -> None:
        if column == PINNED:
            self._editor.pin([lot], lot not in self.plan.pinned)
        elif column == LINE:
            self._editor.shift([lot], 0, self.plan.problem.operations.names.index(value))
        elif isinstance(value, QDate):
            self._editor.shift([lot], self.plan.qt_date(lot[1]).daysTo(value))
        elif value != self._tonnes_text(lot):
            try:
                tonnes = parse(PLAN.column("tonnes"), value)
            except Unreadable as error:
                self._editor.refuse(str(error))
            else:
                self._editor.resize([lot], tonnes if isinstance(tonnes, int | float) else 0.0)


class _Editors(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model = index.model()
        if index.column() == LINE and isinstance(model, _LotsModel):
            lines = QComboBox(parent)
            lines.addItems(model.lines_at(index))
            lines.activated.connect(lambda: self._commit(lines))
            return lines
        if index.column() != DATE or not isinstance(model, _LotsModel):
            return QLineEdit(parent, alignment=Qt.AlignmentFlag.AlignRight)
        editor = model.plan.date_field(0)
        editor.setParent(parent)
        return editor

    def _commit(self, editor: QWidget) -> None:
        self.commitData.emit(editor)
        self.closeEditor.emit(editor)


class LotsTable(TableView):
    def __init__(self, document: Document, editor: PlanEditor) -> None:
        self.lots = _LotsModel(editor)
        super().__init__(self.lots, whole_rows=True)
        self._document, self._editor = document, editor
        self.setAccessibleName(tr("Lots"))
        self.setItemDelegate(_Editors(self))
        self.separate()
        self.edit_actions = [self.command(*command) for command in editor.commands(self.chosen_lots)]
        self.line_action = self.command(
            tr("Another line"), lambda: editor.ask_line(self.chosen_lots()), "Ctrl+L", "swap-vertical"
        )
        self.order_actions = [
            self.command(text, partial(self._reorder, by), keys, icon_name)
            for text, by, keys, icon_name in reorderings()
        ]
        self.picked.connect(self._select)

    def chosen_lots(self) -> list[Place]:
        return [self.lots.row_at(place) for place in self.selected()[0]]

    def show_lots(self, shown: Shown, lots: list[Place]) -> None:
        """The cursor and the selection stay with their lots, so that a command can be given again."""
        chosen = {self._editor.follow(self.lots.plan.plan, lot) for lot in self.chosen_lots()}
        current = (was := self.current_row()) and self._editor.follow(self.lots.plan.plan, was)
        column = self.currentIndex().column()
        self.lots.show_lots(shown, lots)
        self.line_action.setVisible(bool(shown.problem.ways.has_other_lines.any()))
        for action in self.order_actions:
            action.setVisible(bool(shown.problem.one_family_lines))
        places = [place for place, source in enumerate(self.lots.shown) if lots[source] in chosen]
        self.selectionModel().clear()
        if current and current in map(self.lots.row_at, places):
            self.go_to(lots.index(current), column)
        selection, last = QItemSelection(), self.lots.columnCount() - 1
        for _, stretch in groupby(enumerate(places), lambda pair: pair[1] - pair[0]):
            rows = [place for _, place in stretch]
            selection.select(self.lots.index(rows[0], 0), self.lots.index(rows[-1], last))
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _reorder(self, by: int) -> None:
        self._editor.reorder_lots(self.chosen_lots(), by)

    @Slot(object)
    def _select(self, lot: Place) -> None:
        self._document.select(Selection("order", self.lots.plan.order_of(lot[0]).order, lot[1]))

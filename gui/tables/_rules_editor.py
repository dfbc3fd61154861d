"""The editor of Product rules and Line rules."""

from functools import partial

from PySide6.QtCore import QItemSelectionModel, QPoint, Slot

from ...model.base._language import tr
from ...model.editing._edit_rules import move_rules
from ...model.editing._own_columns import OwnColumn, delete_column
from ...model.editing._property_values import condition_names, values_of
from ...model.project._columns import Table
from ...model.project._schema import ORDERS
from ..base._document import Document
from ..base._widgets import menu_text
from ._caught_orders import CaughtOrders
from ._condition_popup import ConditionPopup
from ._edit_view import EditView
from ._editors import RowsEditor
from ._model import Index
from ._rules_model import RulesModel


class RulesView(EditView):
    """The drop-down of a condition's cell lists the values of its property."""

    def offers_choice(self, index: Index) -> bool:
        is_condition = isinstance(self.sheet.column_at(index.row(), index.column()), OwnColumn)
        return is_condition or super().offers_choice(index)

    def drop_down(self) -> None:
        index = self.currentIndex()
        column = self.sheet.column_at(index.row(), index.column())
        if not isinstance(column, OwnColumn):
            super().drop_down()
            return
        values = values_of(self.sheet.document.project, column.header)
        popup = ConditionPopup(self, column.header, values, index.data() or "")
        popup.chosen.connect(partial(self.sheet.setData, index))
        corner = self.viewport().mapToGlobal(self.visualRect(index).bottomLeft())
        room = self.screen().availableGeometry()
        left = min(corner.x(), room.right() - popup.width())
        popup.move(QPoint(left, min(corner.y(), room.bottom() - popup.height())))
        popup.show()


class RulesEditor(RowsEditor):
    def __init__(self, document: Document, table: Table) -> None:
        self.rules = RulesModel(document, table)
        super().__init__(self.rules, RulesView)
        self.view.keep_order()
        self.view.horizontalHeader().setStretchLastSection(True)
        self.orders = CaughtOrders(self.rules)
        self.orders.wanted.connect(partial(self.cell_wanted.emit, ORDERS.key))
        self.panes.addWidget(self.orders)
        self.panes.setSizes([400, 210])
        self.view.moved.connect(self._list_orders)

    def add_own_tools(self) -> None:
        view = self.view
        self.add_tools(
            view.command(tr("Move up"), partial(self.move_rules, up=True), "Alt+Shift+Up", "arrow-up"),
            view.command(tr("Move down"), partial(self.move_rules, up=False), "Alt+Shift+Down", "arrow-down"),
        )
        self.conditions = self.add_menu(tr("Add a condition"), "table-column-plus-after")
        self.conditions.setStyleSheet("QMenu { menu-scrollable: 1; }")
        self.conditions.aboutToShow.connect(self._offer_properties)
        self._remove = view.command(tr("Delete this column"), self.delete_condition, "", "table-column-remove")
        self.add_tools(self._remove)

    def refresh(self) -> None:
        super().refresh()
        self._list_orders()

    def advice(self) -> str:
        if self.model.rows:
            return ""
        return tr("There are no rules yet. Choose the answer in the first line, and press Add a condition.")

    def delete_condition(self) -> None:
        if header := self.current_own_header():
            self.document.edit(tr("Delete a column"), delete_column(self.document.project, self.rules.schema, header))
            self.rules.forget_column(header)

    def move_rules(self, *, up: bool) -> None:
        shown, view = self.rules.shown, self.view
        places, columns = view.selected()
        chosen = {shown[place] for place in places if place < len(shown)}
        if not chosen:
            return
        project, sources = move_rules(self.document.project, self.rules.schema, chosen, shown, up=up)
        self.rules.commit(tr("Move rules"), project)
        view.go_to(sources[0], columns[0])
        for source in sources[1:]:
            cell = self.rules.index(shown.index(source), columns[0])
            view.selectionModel().select(cell, QItemSelectionModel.SelectionFlag.Select)

    @Slot()
    def _offer_properties(self) -> None:
        self.conditions.clear()
        names = condition_names(self.document.project, self.rules.schema)
        for name in names:
            if name not in self.rules.own_headers:
                self.conditions.addAction(menu_text(name), partial(self.add_own_column, name))
        if self.conditions.isEmpty():
            hint = tr("Import orders, or add a property in the Orders table.")
            self.conditions.addAction(hint).setEnabled(False)

    @Slot()
    def _list_orders(self) -> None:
        place, shown = self.view.currentIndex().row(), self.rules.shown
        self.orders.follow(shown[place] if 0 <= place < len(shown) else None)
        self._remove.setEnabled(bool(self.current_own_header()))

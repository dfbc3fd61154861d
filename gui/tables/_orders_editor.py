"""The editor of the orders, with their properties and with what the rules make of the current one."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QAction, QColor
from PySide6.QtWidgets import QInputDialog, QLineEdit

from ...model.base._language import list_names, mark, tr
from ...model.editing._own_columns import (
    checked_property,
    delete_column,
    own_column,
    rename_property,
    tables_that_read,
)
from ...model.problem._decisions import decisions
from ...model.problem._properties import Rules
from ...model.project._columns import Column
from ...model.project._rows import Refused
from ...model.project._schema import ORDERS
from ..base._document import Document
from ..base._theme import colours
from ..base._widgets import ask
from ._editors import RowsEditor
from ._model import Field, Index, RowsModel
from ._sheet import SheetModel
from ._view import TableView

_ROLE = Qt.ItemDataRole
_PRODUCT = ORDERS.columns.index(ORDERS.column("product"))


class OrdersModel(SheetModel):
    """A blank Product shows the one that the rules give, in grey. It is sorted, filtered and copied as such."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, ORDERS)
        self._rules = Rules(document.project)

    def refresh(self) -> None:
        project = self.document.project
        if project.product_rules is self._rules.of_products.rules:
            super().refresh()
        else:
            self._rules = Rules(project)
            self.show_columns()

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        if index.column() == _PRODUCT and (order := self.row_at(index.row())) and not order.product:
            if role == _ROLE.EditRole:
                return ""
            if role == _ROLE.ForegroundRole:
                return QColor(colours().muted)
        return super().data(index, role)

    def _fields(self) -> list[Field]:
        fields = super()._fields()
        typed = fields[_PRODUCT].value
        fields[_PRODUCT] = replace(fields[_PRODUCT], value=lambda order: typed(order) or self._rules.product(order))
        return fields

    def _own_column(self, header: str) -> Column:
        return own_column(header, mark("A property of the order, which rules can read."))


class OrdersEditor(RowsEditor):
    def __init__(self, document: Document) -> None:
        super().__init__(OrdersModel(document))
        fields = [
            Field(tr("Line"), lambda decision: decision.line),
            Field(tr("Answer"), lambda decision: decision.answer),
            Field(tr("Decided by"), lambda decision: decision.origin, help=tr("Double-click to go there.")),
            Field(tr("Conditions"), lambda decision: decision.conditions),
        ]
        self.decisions = TableView(RowsModel(fields), whole_rows=True)
        self.decisions.setAccessibleName(tr("What the rules make of this order"))
        self.decisions.keep_order()
        self.decisions.horizontalHeader().setStretchLastSection(True)
        self.decisions.activated.connect(self._go_to_decision)
        self.decisions.hide()
        self.panes.addWidget(self.decisions)
        self.panes.setSizes([420, 190])
        self.view.moved.connect(self._follow_order)

    def add_column_tools(self, unfold: QAction) -> None:
        menu = self.add_menu(tr("Columns"), "table-column")
        menu.addAction(unfold)
        menu.addSeparator()
        menu.addAction(tr("Add a property…"), self.add_property)
        self._of_property = [
            menu.addAction(tr("Rename this property…"), self.rename_property),
            menu.addAction(tr("Delete this property"), self.delete_property),
        ]

    def refresh(self) -> None:
        super().refresh()
        self._follow_order()

    def add_property(self) -> None:
        if (name := self._ask_name(tr("Add a property"), "")) is None:
            return
        try:
            name = checked_property(name, self.sheet.own_headers)
        except Refused as reason:
            self.banner.say(str(reason), "warning")
            return
        self.add_own_column(name)

    def rename_property(self) -> None:
        old = self.current_own_header()
        if not old or (new := self._ask_name(tr("Rename a property"), old)) in (None, old):
            return
        try:
            new = checked_property(str(new), set(self.sheet.own_headers) - {old})
            self.document.edit(tr("Rename a property"), rename_property(self.document.project, old, new))
        except Refused as reason:
            self.banner.say(str(reason), "warning")
            return
        self.sheet.forget_column(old)
        self.add_own_column(new)

    def delete_property(self) -> None:
        if not (name := self.current_own_header()):
            return
        if tables := tables_that_read(self.document.project, name):
            question = tr("Other data depend on what you are deleting. Delete it all the same?")
            more = tr("These tables read {name}: {tables}.", name=name, tables=list_names(t.title for t in tables))
            if ask(self, question, [tr("Delete")], more=more) is None:
                return
        self.document.edit(tr("Delete a property"), delete_column(self.document.project, ORDERS, name))
        self.sheet.forget_column(name)

    def _ask_name(self, title: str, name: str) -> str | None:
        question = tr("The property's name, such as Width or Grade:")
        text, is_given = QInputDialog.getText(self, title, question, QLineEdit.EchoMode.Normal, name)
        return text if is_given else None

    @Slot()
    def _follow_order(self) -> None:
        project, order = self.document.project, self.view.current_row()
        has_rules = bool(project.product_rules or project.line_rules)
        found = decisions(project, order) if has_rules and order else []
        if found != self.decisions.table.rows:
            self.decisions.table.set_rows(found)
            self.decisions.fit_columns(only_wider=True)
        self.decisions.setVisible(has_rules)
        for action in self._of_property:
            action.setEnabled(bool(self.current_own_header()))

    @Slot()
    def _go_to_decision(self) -> None:
        decision = self.decisions.current_row()
        if decision and decision.table and decision.source is not None:
            self.cell_wanted.emit(decision.table.key, decision.source)

"""The tables of rules as models: conditions on the orders' properties, and what each rule catches."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from ...model.base._language import list_names, mark, tr
from ...model.editing._own_columns import OwnColumn, own_column
from ...model.editing._property_values import numeric_properties
from ...model.plan._describe import format_column
from ...model.problem._catches import Catch, Catches, has_answer, line_catches, product_catches, tonnes_of
from ...model.problem._decisions import sheet_row
from ...model.project._columns import Column, Table
from ...model.project._project import Project, Row
from ...model.project._schema import PRODUCT_RULES, PRODUCT_STEPS
from ..base._document import Document
from ..base._theme import colours
from ._model import Field, Index, Note
from ._sheet import SheetModel

_HOW_TO_WRITE = mark(
    "Values such as GI, G* or ?00, comparisons such as <=1250 or ranges such as 0.4..0.8, with commas between them. "
    "A blank takes any order. Alt+Down lists the values."
)
_READ = ("orders", "product_rules", "line_rules", "products", "product_steps", "routes", "other_lines")


class RulesModel(SheetModel):
    """After the conditions come columns that are worked out, and cannot be edited."""

    def __init__(self, document: Document, table: Table) -> None:
        super().__init__(document, table)
        self.catches = Catches([], {})
        self.counted: Project | None = None  # the project of `catches`
        self._sources: dict[int, int] = {}  # the id of a rule -> its row

    def refresh(self) -> None:
        project, before = self.document.project, self.counted
        if before and self.fields and all(getattr(project, key) is getattr(before, key) for key in _READ):
            return
        self.catches = product_catches(project) if self.schema is PRODUCT_RULES else line_catches(project)
        self.counted = project
        self._sources = {id(rule): source for source, rule in enumerate(self.schema.rows(project))}
        self.show_columns()

    def note(self, source: int, column: int) -> Note | None:
        if column < len(self.columns):
            return super().note(source, column)
        catch = self.catches.rules[source]
        return ("warning", self.remark(source)) if column == len(self.columns) and not catch.caught else None

    def remark(self, source: int) -> str:
        """Why the rule catches fewer orders than its conditions suggest, or none."""
        rule, catch = self.rows[source], self.catches.rules[source]
        if not (rule.product if self.schema is PRODUCT_RULES else has_answer(rule)):
            return tr("It gives no answer.")
        if not catch.met:
            if self.schema is PRODUCT_RULES:
                return tr("No order with a blank Product meets it.")
            return tr("No order for this line meets it.")
        if len(catch.caught) == len(catch.met):
            return ""
        lost, others = len(catch.met) - len(catch.caught), _others(catch)
        if catch.caught:
            return tr("{count} more meet it, but go by {others}.", count=lost, others=others)
        return tr("Shadowed: all {count} that meet it go by {others}.", count=lost, others=others)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.ForegroundRole and index.column() >= len(self.columns):
            return QColor(colours().muted)
        return super().data(index, role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        header = super().headerData(section, orientation, role)
        is_title = orientation == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole
        if is_title and isinstance(self.column_at(0, section), OwnColumn):
            return tr("if {property}", property=header)
        return header

    def _fields(self) -> list[Field]:
        def tonnes(rule: Row) -> float:
            orders = self.counted.orders if self.counted else ()
            return tonnes_of(orders[place] for place in self._catch_of(rule).caught)

        caught = tr("The orders for which this rule is the first with an answer.")
        return [
            *super()._fields(),
            Field(tr("Orders caught"), lambda rule: len(self._catch_of(rule).caught), help=caught, numeric=True),
            Field(tr("Tonnes caught"), tonnes, format_column, caught, numeric=True),
            Field(tr("Remark"), lambda rule: self.remark(self._sources[id(rule)])),
        ]

    def _own_column(self, header: str) -> Column:
        return own_column(header, _HOW_TO_WRITE)

    def _catch_of(self, rule: Row) -> Catch:
        return self.catches.rules[self._sources[id(rule)]]


def _others(catch: Catch) -> str:
    rows = [tr("row {row}", row=sheet_row(source)) for source in sorted(catch.shadowed_by)]
    return list_names([*rows, PRODUCT_STEPS.title] if catch.is_overruled else rows, most=3)


class SequenceRulesModel(SheetModel):
    def has_list(self, place: int, column: int) -> bool:
        return self._is_property(column) or super().has_list(place, column)

    def choices(self, place: int, column: int) -> list[str]:
        if self._is_property(column):
            return numeric_properties(self.document.project)
        return super().choices(place, column)

    def _is_property(self, column: int) -> bool:
        return self.column_at(0, column) is self.schema.column("property")

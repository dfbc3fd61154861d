"""The table of families, which knows the lines with one family at a time."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from ...model.base._language import tr
from ...model.editing._edit_families import about_new_setting, one_family_lines
from ...model.project._schema import CHANGEOVERS, FAMILIES
from ..base._document import Document
from ..base._theme import colours
from ..base._widgets import tooltip
from ._editors import RowsEditor
from ._model import Index
from ._sheet import SheetModel

_ROLE = Qt.ItemDataRole
_MINIMUM = FAMILIES.column("campaign_minimum")


class FamiliesModel(SheetModel):
    def why_unused(self, place: int, column: int) -> str:
        row = self.row_at(place)
        if (
            row
            and self.column_at(place, column) is _MINIMUM
            and row.operation in one_family_lines(self.document.project)
        ):
            return tr("{line} runs one family at a time, so it has no campaign minimum.", line=row.operation)
        return ""

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        shown = super().data(index, role)
        if shown or not (reason := self.why_unused(index.row(), index.column())):
            return shown
        if role == _ROLE.ForegroundRole:
            return QColor(colours().muted)
        if role == _ROLE.DisplayRole:
            return tr("not used")
        return tooltip(reason) if role == _ROLE.ToolTipRole else shown


class FamiliesEditor(RowsEditor):
    def __init__(self, document: Document) -> None:
        self._families = FamiliesModel(document, FAMILIES)
        self._shown = document.project
        super().__init__(self._families)

    def add_own_tools(self) -> None:
        super().add_own_tools()
        self.add_tools(
            self.view.command(CHANGEOVERS.title, lambda: self.table_wanted.emit(CHANGEOVERS.key), "", "swap-horizontal")
        )

    def refresh(self) -> None:
        before, self._shown = self._shown, self.document.project
        super().refresh()
        if news := about_new_setting(before, self._shown):
            self.banner.say(news)

    def about_cell(self, place: int, column: int) -> str:
        return self._families.why_unused(place, column)

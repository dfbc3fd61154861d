"""The two views in which a plan is edited line by line: the campaign chart, and the table of all lots."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QSplitter, QWidget

from ...model.base._language import tr
from ..base._document import Document
from ..base._widgets import Banner, button
from ..tables._filter import SearchBox
from ._campaigns import CampaignChart
from ._chart import Cell
from ._editor import PlanEditor
from ._lots import LotsTable, listed_lots
from ._shown import Shown
from ._view import ChartView, Panel, View, action_tool, tool


def _lots_panel(table: LotsTable, last_tools: Sequence[QWidget]) -> Panel:
    icons = [action_tool(action, named=False) for action in (table.line_action, *table.order_actions)]
    return Panel(tr("Lots"), table, [*map(action_tool, table.edit_actions), *icons, *last_tools])


class CampaignsView(ChartView):
    """A click on a line's day lists its lots below the chart, in running order."""

    def __init__(self, document: Document, editor: PlanEditor) -> None:
        hint = tr(
            "Drag a campaign to move it, or with Shift one day of it. Click a day for its lots; right-click for more."
        )
        super().__init__(CampaignChart(document, tr("Campaigns by line"), editor), hint)
        self._cell: Cell | None = None
        self.mend = Banner([button(tr("Mend the changeovers"), editor.mend_changeovers, "auto-fix")])
        self.panel.column.insertWidget(1, self.mend)
        self.table = LotsTable(document, editor)
        self.details = _lots_panel(self.table, [tool(tr("Close"), "close", self._close)])
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.panel)
        splitter.addWidget(self.details)
        splitter.setSizes([680, 320])
        self.column.addWidget(splitter)
        self.details.hide()
        self.chart.picked.connect(self._open)

    def show_plan(self, shown: Shown) -> None:
        super().show_plan(shown)
        is_unfit = any(broken.family >= 0 for broken in shown.plan.violations)
        self.mend.say(tr("The changeovers do not fit the lots.") if is_unfit else "", "danger")
        if self._cell and self._cell[0] < len(shown.project.operations) and self._cell[1] < shown.problem.days:
            self._list(*self._cell)
        else:
            self._close()

    @Slot()
    def _open(self) -> None:
        line, column = self.chart.chosen()
        if line is not None and column is not None:
            self.table.selectionModel().clear()
            self._list(line, column)

    def _list(self, line: int, column: int) -> None:
        problem, self._cell = self.shown.problem, (line, column)
        among = (problem.ways.operation == line)[:, None] & (np.arange(problem.days) == column)
        runs, lots = self.shown.runs, listed_lots(self.shown, among)
        turns = {run: turn for turn, run in enumerate(runs.turns(line)[column])}
        lots.sort(key=lambda lot: turns.get(runs.of_way.item(lot[0]), len(turns)))
        self.table.show_lots(self.shown, lots)
        self.details.title.setText(f"{problem.operations.names[line]} · {self.shown.day(column)}")
        self.details.show()

    def _close(self) -> None:
        self._cell = None
        self.details.hide()


class LotsView(View):
    def __init__(self, document: Document, editor: PlanEditor) -> None:
        super().__init__(document)
        self.table = LotsTable(document, editor)
        self.panel = _lots_panel(self.table, [SearchBox(self.table, self.table.lots)])
        self.column.addWidget(self.panel)

    def show_plan(self, shown: Shown) -> None:
        super().show_plan(shown)
        self.table.show_lots(shown, lots := listed_lots(shown))
        self.panel.hint.say(tr("{count} lots, {pinned} pinned", count=f"{len(lots):,}", pinned=len(shown.pinned)))

    def show_selection(self) -> None:
        """Go to the first lot of the selected order, line or warehouse, unless one is selected already."""
        if (selection := self.document.selection) is None:
            return
        problem, items, ways = self.shown.problem, self.shown.problem.items, self.shown.problem.ways
        names, of_way = {
            "order": (problem.orders.names, items.order[ways.item]),
            "operation": (problem.operations.names, ways.operation),
            "warehouse": (problem.warehouses.names, items.warehouse[ways.item]),
        }.get(selection.kind, ((), ways.item))
        if selection.name in names:
            wanted, model = (of_way == names.index(selection.name)).tolist(), self.table.lots
            if not any(wanted[way] for way, _ in self.table.chosen_lots()):
                found = [source for source in model.shown if wanted[model.rows[source][0]]]
                if found:
                    self.table.go_to(next((at for at in found if model.rows[at][1] == selection.column), found[0]))

"""The strip above the views: the schedule's cost, its share on plan, and its cost by kind."""

from PySide6.QtWidgets import QFrame, QGridLayout

from ...model.base._language import tr
from ...model.plan._describe import format_cost
from ...model.schedule._describe import cost_names, format_on_plan
from ...model.schedule._evaluate import Costs
from ...model.schedule._links import LinkKind
from ..base._widgets import Role
from ..results._view import ShortLabel
from ._board import Board

_COUNTED = {"changeovers": LinkKind.CHANGEOVER, "transitions": LinkKind.TRANSITION}


class Figures(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.names: dict[str, ShortLabel] = {}
        self.values: dict[str, ShortLabel] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(12, 4, 6, 4)
        grid.setVerticalSpacing(0)
        for at, key in enumerate(("cost", "on_plan", *Costs._fields)):
            role: Role = "heading" if key in Costs._fields else "figure"
            self.names[key], self.values[key] = ShortLabel("", "muted"), ShortLabel("", role)
            grid.addWidget(self.names[key], 0, at)
            grid.addWidget(self.values[key], 1, at)
            grid.setColumnStretch(at, 11 if key == "cost" else 9 if key in _COUNTED else 5)

    def show_board(self, board: Board) -> None:
        schedule, names = board.schedule, cost_names() | {"other_lines": tr("Other lines")}
        title = tr("Cost, proven the best") if board.is_best else tr("Schedule cost")
        total = format_cost(schedule.cost, board.project.settings.currency)
        self._say("cost", tr("Cost, out of date") if board.is_out_of_date else title, total)
        self._say("on_plan", tr("On plan"), format_on_plan(schedule.on_plan))
        for kind, cost in schedule.costs._asdict().items():
            count = f" ({schedule.count(_COUNTED[kind])})" if kind in _COUNTED else ""
            self._say(kind, names[kind] + count, format_cost(cost))

    def _say(self, key: str, name: str, value: str) -> None:
        self.names[key].say(name)
        self.values[key].say(value)

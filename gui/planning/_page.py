"""The page of the scenarios: their list, what can be done with one, and its comparison with the main plan."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Slot
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QMenu, QPushButton, QStackedLayout, QVBoxLayout, QWidget

from ...model.base._language import tr
from ...model.editing._differences import scenario_of
from ...model.editing._scenarios import at_stake, make_main, remove_scenario, unused_name
from ...model.project._project import Scenario
from ..base._document import Document
from ..base._tasks import Task, unexpected
from ..base._theme import icon
from ..base._widgets import EmptyState, ask, button, tooltip
from ._actions import is_ready, show_what_would_help
from ._changes import ChangeDialog, LineDownDialog, MoreSlotsDialog, RushOrderDialog
from ._comparison import Comparison, ComparisonView, compare
from ._solving import solve_scenario


class ScenariosPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._task: Task | None = None
        self._compared: object = None
        self.names, self.comparison, self.new = QListWidget(), ComparisonView(), QMenu(self)
        self.names.setWordWrap(True)
        self.names.setSpacing(4)
        self.names.setAccessibleName(tr("Scenarios"))
        self.names.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        forms = (
            (tr("A line down…"), LineDownDialog),
            (tr("A rush order…"), RushOrderDialog),
            (tr("More slots…"), MoreSlotsDialog),
        )
        for text, form in forms:
            self.new.addAction(text, partial(self._add, form))
        self.new.addSeparator()
        self.new.addAction(tr("Any other change…"), self._add_copy)
        self.solve = button(tr("Solve scenario"), self._solve, "play")
        self.change = button(tr("Open…"), self._open, "pencil-outline")
        self.make_main = button(tr("Make it the main plan"), self._make_main, "swap-horizontal")
        self.delete = button(tr("Delete"), self._delete, "delete-outline")
        self.change.setToolTip(tooltip(tr("Rename the scenario, change any of its data, or look at its plan.")))
        self.make_main.setToolTip(tooltip(tr("The present main plan is kept as a scenario.")))
        self._lay_out()
        self.names.currentRowChanged.connect(self._compare)
        self.names.itemActivated.connect(self._open)
        document.analysed.connect(self._refresh)

    @property
    def scenario(self) -> Scenario | None:
        item = self.names.currentItem()
        return next((each for each in self._document.project.scenarios if item and each.name == item.text()), None)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _start_buttons(self) -> list[QPushButton]:
        new = QPushButton(icon("plus"), tr("New scenario"))
        new.setMenu(self.new)
        return [
            new,
            button(tr("What would help?"), lambda: show_what_would_help(self, self._document), "lightbulb-on-outline"),
        ]

    def _lay_out(self) -> None:
        side, top, main, content = QVBoxLayout(), QHBoxLayout(), QVBoxLayout(), QWidget()
        for part in (*self._start_buttons(), self.names):
            part.setFixedWidth(210)
            side.addWidget(part)
        for each in (self.solve, self.change, self.make_main, self.delete):
            top.addWidget(each)
        top.addStretch()
        main.addLayout(top)
        main.addWidget(self.comparison, 1)
        columns = QHBoxLayout(content)
        columns.setSpacing(10)
        columns.addLayout(side)
        columns.addLayout(main, 1)
        about = tr("A scenario holds a few changes to the project. Solve it, and see it beside the main plan.")
        self._stack = QStackedLayout(self)
        self._stack.addWidget(EmptyState("compare-horizontal", tr("What if?"), about, self._start_buttons()))
        self._stack.addWidget(content)

    @Slot()
    def _refresh(self) -> None:
        if not self.isVisible():
            return
        names = [scenario.name for scenario in self._document.project.scenarios]
        listed = [self.names.item(row).text() for row in range(self.names.count())]
        if names != listed:
            new = [row for row, name in enumerate(names) if name not in listed]
            row = new[-1] if new else min(self.names.currentRow(), len(names) - 1)
            with QSignalBlocker(self.names):
                self.names.clear()
                self.names.addItems(names)
                self.names.setCurrentRow(row)
        self._stack.setCurrentIndex(bool(names))
        self._compare()

    @Slot()
    def _compare(self) -> None:
        """One comparison is worked out at a time. When it ends, this looks again whether it is the one wanted."""
        main, scenario = self._document.analysis, self.scenario
        if scenario is None or self._compared == (main, scenario.name) or (self._task and self._task.running):
            return
        self._compared, self._task = (main, scenario.name), Task(lambda _job: compare(main, scenario))
        self._task.succeeded.connect(self._show)
        self._task.failed.connect(unexpected)
        self._task.finished.connect(self._compare)
        self._task.start()

    @Slot(object)
    def _show(self, comparison: Comparison) -> None:
        self.comparison.show_comparison(comparison)

    def _add(self, form: Callable[[QWidget, Document], ChangeDialog]) -> None:
        if is_ready(self, self._document, needs_plan=False):
            dialog = form(self, self._document)
            if dialog.run():
                solve_scenario(self, self._document, dialog.added)

    def _add_copy(self) -> None:
        project = self._document.project
        self._edit(scenario_of(project, unused_name(project, tr("Scenario")), project))

    @Slot()
    def _open(self) -> None:
        if scenario := self.scenario:
            self._edit(scenario)

    def _edit(self, scenario: Scenario) -> None:
        from ._editor import ScenarioEditor

        editor = ScenarioEditor(self, self._document, scenario)
        editor.exec()
        editor.deleteLater()
        if editor.kept and editor.wants_solve:
            solve_scenario(self, self._document, editor.kept)

    def _solve(self) -> None:
        if scenario := self.scenario:
            solve_scenario(self, self._document, scenario.name)

    def _make_main(self) -> None:
        if scenario := self.scenario:
            if losses := at_stake(self._document.project, scenario):
                question = tr("Make {name} the main plan all the same?", name=scenario.name)
                if ask(self, question, [tr("Make it the main plan")], more="\n".join(losses)) is None:
                    return
            step = tr("Make {name} the main plan", name=scenario.name)
            self._document.edit(step, make_main(self._document.project, scenario))

    def _delete(self) -> None:
        if scenario := self.scenario:
            step = tr("Delete scenario {name}", name=scenario.name)
            self._document.edit(step, remove_scenario(self._document.project, scenario.name))

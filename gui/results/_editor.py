"""Makes the planner's changes to a plan, says what each one costs, and offers to carry the other steps along."""

from collections.abc import Callable, Collection
from functools import partial

from PySide6.QtCore import QObject, Slot
from PySide6.QtWidgets import QInputDialog, QMenu, QToolButton

from ...model.base._language import tr
from ...model.editing._edit_plan import Move, freeze, newly_broken, pin, resize, shift, with_moves
from ...model.plan._describe import describe_violation, format_cost
from ...model.plan._evaluate import Evaluation, Violation
from ...model.plan._trace import Place
from ...model.project._project import Project
from ..base._document import Document
from ..base._theme import icon
from ..base._widgets import Banner, button

_MOST_TONNES = 1e9


class PlanEditor(QObject):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._before: Evaluation | None = None
        self._edited: Project | None = None  # the project of which the banner speaks
        self._again: Callable[[], None] | None = None
        self._shifted: tuple[Evaluation, set[Place], int] | None = None
        self.carry_button = button(tr("Carry the other steps along"), self._carry, "link-variant", primary=True)
        self.undo_button = button(tr("Undo"), document.history.undo, "undo")
        close = QToolButton()
        close.setIcon(icon("close"))
        close.setAccessibleName(tr("Close"))
        self.banner = Banner([self.carry_button, self.undo_button])
        if layout := self.banner.layout():
            layout.addWidget(close)
        close.clicked.connect(self.banner.hide)
        document.changed.connect(self._forget)
        document.analysed.connect(self._report)

    def shift(self, places: Collection[Place], days: int) -> None:
        if days and places and (plan := self._plan()):
            self._shifted = plan, set(places), days
            self._make(tr("Move lots"), plan, partial(shift, plan, places, days))

    def follow(self, plan: Evaluation, place: Place) -> Place:
        """Where a lot of that plan is now, if the last change moved it."""
        before, places, days = self._shifted or (None, set(), 0)
        return (place[0], place[1] + days) if before is plan is self._before and place in places else place

    def resize(self, places: Collection[Place], tonnes: float) -> None:
        if places and (plan := self._plan()):
            self._shifted = None
            self._make(tr("Change tonnes"), plan, partial(resize, plan, places, tonnes))

    def ask_tonnes(self, places: Collection[Place]) -> None:
        if places and (plan := self._plan()):
            now = round(sum(float(plan.lots[place]) for place in places), 3)
            text = tr("Tonnes of this lot:")
            if len(places) > 1:
                text = tr("Tonnes of these {count} lots together:", count=len(places))
            tonnes, agreed = QInputDialog.getDouble(
                self.banner.window(), tr("Change tonnes"), text, now, 0, _MOST_TONNES, 3
            )
            if agreed and tonnes != now:
                self.resize(places, tonnes)

    def pin(self, places: Collection[Place], pinned: bool) -> None:
        if places and (plan := self._plan()):
            changed = pin(self._document.project, plan.problem, places, pinned)
            self._document.edit(tr("Pin lots") if pinned else tr("Unpin lots"), changed)

    def freeze(self, days: int) -> None:
        self._document.edit(tr("Freeze days") if days else tr("Unfreeze days"), freeze(self._document.project, days))

    def commands(self, places: Callable[[], Collection[Place]]) -> list[tuple[str, Callable[[], None], str, str]]:
        """What can be done to the lots that `places` names at that moment: text, function, keys and icon."""
        return [
            (tr("A day earlier"), lambda: self.shift(places(), -1), "Alt+Left", "arrow-left"),
            (tr("A day later"), lambda: self.shift(places(), 1), "Alt+Right", "arrow-right"),
            (tr("Change tonnes…"), lambda: self.ask_tonnes(places()), "Ctrl+T", "weight"),
            (tr("Pin"), lambda: self.pin(places(), True), "Ctrl+P", "pin-outline"),
            (tr("Unpin"), lambda: self.pin(places(), False), "Ctrl+U", "pin-off-outline"),
        ]

    def fill_menu(self, menu: QMenu, places: Collection[Place]) -> None:
        for text, run, _, icon_name in self.commands(lambda: places):
            menu.addAction(icon(icon_name), text, run)

    def refuse(self, reason: str) -> None:
        self.carry_button.hide()
        self.undo_button.hide()
        self.banner.say(reason, "warning")

    def _plan(self) -> Evaluation | None:
        if self._document.is_analysed:
            return self._document.analysis.plan
        self.refuse(tr("The last change is still being priced. Try again in a moment."))
        return None

    def _make(self, description: str, plan: Evaluation, moves: Callable[..., list[Move]]) -> None:
        project = self._document.project
        try:
            alone, carried = moves(), moves(carry=True)
        except ValueError as error:
            self.refuse(str(error))
            return

        def again() -> None:
            self._document.history.undo()  # so that the change and what it carries are one step
            self._push(description, plan, with_moves(project, plan.problem, carried), None)

        if alone:
            self._push(description, plan, with_moves(project, plan.problem, alone), again if carried != alone else None)

    def _push(self, description: str, before: Evaluation, project: Project, again: Callable[[], None] | None) -> None:
        self._before, self._edited, self._again = before, project, again
        self._document.edit(description, project)

    def _carry(self) -> None:
        if self._again:
            self._again()

    @Slot()
    def _forget(self) -> None:
        if self._document.project is not self._edited:
            self._before = self._edited = self._again = None
        self.banner.hide()

    @Slot()
    def _report(self) -> None:
        plan, before = self._document.analysis.plan, self._before
        if plan is None or before is None:
            return
        worse = newly_broken(before, plan)
        lines = [_cost_change(before.cost, plan.cost)]
        if worse:
            first = describe_violation(plan.problem, max(worse, key=_gravity))
            lines.append(tr("{first} Rules broken by this change: {count}.", count=len(worse), first=first))
        elif plan.violations:
            lines.append(tr("Rules that were broken before and still are: {count}.", count=len(plan.violations)))
        else:
            lines.append(tr("Every rule is kept."))
        self.carry_button.setVisible(self._again is not None)
        self.undo_button.show()
        self.banner.say(
            "\n".join(lines), "good" if not plan.violations else "warning" if plan.keeps_hard_rules else "danger"
        )


def _gravity(broken: Violation) -> tuple[bool, float]:
    return not broken.rule.is_soft, broken.tonnes


def _cost_change(before: float, after: float) -> str:
    values = {"cost": format_cost(after), "change": format_cost(abs(after - before))}
    if abs(after - before) < 0.005:
        return tr("The plan still costs {cost}.", **values)
    if after > before:
        return tr("The plan now costs {cost}, which is {change} more.", **values)
    return tr("The plan now costs {cost}, which is {change} less.", **values)

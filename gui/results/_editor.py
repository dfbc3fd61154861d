"""Makes the planner's changes to a plan, says what each one costs, and offers to carry the other steps along."""

from collections.abc import Callable, Collection
from functools import partial

from PySide6.QtCore import QObject, Slot
from PySide6.QtWidgets import QInputDialog, QMenu, QToolButton

from ...model.base._language import list_names, mark, tr
from ...model.editing._edit_changeovers import LineDay, mend_changeovers, pin_changeovers
from ...model.editing._edit_plan import Edit, freeze, lines_for, newly_broken, pin, resize, shift, way_on, with_moves
from ...model.editing._reorder import reorder
from ...model.plan._describe import describe_promises, describe_violation, format_cost, line_name
from ...model.plan._evaluate import Evaluation, Violation
from ...model.plan._news import describe_news, order_news
from ...model.plan._running_order import campaign_of, running_order
from ...model.plan._trace import Place
from ...model.problem._changeovers import by_line_and_day
from ...model.problem._problem import Problem
from ...model.project._project import Project
from ..base._document import Document
from ..base._theme import icon
from ..base._widgets import Banner, button

_MOST_TONNES = 1e9

Command = tuple[str, Callable[[], None], str, str]  # text, function, keys and icon


def reorderings() -> list[tuple[str, int, str, str]]:
    """Text, places in the running order, keys and icon."""
    return [
        (tr("Run before the previous campaign"), -1, "Alt+PgUp", "page-first"),
        (tr("Run after the next campaign"), 1, "Alt+PgDown", "page-last"),
    ]


class PlanEditor(QObject):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._before: Evaluation | None = None
        self._edited: Project | None = None  # the project of which the banner speaks
        self._again: Callable[[], None] | None = None
        self._moved: dict[Place, Place] = {}  # where the last change put the lots that it moved
        self._remark = ""  # on what the last change left undone
        self._reordered: list[LineDay] = []  # the days to which it gave other changeovers, if it was a reordering
        self.carry_button = button(tr("Carry the other steps along"), self._carry, "link-variant", primary=True)
        self.solve_button = button(tr("Pin the running order and solve"), self._pin_and_solve, "play")
        self.undo_button = button(tr("Undo"), document.history.undo, "undo")
        close = QToolButton()
        close.setIcon(icon("close"))
        close.setAccessibleName(tr("Close"))
        self.banner = Banner([self.carry_button, self.solve_button, self.undo_button])
        if layout := self.banner.layout():
            layout.addWidget(close)
        close.clicked.connect(self.banner.hide)
        document.changed.connect(self._forget)
        document.analysed.connect(self._report)

    def shift(self, places: Collection[Place], days: int, line: int | None = None) -> None:
        if (days or line is not None) and places and (plan := self._plan()):
            remark = ""
            if line is not None and (barred := sum(way_on(plan.problem, way, line) is None for way, _ in places)):
                name = plan.problem.operations.names[line]
                remark = tr("Lots that stay, as they may not run on {line}: {count}.", line=name, count=barred)
            self._make(tr("Move lots"), plan, lambda carry: Edit(shift(plan, places, days, line, carry=carry)), remark)

    def ask_line(self, places: Collection[Place]) -> None:
        """Asks only if there is more than one line to choose from."""
        if not places or not (plan := self._plan()):
            return
        lines = {plan.problem.operations.names[line]: line for line in _other_lines(plan.problem, places)}
        if not lines:
            self.refuse(tr("These lots may run on no other line. The tables Other lines and Line rules decide that."))
            return
        name, agreed = next(iter(lines)), True
        if len(lines) > 1:
            window = self.banner.window()
            name, agreed = QInputDialog.getItem(window, tr("Move lots"), tr("Line"), list(lines), editable=False)
        if agreed:
            self.shift(places, 0, lines[name])

    def reorder(self, line: int, index: int, to: int) -> None:
        """See `model.editing._reorder`."""
        if plan := self._plan():
            self._make(tr("Reorder campaigns"), plan, lambda carry: reorder(plan, line, index, to, carry=carry))

    def reorder_lots(self, places: Collection[Place], by: int) -> None:
        """Move the campaign of the first of these lots by so many places in its line's running order."""
        if places and (plan := self._plan()):
            if campaign := campaign_of(plan, *next(iter(places))):
                self.reorder(*campaign, campaign[1] + by)
            else:
                self.refuse(tr("Only the campaigns of a line with one family at a time have a running order."))

    def follow(self, plan: Evaluation, place: Place) -> Place:
        """Where a lot of that plan is now, if the last change moved it."""
        return self._moved.get(place, place) if plan is self._before else place

    def resize(self, places: Collection[Place], tonnes: float) -> None:
        if places and (plan := self._plan()):
            self._make(tr("Change tonnes"), plan, lambda carry: Edit(resize(plan, places, tonnes, carry=carry)))

    def ask_tonnes(self, places: Collection[Place]) -> None:
        if places and (plan := self._plan()):
            now = round(sum(float(plan.lots[place]) for place in places), 3)
            text = _tonnes_question(plan.problem, places)
            tonnes, agreed = QInputDialog.getDouble(
                self.banner.window(), tr("Change tonnes"), text, now, 0, _MOST_TONNES, 3
            )
            if agreed and tonnes != now:
                self.resize(places, tonnes)

    def pin(self, places: Collection[Place], pinned: bool, changeovers: Collection[LineDay] = ()) -> None:
        if (places or changeovers) and (plan := self._plan()):
            changed = pin(self._document.project, plan.problem, places, pinned)
            changed = pin_changeovers(changed, plan.problem, changeovers, pinned)
            self._document.edit(tr("Pin") if pinned else tr("Unpin"), changed)

    def mend_changeovers(self) -> None:
        if plan := self._plan():
            self._moved, self._remark, self._reordered = {}, "", []
            self._push(tr("Mend the changeovers"), plan, mend_changeovers(self._document.project, plan.problem), None)

    def freeze(self, days: int) -> None:
        self._document.edit(tr("Freeze days") if days else tr("Unfreeze days"), freeze(self._document.project, days))

    def commands(self, places: Callable[[], Collection[Place]], changeovers: Collection[LineDay] = ()) -> list[Command]:
        """What can be done to the lots that `places` names at that moment. A pin also holds these changeovers."""
        return [
            (tr("A day earlier"), lambda: self.shift(places(), -1), "Alt+Left", "arrow-left"),
            (tr("A day later"), lambda: self.shift(places(), 1), "Alt+Right", "arrow-right"),
            (tr("Change tonnes…"), lambda: self.ask_tonnes(places()), "Ctrl+T", "weight"),
            (tr("Pin"), lambda: self.pin(places(), True, changeovers), "Ctrl+P", "pin-outline"),
            (tr("Unpin"), lambda: self.pin(places(), False, changeovers), "Ctrl+U", "pin-off-outline"),
        ]

    def fill_menu(self, menu: QMenu, places: Collection[Place], campaign: tuple[int, int] | None = None) -> None:
        """`campaign` is the line and the place in its running order, if the lots are a whole campaign there."""
        if (plan := self._document.analysis.plan) is None:
            return
        changeovers = []
        if campaign:
            line, index = campaign
            campaigns = running_order(plan, line)
            changeovers = [(line, campaigns[index].first)] if campaigns[index].changeover else []
            for text, by, _, icon_name in reorderings():
                action = menu.addAction(icon(icon_name), text, partial(self.reorder, line, index, index + by))
                action.setEnabled(0 <= index + by < len(campaigns))
        for line in _other_lines(plan.problem, places):
            text = tr("Move to {line}", line=plan.problem.operations.names[line].replace("&", "&&"))
            menu.addAction(icon("swap-vertical"), text, partial(self.shift, places, 0, line))
        for text, run, _, icon_name in self.commands(lambda: places, changeovers):
            menu.addAction(icon(icon_name), text, run)

    def refuse(self, reason: str) -> None:
        self.carry_button.hide()
        self.solve_button.hide()
        self.undo_button.hide()
        self.banner.say(reason, "warning")

    def _plan(self) -> Evaluation | None:
        if self._document.is_analysed:
            return self._document.analysis.plan
        self.refuse(tr("The last change is still being priced. Try again in a moment."))
        return None

    def _make(self, description: str, plan: Evaluation, edit: Callable[[bool], Edit], remark: str = "") -> None:
        """`edit` gives the change alone, or with the other steps carried along."""
        project = self._document.project
        try:
            alone, carried = edit(False), edit(True)
        except ValueError as error:
            self.refuse(str(error))
            return

        def again() -> None:
            self._document.history.undo()  # so that the change and what it carries are one step
            self._push(description, plan, with_moves(project, plan.problem, *carried), None)

        if alone.moves or alone.changeovers:
            self._moved = {move.source: move.target for move in alone.moves if move.source and move.target}
            self._remark = remark
            old = by_line_and_day(plan.problem, plan.changes)
            self._reordered = [day for day, new in (alone.changeovers or {}).items() if new and new != old.get(day)]
            self._push(
                description, plan, with_moves(project, plan.problem, *alone), again if carried != alone else None
            )

    def _push(self, description: str, before: Evaluation, project: Project, again: Callable[[], None] | None) -> None:
        self._before, self._edited, self._again = before, project, again
        self._document.edit(description, project)

    def _carry(self) -> None:
        if self._again:
            self._again()

    def _pin_and_solve(self) -> None:
        """The solver then fits the lots of all lines to the new running order."""
        if self._plan():
            self.pin([], True, self._reordered)
            self._document.requested.emit("solve")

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
        news = order_news(before, plan)
        said = (*describe_news(news), _cost_change(before, plan), _changeovers_change(before, plan), self._remark)
        lines = [" ".join(filter(None, said))]
        if worse:
            first = describe_violation(plan.problem, max(worse, key=_gravity))
            lines.append(tr("{first} Rules broken by this change: {count}.", count=len(worse), first=first))
        elif plan.violations:
            lines.append(tr("Rules that were broken before and still are: {count}.", count=len(plan.violations)))
        else:
            lines.append(tr("Every rule is kept."))
        missed = describe_promises(plan)
        lines[-1] = " ".join([lines[-1], *missed])
        self.carry_button.setVisible(self._again is not None)
        self.solve_button.setVisible(bool(self._reordered))
        self.undo_button.show()
        is_good = not (plan.violations or missed) and all(each.turn.is_good for each in news)
        self.banner.say("\n".join(lines), "good" if is_good else "warning" if plan.keeps_hard_rules else "danger")


def _tonnes_question(problem: Problem, places: Collection[Place]) -> str:
    """It names what is about to change."""
    first, last = (problem.date(end(column for _, column in places)) for end in (min, max))
    orders = problem.items.order[problem.ways.item[[way for way, _ in places]]]
    values = {
        "orders": list_names((problem.orders.names[order] for order in orders), 3),
        "lines": list_names(line_name(problem, way) for way, _ in places),
        "days": first if first == last else tr("{first} to {last}", first=first, last=last),
    }
    if len(places) == 1:
        return tr("Order {orders}\n{lines}, {days}\n\nTonnes of this lot:", **values)
    text = mark(
        "Orders: {orders}\n{lines}, {days}\n\nTonnes of these {count} lots together, which keep their proportions:"
    )
    return tr(text, count=len(places), **values)


def _other_lines(problem: Problem, places: Collection[Place]) -> list[int]:
    """Those to which some of the lots could move."""
    return [
        line
        for line in lines_for(problem, places)
        if any(way_on(problem, way, line) not in (None, way) for way, _ in places)
    ]


def _changeovers_change(before: Evaluation, after: Evaluation) -> str:
    if before.changes == after.changes:
        return ""
    return tr(
        "Changeovers: {count} at a cost of {cost}, where there were {old_count} at {old_cost}.",
        count=len(after.changeovers),
        cost=format_cost(sum(each.cost for each in after.changeovers), after.problem.currency),
        old_count=len(before.changeovers),
        old_cost=format_cost(sum(each.cost for each in before.changeovers), after.problem.currency),
    )


def _gravity(broken: Violation) -> tuple[bool, float]:
    return not broken.rule.is_soft, broken.tonnes


def _cost_change(before: Evaluation, after: Evaluation) -> str:
    change, currency = after.cost - before.cost, after.problem.currency
    values = {"cost": format_cost(after.cost, currency), "change": format_cost(abs(change), currency)}
    if abs(change) < 0.005:
        return tr("The plan still costs {cost}.", **values)
    if change > 0:
        return tr("The plan now costs {cost}, which is {change} more.", **values)
    return tr("The plan now costs {cost}, which is {change} less.", **values)

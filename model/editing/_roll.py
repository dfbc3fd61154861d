"""Start the plan at a later date. The lots before it count as done, and become opening stock."""

import datetime as dt
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from ..base._language import list_names, mark, tr
from ..checking._planned import plan_of
from ..plan._describe import describe_violation, format_tonnes
from ..plan._evaluate import Evaluation, evaluate
from ..plan._following import follow_lots
from ..plan._status import order_status
from ..plan._stored import stored_plan
from ..problem._build import build_problem
from ..problem._changeovers import changes_as_rows
from ..problem._problem import Flags, Floats
from ..problem._properties import Rules
from ..problem._routing import Routing
from ..project._project import Lot, Project
from ..project._rows import Refused, without
from ..project._versions import format_of
from ..rules._feed_cover import FEED
from ..rules._material import BALANCE, COOLING
from ..rules._one_family import NOT_SET_UP
from ..rules._rule import TONNES_ROUNDING
from ._differences import with_scenarios_changed
from ._roll_stock import DIGITS, DUST, rolled_stock

_CRUMB = 5 * TONNES_ROUNDING  # what an order that counts as finished may leave at earlier steps


@dataclass(frozen=True)
class Rolled:
    project: Project
    shipped: float  # tonnes
    finished: tuple[str, ...]  # the orders that are gone
    emptied: tuple[str, ...]  # shipped orders that stay at 0 t, because the rest of the plan uses their surplus
    left_over: float  # tonnes of stock that belong to the finished orders
    on_its_way: float  # tonnes of planned purchases that have become stock rows
    exact: tuple[str, ...]  # the orders that have got Tolerance 0
    ruled_anew: tuple[str, ...]  # the orders to which the line rules now give another line, family or rate
    had_schedule: bool
    overdue: tuple[tuple[str, float], ...]  # the orders that the days done left unfinished, and their missing tonnes
    unplanned: tuple[tuple[str, float], ...]  # the same for those that the rest of the plan now leaves late
    scenarios_left: tuple[str, ...] = ()  # those that keep their old start date

    def text(self) -> str:
        settings, names = self.project.settings, tr(", ").join
        lines = self._late_orders() or [tr("No order became late.")]
        lines.append(
            tr("The plan now starts on {date}. Solve it to fill the new days at its end.", date=settings.start)
        )
        if settings.ship_when_due is False:
            lines.append(tr("Ship when due is off, so all orders stay, with their finished tonnes in stock."))
        else:
            shipped = format_tonnes(self.shipped)
            lines.append(tr("Shipped: {tonnes} t. Orders finished: {count}.", tonnes=shipped, count=len(self.finished)))
        if self.emptied:
            text = tr(
                "Shipped orders whose surplus the plan still uses stay, at 0 t: {count}.", count=len(self.emptied)
            )
            lines.append(text)
        if self.left_over:
            tonnes = format_tonnes(self.left_over)
            lines.append(tr("{tonnes} t of surplus stay in the stock list, without an order.", tonnes=tonnes))
        if self.on_its_way:
            text = tr(
                "{tonnes} t of hot coil fall inside the lead time, and are in the stock list as on their way.",
                tonnes=format_tonnes(self.on_its_way),
            )
            lines.append(text)
        if self.exact:
            text = tr(
                "Orders that get Tolerance 0, so that their tonnes stay as planned: {count}.", count=len(self.exact)
            )
            lines.append(text)
        if self.ruled_anew:
            text = tr(
                "The line rules read the tonnes, and now treat these orders differently: {names}.",
                names=names(self.ruled_anew),
            )
            lines.append(text)
        if self.had_schedule:
            lines.append(tr("The schedule was for the old days, and is removed. Make a new one after the solve."))
        if self.scenarios_left:
            text = tr(
                "These scenarios do not fit the lots done, and stay as they were: {names}.",
                names=names(self.scenarios_left),
            )
            lines.append(text)
        return "\n".join(lines)

    def _late_orders(self) -> list[str]:
        lines = []
        for text, orders in (
            (mark("Now overdue: {orders}."), self.overdue),
            (mark("Due in the new days, and late until you solve: {orders}."), self.unplanned),
        ):
            names = [tr("{order} ({tonnes} t)", order=order, tonnes=format_tonnes(tonnes)) for order, tonnes in orders]
            lines += [tr(text, orders=list_names(names))] if names else []
        return lines


def roll(project: Project, to: dt.date) -> Rolled:
    """The project as it stands on the morning of `to`. Raises `Refused` with the reason if that cannot be told."""
    rolled = _roll(project, to)
    left = []

    def roll_scenario(name: str, scenario: Project) -> Project:
        # What was done is the main plan's, in every scenario.
        try:
            return _roll(replace(scenario, plan=project.plan, changeover_plan=project.changeover_plan), to).project
        except Refused:
            left.append(name)
            return scenario

    with_scenarios = with_scenarios_changed(project, rolled.project, roll_scenario)
    return replace(rolled, project=with_scenarios, scenarios_left=tuple(left))


def _roll(project: Project, to: dt.date) -> Rolled:
    plan = plan_of(project)
    problem, orders = plan.problem, plan.problem.orders
    done = _days_done(plan, to)
    if any(broken.rule is NOT_SET_UP and broken.column in range(done) for broken in plan.violations):
        plan = _set_up_as_done(plan, done)
    ships = (orders.due <= done) & problem.ship_when_due
    shipped = np.minimum(plan.finished[:, done - 1], orders.tonnes) * ships
    complete = ships & (orders.tonnes - shipped <= TONNES_ROUNDING)
    emptied = complete & _still_used(plan, done, complete)
    is_gone = complete & ~emptied
    gone = {orders.names[order]: None for order in np.flatnonzero(is_gone)}

    is_left_over = is_gone[problem.items.order]
    left = plan.stock[:, done - 1]
    left = np.where(is_left_over & (left <= _CRUMB), 0.0, left)
    lead_time = problem.lead_time
    bought = plan.made * ((problem.items.step == 0) & ~is_left_over)[:, None]
    bought[:, :done] = bought[:, done + lead_time :] = 0.0
    stock = rolled_stock(project, plan, done, left, bought)
    if format_of(project) > 1:  # format 1 has no stock without an order
        stock = [replace(row, order="", step=None) if row.order in gone and not row.held else row for row in stock]

    def is_past(lot: Lot) -> bool:
        return lot.date is not None and (lot.date - to).days < (lead_time if lot.step == 0 else 0)

    open_tonnes = np.where(complete, 0.0, orders.tonnes - shipped).round(DIGITS)
    rows = [
        replace(row, tonnes=tonnes) if went else row
        for row, tonnes, went in zip(project.orders, open_tonnes.tolist(), shipped > 0, strict=True)
        if row.order not in gone
    ]
    frozen = max(0, (project.settings.frozen_days or 0) - done) or None  # the same dates stay frozen
    warm = plan.warm[:, done - 1].tolist()
    changes = tuple(change for change in plan.changes if change.column >= done)
    rolled = replace(
        project,
        settings=replace(project.settings, start=to, frozen_days=frozen),
        families=tuple(replace(row, running=on) for row, on in zip(project.families, warm, strict=True)),
        calendar=without(project.calendar, lambda row: row.date is not None and row.date < to),
        orders=tuple(rows),
        stock=tuple(stock),
        plan=without(project.plan or (), lambda lot: lot.order in gone or is_past(lot)),
        changeover_plan=changes_as_rows(problem, changes, project.changeover_plan),
        schedule=(),
        scheduled=None,
        solved=None,
    )
    rolled = _with_products(rolled, list(compress(orders.products, ~is_gone)))
    rolled, exact = _with_tonnes(rolled, open_tonnes[~is_gone])
    overdue, unplanned = _newly_late(plan, rolled)
    return Rolled(
        project=rolled,
        shipped=float(shipped.sum()),
        finished=tuple(gone),
        emptied=tuple(compress(orders.names, emptied)),
        left_over=float(left[is_left_over].sum()),
        on_its_way=float(bought.sum()),
        exact=exact,
        ruled_anew=_ruled_anew(project, rolled),
        had_schedule=bool(project.schedule),
        overdue=tuple(overdue),
        unplanned=tuple(unplanned),
    )


def _newly_late(plan: Evaluation, rolled: Project) -> tuple[list[tuple[str, float]], list[tuple[str, float]]]:
    """The orders that have become overdue, and the others that have become late, the dearest first."""
    old, new = plan.problem, build_problem(rolled)
    was_late, status = order_status(plan).is_late, order_status(stored_plan(rolled, new))
    overdue, others = [], []
    for order in status.late_by_cost.tolist():
        name, tonnes = new.orders.names[order], status.tonnes_late.item(order)
        before = old.order_index[name]
        if new.orders.due[order] < 1 <= old.orders.due[before]:
            overdue.append((name, tonnes))
        elif not was_late[before]:
            others.append((name, tonnes))
    return overdue, others


def _with_products(rolled: Project, products: list[str]) -> Project:
    """A product rule may read the tonnes. An order that is shipped in part must still keep its route."""
    rules = Rules(rolled)
    rows = (
        row if rules.product(row) == product else replace(row, product=product)
        for row, product in zip(rolled.orders, products, strict=True)
    )
    return replace(rolled, orders=tuple(rows))


def _with_tonnes(rolled: Project, open_tonnes: Floats) -> tuple[Project, tuple[str, ...]]:
    """Give Tolerance 0 to the orders that would otherwise not ask for these tonnes, and name them."""
    differs = np.abs(build_problem(rolled).orders.tonnes - open_tonnes) > DUST
    rows = tuple(
        replace(row, tonnes=tonnes, tolerance=0.0) if is_changed else row
        for row, tonnes, is_changed in zip(rolled.orders, open_tonnes.tolist(), differs, strict=True)
    )
    return replace(rolled, orders=rows), tuple(row.order for row in compress(rows, differs))


def _ruled_anew(project: Project, rolled: Project) -> tuple[str, ...]:
    old, new = Routing(project), Routing(rolled)
    before = {row.order: row for row in project.orders}
    return tuple(row.order for row in rolled.orders if new.steps(row) != old.steps(before[row.order]))


def _days_done(plan: Evaluation, to: dt.date) -> int:
    problem = plan.problem
    done = (to - problem.start).days
    if not 1 <= done <= problem.days:
        first, last = problem.date(1), problem.date(problem.days)
        raise Refused(
            tr(
                "This plan cannot roll to {date}. Choose a date from {first} to {last}.",
                date=to,
                first=first,
                last=last,
            )
        )
    for broken in plan.violations:
        drawn = broken.rule in (BALANCE, COOLING) and broken.column == done - 1
        if drawn and plan.stock[broken.place, done - 1] < -TONNES_ROUNDING:
            rule = describe_violation(problem, broken)
            raise Refused(tr("The lots before that date cannot have been made. Mend the plan first. {rule}", rule=rule))
    return done


def _set_up_as_done(plan: Evaluation, done: int) -> Evaluation:
    """The lots count as done, so the lines must have changed over for them, whatever the plan lists."""
    problem = replace(plan.problem, fixed_days={})
    past = follow_lots(problem, plan.lots * (np.arange(problem.days) < done), plan.changes)
    to_come = (change for change in plan.changes if change.column >= done)
    return evaluate(plan.problem, plan.lots, (*past, *to_come))


def _still_used(plan: Evaluation, done: int, complete: Flags) -> Flags:
    """(O,) whether an order has lots to come, or stock without which a line would be short of feed."""
    items, lines = plan.problem.items, plan.problem.operations
    used = plan.made[:, done:].sum(axis=1) > _CRUMB
    is_surplus = complete[items.order] & (plan.stock[:, done - 1 :].max(axis=1) > _CRUMB)
    without_it = FEED.read(plan.problem, plan.stock * ~is_surplus[:, None])
    is_short = (without_it < lines.cover - DUST) & (lines.cover > 0)
    feed = FEED.terms(plan.problem)
    used[feed.member[is_surplus[feed.member] & is_short[feed.place, done:].any(axis=1)]] = True
    return np.bincount(items.order, used, len(complete)) > 0

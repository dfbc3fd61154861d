"""The answer to a request for a date, its sentences, and taking the order on."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...model.base._language import tr
from ...model.checking._enquiry import missing_note, treatment
from ...model.editing._scenarios import with_order
from ...model.plan._describe import QUOTED, format_cost, format_tonnes
from ...model.plan._evaluate import Evaluation
from ...model.plan._fingerprint import fingerprint
from ...model.plan._stored import with_plan
from ...model.problem._build import build_problem
from ...model.problem._changeovers import by_line_and_day
from ...model.project._project import Project
from ...model.project._rows import Refused, mapped, without
from ...model.rules._rule import TONNES_ROUNDING
from ._bottleneck import Bottleneck
from ._cheapest import windfall
from ._reasons import list_days


@dataclass(frozen=True)
class LineChanges:
    """How a quote alters the changeovers of one line."""

    line: str
    dates: tuple[dt.date, ...]
    more: int  # changeovers; this and the next two may be negative
    hours: float
    cost: float

    def text(self, currency: str) -> str:
        days = list_days(self.dates)
        if self.more <= 0:
            return tr("The changeovers of {line} are rearranged on {days}.", line=self.line, days=days)
        return tr(
            "More changeovers on {line}: {count}, on {days}. They add {hours} h and cost {cost}.",
            line=self.line,
            count=self.more,
            days=days,
            hours=format_tonnes(max(0.0, self.hours)),
            cost=format_cost(max(0.0, self.cost), currency),
        )


@dataclass(frozen=True)
class Quote:
    product: str
    tonnes: float
    date: dt.date | None
    extra_cost: float = 0.0  # all but penalties: none of those can rise, and none is credited
    project: Project | None = None  # with the order as its last, and the plan that finishes it
    bottleneck: Bottleneck | None = None  # why there is no date, or no earlier one
    orders_moved: int = 0
    moves_breach: bool = False
    on_solved_plan: bool = True  # the plan was solved for the data as they are
    windfall: float = 0.0  # start-ups and changeovers that the moves save by themselves; not credited either
    note: str = ""  # what the rules have made of the order
    missing: tuple[str, ...] = ()  # properties that were not given, and that could change that
    changeovers: tuple[LineChanges, ...] = ()
    without_changeover: dt.date | None = None  # the earliest date in the plan's own campaigns, if it adds some
    other_lines: tuple[tuple[str, float], ...] = ()  # its tonnes on each line that is not its step's first
    tonnes_that_fit: float | None = None  # if there is no date: a smaller order that does get one; 0 if none was found

    def headline(self) -> str:
        tonnes = format_tonnes(self.tonnes)
        if self.date is None:
            return tr(
                "{tonnes} t of {product} cannot be finished within the plan's days.",
                tonnes=tonnes,
                product=self.product,
            )
        return tr(
            "{tonnes} t of {product} can be finished on {date}.", tonnes=tonnes, product=self.product, date=self.date
        )

    def details(self) -> list[str]:
        lines, currency = [], self.project.settings.currency if self.project else ""
        if self.date is not None:
            lines.append(tr("Extra cost: {cost}.", cost=format_cost(self.extra_cost, currency)))
            if self.orders_moved:
                lines.append(tr("Other orders whose lots move: {count}. None becomes later.", count=self.orders_moved))
            else:
                lines.append(tr("No other lot moves."))
        lines += [each.text(currency) for each in self.changeovers]
        if self.without_changeover:
            lines.append(tr("Without a new changeover it could be finished on {date}.", date=self.without_changeover))
        for line, tonnes in self.other_lines:
            lines.append(tr("{tonnes} t of it run on the other line {line}.", tonnes=format_tonnes(tonnes), line=line))
        if self.extra_cost < -0.005:
            lines.append(tr("The cost is negative because the order lets the plan save more than the order adds."))
        if self.windfall:
            text = tr(
                "The moves also save {cost} in start-ups or changeovers, which is not credited to the order.",
                cost=format_cost(self.windfall, currency),
            )
            lines.append(text)
        if self.moves_breach:
            lines.append(tr("Some of the plan's breach moves to another place or day. Its total does not grow."))
        if self.date is not None and not self.on_solved_plan:
            lines.append(
                tr("The plan was not solved for these data, so no room is kept for orders that it leaves out.")
            )
        if self.tonnes_that_fit:
            lines.append(tr("{tonnes} t would fit within the plan's days.", tonnes=format_tonnes(self.tonnes_that_fit)))
        elif self.date is None:
            lines.append(tr("No smaller order was found to fit either."))
        if self.bottleneck:
            lines += self.bottleneck.sentences(has_date=self.date is not None, fitting=self.tonnes_that_fit or 0.0)
        return [*lines, self.note] if self.note else lines

    def text(self) -> str:
        return "\n".join(filter(None, [self.headline(), missing_note(self.missing), *self.details()]))


def offer_of(quoted: Project, before: Evaluation, after: Evaluation, on_solved_plan: bool) -> Quote:
    """The problem of `before` has the new order too, without lots."""
    problem, order = after.problem, quoted.orders[-1]
    has_moved = (abs(after.lots - before.lots) > TONNES_ROUNDING).any(axis=1)
    moved = set(problem.items.order[problem.ways.item[has_moved]].tolist())
    saved = windfall(before, after)
    breach = {(each.rule, each.place, each.column): each.tonnes for each in before.violations}
    return Quote(
        product=problem.orders.products[-1],
        tonnes=float(problem.orders.tonnes[-1]),
        date=order.due,
        extra_cost=after.costs.operating - before.costs.operating + saved,
        windfall=saved,
        on_solved_plan=on_solved_plan,
        project=with_plan(quoted, after),
        changeovers=tuple(_line_changes(before, after)),
        other_lines=_on_other_lines(after),
        orders_moved=len(moved - {len(quoted.orders) - 1}),
        moves_breach=any(
            each.tonnes > breach.get((each.rule, each.place, each.column), 0.0) + TONNES_ROUNDING
            for each in after.violations
        ),
    )


def _line_changes(before: Evaluation, after: Evaluation) -> Iterator[LineChanges]:
    problem = after.problem
    old, new = by_line_and_day(problem, before.changes), by_line_and_day(problem, after.changes)
    for line in problem.one_family_lines:
        columns = [column for column in range(problem.days) if old.get((line, column)) != new.get((line, column))]
        if columns:
            was, now = ([each for each in plan.changeovers if each.line == line] for plan in (before, after))
            yield LineChanges(
                line=problem.operations.names[line],
                dates=tuple(map(problem.date, columns)),
                more=len(now) - len(was),
                hours=sum(each.hours for each in now) - sum(each.hours for each in was),
                cost=sum(each.cost for each in now) - sum(each.cost for each in was),
            )


def _on_other_lines(plan: Evaluation) -> tuple[tuple[str, float], ...]:
    problem, ways = plan.problem, plan.problem.ways
    is_new = problem.items.order[ways.item] == len(problem.orders.names) - 1
    is_other = is_new & (ways.item != np.arange(len(ways.item)))
    tonnes = np.bincount(ways.operation[is_other], plan.lots[is_other].sum(axis=1))
    return tuple((problem.operations.names[k], float(tonnes[k])) for k in np.flatnonzero(tonnes > TONNES_ROUNDING))


def accepted(offer: Quote, name: str, customer: str = "") -> Project:
    """The project with the promised order under this name. Raises `Refused` if the name is blank or taken."""
    project, name = offer.project, name.strip()
    if project is None:
        raise Refused(offer.headline())
    *others, order = project.orders
    rest = replace(
        project, orders=tuple(others), plan=without(project.plan or (), lambda lot: lot.order == order.order)
    )
    lots = mapped(project.plan or (), lambda lot: replace(lot, order=name) if lot.order == order.order else lot)
    named = replace(order, order=name, customer=customer.strip() or order.customer)
    if treatment(project, named) != treatment(project, order):
        raise Refused(tr("The rules treat an order with this number or customer otherwise than the one quoted."))
    project = replace(with_order(rest, named), plan=lots)
    if project.solved is None or not offer.on_solved_plan:
        return project
    # The plan is as fit for the data as it was before, but the bound is void: an order may even lower the cost.
    current = fingerprint(build_problem(project))
    solved = replace(project.solved, fingerprint=current, stop=QUOTED, lower_bound=0.0, least_breach_proven=False)
    return replace(project, solved=solved)

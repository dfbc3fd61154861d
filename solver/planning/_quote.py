"""Promise a date: the earliest day by which a new order can be finished without making another one later."""

import datetime as dt
import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from coilplan.model._build import build_problem
from coilplan.model._describe import describe_violation, format_cost, format_tonnes
from coilplan.model._edit_plan import what_moved
from coilplan.model._evaluate import SOFT_RULES, TONNES_ROUNDING, Evaluation, evaluate
from coilplan.model._issue import nearest
from coilplan.model._language import tr
from coilplan.model._lots import lots_of
from coilplan.model._planned import plan_of
from coilplan.model._problem import Floats, Problem
from coilplan.model._project import Order, Project
from coilplan.model._rows import Refused, free_name, mapped, without
from coilplan.model._scenarios import order_numbers, with_order
from coilplan.solver._types import EngineName
from coilplan.solver.engines._choose import make_engine
from coilplan.solver.engines._interface import EngineError
from coilplan.solver.planning._bottleneck import Bottleneck, bottleneck
from coilplan.solver.planning._cheapest import cheapest_fit, windfall
from coilplan.solver.planning._fitting import FITS, Fitting
from coilplan.solver.planning._fitting import Stopped as Cancelled
from coilplan.solver.planning._pieces import cut

__all__ = ["Cancelled", "Quote", "quote"]

_ROUNDS_FOR_BOTTLENECK = 12


@dataclass(frozen=True)
class Quote:
    product: str
    tonnes: float
    date: dt.date | None
    extra_cost: float = 0.0  # holding, start-ups and stock at the end; no penalty can rise, and none is credited
    project: Project | None = None  # with the order as its last, and the plan that finishes it
    bottleneck: Bottleneck | None = None  # why there is no date, or no earlier one
    orders_moved: int = 0
    moves_breach: bool = False
    windfall: float = 0.0  # start-ups that the moves save by themselves; not credited either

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
        lines = []
        if self.date is not None:
            lines.append(tr("Extra cost: {cost}.", cost=format_cost(self.extra_cost)))
            if self.orders_moved:
                lines.append(tr("Other orders whose lots move: {count}. None becomes later.", count=self.orders_moved))
            else:
                lines.append(tr("No other lot moves."))
        if self.extra_cost < -0.005:
            lines.append(tr("The cost is negative because the order lets the plan save more than the order adds."))
        if self.windfall:
            cost = format_cost(self.windfall)
            lines.append(tr("The moves also save {cost} in start-ups, which is not credited to the order.", cost=cost))
        if self.moves_breach:
            lines.append(tr("Some of the plan's breach moves to another place or day. Its total does not grow."))
        return lines + (self.bottleneck.sentences(has_date=self.date is not None) if self.bottleneck else [])

    def text(self) -> str:
        return "\n".join([self.headline(), *self.details()])


def quote(
    project: Project,
    product: str,
    tonnes: float,
    *,
    engine: EngineName = "cbc",
    cancel: threading.Event | None = None,
) -> Quote:
    """Raises `Refused` if the question makes no sense, `Cancelled` once `cancel` is set, and `EngineError`."""
    before = _plan_to_quote_on(project, product, tonnes)
    days, name = before.problem.days, free_name(tr("Quote"), order_numbers(project))

    def due_on(column: int) -> Project:
        return replace(project, orders=(*project.orders, Order(name, "", product, tonnes, before.problem.date(column))))

    # Due on the first day, the order asks for no feed cover and leaves as soon as it is finished. What does not fit
    # even so does not fit on any earlier day, whatever its due date.
    easiest = build_problem(due_on(0))
    plan = evaluate(easiest, np.pad(before.made, ((0, len(easiest.items.order) - len(before.made)), (0, 0))))
    pieces = cut(plan, [*(row.product for row in project.orders), product])
    fitting = Fitting(plan, pieces, make_engine(engine), cancel.is_set if cancel else bool)
    obstacles: dict[int, Bottleneck] = {}

    def fits(problem: Problem, column: int) -> bool:
        fitting.aim(problem, column)
        shortfall = fitting.shortfall(_ROUNDS_FOR_BOTTLENECK if problem is easiest and column == days - 1 else 0)
        if shortfall.most > FITS:
            obstacles[column] = bottleneck(fitting, shortfall)
        return shortfall.most <= FITS

    soonest = int(pieces.ready[-1] + pieces.cooling[-1].sum())
    for column in range(_first(soonest, days, lambda column: fits(easiest, column)), days):
        quoted = due_on(column)
        if fits(build_problem(quoted), column):
            after = cheapest_fit(fitting)
            if after is None:
                raise EngineError(tr("The engine met numerical trouble while it fitted the order in."))
            reason = obstacles.get(column - 1) or (bottleneck(fitting) if column else None)
            return _offer(quoted, before, after, plan.made, reason)
    return Quote(product, tonnes, None, bottleneck=obstacles.get(days - 1) or bottleneck(fitting))


def accepted(offer: Quote, name: str, customer: str = "") -> Project:
    """The project with the quoted order under this name. Raises `Refused` if the name is blank or taken."""
    project, name = offer.project, name.strip()
    if project is None:
        raise Refused(offer.headline())
    *others, order = project.orders
    rest = replace(
        project, orders=tuple(others), plan=without(project.plan or (), lambda lot: lot.order == order.order)
    )
    lots = mapped(project.plan or (), lambda lot: replace(lot, order=name) if lot.order == order.order else lot)
    return replace(with_order(rest, replace(order, order=name, customer=customer.strip())), plan=lots)


def _plan_to_quote_on(project: Project, product: str, tonnes: float) -> Evaluation:
    plan, products = plan_of(project), [row.product for row in project.products]
    if product not in products:
        raise Refused(
            tr(
                "There is no product {name}. The nearest is {nearest}.",
                name=product,
                nearest=nearest(product, products) or "-",
            )
        )
    if not (math.isfinite(tonnes) and TONNES_ROUNDING < tonnes <= 1e9):
        raise Refused(tr("Tonnes must be a number above 0.01, and at most 1,000,000,000."))
    if broken := next((each for each in plan.violations if each.rule not in SOFT_RULES), None):
        rule = describe_violation(plan.problem, broken)
        raise Refused(
            tr("The plan cannot be carried out, so nothing can be promised on it. Solve again. {rule}", rule=rule)
        )
    return plan


def _first(low: int, high: int, holds: Callable[[int], bool]) -> int:
    """The first of `range(low, high)` from which on `holds`; else `high`. It is likely to be near the start."""
    stride, end = 1, high
    while low < high:
        tried = min(low + stride, end) - 1 if high == end else (low + high) // 2
        low, high = (low, tried) if holds(tried) else (tried + 1, high)
        stride *= 3
    return min(low, end)


def _offer(quoted: Project, before: Evaluation, after: Evaluation, made: Floats, reason: Bottleneck | None) -> Quote:
    problem, order = after.problem, quoted.orders[-1]
    moved = {int(problem.items.order[move.item]) for move in what_moved(problem, made, after.made)}
    saved = windfall(before, after)
    breach = {(each.rule, each.place, each.column): each.tonnes for each in before.violations}
    return Quote(
        product=order.product,
        tonnes=float(problem.orders.tonnes[-1]),
        date=order.due,
        extra_cost=after.costs.operating - before.costs.operating + saved,
        windfall=saved,
        project=replace(quoted, plan=lots_of(problem, after.made, quoted.plan or ()), solved=None),
        bottleneck=reason,
        orders_moved=len(moved - {len(quoted.orders) - 1}),
        moves_breach=any(
            each.tonnes > breach.get((each.rule, each.place, each.column), 0.0) + TONNES_ROUNDING
            for each in after.violations
        ),
    )

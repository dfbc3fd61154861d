"""Promise a date: the earliest day by which a new order can be finished without making another one later."""

import math
import threading
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from ...model.base._language import tr
from ...model.checking._enquiry import missing_properties, require_route, rule_note, treatment, with_properties
from ...model.checking._planned import plan_of, require_feasible
from ...model.editing._scenarios import order_numbers
from ...model.plan._evaluate import Evaluation, evaluate
from ...model.problem._build import build_problem
from ...model.problem._problem import Problem
from ...model.project._project import Order, Project
from ...model.project._rows import Refused, free_name
from ...model.rules._rule import TONNES_ROUNDING
from ..engines._choose import EngineName, make_engine
from ..engines._interface import Engine, EngineError
from ._bottleneck import Bottleneck, bottleneck
from ._cheapest import cheapest_fit
from ._fitting import FITS, Fitting
from ._offer import Quote, offer_of
from ._pieces import cut

_ROUNDS_FOR_BOTTLENECK = 12


def quote(
    project: Project,
    product: str,
    tonnes: float,
    properties: Mapping[str, str] | None = None,
    *,
    engine: EngineName = "cbc",
    cancel: threading.Event | None = None,
) -> Quote:
    """A blank product comes from the rules.

    Raises `Refused` if the question makes no sense, `Cancelled` once `cancel` is set, and `EngineError`.
    """
    before = plan_of(project)
    if not (math.isfinite(tonnes) and TONNES_ROUNDING < tonnes <= 1e9):
        raise Refused(tr("Tonnes must be a number above 0.01, and at most 1,000,000,000."))
    name = free_name(tr("Quote"), order_numbers(project))
    order = with_properties(project, Order(name, "", product.strip(), tonnes, before.problem.start), properties or {})
    require_route(project, order)
    require_feasible(before)
    offer = _earliest(project, before, order, make_engine(engine), cancel.is_set if cancel else bool)
    return replace(offer, note=rule_note(project, order), missing=tuple(missing_properties(project, order)))


def _earliest(
    project: Project, before: Evaluation, order: Order, engine: Engine, should_stop: Callable[[], bool]
) -> Quote:
    days = before.problem.days

    def due_on(column: int) -> Project:
        dated = replace(order, due=before.problem.date(column))
        if treatment(project, dated) != treatment(project, order):
            raise Refused(tr("The rules treat this order by its due date, so no date can be found for it."))
        return replace(project, orders=(*project.orders, dated))

    # Due on the first day, the order asks for no feed cover and leaves as soon as it is finished. What does not fit
    # even so does not fit on any earlier day, whatever its due date.
    easiest = build_problem(due_on(0))
    plan = evaluate(easiest, np.pad(before.made, ((0, len(easiest.items.order) - len(before.made)), (0, 0))))
    pieces = cut(plan)
    fitting = Fitting(plan, pieces, engine, should_stop)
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
            return offer_of(quoted, before, after, plan.made, reason)
    reason = obstacles.get(days - 1) or bottleneck(fitting)
    return Quote(easiest.orders.products[-1], float(easiest.orders.tonnes[-1]), None, bottleneck=reason)


def _first(low: int, high: int, holds: Callable[[int], bool]) -> int:
    """The first of `range(low, high)` from which on `holds`; else `high`. It is likely to be near the start."""
    stride, end = 1, high
    while low < high:
        tried = min(low + stride, end) - 1 if high == end else (low + high) // 2
        low, high = (low, tried) if holds(tried) else (tried + 1, high)
        stride *= 3
    return min(low, end)

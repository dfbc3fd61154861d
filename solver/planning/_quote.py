"""Promise a date: the earliest day by which a new order can be finished without making another one later."""

import math
import threading
from collections.abc import Callable, Mapping
from dataclasses import replace

from ...model.base._language import tr
from ...model.checking._enquiry import missing_properties, require_route, rule_note, treatment, with_properties
from ...model.checking._planned import plan_of, require_feasible
from ...model.editing._scenarios import order_numbers
from ...model.plan._evaluate import Evaluation, evaluate
from ...model.problem._build import build_problem
from ...model.problem._problem import Floats, Problem
from ...model.project._project import Order, Project
from ...model.project._rows import Refused, free_name
from ...model.rules._rule import TONNES_ROUNDING
from ..engines._choose import EngineName, make_engine
from ..engines._interface import Engine
from ._bottleneck import Bottleneck, bottleneck, route_bottleneck
from ._cheapest import cheapest_fit
from ._fitting import Attempt, Fitting, fitting_for, numerical_trouble, taken
from ._offer import Quote, offer_of
from ._pieces import cut

_ROUNDS_FOR_BOTTLENECK = 40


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
    pieces = cut(evaluate(easiest, _with_new_order(before, easiest)))
    known = pieces.planned  # paths that were of use on one day help with the next
    obstacles: dict[int, Bottleneck] = {}

    def attempt(problem: Problem, column: int) -> tuple[Fitting, Attempt]:
        nonlocal known
        fitting = fitting_for(pieces, problem, column, engine, should_stop)
        is_last_hope = problem is easiest and column == days - 1
        found = fitting.attempt(known, _ROUNDS_FOR_BOTTLENECK if is_last_hope else 0)
        known = taken(found.mix)
        if not found.fits:
            obstacles[column] = bottleneck(fitting, found)
        return fitting, found

    route = easiest.orders.items(len(project.orders))
    soonest = int(pieces.parcels.ready[pieces.new] + easiest.items.cooling[route].sum())
    for column in range(_first(soonest, days, lambda column: attempt(easiest, column)[1].fits), days):
        quoted = due_on(column)
        fitting, found = attempt(build_problem(quoted), column)
        if found.fits:
            after = cheapest_fit(fitting, found.mix)
            if after is None:
                raise numerical_trouble()
            reason = obstacles.get(column - 1) or (route_bottleneck(pieces) if column else None)
            return offer_of(quoted, before, after, pieces.plan.made, reason)
    reason = obstacles.get(days - 1) or route_bottleneck(pieces)
    return Quote(easiest.orders.products[-1], float(easiest.orders.tonnes[-1]), None, bottleneck=reason)


def _with_new_order(plan: Evaluation, problem: Problem) -> Floats:
    """The plan's lots on the ways of a problem that has one more order at its end."""
    lots = problem.empty_plan()
    lots[problem.ways.item < len(plan.made)] = plan.lots
    return lots


def _first(low: int, high: int, holds: Callable[[int], bool]) -> int:
    """The first of `range(low, high)` from which on `holds`; else `high`. It is likely to be near the start."""
    stride, end = 1, high
    while low < high:
        tried = min(low + stride, end) - 1 if high == end else (low + high) // 2
        low, high = (low, tried) if holds(tried) else (tried + 1, high)
        stride *= 3
    return min(low, end)

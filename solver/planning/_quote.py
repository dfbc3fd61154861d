"""Promise a date: the earliest day by which a new order can be finished without making another one later."""

import datetime as dt
import math
import threading
from collections.abc import Callable, Mapping
from dataclasses import replace

from ...model.base._language import tr
from ...model.checking._enquiry import missing_properties, require_route, rule_note, treatment, with_properties
from ...model.checking._planned import plan_of, require_feasible
from ...model.editing._scenarios import order_numbers
from ...model.plan._evaluate import Evaluation, evaluate
from ...model.plan._promises import without_promises
from ...model.plan._proven import is_solved
from ...model.problem._build import build_problem
from ...model.problem._problem import Floats, Problem
from ...model.project._project import Order, Project
from ...model.project._rows import Refused, free_name
from ...model.rules._rule import TONNES_ROUNDING
from ..engines._choose import EngineName, make_engine
from ..engines._interface import Engine
from ._cheapest import cheapest_fit
from ._dates import DateSearch
from ._fitting import numerical_trouble
from ._offer import Quote, offer_of
from ._pieces import cut

_TRIES = 5  # smaller orders, once the one asked for has no date
_ROUNDED_UP = 1e-3  # tonnes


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
    start = before.problem.start
    order = with_properties(project, Order(name, "", product.strip(), tonnes, start, promised=start), properties or {})
    require_route(project, order)
    require_feasible(before)
    offer = _earliest(project, before, order, make_engine(engine), cancel.is_set if cancel else bool)
    return replace(offer, note=rule_note(project, order), missing=tuple(missing_properties(project, order)))


def _earliest(
    project: Project, before: Evaluation, order: Order, engine: Engine, should_stop: Callable[[], bool]
) -> Quote:
    search = _search_for(project, before, order, engine, should_stop)
    plan, problem, fit = search.plan, search.plan.problem, search.earliest()
    if fit is None:

        def fits(tonnes: float) -> bool:
            smaller = replace(order, tonnes=tonnes)
            try:
                require_route(project, smaller)  # a rule may read the tonnes
                return _search_for(project, before, smaller, engine, should_stop).fits_on_last_day()
            except Refused:
                return False

        product, tonnes = problem.orders.products[-1], float(problem.orders.tonnes[-1])
        most = _most_that_fits(search.most_tonnes, tonnes, fits)
        return Quote(product, tonnes, None, bottleneck=search.obstacle(problem.days - 1), tonnes_that_fit=most)
    after, column = cheapest_fit(fit), fit.fitting.column
    if after is None:
        raise numerical_trouble()
    offer = offer_of(_promising(project, order, problem.date(column)), plan, after, is_solved(project, before.problem))
    later = search.in_planned_campaigns(column + 1) if len(after.changes) > len(before.changes) else None
    return replace(
        offer,
        bottleneck=search.obstacle(column - 1) if column else None,
        without_changeover=None if later is None else problem.date(later),
    )


def _most_that_fits(guess: float, asked: float, fits: Callable[[float], bool]) -> float:
    """Whole tonnes that were seen to fit, found by halving the range below the guess; 0 if none was."""
    found, too_many = 0, math.ceil(asked)
    tonnes = min(math.floor(guess + _ROUNDED_UP), too_many - 1)
    for tried in range(_TRIES):
        if tonnes <= found:
            break
        if not fits(float(tonnes)):
            too_many = tonnes
        elif tried:
            found = tonnes
        else:
            return float(tonnes)
        tonnes = (found + too_many) // 2
    return float(found)


def _search_for(
    project: Project, before: Evaluation, order: Order, engine: Engine, should_stop: Callable[[], bool]
) -> DateSearch:
    def due_on(column: int) -> Problem:
        """The pieces' deadlines keep the promises, as far as the plan does."""
        return without_promises(build_problem(_promising(project, order, before.problem.date(column))))

    problem = due_on(0)
    plan = evaluate(problem, _with_new_order(before, problem), before.changes)
    return DateSearch(cut(plan), due_on, engine, should_stop)


def _promising(project: Project, order: Order, date: dt.date) -> Project:
    dated = replace(order, due=date, promised=date)
    if treatment(project, dated) != treatment(project, order):
        raise Refused(tr("The rules treat this order by its due date, so no date can be found for it."))
    return replace(project, orders=(*project.orders, dated))


def _with_new_order(plan: Evaluation, problem: Problem) -> Floats:
    """The plan's lots on the ways of a problem that has one more order at its end."""
    lots = problem.empty_plan()
    lots[problem.ways.item < len(plan.made)] = plan.lots
    return lots

"""Whether pins and promises can hold, settled once before any method starts.

Only they can rule out every plan: without them, making nothing keeps the hard rules.
"""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...model.base._language import tr
from ...model.plan._describe import describe_violation, format_tonnes, line_name
from ...model.plan._evaluate import Evaluation, evaluate
from ...model.problem._changeovers import fixed_changes
from ...model.problem._problem import Problem
from ...model.rules._limits import Limit, limits_of
from ...model.rules._material import has_no_surplus, still_cooling
from ..search._search import Search
from ..search._tidy import keeps_commitments, tidy

if TYPE_CHECKING:
    from ..formulation._commitments import Clash

_EXACT = 1e-8  # tonnes or hours that no engine minds
_MOST_CLASHES, _MOST_NAMED = 8, 12


class Conflict(Exception):
    """Pins or promises that cannot all hold. The message names them."""

    def __init__(self, message: str, pins: tuple[tuple[int, int], ...]) -> None:
        super().__init__(message)
        self.pins = pins  # (way, column)


def settle_commitments(search: Search) -> None:
    """Raise `Conflict`, or leave `search.problem` with pins and promises that hold without any rounding.

    The evaluator allows a little rounding and an engine next to none, so a pin may have to be eased for the engine.
    `Search.offer` puts it back.
    """
    problem = search.problem
    is_committed = problem.pinned is not None or problem.promised is not None or problem.fixed_days
    if not is_committed or (search.best and _is_exact(search.best)):
        return
    from ..formulation._commitments import Commitments

    model = Commitments(problem, search.engine, search.should_stop)
    if (found := model.nearest_plan(search.remaining())) is None:
        if problem.fixed_days and not (search.best or search.should_stop()):
            raise Conflict(_about_changeovers(problem), ())
        return
    nearest, changes = found
    plan = evaluate(problem, tidy(problem, nearest), changes)
    if not (search.best or (plan.keeps_hard_rules and keeps_commitments(plan))):
        clashes = model.clashes(_MOST_CLASHES)
        if clashes or not search.should_stop():
            pins = tuple(pin for clash in clashes for pin in clash.pins)
            raise Conflict(_message(problem, clashes), pins)
    search.problem = _eased(problem, evaluate(problem, np.maximum(nearest, 0.0), changes), plan)
    # With its pins put back, another plan might just pass the rounding allowed. And a method that cannot find
    # changeovers for the pins has these to fall back on.
    if problem.one_family_lines or (problem.pinned is not None and (problem.pinned > nearest + 1e-6).any()):
        search.offer(nearest, changes)


def _eased(problem: Problem, exact: Evaluation, restored: Evaluation) -> Problem:
    """Ask no more than the exact plan gives, and keep free what the pins take once they are restored."""
    bounds = {}
    for limit in _hard_limits(problem):
        used = exact.amount(limit.rule.gauge)
        reserved = np.clip(restored.amount(limit.rule.gauge) - used, 0.0, None)
        bounds[limit.rule.key] = np.minimum(limit.bound, np.maximum(limit.bound - reserved, used))
    return replace(
        problem,
        eased=bounds,
        pinned=None if problem.pinned is None else np.minimum(problem.pinned, exact.lots),
        promised=None if problem.promised is None else np.minimum(problem.promised, exact.finished),
    )


def _is_exact(plan: Evaluation) -> bool:
    problem, total = plan.problem, plan.made.cumsum(axis=1)
    excesses = (
        still_cooling(problem, total) - plan.stock,
        (total[:, -1] - problem.items.make)[has_no_surplus(problem)],
        *(limit.excess(plan.amount(limit.rule.gauge)) for limit in _hard_limits(problem)),
    )
    return all((excess <= _EXACT).all() for excess in excesses) and keeps_commitments(plan, _EXACT)


def _hard_limits(problem: Problem) -> list[Limit]:
    return [limit for limit in limits_of(problem) if not limit.rule.is_soft]


def _message(problem: Problem, clashes: "list[Clash]") -> str:
    lines = [tr("The pins and frozen days cannot all hold. Unpin or change the lots below, or freeze fewer days.")]
    if problem.pinned is None:
        lines = [tr("The promised dates cannot all hold.")]
    by_cause: dict[str, list[str]] = {}
    for clash in clashes:
        named = by_cause.setdefault(_cause(problem, clash), [])
        named += [_pin(problem, *pin) for pin in clash.pins] + [_promise(problem, *due) for due in clash.promises]
    for cause, named in by_cause.items():
        lines += ["", cause, *(f"  {text}" for text in named[:_MOST_NAMED])]
        if len(named) > _MOST_NAMED:
            lines.append("  " + tr("… and {count} more.", count=len(named) - _MOST_NAMED))
    if len(clashes) == _MOST_CLASHES:
        lines += ["", tr("More may come to light once these are mended.")]
    return "\n".join(lines)


def _about_changeovers(problem: Problem) -> str:
    alone = evaluate(problem, problem.empty_plan(), fixed_changes(problem))
    broken = [describe_violation(problem, each) for each in alone.violations if not each.rule.is_soft]
    advice = tr("The pinned and frozen changeovers cannot all hold. Unpin or change them, or freeze fewer days.")
    return "\n  ".join([advice, *broken[:_MOST_NAMED]])


def _cause(problem: Problem, clash: "Clash") -> str:
    if clash.limits:
        rule, place, column = clash.limits[-1]
        name, date = rule.place.names(problem)[place], problem.date(column).isoformat()
        return tr(rule.words.stops_pins, limit=tr(rule.words.limit, place=name), place=name, date=date)
    if clash.set_up:
        return tr("The line cannot be set up for these in time:")
    if clash.surplus:
        return tr("These are more than the order needs:")
    return tr("The material for these cannot be there, and cooled, in time:")


def _pin(problem: Problem, way: int, column: int) -> str:
    assert problem.pinned is not None
    item = problem.ways.item[way]
    return tr(
        "{date}: {tonnes} t of order {order} at step {step} ({line})",
        date=problem.date(column).isoformat(),
        tonnes=format_tonnes(problem.pinned[way, column]),
        order=problem.orders.names[problem.items.order[item]],
        step=problem.items.step[item],
        line=line_name(problem, way),
    )


def _promise(problem: Problem, order: int, column: int) -> str:
    assert problem.promised is not None
    return tr(
        "{date}: {tonnes} t of order {order} promised",
        date=problem.date(column).isoformat(),
        tonnes=format_tonnes(problem.promised[order, column]),
        order=problem.orders.names[order],
    )

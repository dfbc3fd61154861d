"""Problems and plans, as lines for a reader and as data for a program."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict

from ...model.base._fold import folded
from ...model.base._issue import Issue
from ...model.base._language import text_width, tr
from ...model.plan._describe import (
    cost_kinds,
    describe_blank_penalties,
    describe_broken_promise,
    describe_idleness,
    describe_lateness,
    describe_violation,
    format_cost,
    format_part,
    format_percent,
    format_tonnes,
    violation_order,
    violation_place,
    with_unit,
)
from ...model.plan._evaluate import Evaluation, gap, operating_gap
from ...model.plan._figures import key_figures
from ...model.plan._promises import broken_promises
from ...model.plan._status import order_status
from ...model.problem._build import build_problem
from ...model.problem._properties import Rules
from ...model.project._project import Project

_MOST = 20  # lines of a list that can be had in full elsewhere
_MOST_LATE = 5


def issue_lines(issues: Sequence[Issue]) -> Iterator[str]:
    """The first warnings, and then, where they stay in sight, all the errors."""
    issues = folded(issues)
    yield from shortened([_issue_line(issue) for issue in issues if not issue.is_error])
    yield from (_issue_line(issue) for issue in issues if issue.is_error)


def shortened(lines: Sequence[str]) -> Iterator[str]:
    yield from lines[:_MOST]
    if len(lines) > _MOST:
        yield tr("… and {count} more.", count=len(lines) - _MOST)


def _issue_line(issue: Issue) -> str:
    message = issue.text()
    return tr("Error: {message}", message=message) if issue.is_error else tr("Warning: {message}", message=message)


def issue_data(issues: Iterable[Issue]) -> list[dict[str, str]]:
    return [
        {"severity": str(issue.severity), "sheet": issue.sheet, "cell": issue.cell, "message": issue.message}
        for issue in folded(issues)
    ]


def order_data(project: Project, is_valid: bool) -> list[dict[str, object]]:
    """The orders as they are planned. While the project has errors, no tolerance can be applied."""
    rules = Rules(project)
    planned = build_problem(project).orders.tonnes.tolist() if is_valid else [row.tonnes for row in project.orders]
    return [
        {"order": row.order, "product": rules.product(row), "tonnes": tonnes, "due": row.due and row.due.isoformat()}
        for row, tonnes in zip(project.orders, planned, strict=True)
    ]


def stock_data(project: Project) -> list[dict[str, object]]:
    return [
        {
            "coil": row.coil or None,
            "order": row.order or None,
            "warehouse": row.warehouse,
            "tonnes": row.tonnes,
            "held": bool(row.held),
        }
        for row in project.stock
    ]


def aligned(rows: Sequence[tuple[str, str]]) -> Iterator[str]:
    """Labels to the left, and their values to the right."""
    left, right = (max(text_width(row[side]) for row in rows) for side in (0, 1))
    for label, value in rows:
        yield label + " " * (left + right + 3 - text_width(label) - text_width(value)) + value


def plan_lines(project: Project, plan: Evaluation, bound: float | None) -> Iterator[str]:
    figures = key_figures(plan)
    rows = [(with_unit(tr("Cost"), plan.problem), format_cost(plan.cost))]
    rows += [
        (f"  {name}", format_part(getattr(plan.costs, kind), plan.cost))
        for kind, name in cost_kinds(plan.problem).items()
    ]
    if bound is not None and (gaps := _gaps(plan, bound)):
        rows.append((tr("Lower bound"), format_cost(bound)))
        rows += zip((tr("Gap"), tr("Operating gap")), map(format_percent, gaps), strict=True)
    yield from aligned(rows)
    yield ""
    yield from describe_blank_penalties(project, plan)
    yield from describe_idleness(plan)
    yield tr(
        "On time: {on_time} t of {due} t due. Late orders: {late} of {orders}. Start-ups: {start_ups}.",
        on_time=format_tonnes(figures.tonnes_on_time),
        due=format_tonnes(figures.tonnes_due),
        late=figures.late_orders,
        orders=figures.orders_due,
        start_ups=figures.start_ups,
    )
    if plan.problem.one_family_lines:
        hours = format_tonnes(float(plan.changeover_hours.sum()))
        yield tr("Of those, changeovers: {count}, taking {hours} h.", count=len(plan.changeovers), hours=hours)
    yield from _late_lines(plan)


def _late_lines(plan: Evaluation) -> Iterator[str]:
    problem, status = plan.problem, order_status(plan)
    late = status.late_by_cost.tolist()
    if late:
        yield tr("Late: {tonnes} t. The dearest orders first:", tonnes=format_tonnes(status.tonnes_late.sum()))
    for order in late[:_MOST_LATE]:
        yield "  " + tr(
            "{order}: {tonnes} t late, at a cost of {cost}. {details}.",
            order=problem.orders.names[order],
            tonnes=format_tonnes(status.tonnes_late[order]),
            cost=format_cost(status.cost[order], problem.currency),
            details=describe_lateness(problem, status, order),
        )
    if len(late) > _MOST_LATE:
        yield "  " + tr("… and {count} more.", count=len(late) - _MOST_LATE)


def breaks_anything(plan: Evaluation) -> bool:
    return bool(plan.violations or broken_promises(plan))


def violation_lines(plan: Evaluation) -> Iterator[str]:
    if promises := broken_promises(plan):
        yield tr("The plan breaks these promises:")
        yield from (f"  {describe_broken_promise(plan.problem, broken)}" for broken in promises)
    if not plan.violations:
        yield tr("It keeps every other rule.") if promises else tr("The plan keeps every rule.")
        return
    if plan.keeps_hard_rules:
        yield tr("The plan has a breach of {tonnes} t:", tonnes=format_tonnes(plan.breach))
    else:
        yield tr("The plan breaks these rules:")
    for broken in sorted(plan.violations, key=lambda broken: broken.column or 0):
        yield f"  {describe_violation(plan.problem, broken)}"


def plan_data(plan: Evaluation, bound: float | None) -> dict[str, object]:
    problem, status = plan.problem, order_status(plan)
    gaps = [share if math.isfinite(share) else None for share in _gaps(plan, bound)] or [None, None]
    return {
        "cost": plan.cost,
        "costs": asdict(plan.costs),
        "lower_bound": bound,
        "gap": gaps[0],
        "operating_gap": gaps[1],
        "breach": plan.breach,
        "breaches": [
            {
                "rule": broken.rule.key,
                "place": violation_place(problem, broken),
                "order": violation_order(problem, broken),
                "family": problem.families.names[broken.family] if broken.family >= 0 else None,
                "date": None if broken.column is None else problem.date(broken.column).isoformat(),
                "tonnes": broken.tonnes,
            }
            for broken in plan.violations
        ],
        "late_orders": [
            {
                "order": problem.orders.names[order],
                "tonnes": status.tonnes_late.item(order),
                "days": status.days_late.item(order),
                "cost": status.cost.item(order),
            }
            for order in status.late_by_cost.tolist()
        ],
        "broken_promises": [
            {
                "order": problem.orders.names[broken.order],
                "promised": broken.promised.isoformat(),
                "finished": broken.finished and broken.finished.isoformat(),
                "tonnes": broken.tonnes,
            }
            for broken in broken_promises(plan)
        ],
    }


def _gaps(plan: Evaluation, bound: float | None) -> tuple[float, ...]:
    """None if nothing is proven, or for a plan below the bound, as one with more than the least breach can be."""
    if bound is None or bound <= 0 < plan.cost or bound > plan.cost * (1 + 1e-6):
        return ()
    return gap(plan.cost, bound), operating_gap(plan.costs, bound)

"""A plan's figures, broken rules and gap in a planner's words, the same in the window, the export and the terminal."""

import math

from ..base._language import mark, tr
from ..problem._problem import Problem
from ..project._project import Project
from ._evaluate import Evaluation, Rule, Violation, as_little_breach
from ._proven import is_solved, proven_bound

WHOLE_COSTS = 10_000  # from here on a cost is shown without decimals
COST_KINDS = {  # by the field of `Costs`
    "overdue": mark("Overdue orders"),
    "late": mark("Late orders"),
    "holding": mark("Holding cost"),
    "start_up": mark("Start-up cost"),
    "terminal": mark("Stock left at the end"),
}

RULE_NAMES = {
    Rule.BALANCE: mark("Material missing"),
    Rule.COOLING: mark("Not cooled"),
    Rule.SURPLUS: mark("More than ordered"),
    Rule.HOURS: mark("Over the line's hours"),
    Rule.CONTINUOUS: mark("Continuous line idle"),
    Rule.FEED_COVER: mark("Feed short"),
    Rule.WAREHOUSE: mark("Warehouse overfull"),
    Rule.PURCHASE: mark("Hot coil not to be had"),
}

ITEM_RULES = frozenset({Rule.BALANCE, Rule.COOLING, Rule.SURPLUS})  # whose place is an order at a step

_VIOLATIONS = {
    Rule.BALANCE: mark("{date}: order {order} has drawn {tonnes} t more from {place} than has arrived there."),
    Rule.COOLING: mark("{date}: order {order} is short of {tonnes} t of cooled coil in {place}."),
    Rule.SURPLUS: mark("Order {order} gets {tonnes} t more than it needs at step {step} ({place})."),
    Rule.HOURS: mark("{date}: {place} is given {hours} h more work than it has hours for ({tonnes} t)."),
    Rule.CONTINUOUS: mark("{date}: the continuous line {place} stands idle for {hours} h ({tonnes} t)."),
    Rule.FEED_COVER: mark("{date}: the feed of {place} is {tonnes} t short of the cover required."),
    Rule.WAREHOUSE: mark("{date}: {place} holds {tonnes} t more than it has room for."),
    Rule.PURCHASE: mark("{date}: {tonnes} t more hot coil is bought than the lead time and the purchase limit allow."),
}

_STOPS = {
    "gap": mark("The solver stopped because the plan is within the target gap."),
    "time": mark("The solver stopped at the time limit."),
    "iterations": mark("The solver stopped at the iteration limit."),
    "cancelled": mark("The solver was stopped by hand."),
    "failed": mark("The solver failed, and its best plan until then was kept."),
}


def format_tonnes(tonnes: float) -> str:
    """Also for hours: one decimal where it is needed, and more for an amount that would otherwise read as 0."""
    if 0.0005 <= abs(tonnes) < 0.1:
        return f"{tonnes:.3f}".rstrip("0")
    return f"{round(tonnes, 1) + 0.0:,.1f}".removesuffix(".0")


def format_column(tonnes: float) -> str:
    """Tonnes for a column of a table, whose decimal points line up."""
    text = format_tonnes(tonnes)
    return text if "." in text else f"{text}.0"


def format_cost(cost: float) -> str:
    return f"{round(cost, 2) + 0.0:,.2f}".removesuffix(".00") if abs(cost) < WHOLE_COSTS else f"{cost:,.0f}"


def format_percent(fraction: float) -> str:
    """Two significant digits for a small share, so that a tiny gap does not read as none."""
    if not math.isfinite(fraction):
        return "∞"
    return f"{100 * fraction:,.{_percent_decimals(fraction)}f}%"


def _percent_decimals(fraction: float) -> int:
    if fraction == 0 or abs(fraction) >= 0.1:
        return 0
    return min(8, 1 - math.floor(math.log10(abs(100 * fraction))))


def step_name(problem: Problem, item: int) -> str:
    """The line on which an order's step runs, or the word for its purchase."""
    line = int(problem.items.operation[item])
    return tr("Purchase") if line < 0 else problem.operations.names[line]


def violation_place(problem: Problem, broken: Violation) -> str:
    """The name of the line or warehouse at which the rule is broken."""
    if broken.rule is Rule.SURPLUS:
        return step_name(problem, broken.place)
    if broken.rule is Rule.PURCHASE:
        return tr("Purchase")
    if broken.rule in ITEM_RULES:
        return problem.warehouses.names[int(problem.items.warehouse[broken.place])]
    return (problem.warehouses if broken.rule is Rule.WAREHOUSE else problem.operations).names[broken.place]


def violation_order(problem: Problem, broken: Violation) -> str | None:
    return problem.orders.names[int(problem.items.order[broken.place])] if broken.rule in ITEM_RULES else None


def describe_violation(problem: Problem, broken: Violation) -> str:
    """One sentence with the place, the day and the tonnes."""
    in_hours = broken.rule in (Rule.HOURS, Rule.CONTINUOUS)
    return tr(
        _VIOLATIONS[broken.rule],
        date="" if broken.column is None else problem.date(broken.column).isoformat(),
        place=violation_place(problem, broken),
        order=violation_order(problem, broken),
        step=problem.items.step[broken.place] if broken.rule in ITEM_RULES else "",
        tonnes=format_tonnes(broken.tonnes),
        hours=format_tonnes(broken.tonnes / problem.operations.rate[broken.place]) if in_hours else "",
    )


def describe_level(plan: Evaluation, rule: Rule, place: int, column: int) -> str:
    """A warehouse's stock, or a line's feed or hours, on one day and against its limit."""
    problem, at = plan.problem, (place, column)
    if rule is Rule.WAREHOUSE:
        value, room = format_tonnes(plan.stored[at]), problem.warehouses.room[place]
        if math.isinf(room):
            return tr("{value} t in stock", value=value)
        return tr("{value} t in stock, with room for {limit} t", value=value, limit=format_tonnes(room))
    if rule is Rule.FEED_COVER:
        value, cover = format_tonnes(plan.feed[at]), format_tonnes(problem.operations.cover[at])
        return tr("{value} t of feed waiting, {limit} t required", value=value, limit=cover)
    used, hours = format_tonnes(plan.hours_used[at]), format_tonnes(problem.operations.hours[at])
    return tr("{value} h used of {limit} h", value=used, limit=hours)


def describe_arrival(tonnes: float) -> str:
    return tr("Coils on their way that arrive: {tonnes} t", tonnes=format_tonnes(tonnes))


def describe_stock_parts(problem: Problem, warehouse: int, column: int) -> list[str]:
    """What a warehouse's stock holds on a day that the plan did not put there."""
    said = []
    if set_aside := problem.warehouses.set_aside[warehouse, column]:
        said.append(tr("Held, or without an order: {tonnes} t", tonnes=format_tonnes(set_aside)))
    if arriving := problem.items.arriving[problem.items.warehouse == warehouse, column].sum():
        said.append(describe_arrival(arriving))
    return said


def describe_stop(stop: str) -> str:
    return tr(_STOPS[stop]) if stop in _STOPS else tr("It is not known why the solver stopped.")


def describe_gap(cost: float, lower_bound: float | None) -> str:
    """How much a better plan could save at most. The share is rounded up, so that the sentence stays true."""
    if lower_bound is None or (lower_bound <= 0 < cost):
        return tr("It is not known how much cheaper a plan could be.")
    if cost - lower_bound <= max(0.005, 1e-12 * cost):  # less than shows in a cost
        return tr("No plan can be cheaper.")
    saving = (cost - lower_bound) / cost
    unit = 10.0 ** -(_percent_decimals(saving) + 2)
    return tr("No plan can be more than {share} cheaper.", share=format_percent(math.ceil(saving / unit - 1e-9) * unit))


def describe_plan(project: Project, plan: Evaluation) -> list[str]:
    """How good the plan is and what the last solve proved, in a few sentences."""
    if not plan.keeps_hard_rules:
        return [tr("This plan cannot be run as it is. Mend the broken rules, or solve again.")]
    solved, lower_bound = project.solved, proven_bound(project, plan)
    if solved is None or not is_solved(project, plan.problem):
        return [tr("This plan was not solved for the present data, so it is not known how much cheaper one could be.")]
    sentences = [tr("The plan has a breach of {tonnes} t.", tonnes=format_tonnes(plan.breach))] * bool(plan.violations)
    sentences.append(describe_gap(plan.cost, lower_bound))
    if solved.pins and lower_bound is not None:
        sentences.append(tr("That holds while the pinned lots and frozen days stay."))
    if plan.violations and not (solved.least_breach_proven and as_little_breach(plan.breach, solved.breach)):
        sentences.append(tr("A plan with a smaller breach may exist."))
    return [*sentences, describe_stop(solved.stop)]

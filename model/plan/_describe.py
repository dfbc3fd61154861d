"""A plan's figures, broken rules and gap in a planner's words, the same in the window, the export and the terminal."""

import math
from collections.abc import Collection

from ..base._language import list_names, mark, tr
from ..problem._problem import Problem
from ..project._project import Project
from ..project._schema import PENALTIES, SETTINGS
from ..rules._limits import bound_of, limits_of
from ..rules._one_family import PricedChangeover
from ..rules._rule import Gauge, Measure, Place, SharedRule
from ._evaluate import KILOGRAM, Evaluation, Violation, as_little_breach, is_rounding
from ._promises import BrokenPromise, broken_promises
from ._proven import is_solved, proven_bound
from ._status import OrderStatus

_WHOLE_COSTS = 10_000  # from here on a cost is shown without decimals
COST_KINDS = {  # by the field of `Costs`
    "overdue": mark("Overdue orders"),
    "late": mark("Late orders"),
    "holding": mark("Holding cost"),
    "start_up": mark("Start-up cost"),
    "other_lines": mark("Extra cost of other lines"),
    "terminal": mark("Stock left at the end"),
}

QUOTED = "quoted"  # in place of the reason for which the last solve stopped
_MOST_PROMISES = 5  # that one sentence names

_STOPS = {
    "gap": mark("The solver stopped because the plan is close enough to the best."),
    "time": mark("The solver stopped at the time limit."),
    "iterations": mark("The solver stopped at the iteration limit."),
    "cancelled": mark("The solver was stopped by hand."),
    "failed": mark("The solver failed, and its best plan until then was kept."),
    QUOTED: mark("An order was accepted after the last solve. Solve again for a proven limit."),
}


def cost_kinds(*problems: Problem) -> dict[str, str]:
    """The kinds of cost that these plants can have, and their names, by the field of `Costs`."""
    names = {kind: tr(name) for kind, name in COST_KINDS.items()}
    if any(problem.one_family_lines for problem in problems):
        only_changeovers = all(problem.is_exclusive.all() for problem in problems)
        names["start_up"] = tr("Changeover cost") if only_changeovers else tr("Changeovers and start-ups")
    if not any(problem.ways.has_other_lines.any() for problem in problems):
        del names["other_lines"]
    return names


def format_tonnes(tonnes: float) -> str:
    """Also for hours: one decimal where it is needed, and more for an amount that would otherwise read as 0."""
    if 0.0005 <= abs(tonnes) < 0.1:
        return f"{tonnes:.3f}".rstrip("0")
    return f"{round(tonnes, 1) + 0.0:,.1f}".removesuffix(".0")


def format_column(tonnes: float) -> str:
    """Tonnes for a column of a table, whose decimal points line up."""
    text = format_tonnes(tonnes)
    return text if "." in text else f"{text}.0"


def format_cost(cost: float, currency: str = "") -> str:
    number = f"{round(cost, 2) + 0.0:,.2f}".removesuffix(".00") if abs(cost) < _WHOLE_COSTS else f"{cost:,.0f}"
    return f"{number} {currency}" if currency else number


def format_part(cost: float, total: float) -> str:
    """One of a column of costs, as exact as their total is."""
    return format_cost(cost if total < _WHOLE_COSTS else round(cost))


def money_unit(problem: Problem | None) -> str:
    return (problem and problem.currency) or tr("currency")


def with_unit(title: str, problem: Problem | None) -> str:
    """The title of some costs."""
    return tr("{title} ({unit})", title=title, unit=money_unit(problem))


def format_percent(fraction: float) -> str:
    """Two significant digits for a small share, so that a tiny gap does not read as none."""
    if not math.isfinite(fraction):
        return "∞"
    return f"{100 * fraction:,.{_percent_decimals(fraction)}f}%"


def _percent_decimals(fraction: float) -> int:
    if fraction == 0 or abs(fraction) >= 0.1:
        return 0
    return min(8, 1 - math.floor(math.log10(abs(100 * fraction))))


def line_name(problem: Problem, way: int) -> str:
    """The way's line, or the word for a purchase."""
    line = int(problem.ways.operation[way])
    return tr("Purchase") if line < 0 else problem.operations.names[line]


def step_name(problem: Problem, item: int) -> str:
    """The lines on which an order's step may run, or the word for its purchase."""
    return " / ".join(line_name(problem, way) for way in problem.ways.listed(item).tolist())


def violation_place(problem: Problem, broken: Violation) -> str:
    """The name of the line or warehouse at which the rule is broken."""
    if broken.rule.place is Place.STEP:
        return step_name(problem, broken.place)
    if broken.rule.place is Place.STOCK:
        return problem.warehouses.names[int(problem.items.warehouse[broken.place])]
    return broken.rule.place.names(problem)[broken.place]


def violation_order(problem: Problem, broken: Violation) -> str | None:
    return problem.orders.names[int(problem.items.order[broken.place])] if broken.rule.place.is_item else None


def describe_violation(problem: Problem, broken: Violation) -> str:
    """One sentence with the place, the day and the tonnes."""
    place = broken.rule.place
    return tr(
        broken.rule.broken,
        date="" if broken.column is None else problem.date(broken.column).isoformat(),
        place=violation_place(problem, broken),
        family=problem.families.names[broken.family] if broken.family >= 0 else "",
        order=violation_order(problem, broken),
        step=problem.items.step[broken.place] if place.is_item else "",
        tonnes=format_tonnes(broken.tonnes),
        hours=format_tonnes(broken.tonnes / problem.operations.rate[broken.place]) if place is Place.LINE else "",
    )


def describe_broken_promise(problem: Problem, broken: BrokenPromise) -> str:
    text = mark("Order {order} is promised for {promised}, but {tonnes} t are missing then. It is finished on {date}.")
    if broken.finished is None:
        text = mark("Order {order} is promised for {promised}, but {tonnes} t are missing then. It stays unfinished.")
    order, tonnes = problem.orders.names[broken.order], format_tonnes(broken.tonnes)
    return tr(text, order=order, promised=broken.promised, tonnes=tonnes, date=broken.finished)


def describe_promises(plan: Evaluation) -> list[str]:
    """One sentence if the plan breaks promises, and else none."""
    names = [plan.problem.orders.names[broken.order] for broken in broken_promises(plan)]
    text = mark("The plan misses the promised date of {orders}.")
    return [tr(text, orders=list_names(names, _MOST_PROMISES))] if names else []


def describe_idleness(plan: Evaluation) -> list[str]:
    """One sentence if the plan is empty, which would otherwise pass for a faultless one, and else none."""
    problem = plan.problem
    if (plan.lots > KILOGRAM).any():
        return []
    if (problem.orders.due > problem.days).all():
        last = problem.date(problem.days - 1)
        return [tr("The plan makes nothing, since no order is due by its last day, {date}.", date=last)]
    return [tr("The plan makes nothing.")]


def describe_lateness(problem: Problem, status: OrderStatus, order: int) -> str:
    """When a late order is finished. Its last kilograms must not make all of it look as late as they are."""
    finish, nearly = int(status.finish[order]), int(status.nearly_finished[order])
    if nearly not in (-1, finish):
        return tr("Finished on {date}, but for under a tonne", date=problem.date(nearly))
    if finish < 0:
        return tr("{tonnes} t short on the last day", tonnes=format_tonnes(status.tonnes_short[order]))
    return tr("Finished {date}, {days} d late", date=problem.date(finish), days=status.days_late[order])


def describe_blank_penalties(project: Project, plan: Evaluation) -> list[str]:
    """A sentence for each penalty that the plan pays although the planner never entered it."""
    problem, sentences = plan.problem, []
    for field, paid in zip(PENALTIES, (plan.costs.overdue, plan.costs.late), strict=True):
        if getattr(project.settings, field) is None and paid >= 0.5:
            sentence = tr(
                "The setting “{name}” is blank, and so counts as {cost} per tonne and day.",
                name=SETTINGS.column(field).title,
                cost=format_cost(getattr(problem, field), problem.currency),
            )
            sentences.append(sentence)
    return sentences


def describe_level(plan: Evaluation, rule: SharedRule, place: int, column: int) -> str:
    """What the rule's gauge reads at one place on one day, against its bound."""
    value, bound = plan.amount(rule.gauge)[place, column], bound_of(rule, plan.problem)[place, column]
    if bound == math.inf:
        words = mark("{value} t in stock") if rule.gauge.measure is Measure.STOCK else mark("{value} t")
        return tr(words, value=format_tonnes(value))
    return tr(rule.words.level, value=format_tonnes(value), bound=format_tonnes(max(0.0, bound)))


def describe_other_levels(plan: Evaluation, kind: Place, place: int, column: int, told: Collection[Gauge]) -> list[str]:
    """Each rule that has a bound at one place on one day, and its level; but not for the gauges that are told."""
    said = []
    for limit in limits_of(plan.problem):
        rule = limit.rule
        if rule.place is kind and rule.gauge not in told and math.isfinite(limit.bound[place, column]):
            name = tr(rule.words.limit, place=kind.names(plan.problem)[place])
            level = describe_level(plan, rule, place, column)
            said.append(tr("{field}: {value}", field=name[:1].upper() + name[1:], value=level))
    return said


def describe_changeover(problem: Problem, changeover: PricedChangeover) -> str:
    names = problem.families.names
    text = mark("Changeover from {source} to {target}: {hours} h, at a cost of {cost}")
    if changeover.source < 0:
        text = mark("Setting up for {target}: {hours} h, at a cost of {cost}")
    return tr(
        text,
        source=names[changeover.source],
        target=names[changeover.family],
        hours=format_tonnes(changeover.hours),
        cost=format_cost(changeover.cost, problem.currency),
    )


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


def most_saving(cost: float, lower_bound: float | None) -> float | None:
    """The share that a better plan could save at most, if that is known. Rounded up, so that it stays true."""
    if lower_bound is None or (lower_bound <= 0 < cost):
        return None
    if is_rounding(cost - lower_bound, cost):
        return 0.0
    saving = (cost - lower_bound) / cost
    unit = 10.0 ** -(_percent_decimals(saving) + 2)
    return math.ceil(saving / unit - 1e-9) * unit


def describe_gap(cost: float, lower_bound: float | None) -> str:
    if (saving := most_saving(cost, lower_bound)) is None:
        return tr("It is not known how much cheaper a plan could be.")
    if not saving:
        return tr("No plan can be cheaper.")
    return tr("No plan can be more than {share} cheaper.", share=format_percent(saving))


def describe_plan(project: Project, plan: Evaluation) -> list[str]:
    """How good the plan is and what the last solve proved, in a few sentences."""
    return [*describe_idleness(plan), *describe_promises(plan), *_how_good(project, plan)]


def _how_good(project: Project, plan: Evaluation) -> list[str]:
    if not plan.keeps_hard_rules:
        return [tr("This plan cannot be run as it is. Mend the broken rules, or solve again.")]
    solved, lower_bound = project.solved, proven_bound(project, plan)
    if solved is None or not is_solved(project, plan.problem):
        return [tr("This plan was not solved for the present data, so it is not known how much cheaper one could be.")]
    sentences = [tr("The plan has a breach of {tonnes} t.", tonnes=format_tonnes(plan.breach))] * bool(plan.violations)
    sentences.append(describe_gap(plan.cost, lower_bound))
    if solved.pins and lower_bound is not None:
        sentences.append(tr("That holds while the pinned lots and frozen days stay."))
    if solved.promises and lower_bound is not None:
        sentences.append(tr("That holds among the plans that keep the same promises."))
    if plan.violations and not (solved.least_breach_proven and as_little_breach(plan.breach, solved.breach)):
        sentences.append(tr("A plan with a smaller breach may exist."))
    return [*sentences, describe_stop(solved.stop)]

"""Scenarios: changes to the project that are solved and compared with it, and the common changes."""

import datetime as dt
from dataclasses import replace

from ..base._language import list_names, mark, tr
from ..checking._planned import plan_of
from ..plan._promises import broken_promises
from ..problem._problem import Problem
from ..project._project import CalendarDay, Order, Project, Scenario
from ..project._rows import Refused, free_name, mapped, with_values, without
from ._differences import project_of, scenario_of
from ._merge import with_own_work


def unused_name(project: Project, wanted: str) -> str:
    taken = {scenario.name for scenario in project.scenarios}
    return free_name(wanted, taken, 2) if wanted in taken else wanted


def put_scenario(project: Project, name: str, changed: Project, replacing: str | None = None) -> Project:
    """Add a scenario, or put it in the place of another. Raises `Refused` for a blank or taken name."""
    new, names = scenario_of(project, name.strip(), changed), [scenario.name for scenario in project.scenarios]
    if not new.name:
        raise Refused(tr("Give the scenario a name."))
    if new.name != replacing and new.name in names:
        raise Refused(tr("There is a scenario {name} already. Choose another name.", name=new.name))
    place = names.index(replacing) if replacing in names else len(names)
    return replace(project, scenarios=(*project.scenarios[:place], new, *project.scenarios[place + 1 :]))


def remove_scenario(project: Project, name: str) -> Project:
    return replace(project, scenarios=tuple(scenario for scenario in project.scenarios if scenario.name != name))


def make_main(project: Project, scenario: Scenario) -> Project:
    """The scenario and the main plan change places, so nothing is lost. The other scenarios follow the new data."""
    main = replace(with_own_work(project_of(project, scenario), project), scenarios=project.scenarios)
    return put_scenario(main, unused_name(project, tr("Former main plan")), project, scenario.name)


def at_stake(project: Project, scenario: Scenario) -> list[str]:
    """The orders and promises that `make_main` would give up, in sentences."""
    other = project_of(project, scenario)
    promises = {row.order: row.promised for row in other.orders}
    dropped = [row.order for row in project.orders if row.order and row.order not in promises]
    altered = [
        row.order for row in project.orders if row.promised and promises.get(row.order, row.promised) != row.promised
    ]
    missed = sorted({*_missed(other)} - {*_missed(project)})
    told = (
        (mark("It lacks these orders: {orders}."), dropped),
        (mark("It changes the promised date of {orders}."), altered),
        (mark("Its plan misses the promised date of {orders}. Solving it again may mend that."), missed),
    )
    return [tr(text, orders=list_names(names)) for text, names in told if names]


def _missed(project: Project) -> list[str]:
    if not any(row.promised for row in project.orders):
        return []
    try:
        return [project.orders[broken.order].order for broken in broken_promises(plan_of(project))]
    except Refused:
        return []


def with_base_penalties(project: Project, base: Problem) -> Project:
    """Blank penalties depend on the order book. Two plans can be compared only if both use the base plan's."""
    settings = project.settings
    overdue = base.overdue_penalty if settings.overdue_penalty is None else settings.overdue_penalty
    late = base.late_penalty if settings.late_penalty is None else settings.late_penalty
    return replace(project, settings=replace(settings, overdue_penalty=overdue, late_penalty=late))


def without_base_penalties(edited: Project, shown: Project, scenario: Project) -> Project:
    """`shown` is the scenario with the base plan's penalties. Those that `edited` has left alone are blank again."""
    fields = ("overdue_penalty", "late_penalty")
    same = [field for field in fields if getattr(edited.settings, field) == getattr(shown.settings, field)]
    settings = replace(edited.settings, **{field: getattr(scenario.settings, field) for field in same})
    return replace(edited, settings=settings)


def with_hours(project: Project, line: str, first: dt.date, last: dt.date, hours: float) -> Project:
    """Give a line these hours on each day from the first to the last; 0 takes it down."""
    if last < first:
        raise Refused(tr("The last day is before the first."))
    dates = [first + dt.timedelta(days) for days in range((last - first).days + 1)]
    old = {row.date: row for row in project.calendar if row.operation == line}
    others = without(project.calendar, lambda row: row.operation == line and row.date in dates)
    days = (with_values(old.get(date) or CalendarDay(line, date), hours=hours) for date in dates)
    return replace(project, calendar=(*others, *days))


def with_speed(project: Project, line: str, factor: float) -> Project:
    """Multiply a line's rate, and the rates that products and line rules give it."""
    legs = {(row.route, row.step) for row in project.routes if row.operation == line}
    routes = {row.product: row.route for row in project.products}
    lines = mapped(
        project.operations,
        lambda row: replace(row, rate=row.rate * factor) if row.rate and row.operation == line else row,
    )
    steps = mapped(
        project.product_steps,
        lambda row: (
            replace(row, rate=row.rate * factor) if row.rate and (routes.get(row.product), row.step) in legs else row
        ),
    )
    rules = mapped(
        project.line_rules,
        lambda row: replace(row, rate=row.rate * factor) if row.rate and row.operation == line else row,
    )
    return replace(project, operations=lines, product_steps=steps, line_rules=rules)


def with_order(project: Project, order: Order) -> Project:
    require_free_number(project, order.order)
    return replace(project, orders=(*project.orders, order))


def require_free_number(project: Project, number: str) -> None:
    if not number:
        raise Refused(tr("Give the order a number."))
    if number in order_numbers(project):
        raise Refused(tr("The order number {name} is in use. Choose another.", name=number))


def order_numbers(project: Project) -> set[str]:
    """Also those that only stock or lots still carry: a new order of that number would take them over."""
    return {row.order for rows in (project.orders, project.stock, project.plan or ()) for row in rows}


def with_more_slots(project: Project, warehouse: str, slots: float) -> Project:
    """A negative number takes slots away. A warehouse without a limit stays as it is."""
    rows = mapped(
        project.warehouses,
        lambda row: (
            with_values(row, slots=max(0.0, row.slots + slots))
            if row.warehouse == warehouse and row.slots is not None
            else row
        ),
    )
    return replace(project, warehouses=rows)

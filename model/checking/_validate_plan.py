"""The rows of a stored plan that do not fit the data. They only draw warnings, because a solve replaces them."""

import datetime as dt

from ..base._language import list_names, tr
from ..base._sizes import MAX_DAYS
from ..problem._routing import Routing
from ..project._project import Settings
from ..project._schema import CHANGEOVER_PLAN, PLAN
from ._validate_cells import Findings
from ._validate_plant import Steps, no_such_step


def check_lots(found: Findings, routing: Routing, steps: Steps, products: dict[str, str]) -> None:
    first, last = _days(found.project.settings)
    outside = tr(
        "This day lies outside the plan, {first} to {last}, so the lot is left out. Move it, or solve again.",
        first=first.isoformat(),
        last=last.isoformat(),
    )
    allowed = _allowed_lines(found, routing)
    for index, lot in enumerate(found.project.plan or ()):
        product, lines = products.get(lot.order), allowed.get((lot.order, lot.step))
        if lot.order and product is None:
            message = tr(
                "There is no order “{order}”, so the lot is left out. Correct it, or solve again.", order=lot.order
            )
            found.warn(PLAN, index, "order", message)
        elif product in steps and lot.step is not None and lot.step >= 0 and lot.step not in steps[product]:
            found.warn(PLAN, index, "step", no_such_step(product, lot.step, steps))
        elif lot.date and not first <= lot.date <= last:
            found.warn(PLAN, index, "date", outside)
        elif lot.operation and lines and lot.operation not in lines:
            message = tr(
                "“{line}” may not run this step of “{order}”, so the lot counts on “{first}”. Enter an allowed line "
                "({lines}), or solve again.",
                line=lot.operation,
                order=lot.order,
                first=lines[0],
                lines=list_names(lines),
            )
            found.warn(PLAN, index, "operation", message)


def check_planned_changeovers(found: Findings) -> None:
    first, last = _days(found.project.settings)
    has_one_family = {row.operation: row.one_family for row in found.project.operations}
    families = {(row.operation, row.family) for row in found.project.families}
    for index, row in enumerate(found.project.changeover_plan):
        if row.operation and row.operation not in has_one_family:
            field, reason = "operation", tr("There is no line “{line}”.", line=row.operation)
        elif row.operation and not has_one_family[row.operation]:
            field, reason = "operation", tr("“{line}” does not have one family at a time.", line=row.operation)
        elif row.operation and row.family and (row.operation, row.family) not in families:
            field, reason = "family", tr("“{line}” has no family “{family}”.", line=row.operation, family=row.family)
        elif row.date and not first <= row.date <= last:
            field, reason = "date", tr("This day lies outside the plan, {first} to {last}.", first=first, last=last)
        else:
            continue
        message = tr("{reason} The changeover is left out. Correct or delete it, or solve again.", reason=reason)
        found.warn(CHANGEOVER_PLAN, index, field, message)


def _days(settings: Settings) -> tuple[dt.date, dt.date]:
    """The first and the last. While the settings are wrong, no day counts as outside."""
    if settings.start and settings.days and 0 < settings.days <= MAX_DAYS:
        return settings.start, settings.start + dt.timedelta(days=settings.days - 1)
    return dt.date.min, dt.date.max


def _allowed_lines(found: Findings, routing: Routing) -> dict[tuple[str, int | None], list[str]]:
    """By order and step, for the orders of which a lot names its line."""
    named = {lot.order for lot in found.project.plan or () if lot.operation}
    return {
        (order.order, step.leg.step): [way.operation for way in step.allowed]
        for order in found.project.orders
        if order.order in named
        for step in routing.steps(order)
    }

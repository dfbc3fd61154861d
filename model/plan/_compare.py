"""Two plans side by side: their figures, and the orders that gain or lose."""

import datetime as dt
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..base._language import mark, tr
from ..project._project import Project
from ..project._schema import INPUTS
from ._describe import cost_kinds, format_part, format_percent, format_tonnes, with_unit
from ._evaluate import Evaluation
from ._figures import key_figures, line_load
from ._status import order_status

_LEAST_GAIN = 0.1  # tonne-days; less would not show in the figures


@dataclass(frozen=True, slots=True)
class Figure:
    name: str
    base: float | None  # None where a plan has no such line
    other: float | None
    text: Callable[[float], str]
    good: int = -1  # 1 if more is better, -1 if less is, 0 if neither

    @property
    def change(self) -> float | None:
        """0 if both read the same."""
        if self.base is None or self.other is None:
            return None
        return 0.0 if self.text(self.base) == self.text(self.other) else self.other - self.base


@dataclass(frozen=True, slots=True)
class Fate:
    """Of an order in one plan."""

    finish: dt.date | None
    days_late: int
    late: float  # tonnes
    short: float  # tonnes that are due and never finished
    backlog: float  # tonnes late, summed over the days
    cost: float  # of that

    def text(self) -> str:
        if self.short:
            return tr("{tonnes} t short", tonnes=format_tonnes(self.short))
        if self.days_late:
            return tr("{tonnes} t, {days} d late", tonnes=format_tonnes(self.late), days=self.days_late)
        return tr("On time") if self.finish else tr("Not yet due")


@dataclass(frozen=True, slots=True)
class OrderChange:
    order: str
    base: Fate | None  # None if the plan has no such order
    other: Fate | None

    @property
    def gain(self) -> float:
        """In tonnes times days late; negative for a loss."""
        return self.base.backlog - self.other.backlog if self.base and self.other else 0.0

    def texts(self) -> tuple[str, ...]:
        """For the two plans. Where they would read the same or point the other way, the backlog tells the change."""
        base, other = self.base, self.other
        if base is None or other is None:
            return tuple(fate.text() if fate else "" for fate in (base, other))
        shown = [(base.short, other.short)]
        if not (base.short or other.short):
            shown = [(base.late, other.late), (base.days_late, other.days_late)]
        gains = [ours - theirs for ours, theirs in shown if format_tonnes(ours) != format_tonnes(theirs)]
        if gains and all(gain * self.gain > 0 for gain in gains):
            return base.text(), other.text()
        text = mark("{fate}; {backlog} tonne-days")
        return tuple(tr(text, fate=fate.text(), backlog=format_tonnes(fate.backlog)) for fate in (base, other))

    def verdict(self) -> str:
        if self.base is None or self.other is None:
            return tr("New") if self.other else tr("Gone")
        return tr("Gains") if self.gain > 0 else tr("Loses")


def compare_figures(base: Evaluation, other: Evaluation) -> list[Figure]:
    """Both must be evaluated with the same penalties: see `with_base_penalties`."""
    ours, theirs = key_figures(base), key_figures(other)
    loads = [dict(zip(plan.problem.operations.names, line_load(plan).tolist(), strict=True)) for plan in (base, other)]

    def money(cost: float) -> str:
        return format_part(cost, max(base.cost, other.cost))

    return [
        Figure(with_unit(tr("Total cost"), base.problem), base.cost, other.cost, money),
        *(
            Figure(name, getattr(base.costs, kind), getattr(other.costs, kind), money)
            for kind, name in cost_kinds(base.problem, other.problem).items()
        ),
        Figure(tr("Tonnes due"), ours.tonnes_due, theirs.tonnes_due, format_tonnes, 0),
        Figure(tr("Tonnes on time"), ours.tonnes_on_time, theirs.tonnes_on_time, format_tonnes, 1),
        Figure(tr("Number of late orders"), ours.late_orders, theirs.late_orders, format_tonnes),
        *_family_changes(base, other),
        Figure(tr("Breach (t)"), base.breach, other.breach, format_tonnes),
        *(
            Figure(tr("Load of {line}", line=line), loads[0].get(line), loads[1].get(line), format_percent, 0)
            for line in loads[0] | loads[1]
        ),
    ]


def _family_changes(*plans: Evaluation) -> Iterator[Figure]:
    """Start-ups and changeovers, where the plants have them."""
    has_changeovers = any(plan.problem.one_family_lines for plan in plans)
    if not has_changeovers or not all(plan.problem.is_exclusive.all() for plan in plans):
        base, other = (float(plan.start_ups[~plan.problem.is_exclusive].sum()) for plan in plans)
        yield Figure(tr("Number of start-ups"), base, other, format_tonnes)
    if has_changeovers:
        base, other = (len(plan.changeovers) for plan in plans)
        yield Figure(tr("Number of changeovers"), base, other, format_tonnes)
        base, other = (float(plan.changeover_hours.sum()) for plan in plans)
        yield Figure(tr("Changeover hours"), base, other, format_tonnes)


def compare_orders(base: Evaluation, other: Evaluation) -> list[OrderChange]:
    """The orders that are in one plan only, then those whose lateness differs, the greatest change first."""
    ours, theirs = fates(base), fates(other)
    changes = [OrderChange(order, ours.get(order), theirs.get(order)) for order in ours | theirs]
    differing = [each for each in changes if not (each.base and each.other) or abs(each.gain) > _LEAST_GAIN]
    return sorted(differing, key=lambda each: (bool(each.base and each.other), -abs(each.gain)))


def differing_tables(base: Project, other: Project) -> list[str]:
    return [table.title for table in INPUTS if getattr(base, table.key) != getattr(other, table.key)]


def fates(plan: Evaluation) -> dict[str, Fate]:
    problem, status = plan.problem, order_status(plan)
    short = status.tonnes_short * status.is_due
    columns = (status.finish, status.days_late, status.tonnes_late, short, status.backlog, status.cost)
    return {
        name: Fate(problem.date(finish) if finish >= 0 else None, *rest)
        for name, finish, *rest in zip(problem.orders.names, *(column.tolist() for column in columns), strict=True)
    }

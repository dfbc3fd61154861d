"""The lists for the shop floor: what each line runs on each day, in running order."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..base._language import list_names, mark, tr
from ..problem._problem import Problem
from ..project._project import Order, Project
from ..rules._one_family import PricedChangeover
from ._evaluate import Evaluation
from ._figures import family_name, lots_on, runs
from ._status import CRUMB

_MOST_CRUMBS = 4  # that their row names


class FloorLot(NamedTuple):
    order: Order
    product: str  # the order's own, or that of the rules
    source: str  # warehouses
    target: str
    tonnes: float
    hours: float


class FloorCrumbs(NamedTuple):
    """Lots of under a tonne, which share a row: no line runs them by themselves."""

    text: str
    tonnes: float
    hours: float


@dataclass(frozen=True)
class FloorCampaign:
    family: str
    starts_up: bool  # never on a line with one family at a time, whose changeovers are listed
    is_set_up: bool
    tonnes: float
    hours: float
    lots: list[FloorLot]
    crumbs: FloorCrumbs | None

    @property
    def title(self) -> str:
        return self.family if self.is_set_up else tr("{family} (line not set up)", family=self.family)


@dataclass(frozen=True)
class FloorChangeover:
    title: str
    hours: float


FloorWork = FloorCampaign | FloorChangeover


@dataclass(frozen=True)
class FloorDay:
    line: int
    column: int
    hours_available: float
    work: list[FloorWork]  # none on an idle day

    @property
    def campaigns(self) -> list[FloorCampaign]:
        return [each for each in self.work if isinstance(each, FloorCampaign)]

    @property
    def tonnes(self) -> float:
        return sum(campaign.tonnes for campaign in self.campaigns)

    @property
    def hours(self) -> float:
        return sum(each.hours for each in self.work)


def floor_days(project: Project, plan: Evaluation) -> Iterator[FloorDay]:
    """Every line's every day, line by line. The campaigns are in the order that the campaign chart shows."""
    problem, items, work = plan.problem, plan.problem.items, runs(plan)
    stores = [problem.warehouses.names[at] for at in items.warehouse.tolist()]

    def lot(way: int, column: int) -> FloorLot:
        item = problem.ways.item.item(way)
        order = items.order.item(item)
        return FloorLot(
            order=project.orders[order],
            product=problem.orders.products[order],
            source=stores[items.before[item]],
            target=stores[item],
            tonnes=plan.lots.item(way, column),
            hours=plan.lot_hours.item(way, column),
        )

    def campaign(row: int, column: int) -> FloorCampaign:
        family = int(work.family[row])
        lots = [lot(way, column) for way in lots_on(plan, members[row], column)]
        return FloorCampaign(
            family=family_name(problem, family),
            starts_up=bool(work.start_ups[row, column] and not problem.is_exclusive[family]),
            is_set_up=family < 0 or bool(plan.set_up[family, column]),
            tonnes=float(work.tonnes[row, column]),
            hours=float(work.hours[row, column]),
            lots=[each for each in lots if each.tonnes >= CRUMB],
            crumbs=_gathered([each for each in lots if each.tonnes < CRUMB]),
        )

    members = [work.ways_of(row) for row in range(len(work.line))]
    for line in range(len(problem.operations.names)):
        for column, rows in enumerate(work.turns(line)):
            waiting = {int(work.family[row]): campaign(row, column) for row in rows}
            listed: list[FloorWork] = []
            for turn in work.running_orders[line]:
                if turn.changeover and turn.changeover.column == column:
                    listed.append(_changeover(problem, turn.changeover))
                if column in turn.columns:
                    listed.append(waiting.pop(turn.family))
            listed += waiting.values()  # the work that no changeover gives a place
            yield FloorDay(line, column, float(problem.operations.hours[line, column]), listed)


def _gathered(lots: list[FloorLot]) -> FloorCrumbs | None:
    if not lots:
        return None
    text = tr("Under a tonne: {orders}", orders=list_names((lot.order.order for lot in lots), _MOST_CRUMBS))
    return FloorCrumbs(text, sum(lot.tonnes for lot in lots), sum(lot.hours for lot in lots))


def _changeover(problem: Problem, changeover: PricedChangeover) -> FloorChangeover:
    names = problem.families.names
    words = mark("Changeover from {source} to {target}") if changeover.source >= 0 else mark("Setting up for {target}")
    title = tr(words, source=names[changeover.source], target=names[changeover.family])
    return FloorChangeover(title, changeover.hours)

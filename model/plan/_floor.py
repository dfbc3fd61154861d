"""The lists for the shop floor: what each line runs on each day, campaign by campaign."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..project._project import Order, Project
from ._evaluate import Evaluation
from ._figures import family_name, lots_on, runs


class FloorLot(NamedTuple):
    order: Order
    product: str  # the order's own, or that of the rules
    source: str  # warehouses
    target: str
    tonnes: float
    hours: float


@dataclass(frozen=True)
class FloorCampaign:
    family: str
    starts_up: bool
    tonnes: float
    hours: float
    lots: list[FloorLot]


@dataclass(frozen=True)
class FloorDay:
    line: int
    column: int
    hours_available: float
    campaigns: list[FloorCampaign]  # none on an idle day

    @property
    def tonnes(self) -> float:
        return sum(campaign.tonnes for campaign in self.campaigns)

    @property
    def hours(self) -> float:
        return sum(campaign.hours for campaign in self.campaigns)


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

    for line in range(len(problem.operations.names)):
        members = {row: work.ways_of(row) for row in work.rows_of(line)}
        for column, rows in enumerate(work.turns(line)):
            campaigns = [
                FloorCampaign(
                    family_name(problem, int(work.family[row])),
                    bool(work.start_ups[row, column]),
                    float(work.tonnes[row, column]),
                    float(work.hours[row, column]),
                    [lot(way, column) for way in lots_on(plan, members[row], column)],
                )
                for row in rows
            ]
            yield FloorDay(line, column, float(problem.operations.hours[line, column]), campaigns)

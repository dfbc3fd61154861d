"""The coil lists for the shop floor: what each line starts on each day, in running order."""

import datetime as dt
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from ..project._project import Project
from ..project._values import text_of
from ._describe import describe_link, family_of
from ._evaluate import Schedule
from ._links import LinkKind
from ._shop import DAY

# The columns of Orders that make up a size, in the order in which mills write it.
_DIMENSIONS = (re.compile(r"thick|gauge|\bthk\b|厚", re.IGNORECASE), re.compile(r"width|宽", re.IGNORECASE))


class FloorLink(NamedTuple):
    """A changeover or a transition."""

    start: dt.datetime
    hours: float
    text: str


class FloorCoil(NamedTuple):
    number: int  # its place on the line, from 1, through all days
    start: dt.datetime
    end: dt.datetime
    coil: str
    order: str
    size: str
    family: str
    tonnes: float
    next_line: str  # "" if the schedule does not take the coil further
    before: FloorLink | None


@dataclass(frozen=True)
class FloorList:
    line: str
    date: dt.date  # on which the mill's day begins
    coils: list[FloorCoil]

    @property
    def tonnes(self) -> float:
        return sum(coil.tonnes for coil in self.coils)


def size_headers(project: Project) -> list[str]:
    """Thickness and width. Without such columns, the properties of the sequence rules."""
    ruled = [rule.property for rule in project.sequence_rules]
    own = dict.fromkeys(header for order in project.orders for header, _ in order.own)
    headers = sorted(own, key=lambda header: (header not in ruled, len(header)))  # Width before Width tolerance
    found = [next(filter(dimension.search, headers), "") for dimension in _DIMENSIONS]
    return list(filter(None, found)) or [header for header in own if header in ruled]


def sizes_of(project: Project) -> dict[str, str]:
    """Each order's, by its name, such as thickness × width."""
    shown, sizes = size_headers(project), {}
    for order in project.orders:
        values = dict(order.own)
        sizes[order.order] = " × ".join(text_of(values[header]) for header in shown if header in values)
    return sizes


def floor_lists(project: Project, schedule: Schedule) -> Iterator[FloorList]:
    """By line and day. A day on which a line starts no coil has no list."""
    shop, sizes = schedule.shop, sizes_of(project)
    for line, sequence in zip(shop.lines.names, schedule.sequences, strict=True):
        marks_links = not _is_family_by_coil(schedule, sequence)
        for day, numbered in groupby(enumerate(sequence, 1), lambda each: int(schedule.start[each[1]] // DAY)):
            coils = [_coil(schedule, number, job, sizes, marks_links) for number, job in numbered]
            yield FloorList(line, shop.date(day + 1), coils)


def _is_family_by_coil(schedule: Schedule, sequence: tuple[int, ...]) -> bool:
    """Each coil is its own family, only to give each pair a cost. The floor has nothing to do between them."""
    links = [schedule.links[job] for job in sequence[1:]]
    return len(links) > 1 and all(link.kind is LinkKind.CHANGEOVER and not link.hours for link in links)


def _coil(schedule: Schedule, number: int, job: int, sizes: dict[str, str], marks_links: bool) -> FloorCoil:
    shop, link = schedule.shop, schedule.links[job]
    order, following = shop.orders[shop.jobs.order[job]], int(shop.jobs.next[job])
    goes_on = following >= 0 and schedule.line[following] >= 0
    before = None
    if marks_links and link.kind in (LinkKind.CHANGEOVER, LinkKind.TRANSITION):
        before = FloorLink(shop.moment(schedule.link_times(job)[0]), link.hours, describe_link(schedule, job))
    return FloorCoil(
        number=number,
        start=shop.moment(schedule.start[job]),
        end=shop.moment(schedule.end[job]),
        coil=shop.jobs.coil[job],
        order=order,
        size=sizes[order],
        family=family_of(schedule, job),
        tonnes=float(shop.jobs.tonnes[job]),
        next_line=shop.lines.names[schedule.line[following]] if goes_on else "",
        before=before,
    )

"""Cutting one order's stock and purchase into coils, and queueing them for its steps."""

import heapq
import math
from bisect import bisect_left
from collections.abc import Iterator
from itertools import count, repeat
from operator import attrgetter
from typing import NamedTuple

from ..problem._problem import Floats
from ._shop import SLACK_TONNES

LONG_AGO = -(10**6)  # a day of arrival
_NOISE = 1e-6  # tonnes


class Coil(NamedTuple):
    """A coil that waits for a step."""

    day: int  # on which it is there
    tonnes: float
    name: str
    job: int = -1  # the one that made it


class Stage(NamedTuple):
    """One step of an order."""

    stock: list[Coil]  # the rows that lie after it; one without a name is still to be cut
    coil_weight: float
    ratio: float
    make: float
    lots: Floats  # (the step's ways, T)


class Turn(NamedTuple):
    """What the plan does with a coil at a step."""

    coil: Coil  # as it goes in
    tonnes: float  # as it comes out
    day: int
    way: int  # among the step's
    is_needed: bool


class _RunningTotal:
    """Of a step's lots, by day and then by way."""

    def __init__(self, stage: Stage) -> None:
        self._ways = len(stage.lots)
        self._totals: list[float] = stage.lots.T.cumsum().tolist()
        self.wanted = max(stage.make, self._totals[-1])

    def reaching(self, tonnes: float) -> tuple[int, int]:
        """The day and the way. If the plan never makes that much, it is the day after its last."""
        column, way = divmod(bisect_left(self._totals, tonnes - _NOISE), self._ways)
        return column + 1, way


def waiting_coils(order: str, stages: list[Stage]) -> list[Iterator[Coil]]:
    """For each step, the coils in stock or bought that lie after it, by their day of arrival.

    They are cut only as they are asked for, since a schedule needs just the first days of an order of any size.
    """
    queues: list[Iterator[Coil]] = []
    number = 1
    for stage in reversed(stages):
        coils = _cut_stock(stage)
        if stage is stages[0]:
            coils = heapq.merge(coils, _bought(stage), key=attrgetter("day"))
        queues.append(_named(coils, order, number))
        number += sum(_pieces(row.tonnes, stage) for row in stage.stock if not row.name)
    return queues[::-1]


def turns(stage: Stage, in_stock: Iterator[Coil], made: list[Coil], last_day: int) -> Iterator[Turn]:
    """The coils fill the step's tonnes one after another, up to that day. Within a day, stock comes first."""
    plan, done = _RunningTotal(stage), 0.0
    for coil in heapq.merge(in_stock, made, key=attrgetter("day")):
        tonnes, left = coil.tonnes / stage.ratio, plan.wanted - done
        needed = min(tonnes, left)
        day, way = plan.reaching(done + needed / 2)
        day = max(day, coil.day)
        if left <= SLACK_TONNES or day > last_day:
            return
        yield Turn(coil, tonnes, day, way, needed > SLACK_TONNES)
        done += tonnes


def _pieces(tonnes: float, stage: Stage) -> int:
    return max(1, math.floor(tonnes / stage.coil_weight + 0.5)) if tonnes > SLACK_TONNES else 0


def _cut_stock(stage: Stage) -> Iterator[Coil]:
    for row in sorted(stage.stock, key=attrgetter("day")):
        if row.name:
            yield row
        elif pieces := _pieces(row.tonnes, stage):
            yield from repeat(Coil(row.day, row.tonnes / pieces, ""), pieces)


def _bought(stage: Stage) -> Iterator[Coil]:
    """A coil arrives on the day when the plan's purchases reach its middle."""
    plan = _RunningTotal(stage)
    pieces = _pieces(plan.wanted, stage)
    for piece in range(pieces):
        tonnes = plan.wanted / pieces
        day, _ = plan.reaching((piece + 0.5) * tonnes)
        yield Coil(day, tonnes, "")


def _named(coils: Iterator[Coil], order: str, first_number: int) -> Iterator[Coil]:
    numbers = count(first_number)
    for coil in coils:
        yield coil if coil.name else coil._replace(name=f"{order}/{next(numbers)}")

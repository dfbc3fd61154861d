"""Where the rows of Stock stand in a problem: whose they are, and from which day."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..project._project import Project, Stock
from ._problem import Floats, Ints


class Stocked(NamedTuple):
    """The fields of `Items` of these names."""

    opening: Floats
    arriving: Floats
    hot: Floats
    owned: Floats


def is_set_aside(row: Stock) -> bool:
    """It takes room, and plays no other part."""
    return bool(row.held) or not row.order


def is_on_its_way(row: Stock, start: dt.date) -> bool:
    return row.arrives is not None and row.arrives >= start


def arrival_of(row: Stock) -> dt.date | None:
    """The day from which it cools; None for long ago."""
    return row.arrives or row.since


def step_of(row: Stock, warehouses: Sequence[str]) -> int:
    """The step that made the row's coils, given the warehouse of each step of their route."""
    return warehouses.index(row.warehouse) if row.step is None else row.step


def stock_of_items(rows: Sequence[tuple[int, Stock]], cooling: Ints, start: dt.date, days: int) -> Stocked:
    """`rows` are those that are not set aside, each after its item."""
    count = len(cooling)
    stocked = Stocked(np.zeros(count), np.zeros((count, days)), np.zeros((count, days)), np.zeros(count))
    for item, row in rows:
        tonnes, arrival = row.tonnes or 0.0, arrival_of(row)
        column = (arrival - start).days if arrival else -days - int(cooling[item])
        cooled = max(0, column + int(cooling[item]))
        stocked.owned[item] += tonnes
        if is_on_its_way(row, start):
            stocked.arriving[item, column : column + 1] += tonnes
            stocked.hot[item, column:cooled] += tonnes
        else:
            stocked.opening[item] += tonnes
            stocked.hot[item, :cooled] += tonnes * bool(cooling[item])
    return stocked


def set_aside(project: Project, start: dt.date, days: int) -> Floats:
    """(W, T) the tonnes that are held or have no order."""
    index = {row.warehouse: w for w, row in enumerate(project.warehouses)}
    tonnes = np.zeros((len(index), days))
    for row in filter(is_set_aside, project.stock):
        column = max(0, ((row.arrives or start) - start).days)
        tonnes[index[row.warehouse], column:] += row.tonnes or 0.0
    return tonnes

"""More columns and rows for a program that exists already."""

from collections.abc import Iterable

import numpy as np

from ..engines._interface import Program
from ..formulation._model import NONE


class Extension:
    """A `Builder` whose columns and rows follow the program's own."""

    def __init__(self, program: Program) -> None:
        self._base = program
        self._columns: list[tuple[float, float, float, bool]] = []  # cost, lower, upper, whole
        self._rows: list[tuple[float, float]] = []  # lower, upper
        self._entries: list[tuple[int, int, float]] = []  # column, row, value

    def variable(self, cost: float = 0.0, lower: float = 0.0, upper: float | None = None, whole: bool = False) -> int:
        self._columns.append((cost, lower, np.inf if upper is None else upper, whole))
        return len(self._base.cost) + len(self._columns) - 1

    def constraint(self, terms: Iterable[tuple[int, float]], sense: str, limit: float) -> int:
        row = len(self._base.row_lower) + len(self._rows)
        self._rows.append((-np.inf if sense == "<=" else limit, np.inf if sense == ">=" else limit))
        self.add_to(row, terms)
        return row

    def add_to(self, row: int, terms: Iterable[tuple[int, float]]) -> None:
        """Of columns that the row does not have yet."""
        self._entries += [(column, row, value) for column, value in terms if column != NONE and value]

    def program(self) -> Program:
        base = self._base
        cost, lower, upper, whole = np.reshape(self._columns, (-1, 4)).T
        row_lower, row_upper = np.reshape(self._rows, (-1, 2)).T
        base_columns = np.repeat(np.arange(len(base.cost)), np.diff(base.starts))
        entries = np.hstack([[base_columns, base.rows, base.values], np.reshape(self._entries, (-1, 3)).T])
        columns, rows, values = entries[:, np.argsort(entries[0], kind="stable")]
        return Program(
            cost=np.append(base.cost, cost),
            lower=np.append(base.lower, lower),
            upper=np.append(base.upper, upper),
            row_lower=np.append(base.row_lower, row_lower),
            row_upper=np.append(base.row_upper, row_upper),
            starts=np.searchsorted(columns, np.arange(len(base.cost) + len(cost) + 1)),
            rows=rows.astype(np.int64),
            values=values,
            integer=np.append(np.zeros(len(base.cost), bool), whole.astype(bool)),
        )

"""A small program, put together block by block."""

import numpy as np
from numpy.typing import ArrayLike

from ...model.problem._problem import Floats, Ints
from ..engines._interface import Program


class Draft:
    """Arguments broadcast against each other. New columns and rows come back as their indices."""

    def __init__(self) -> None:
        self._columns: Floats = np.zeros((4, 0))  # cost, lower, upper, integer
        self._rows: Floats = np.zeros((2, 0))
        self._entries: list[Floats] = [np.zeros((3, 0))]

    def columns(self, cost: ArrayLike, upper: ArrayLike = np.inf, *, lower: ArrayLike = 0, whole: bool = False) -> Ints:
        first = self._columns.shape[1]
        self._columns = np.hstack([self._columns, _table(cost, lower, upper, whole)])
        return np.arange(first, self._columns.shape[1])

    def rows(self, upper: ArrayLike, lower: ArrayLike = -np.inf) -> Ints:
        first = self._rows.shape[1]
        self._rows = np.hstack([self._rows, _table(lower, upper)])
        return np.arange(first, self._rows.shape[1])

    def limit(self, rows: Ints, upper: float, lower: float) -> None:
        self._rows[:, rows] = [[lower], [upper]]

    def put(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike) -> None:
        """No place may be given twice."""
        self._entries.append(_table(rows, columns, values))

    def program(self) -> Program:
        entries = np.hstack(self._entries)
        entries = entries[:, entries[2] != 0]
        rows, columns, values = entries[:, np.lexsort(entries[:2])]
        cost, lower, upper, whole = self._columns
        starts = np.searchsorted(columns, np.arange(len(cost) + 1))
        integer = whole.astype(bool) if whole.any() else None
        return Program(cost, lower, upper, self._rows[0], self._rows[1], starts, rows.astype(np.int64), values, integer)


def _table(*parts: ArrayLike) -> Floats:
    return np.array([part.ravel() for part in np.broadcast_arrays(*parts)], dtype=float)

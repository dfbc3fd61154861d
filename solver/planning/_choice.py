"""A small MIP over the known paths, which counts start-ups as they really are."""

from dataclasses import replace

import numpy as np

from ...model.problem._problem import Floats, Ints
from ..formulation._start_ups import DayOutput, add_start_ups
from ..paths._master import Master
from ..paths._paths import Mix, Paths
from ._extension import Extension
from ._fitting import Cancelled, Fitting
from ._moves import MoveGoal

_NODES = 50  # The MIP is limited by its size and not by time, so that a slow machine quotes the same cost.


class Choice:
    def __init__(self, fitting: Fitting, goal: MoveGoal, known: Paths) -> None:
        self._fitting = fitting
        resources, paths = fitting.resources, fitting.master(known).known()
        self._least, self._most = _output_range(fitting, paths)  # (F, T)
        # An output has a column of its own in the master once it has a limit.
        lower = resources.lower.copy()
        lower[resources.output, :-1] = np.where(self._most > self._least, 0.0, -np.inf)
        self._master: Master = fitting.master(known, replace(resources, lower=lower))
        self._output: Ints = self._master.cells(resources.output)  # (F, T) columns; -1 where no path changes it
        self._model = Extension(self._master.program(replace(goal, minimum_price=goal.hard_price)))
        self._count_start_ups()

    def solve(self) -> Mix | None:
        """The best that was found."""
        fitting = self._fitting
        solution = fitting.engine.solve_mip(self._model.program(), fitting.should_stop, seconds=1e6, nodes=_NODES)
        if fitting.should_stop():
            raise Cancelled
        if solution.x is None:
            return None
        return Mix(self._master.known(), self._master.shares_in(solution.x), np.zeros_like(fitting.resources.base))

    def _count_start_ups(self) -> None:
        """A family pays for those beyond what it has now, and is not credited with any that it saves."""
        plan, families = self._fitting.pieces.plan, self._fitting.problem.families
        can_change = (self._output >= 0).any(axis=1)
        for family in np.flatnonzero(can_change & (families.start_up_cost > 0) & ~plan.problem.is_exclusive).tolist():
            days = [self._day(family, column) for column in range(plan.problem.days)]
            start_ups = add_start_ups(self._model, families, family, days, cost=0.0).start_ups
            more = self._model.variable(float(families.start_up_cost[family]))
            counted = [(start_up, 1.0) for start_up in start_ups]
            self._model.constraint([*counted, (more, -1.0)], "<=", float(plan.start_ups[family].sum()))

    def _day(self, family: int, column: int) -> DayOutput:
        output, most = int(self._output[family, column]), float(self._most[family, column])
        if output < 0:
            output = self._model.variable(lower=most, upper=most)
        return DayOutput([(output, 1.0)], most, float(self._least[family, column]))


def _output_range(fitting: Fitting, paths: Paths) -> tuple[Floats, Floats]:
    """(F, T) the least and the most that each family makes in any mix of these paths."""
    parcels, output = fitting.pieces.parcels, fitting.pieces.parcels.standing.output
    family, tonnes = parcels.problem.ways.family[paths.ways], parcels.tonnes[paths.parcel]
    path, leg = np.nonzero((family >= 0) & (paths.days < parcels.days) & (tonnes > 0))
    cell = family[path, leg] * parcels.days + paths.days[path, leg]

    # First each path's tonnes in each cell, since a route may run in one family twice on a day.
    path_cells, index = np.unique(path * output.size + cell, return_inverse=True)
    on_path = np.bincount(index, tonnes[path, leg])
    path, cell = np.divmod(path_cells, max(1, output.size))
    piece_cells, index, count = np.unique(
        paths.parcel[path] * output.size + cell, return_inverse=True, return_counts=True
    )
    piece, cell = np.divmod(piece_cells, max(1, output.size))
    least, most = np.full(len(cell), np.inf), np.zeros(len(cell))
    np.minimum.at(least, index, on_path)
    np.maximum.at(most, index, on_path)
    least[count < np.bincount(paths.parcel)[piece]] = 0.0  # some path of the piece avoids the cell

    def total(by_piece: Floats) -> Floats:
        tonnes: Floats = output.clip(min=0.0) + np.bincount(cell, by_piece, output.size).reshape(output.shape)
        return tonnes

    return total(least), total(most)

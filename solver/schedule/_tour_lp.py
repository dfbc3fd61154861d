"""The LP of a tour. It holds only the arcs and the cuts that were needed so far, and starts from its last basis."""

from typing import NamedTuple

import highspy
import numpy as np

from ...model.base._language import tr
from ...model.problem._problem import Flags, Floats, Ints
from ..engines._interface import EngineError
from ._loops import closed_sets

_FIRST_ARCS = 6  # into and out of each stop
_TRIAL_PIVOTS = 50
_SLACK = 1e-3  # arcs
_Status = highspy.HighsModelStatus


class Limit(NamedTuple):
    """How often a branch of the search lets the tour use an arc."""

    arc: int  # flat, in stop × stop
    least: float
    most: float


class TourLp:
    """Rows: the departures from each stop, the arrivals, then for each cut the arcs within its set.

    Each departure and arrival may be left out at the price `too_dear`, so missing arcs never make the LP infeasible.
    """

    def __init__(self, cost: Floats, visits: Ints, too_dear: float) -> None:
        self._cost, self._visits, self._stops = cost, visits, len(cost)
        self.open = np.ones(cost.shape, bool)  # the arcs that may yet be in a better tour
        np.fill_diagonal(self.open, visits > 1)
        self.reduced = np.zeros(cost.shape)
        self.flow = np.zeros(cost.shape)
        self._spare = 2 * self._stops  # columns before the arcs
        self._arcs = np.zeros(0, int)
        self._column = np.full(cost.size, -1)
        self._sets = np.zeros((0, self._stops), bool)
        self._limited: list[int] = []
        self._highs = highs = highspy.Highs()
        for name, value in {"output_flag": False, "threads": 1, "presolve": "off", "solver": "simplex"}.items():
            highs.setOptionValue(name, value)
        highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)  # Devex, which needs no setting up for each run
        highs.setOptionValue("simplex_scale_strategy", 0)  # all entries are 1
        twice = np.tile(visits, 2).astype(float)
        highs.addRows(self._spare, twice, twice, 0, [], [], [])
        self._add_columns(np.full(self._spare, too_dear), np.eye(self._spare, dtype=bool))
        self._add_arcs(self._cheapest(cost, self.open, _FIRST_ARCS))

    def restrict(self, limits: tuple[Limit, ...]) -> None:
        """In place of the earlier limits. Of two on one arc, the later holds."""
        wanted = dict.fromkeys(self._limited, (0.0, np.inf)) | {arc: (least, most) for arc, least, most in limits}
        self._limited = [limit.arc for limit in limits]
        if wanted:
            least, most = np.array(list(wanted.values())).T.copy()
            self._highs.changeColsBounds(len(wanted), self._column[list(wanted)].astype(np.int32), least, most)

    def trials(self, branches: list[tuple[Limit, ...]]) -> list[float]:
        """About the optimum of each branch, from a few pivots after the present basis."""
        highs, values = self._highs, []
        basis = highs.getBasis()
        highs.setOptionValue("simplex_iteration_limit", _TRIAL_PIVOTS)
        for branch in branches:
            self.restrict(branch)
            highs.run()
            values.append(np.inf if highs.getModelStatus() == _Status.kInfeasible else highs.getObjectiveValue())
            highs.setBasis(basis)
        highs.setOptionValue("simplex_iteration_limit", highspy.kHighsIInf)
        return values

    def drop_slack_cuts(self) -> None:
        """After `bound`. Each pivot pays for them, and they are found again when they matter."""
        most = self._sets @ self._visits - 1.0
        is_slack = self._within(self._sets, self._arcs) @ self.flow.take(self._arcs) < most - _SLACK
        rows = (self._spare + np.flatnonzero(is_slack)).astype(np.int32)
        self._highs.deleteRows(len(rows), rows)
        self._sets = self._sets[~is_slack]

    def _optimum(self) -> float:
        """The optimum with the present arcs and cuts, which proves nothing."""
        highs = self._highs
        highs.run()
        if highs.getModelStatus() not in (_Status.kOptimal, _Status.kInfeasible):
            highs.clearSolver()
            highs.run()
        status = highs.getModelStatus()
        if status == _Status.kInfeasible:
            return np.inf
        if status != _Status.kOptimal:
            reason = highs.modelStatusToString(status)
            raise EngineError(tr("The solver met an unexpected error: {reason}", reason=reason))
        return float(highs.getObjectiveValue())

    def bound(self, cutoff: float) -> float:
        """The optimum with all arcs and cuts, or any proven bound above `cutoff`. Sets `flow` and `reduced`."""
        while True:
            value = self._optimum()
            if value == np.inf:
                return value
            solution = self._highs.getSolution()
            self.flow = np.zeros(self._cost.shape)
            self.flow.put(self._arcs, solution.col_value[self._spare :])
            if self._price(np.array(solution.row_dual)):
                continue
            if value > cutoff or not self._cut():
                return value

    def _price(self, duals: Floats) -> bool:
        leaving, entering, cuts = np.split(duals, [self._stops, self._spare])
        sets = self._sets[cuts != 0].astype(float)
        self.reduced = self._cost - leaving[:, None] - entering - (sets.T * cuts[cuts != 0]) @ sets
        wanted = (self.reduced < -1e-7) & self.open & (self._column < 0).reshape(self.open.shape)
        if wanted.any():
            self._add_arcs(self._cheapest(self.reduced, wanted, 2))
        return bool(wanted.any())

    def _cut(self) -> bool:
        found = closed_sets(self.flow)
        if not found:
            return False
        sets = np.array(found)
        sets ^= (2 * sets.sum(axis=1) > self._stops)[:, None]  # the smaller side has fewer arcs
        most = sets @ self._visits - 1.0
        within = self._within(sets, self._arcs)
        is_broken = within @ self.flow.take(self._arcs) > most + 1e-6
        sets, most, within = sets[is_broken], most[is_broken], within[is_broken]
        starts, columns = _sparse(within)
        ones = np.ones(len(columns))
        self._highs.addRows(
            len(sets), np.full(len(sets), -np.inf), most, len(ones), starts, columns + self._spare, ones
        )
        self._sets = np.vstack([self._sets, sets])
        return bool(len(sets))

    def _cheapest(self, cost: Floats, among: Flags, count: int) -> Ints:
        """Some arcs out of each stop, and some into it. Ties go to the next stops, so they do not all meet in one."""
        stops = np.arange(self._stops)
        ahead = (stops - stops[:, None]) % self._stops
        ranked = np.where(among, cost + 1e-9 * ahead, np.inf)
        chosen = np.zeros(cost.shape, bool)
        np.put_along_axis(chosen, ranked.argsort(axis=1)[:, :count], True, axis=1)
        np.put_along_axis(chosen, ranked.argsort(axis=0)[:count], True, axis=0)
        return np.flatnonzero(chosen & among)

    def _within(self, sets: Flags, arcs: Ints) -> Flags:
        """Set × arc."""
        within: Flags = sets[:, arcs // self._stops] & sets[:, arcs % self._stops]
        return within

    def _add_arcs(self, arcs: Ints) -> None:
        stops = np.arange(self._stops)[:, None]
        rows = np.vstack([stops == arcs // self._stops, stops == arcs % self._stops, self._within(self._sets, arcs)])
        self._column[arcs] = self._spare + len(self._arcs) + np.arange(len(arcs))
        self._arcs = np.append(self._arcs, arcs)
        self._add_columns(self._cost.take(arcs), rows.T)

    def _add_columns(self, cost: Floats, entries: Flags) -> None:
        starts, rows = _sparse(entries)
        least, most = np.zeros(len(cost)), np.full(len(cost), np.inf)
        self._highs.addCols(len(cost), cost, least, most, len(rows), starts, rows, np.ones(len(rows)))


def _sparse(entries: Flags) -> tuple[Ints, Ints]:
    """Where each row begins among the entries, and their columns."""
    rows, columns = np.nonzero(entries)
    return np.searchsorted(rows, np.arange(len(entries))), columns

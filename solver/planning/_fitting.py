"""Fit a new order into a plan, by column generation over the paths that the plan's pieces could take instead.

The LP holds only the moves, so it stays small however large the book is. Its prices find the next moves worth
trying, among all pieces at once, and give a Lagrangian bound: when that shows a shortfall, no plan at all can
finish the order by the day.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...model.base._language import tr
from ...model.plan._evaluate import Evaluation
from ...model.problem._problem import Floats, Ints, Problem
from ..engines._interface import Engine, EngineError
from ._draft import Draft
from ._pieces import Pieces
from ._slack import Block, Slack

FITS = 1e-3  # tonnes of shortfall that count as none
_BREACH_PRICE = 100.0  # in tonnes of shortfall, for a tonne of breach more than the plan has
_NEW_PATHS = 600  # in a round
_WORTH = 1e-7
_TIE = 1e-10


class Cancelled(Exception):
    """The work was cancelled."""


@dataclass(frozen=True, eq=False)
class Shortfall:
    least: float  # proven, in tonnes
    most: float  # reached by the moves found
    prices: Floats  # (R × T,) at which `least` was proven


@dataclass(frozen=True, eq=False)
class Master:
    """The LP of the moves found so far, before it is given its costs."""

    draft: Draft
    moves: Ints  # columns
    cells: Ints  # those that a move touches, ascending
    rows: Ints  # one for each of them
    groups: Ints  # the pieces that have a move, the new order as its first
    sizes: Ints  # one row for each of them


class Fitting:
    """Keeps the paths that were found, so that one day's work helps with the next."""

    def __init__(self, plan: Evaluation, pieces: Pieces, engine: Engine, should_stop: Callable[[], bool]) -> None:
        self.plan, self.pieces, self.engine, self.should_stop = plan, pieces, engine, should_stop
        self.slack, self.column = Slack(plan, plan.problem), 0
        self.piece: Ints = np.zeros(0, dtype=np.int64)  # (C,)
        self.paths: Ints = pieces.planned[:0]  # (C, S)
        self.tonnes: Floats = np.zeros(0)  # (C,) on each path, in the last LP
        self._shortfall = 0.0
        self._taken = self.slack.taken(pieces, self.piece, self.paths)
        self._detour = (np.arange(plan.problem.days + 1) != pieces.planned[:, :, None]) * _TIE

    def aim(self, problem: Problem, column: int) -> None:
        """Finish the new order by this column, under this problem's rules."""
        self.slack, self.column = Slack(self.plan, problem), column
        kept = (self.tonnes > 0) & (self.piece <= self.pieces.first_new + column)
        self.piece, self.paths, self.tonnes = self.piece[kept], self.paths[kept], self.tonnes[kept]
        self._taken = self.slack.taken(self.pieces, self.piece, self.paths)

    def shortfall(self, rounds: int = 0) -> Shortfall:
        """Go on until the order fits or cannot; in the second case for up to this many rounds, for better prices."""
        least, proof, done = -np.inf, np.zeros(len(self.slack.spare)), 0
        while True:
            most, prices, rents = self._solve(self.master(None))
            self._shortfall, done = max(0.0, most), done + 1
            if most <= FITS:
                return Shortfall(0.0, most, prices)
            gain, is_over = self._extend(prices, rents, None)
            if is_over or most - gain > least:
                least, proof = most if is_over else most - gain, prices
            is_close = most - least < 0.01 * (self.pieces.size[-1] - most)
            if is_over or (least > FITS and (done >= rounds or is_close)):
                return Shortfall(least, most, proof)

    def cheapen(self, cost: Floats, rounds: int, add_costs: Callable[[Master], None] | None = None) -> None:
        """Once the order fits, look for moves that are cheaper at this (P, S, T + 1) cost."""
        for left in reversed(range(rounds)):
            master = self.master(cost)
            if add_costs:
                add_costs(master)
            value, prices, rents = self._solve(master)
            if not left:
                return
            gain, is_over = self._extend(prices, rents, cost)
            if is_over or gain < 1e-3 * abs(value):
                return

    def confine(self, tonnes: Floats) -> bool:
        """From now on, let no more of a piece move than these tonnes do. False if the new order is all they are."""
        size, new = self.pieces.size, self.pieces.first_new
        moved = np.bincount(self.piece, self._padded(tonnes).clip(min=0.0), len(size))[:new]
        self.pieces = replace(self.pieces, size=np.append(np.minimum(moved, size[:new]), size[new:]))
        return bool(moved.any())

    def made(self, tonnes: Floats) -> Floats:
        """The plan with these tonnes on the paths."""
        pieces, plan, tonnes = self.pieces, self.plan, self._padded(tonnes)
        path, step = np.nonzero((self.paths != pieces.planned[self.piece]) & (tonnes[:, None] > 1e-9))
        at = self.piece[path], step
        made = np.pad(plan.made, ((0, 0), (0, 1)))
        np.add.at(made, (pieces.item[at], self.paths[path, step]), tonnes[path] * pieces.tonnes[at])
        np.subtract.at(made, (pieces.item[at], pieces.planned[at]), tonnes[path] * pieces.tonnes[at])
        made = np.where(made > 1e-9, made, 0.0)[:, :-1]
        pinned = plan.problem.pinned
        return made if pinned is None else np.where(np.isnan(pinned), made, pinned)

    def most_added(self, cells: Ints) -> Floats:
        """What the known moves can add to each cell at the most."""
        path, cell, amount = self._taken
        count, piece = len(self.slack.spare), self.piece[path].clip(max=self.pieces.first_new)
        places, place = np.unique(piece * count + cell, return_inverse=True)
        most = np.zeros(len(places))
        np.maximum.at(most, place, amount * self.pieces.size[piece])
        return np.bincount(places % count, most, count)[cells].astype(np.float64)

    def master(self, cost: Floats | None) -> Master:
        """Without a cost, the aim is the least shortfall."""
        draft, slack, pieces = Draft(), self.slack, self.pieces
        path, cell, amount = self._taken
        limited = np.isfinite(slack.spare) | (slack.block == Block.OUTPUT)
        touched = np.bincount(cell, minlength=len(limited)) > 0
        cells = np.flatnonzero(limited & touched | (slack.spare < 0))
        moves = draft.columns(np.zeros(len(self.piece)) if cost is None else self._along(cost, self.piece, self.paths))
        rows = draft.rows(slack.spare[cells], np.where(slack.block[cells] == Block.PINS, 0.0, -np.inf))
        at = limited[cell]
        draft.put(rows[np.searchsorted(cells, cell[at])], moves[path[at]], amount[at])

        groups, group = np.unique(
            np.append(self.piece.clip(max=pieces.first_new), pieces.first_new), return_inverse=True
        )
        sizes = draft.rows(pieces.size[groups], np.where(groups == pieces.first_new, pieces.size[groups], -np.inf))
        draft.put(sizes[group[:-1]], moves, 1.0)
        leeway, price = (np.inf, 1.0) if cost is None else (self._shortfall, 1e3 * (1 + np.abs(cost).max()))
        draft.put(sizes[-1], draft.columns(price, leeway), 1.0)

        if slack.breach.any() or (slack.spare < 0).any():  # breach may move, but its total may not grow
            soft = np.isin(slack.block[cells], (Block.IDLE, Block.FEED, Block.ROOM))
            more = draft.columns(np.full(soft.sum(), 0.0 if cost is None else price / 100))
            less = draft.columns(0.0, slack.breach[cells[soft]])
            total = draft.rows(0.0)
            for columns, sign in ((more, 1.0), (less, -1.0)):
                draft.put(rows[soft], columns, -sign)
                draft.put(total, columns, sign)
            draft.put(total, draft.columns(price * _BREACH_PRICE, leeway), -1.0)
        return Master(draft, moves, cells, rows, groups, sizes)

    def _solve(self, master: Master) -> tuple[float, Floats, Floats]:
        """The objective, the (R × T,) prices of the cells, and the (P,) rents of the pieces."""
        solution = self.engine.solve_lp(master.draft.program(), self.should_stop)
        if solution.status == "stopped":
            raise Cancelled
        if solution.x is None or solution.duals is None:
            raise EngineError(tr("The engine met numerical trouble while it fitted the order in."))
        self.tonnes = solution.x[master.moves]
        prices, rents = np.zeros(len(self.slack.spare)), np.zeros(len(self.pieces.size))
        prices[master.cells], rents[master.groups] = -solution.duals[master.rows], -solution.duals[master.sizes]
        rents[self.pieces.first_new :] = rents[self.pieces.first_new]
        return solution.bound, prices, rents

    def _extend(self, prices: Floats, rents: Floats, cost: Floats | None) -> tuple[float, bool]:
        """Add the most promising paths. Returns the most that all paths could gain, and whether none was added."""
        pieces = self.pieces
        every, new = np.arange(len(pieces.size)), pieces.first_new
        paid = self.slack.charges(prices)[pieces.item] * pieces.tonnes[:, :, None]
        if cost is not None:
            paid += cost
        paths = pieces.cheapest(paid + self._detour)
        worth = self._along(paid, every, pieces.planned) - self._along(paid, every, paths) - rents
        worth[new:][(paths[new:, -1] != np.arange(len(every) - new)) | (paths[new:, -1] > self.column)] = 0
        gains = np.where(worth > _WORTH, worth * pieces.size, 0.0)
        gain = float(gains[:new].sum() + gains[new:].max())
        known = set(map(bytes, np.column_stack([self.piece, self.paths])))
        best = np.argsort(-gains, kind="stable")[: np.count_nonzero(gains)]
        rows = np.column_stack([best, paths[best]])
        chosen = np.array([row[0] for row in rows if bytes(row) not in known][:_NEW_PATHS], dtype=np.int64)
        path, cell, amount = self.slack.taken(pieces, chosen, paths[chosen])
        old = self._taken
        self._taken = np.append(old[0], path + len(self.piece)), np.append(old[1], cell), np.append(old[2], amount)
        self.piece, self.paths = np.append(self.piece, chosen), np.vstack([self.paths, paths[chosen]])
        self.tonnes = self._padded(self.tonnes)
        return gain, not len(chosen)

    def _padded(self, tonnes: Floats) -> Floats:
        """With 0 t on the paths that have been added since."""
        return np.pad(tonnes, (0, len(self.piece) - len(tonnes)))

    @staticmethod
    def _along(cost: Floats, piece: Ints, paths: Ints) -> Floats:
        total: Floats = cost[piece[:, None], np.arange(paths.shape[1]), paths].sum(axis=1)
        return total

"""What it costs a piece to take another path, as a goal for the master LP.

Shape C: the choices of a leg, which are its item's ways in order.
"""

from dataclasses import dataclass, field

import numpy as np

from ...model.problem._problem import Floats, Ints
from ..paths._master import Goal
from ..paths._parcels import Parcels
from ..paths._paths import Paths, cheapest_days, path_costs
from ._pieces import Pieces


@dataclass(frozen=True, eq=False)
class MoveGoal(Goal):
    moves: Floats = field(kw_only=True)  # (P, S, C, T + 1) for each whole leg, besides the cost of its tonnes

    def path_costs(self, parcels: Parcels, paths: Paths, cost: Floats) -> Floats:
        legs = np.arange(paths.days.shape[1])
        moves = self.moves[paths.parcel[:, None], legs, _choices(parcels, paths), paths.days]
        total: Floats = path_costs(parcels, paths, cost) + moves.sum(axis=1)
        return total

    def cheapest(self, parcels: Parcels, cost: Floats) -> tuple[Paths, float]:
        by_choice = _by_choice(parcels, cost)
        by_choice *= parcels.tonnes[:, :, None, None]
        by_choice += self.moves
        days, values = cheapest_days(parcels, by_choice.min(axis=2))
        choice = np.take_along_axis(by_choice, days[:, :, None, None], axis=3)[..., 0].argmin(axis=2)
        ways = parcels.problem.ways.of_item[parcels.item, choice * (days < parcels.days)]
        return Paths(np.arange(len(days)), days, ways), float(values.sum())


def move_costs(pieces: Pieces, cost: Floats, bother: float, *, credit: bool) -> Floats:
    """(P, S, C, T + 1) what each leg adds to the plan's cost, given the (M, T) cost of a tonne.

    A planned tonne that moves pays `bother` too, and is credited with a saving only on request. The cost is infinite
    for what a piece may not do.
    """
    parcels, planned, new = pieces.parcels, pieces.planned, pieces.new
    every, legs = planned.parcel[:, None], np.arange(parcels.item.shape[1])
    as_planned = every, legs, _choices(parcels, planned), planned.days

    moves = _by_choice(parcels, cost)
    of_new = moves[new].copy()
    moves -= moves[as_planned][:, :, None, None]
    if not credit:
        moves.clip(min=0.0, out=moves)
    moves += bother
    moves[as_planned] = 0.0
    moves[new] = of_new
    moves *= parcels.tonnes[:, :, None, None]

    ways, pinned = parcels.problem.ways.of_item[parcels.item], parcels.problem.pinned
    is_leg = parcels.tonnes > 0
    if pinned is not None:
        moves[..., :-1][(pinned == 0)[ways] & is_leg[:, :, None, None]] = np.inf
    moves[ways < 0] = np.inf
    piece, column = np.nonzero(np.arange(parcels.days + 1) > pieces.deadline[:, None])
    moves[piece, parcels.legs[piece] - 1, :, column] = np.inf
    return moves


def _by_choice(parcels: Parcels, cost: Floats) -> Floats:
    """(P, S, C, T + 1) the cost of a tonne. Never is free."""
    by_choice: Floats = np.pad(cost, ((0, 0), (0, 1)))[parcels.problem.ways.of_item[parcels.item]]
    return by_choice


def _choices(parcels: Parcels, paths: Paths) -> Ints:
    """The place of each leg's way among those of its item."""
    of_leg = parcels.problem.ways.of_item[parcels.item[paths.parcel]]
    return np.asarray((of_leg == paths.ways[:, :, None]).argmax(axis=2))

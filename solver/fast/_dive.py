"""Campaigns from the bound's relaxation, which weighs all lines and days at once.

Over many subgradient steps, a family is open on some days only part of the time. Each day is paid a growing lure for
what it mostly is, and the multipliers follow, until the steps agree. Annealing seldom finds as good a rhythm for the
dearest lines, because a change there moves too much for one trial to price.
"""

from collections.abc import Generator, Iterable
from dataclasses import replace

import numpy as np

from ...model.problem._problem import Flags, Floats, Ints
from ..paths._parcels import Parcels
from ..paths._paths import Mix
from ._bound import Bound
from ._campaigns import Pattern, has_choice, pays_once, pinned_days, usual_start_up
from ._relax import Relaxed
from .compiled._codes import BREAK, CLOSED, OPEN
from .compiled._relaxation import LAST, WARM

_STEPS_A_ROUND = 20
_FREE = 0.2  # the share of the rounds before the first lure
_LENGTHS = (0.4, 0.15, 0.05)  # of a step: at first, at the first lure, and at last
_LURE = (0.035, 1.0)  # from first to last, in start-ups a day
_NOISE = 0.3  # of each family's lure, so that dives differ
_MEMORY = 0.7  # of the shares, from round to round
_OPEN_FROM = 0.35  # a day too many costs less than one too few


def dives_for(parcels: Parcels) -> Flags:
    """(F,) the families whose days a dive chooses; none if changeovers cost more than those families' start-ups."""
    problem, has_say = parcels.problem, has_choice(parcels)
    cost, families = usual_start_up(problem), has_say & ~problem.is_exclusive & ~pays_once(problem)
    chosen: Flags = families & (cost[families].sum() > cost[has_say & problem.is_exclusive].sum())
    return chosen


def dive(
    parcels: Parcels,
    relaxed: Relaxed,
    known: Pattern,
    held: Flags,
    progresses: Iterable[float],
    random: np.random.Generator,
) -> Generator[None, None, tuple[Pattern, Mix]]:
    """Makes a round at each point from 0 to 1. The (F, T) days `held` are lured to stay as they are in `known`."""
    bound = Bound(parcels, relaxed, relaxed.goal.breach)
    start_up = usual_start_up(parcels.problem)[:, None, None]
    unit = start_up * random.lognormal(0.0, _NOISE, start_up.shape)
    to_stay = _LURE[1] * start_up * _leaning(_shares_of(known.days))
    shares = np.zeros(to_stay.shape)
    for progress in progresses:
        lured = (progress - _FREE) / (1 - _FREE)
        strength = _LURE[0] * (_LURE[1] / _LURE[0]) ** lured if lured >= 0 else 0.0
        lure = np.where(held[:, :, None], to_stay, strength * unit * _leaning(shares))
        length = float(np.exp(np.interp(progress, (0.0, _FREE, 1.0), np.log(_LENGTHS))))
        shares = _MEMORY * shares + (1 - _MEMORY) * bound.open_shares(length, lure, _STEPS_A_ROUND)
        yield

    is_open = (shares.sum(axis=2) > _OPEN_FROM) | pinned_days(parcels)
    days = np.where(is_open, np.where(shares[:, :, LAST] > shares[:, :, WARM], BREAK, OPEN), CLOSED)
    pattern = replace(known, days=np.where(dives_for(parcels)[:, None], days, known.days))
    return pattern, replace(relaxed.mix, prices=bound.prices)


def _shares_of(days: Ints) -> Floats:
    """(F, T, 2) as `Bound.open_shares` gives them."""
    shares = np.zeros((*days.shape, 2))
    shares[:, :-1, WARM] = (days[:, :-1] == OPEN) & (days[:, 1:] != CLOSED)
    shares[:, :, LAST] = (days != CLOSED) - shares[:, :, WARM]
    return shares


def _leaning(shares: Floats) -> Floats:
    """By how much each share exceeds that of being closed."""
    leaning: Floats = shares - (1 - shares.sum(axis=2, keepdims=True))
    return leaning

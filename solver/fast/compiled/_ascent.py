"""Subgradient steps that raise the bound of `_relaxation.py`."""

import numpy as np

from ....model.problem._problem import Floats
from ...jit._jit import entry, inner
from ._fees import route_parcels, seed_fees, step_fees
from ._network import Network
from ._relaxation import (
    CAPACITY,
    COMMON_FEE,
    DRIFT,
    HOURS,
    LAST,
    MEAN,
    MINIMUM,
    SPAN,
    TERMS,
    VALUE,
    WARM,
    Answers,
    Multipliers,
    Offers,
    Paces,
    Relaxation,
    Room,
)
from ._state import AHEAD
from ._walks import cheapest_walk
from ._warm import best_mix, cheapest_campaigns

_STEPS_A_SAMPLE = 4  # for the mean


@inner
def _post_prices(net: Network, prices: Floats, answers: Answers, room: Room) -> None:
    for r in range(len(prices)):
        ahead = 0.0
        for t in range(net.cost.shape[1] - 1, -1, -1):
            ahead = prices[r, t] + (ahead if net.is_level[r] else 0.0)
            room.cells[r, AHEAD, t], answers.used[r, t] = ahead, 0.0


@inner
def _post_offers(relaxed: Relaxation, terms: Floats, offers: Offers, answers: Answers) -> None:
    days = terms.shape[1]
    for f in range(len(terms)):
        answers.campaign_count[f], longest = 0, 0
        for t in range(days - 1, -1, -1):
            own, longest = terms[f, t], min(SPAN, longest + 1) if relaxed.can_go_on[f, t] else 1
            best_bonus, least_rent = -np.inf, np.inf
            for left in range(SPAN):
                bonus, rent = own[MINIMUM + left], own[CAPACITY + left] + own[HOURS + min(left, 1)]
                if left < longest:
                    best_bonus, least_rent = max(best_bonus, bonus), min(least_rent, rent)
                offers.bonus[f, t, left] = bonus if left < longest else -np.inf
                offers.rent[f, t, left], offers.collected[f, t, left] = rent, offers.lure[f, t, min(left, 1)]
            offers.best_bonus[f, t], offers.least_rent[f, t] = best_bonus, least_rent
            offers.common_fee[f, t] = own[COMMON_FEE]
            for column in range(TERMS):
                answers.slopes[f, t, column] = 0.0


@inner
def _solve(
    net: Network, relaxed: Relaxation, at: Multipliers, layer: int, offers: Offers, answers: Answers, room: Room
) -> float:
    """Returns the optimum of the families and lines. That of the parcels is left in `answers`."""
    prices, terms, lines, total = at.prices[layer], at.terms[layer], relaxed.lines, 0.0
    _post_prices(net, prices, answers, room)
    _post_offers(relaxed, terms, offers, answers)
    route_parcels(net, relaxed, at.fees[layer], offers, answers, room)
    for f in range(len(terms)):
        if relaxed.is_alone[f]:
            total += cheapest_campaigns(relaxed, terms[f], f, offers, answers, room)
    for k in range(len(lines.family_count)):
        if lines.family_count[k]:
            total += cheapest_walk(lines, prices[lines.row[k]], k, relaxed.first_day, offers, answers, room)
        elif relaxed.sharing[k, 0] >= 0:
            for t in range(relaxed.first_day, terms.shape[1]):
                total -= best_mix(relaxed, terms, k, t, answers.slopes)
    return total


@inner
def _step_prices(
    net: Network, relaxed: Relaxation, prices: Floats, used: Floats, paces: Paces, step: float, weight: float
) -> None:
    for r in range(len(used)):
        level, pace = 0.0, step * paces.prices[r]
        for t in range(net.cost.shape[1]):
            level = used[r, t] + (level if net.is_level[r] else 0.0)
            price, lower, upper = prices[VALUE, r, t], relaxed.lower[r, t], relaxed.upper[r, t]
            amount = relaxed.base[r, t] + level
            drift = prices[DRIFT, r, t] = amount + paces.memory * (prices[DRIFT, r, t] - amount)
            price = max(0.0, price + pace * (drift - upper)) + min(0.0, price + pace * (drift - lower))
            prices[VALUE, r, t] = price = min(max(price, relaxed.dearest[0, r]), relaxed.dearest[1, r])
            prices[MEAN, r, t] += weight * (price - prices[MEAN, r, t])


@inner
def _step_terms(terms: Floats, slopes: Floats, paces: Paces, step: float, weight: float) -> None:
    for f in range(len(slopes)):
        pace, least = paces.terms[f], paces.least_terms[f]
        for t in range(slopes.shape[1]):
            value, drift, mean, slope = terms[VALUE, f, t], terms[DRIFT, f, t], terms[MEAN, f, t], slopes[f, t]
            for i in range(len(slope)):
                drift[i] = slope[i] + paces.term_memory[i] * (drift[i] - slope[i])
                value[i] = max(least[i], value[i] + step * pace[i] * drift[i])
            for i in range(len(slope) if weight else 0):
                mean[i] += weight * (value[i] - mean[i])


@inner
def _step(
    net: Network,
    relaxed: Relaxation,
    at: Multipliers,
    offers: Offers,
    answers: Answers,
    room: Room,
    paces: Paces,
    step: float,
    weight: float,
) -> None:
    _solve(net, relaxed, at, VALUE, offers, answers, room)
    step_fees(net, relaxed, at, offers, answers, paces, step, weight)
    _step_prices(net, relaxed, at.prices, answers.used, paces, step, weight)
    _step_terms(at.terms, answers.slopes, paces, step, weight)


@entry
def begin(net: Network, relaxed: Relaxation, at: Multipliers, weights: Floats, answers: Answers, room: Room) -> None:
    """Set the fees that suit the present prices."""
    _post_prices(net, at.prices[VALUE], answers, room)
    seed_fees(net, relaxed, at.fees[VALUE], weights, answers, room)


@entry
def ascend(
    net: Network,
    relaxed: Relaxation,
    at: Multipliers,
    offers: Offers,
    answers: Answers,
    room: Room,
    paces: Paces,
    steps: int,
    step: float,
) -> float:
    """Take some steps, and solve the relaxation at the mean of the points passed.

    Returns the families' and lines' part of its optimum. The parcels' part is left in `answers`.
    """
    for done in range(steps):
        weight = 0.0 if done % _STEPS_A_SAMPLE else 1 / (done // _STEPS_A_SAMPLE + 1)
        _step(net, relaxed, at, offers, answers, room, paces, step, weight)
    return _solve(net, relaxed, at, MEAN, offers, answers, room)


@entry
def tally(
    net: Network,
    relaxed: Relaxation,
    at: Multipliers,
    offers: Offers,
    answers: Answers,
    room: Room,
    paces: Paces,
    steps: int,
    step: float,
    opened: Floats,
) -> None:
    """Take some steps, and add to the (F, T, 2) `opened` the share of them in which a day was LAST, or WARM."""
    for _ in range(steps):
        _step(net, relaxed, at, offers, answers, room, paces, step, 0.0)
        for f in range(len(opened)):
            for c in range(answers.campaign_count[f]):
                first, last = answers.campaigns[f, c, 0], answers.campaigns[f, c, 1]
                for t in range(first, last + 1):
                    opened[f, t, LAST if t == last else WARM] += 1 / steps

"""The parcels' part of the bound: the fees that their legs pay, what campaigns collect of them, and their steps."""

import numpy as np

from ....model.problem._problem import Floats
from ...jit._jit import inner, tiny
from ._network import Network, cheapest_path, price_leg, way_and_day
from ._relaxation import (
    CAPACITY,
    COMMON_FEE,
    DRIFT,
    HOURS,
    MEAN,
    MINIMUM,
    SPAN,
    VALUE,
    Answers,
    Multipliers,
    Offers,
    Paces,
    Relaxation,
    Room,
)

_OUT_OF_REACH = -1e30  # the fee on a day on which a leg cannot run


@inner
def seed_fees(net: Network, relaxed: Relaxation, fees: Floats, weights: Floats, answers: Answers, room: Room) -> None:
    """Lower each fee by what its day costs the parcel more than its best path, shared out by the (P, S) weights.

    No path gets cheaper than the best, and from the start a campaign earns only on days that suit its members.
    """
    days, scratch, ready = net.cost.shape[1], room.scratch, room.best_fee
    for p in range(len(net.legs)):
        for s in range(net.legs[p]):
            price_leg(net, room.cells, p, s, scratch.stops[s], 0, days)
        best = cheapest_path(net, p, scratch, answers.paths[p], 0, days)
        for t in range(days):  # the least cost of being ready for the next leg by that day
            ready[t] = 0.0 if t >= net.ready[p] else np.inf
        for s in range(net.legs[p]):
            wait = net.cooling[p, s]
            for t in range(days):
                done = np.inf
                for choice in range(net.choices[p, s]):
                    cost = ready[t] + scratch.stops[s, choice * (days + 1) + t]
                    done, j = min(done, cost), relaxed.members.of_leg[p, s, choice]
                    if j >= 0:
                        slack = cost + scratch.onward[s + 1, min(days, t + wait)] - best
                        fees[j, t] = -slack * weights[p, s] / net.tonnes[p, s] if cost < np.inf else _OUT_OF_REACH
                ready[t] = done
            for t in range(1, days):
                ready[t] = min(ready[t], ready[t - 1])
            for t in range(days - 1, -1, -1):
                ready[t] = ready[t - wait] if t >= wait else np.inf


@tiny
def _collect(offers: Offers, f: int, fees: Floats, tonnes: float, slowness: float, best_fee: Floats) -> None:
    """Going back from a campaign's last day, note on each day by how much the member's best fee rises."""
    days = len(fees)
    for day in range(len(best_fee)):
        best_fee[day] = 0.0
    common, best_bonus, least_rent = offers.common_fee[f], offers.best_bonus[f], offers.least_rent[f]
    for i in range(days):
        t = np.uint64(days - 1 - i)  # unsigned, to spare the test for a negative index
        fee = fees[t] + common[t]
        if fee + best_bonus[t] > slowness * least_rent[t]:
            bonus, rent, rises = offers.bonus[f, t], offers.rent[f, t], offers.collected[f, t]
            best_by_then = best_fee[t:]
            for left in range(min(SPAN, i + 1)):
                rise = fee + bonus[left] - slowness * rent[left] - best_by_then[left]
                rise = rise if rise > 0.0 else 0.0
                rises[left] += tonnes * rise
                best_by_then[left] += rise


@tiny
def _best_campaign(offers: Offers, f: int, t: int, slowness: float) -> tuple[float, int]:
    """The most that a tonne earns a campaign on this day, and the days that such a campaign has left."""
    most, best = -np.inf, 0
    for left in range(SPAN):
        earned = offers.bonus[f, t, left] - slowness * offers.rent[f, t, left]
        if earned > most:
            most, best = earned, left
    return most, best


@tiny
def _note_work(slopes: Floats, left: int, tonnes: float, slowness: float) -> None:
    slopes[MINIMUM + left] -= tonnes
    slopes[CAPACITY + left] += tonnes * slowness
    slopes[HOURS + min(left, 1)] += tonnes * slowness


@inner
def route_parcels(
    net: Network, relaxed: Relaxation, fees: Floats, offers: Offers, answers: Answers, room: Room
) -> None:
    """Surplus is too large to be collected as a whole. So its fee is the one at which no campaign gains by it."""
    days, members = net.cost.shape[1], relaxed.members
    for p in range(len(net.legs)):
        for s in range(net.legs[p]):
            tonnes = net.tonnes[p, s]
            price_leg(net, room.cells, p, s, room.scratch.stops[s], 0, days)
            for choice in range(net.choices[p, s]):
                j, cost = members.of_leg[p, s, choice], room.scratch.stops[s, choice * (days + 1) :]
                if j < 0:
                    continue
                f, slowness = members.family[j], members.slowness[j]
                if relaxed.is_surplus[p]:
                    for t in range(days):
                        cost[t] -= tonnes * _best_campaign(offers, f, t, slowness)[0]
                else:
                    own, common = fees[j], offers.common_fee[f]
                    for t in range(days):
                        cost[t] += tonnes * (own[t] + common[t])
                    _collect(offers, f, own, tonnes, slowness, room.best_fee)
        answers.values[p] = cheapest_path(net, p, room.scratch, answers.paths[p], 0, days)
    for f in range(len(offers.collected)):
        for t in range(days - 2, -1, -1):
            for left in range(1, SPAN):
                offers.collected[f, t, left] += offers.collected[f, t + 1, left - 1]


@tiny
def _take_back(
    at: Multipliers, j: int, f: int, tonnes: float, slowness: float, offers: Offers, answers: Answers, paces: Paces
) -> int:
    """Lower the fees that the family's campaigns collect of the member. Returns how many those are."""
    fees, common, count = at.fees[VALUE, j], offers.common_fee[f], 0
    for c in range(answers.campaign_count[f]):
        first, last = answers.campaigns[f, c, 0], answers.campaigns[f, c, 1]
        most, best = 0.0, -1
        for i in range(last - first + 1):
            t, left = np.uint64(last - i), np.uint64(i)
            earned = fees[t] + common[t] + offers.bonus[f, t, left] - slowness * offers.rent[f, t, left]
            if earned > most:
                most, best = earned, last - i
        if best >= 0:
            _note_work(answers.slopes[f, best], last - best, tonnes, slowness)
            answers.slopes[f, best, COMMON_FEE] -= tonnes
            at.fees[DRIFT, j, best] -= 1 - paces.memory
            count += 1
    return count


@inner
def step_fees(
    net: Network,
    relaxed: Relaxation,
    at: Multipliers,
    offers: Offers,
    answers: Answers,
    paces: Paces,
    step: float,
    weight: float,
) -> None:
    """Also notes what the parcels use, and what the campaigns make. `weight` is the step's in the mean."""
    days, members, memory = net.cost.shape[1], relaxed.members, paces.memory
    for p in range(len(net.legs)):
        if relaxed.is_surplus[p]:
            # Its full size would swamp the subgradient. This share settles where surplus only just fails to pay.
            growth = 1.05 if answers.values[p] < 0.0 else 0.995
            answers.shares[p] = min(1.0, max(answers.shares[p] * growth, 1e-5))
        for s in range(net.legs[p]):
            (way, day), tonnes = way_and_day(net, p, s, answers.paths[p, s]), net.tonnes[p, s] * answers.shares[p]
            for e in range(net.takes[way]):
                answers.used[net.rows[way, e], day] += net.amounts[way, e] * tonnes
                answers.used[net.rows[way, e], max(day, net.until[way, e])] -= net.amounts[way, e] * tonnes
            for choice in range(net.choices[p, s]):
                j, is_paid = members.of_leg[p, s, choice], net.ways[p, s, choice] == way and day < days
                if j < 0:
                    continue
                f, slowness = members.family[j], members.slowness[j]
                if relaxed.is_surplus[p]:
                    if is_paid:
                        _note_work(
                            answers.slopes[f, day], _best_campaign(offers, f, day, slowness)[1], tonnes, slowness
                        )
                    continue
                fees, drift, mean = at.fees[VALUE, j], at.fees[DRIFT, j], at.fees[MEAN, j]
                if is_paid:
                    answers.slopes[f, day, COMMON_FEE] += tonnes
                    drift[day] += 1 - memory
                excess = is_paid - _take_back(at, j, f, tonnes, slowness, offers, answers, paces)
                everywhere = (1 - memory) * paces.all_days * excess
                for t in range(days):
                    moving = drift[t] + everywhere
                    fees[t] += step * moving
                    drift[t] = memory * moving
                if weight:
                    for t in range(days):
                        mean[t] += weight * (fees[t] - mean[t])

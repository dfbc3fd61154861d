"""The arrays of `compiled/_relaxation.py` for a book, and how fast each kind of multiplier moves."""

import numpy as np

from ...model.problem._problem import Flags, Floats, Ints
from ..paths._parcels import Parcels
from ..paths._paths import Mix, added
from ._campaigns import has_choice, most_output, pays_once, usual_start_up
from ._scales import Scales
from .compiled import _relaxation as layout
from .compiled._lines import lines_of
from .compiled._network import Network, scratch_for
from .compiled._relaxation import SPAN, TERMS, Answers, Members, Multipliers, Offers, Paces, Relaxation, Room
from .compiled._state import LAYERS

_MOST_SHARING = 8  # families on a line whose days choose their mix; the work doubles with each
# How far a multiplier moves when its subgradient is a day's throughput, or for a place, one campaign.
_FLOW_PACE, _LEVEL_PACE = 4.0, 0.5
_MINIMUM_PACE, _CAPACITY_PACE = 4.0, 1.0
_PLACE_PACE, _HOURS_PACE = 0.3, 1.0
_COMMON_FEE_PACE, _ALL_DAYS = 0.5, 1.2
_MEMORY, _CAPACITY_MEMORY = 0.95, 0.5


def relaxation_of(parcels: Parcels, net: Network, breach: float, dearest_soft: float) -> Relaxation:
    """For the plans with no more than this breach. No soft limit's price may pass `dearest_soft`."""
    problem, resources, families = parcels.problem, parcels.resources, parcels.problem.families
    members = _members_of(parcels, net)
    minimum = np.where(pays_once(problem) | problem.is_exclusive, 0.0, families.minimum)
    least_slowness = np.full(len(minimum), np.inf)
    np.minimum.at(least_slowness, members.family, members.slowness)
    is_alone = has_choice(parcels) & ~problem.is_exclusive
    *_, ways = parcels.choices()
    free_lines = problem.ways.operation[ways[~_pays_fees(parcels)[ways]]]
    has_others = np.isin(np.arange(len(problem.operations.names)), free_lines)
    return Relaxation(
        first_day=parcels.first_day,
        members=members,
        is_surplus=parcels.is_surplus,
        line=families.operation,
        start_up_cost=families.start_up_cost,
        minimum=minimum,
        minimum_hours=minimum * np.where(is_alone, least_slowness, 0.0),
        can_go_on=minimum[:, None] <= most_output(problem),
        running=parcels.warm_at_first.copy(),
        is_alone=is_alone,
        sharing=_sharing(parcels, is_alone),
        is_filled=problem.operations.continuous & ~has_others & (breach == 0),
        lines=lines_of(parcels),
        base=resources.base,
        lower=resources.lower,
        upper=resources.upper,
        dearest=np.where([resources.soft_lower, resources.soft_upper], dearest_soft, np.inf) * [[-1], [1]],
    )


def _pays_fees(parcels: Parcels) -> Flags:
    """(M,) the way has a family, with start-ups or changeovers to choose."""
    return np.append(has_choice(parcels), False)[parcels.problem.ways.family]


def _members_of(parcels: Parcels, net: Network) -> Members:
    ways, lines = parcels.problem.ways, parcels.problem.operations
    is_member = (net.ways >= 0) & _pays_fees(parcels)[net.ways] & (parcels.tonnes > 0)[:, :, None]
    of_leg, way = np.full(net.ways.shape, -1), net.ways[is_member]
    of_leg[is_member] = np.arange(len(way))
    return Members(of_leg, ways.family[way], lines.rate[ways.operation[way]] / ways.rate[way])


def _sharing(parcels: Parcels, is_alone: Flags) -> Ints:
    problem = parcels.problem
    sharing = np.full((len(problem.operations.names), _MOST_SHARING), -1)
    for line, row in enumerate(sharing):
        families = np.flatnonzero(is_alone & (problem.families.operation == line))
        if len(families) <= _MOST_SHARING:
            row[: len(families)] = families
    return sharing


def paces_of(parcels: Parcels, relaxed: Relaxation, scales: Scales) -> Paces:
    resources, count = parcels.resources, len(relaxed.line)
    daily, is_sharing = scales.tonnes[resources.output, None], np.isin(np.arange(count), relaxed.sharing)[:, None]
    capacity = slice(layout.CAPACITY, layout.CAPACITY + SPAN)
    terms, least, memory = np.zeros((count, TERMS)), np.full((count, TERMS), -np.inf), np.full(TERMS, _MEMORY)
    terms[:, layout.MINIMUM + 1 : layout.MINIMUM + SPAN] = _MINIMUM_PACE / daily * (relaxed.minimum > 0)[:, None]
    terms[:, capacity], memory[capacity] = _CAPACITY_PACE / daily, _CAPACITY_MEMORY
    terms[:, layout.PLACE : layout.PLACE + 2] = _PLACE_PACE * daily * is_sharing
    terms[:, layout.HOURS : layout.HOURS + 2] = _HOURS_PACE / daily * is_sharing
    terms[:, layout.COMMON_FEE, None] = _COMMON_FEE_PACE / daily
    least[:, layout.MINIMUM : layout.MINIMUM + SPAN] = least[:, capacity] = 0.0
    # A campaign that has a filled line to itself must use all its hours, so its rent may be negative.
    least[parcels.problem.is_exclusive & relaxed.is_filled[relaxed.line], capacity] = -np.inf
    prices = np.where(resources.is_level, _LEVEL_PACE, _FLOW_PACE) / scales.tonnes
    return Paces(prices, terms, least, memory, _MEMORY, _ALL_DAYS)


def multipliers_at(parcels: Parcels, relaxed: Relaxation, mix: Mix) -> Multipliers:
    """The mix's prices, and all else at 0."""
    at = Multipliers(
        prices=np.zeros((3, *mix.prices.shape)),
        fees=np.zeros((3, len(relaxed.members.family), parcels.days)),
        terms=np.zeros((3, len(relaxed.line), parcels.days, TERMS)),
    )
    at.prices[layout.VALUE] = mix.prices
    at.prices[layout.DRIFT] = parcels.resources.usage(added(parcels, mix.paths, mix.shares))
    return at


def fee_weights(parcels: Parcels, relaxed: Relaxation, scales: Scales) -> Floats:
    """(P, S) each leg's share in its parcel's fees, by what start-ups cost a tonne of its family."""
    of_family = usual_start_up(parcels.problem) / scales.tonnes[parcels.resources.output]
    weights = np.append(of_family[relaxed.members.family], 0.0)[relaxed.members.of_leg].max(axis=2)
    shares: Floats = weights / weights.sum(axis=1, keepdims=True).clip(min=1e-300)
    return shares


def work_for(net: Network, relaxed: Relaxation) -> tuple[Offers, Answers, Room]:
    (families, days), (count, longest) = relaxed.can_go_on.shape, net.tonnes.shape
    states = relaxed.lines.families.shape[1] + 1
    by_day, by_span = (families, days), (families, days, SPAN)
    offers = Offers(*map(np.zeros, (by_span, by_span, by_day, by_day, by_day, by_span, (families, days, 2))))
    answers = Answers(
        values=np.zeros(count),
        shares=np.where(relaxed.is_surplus, 1e-3, 1.0),
        paths=np.zeros((count, longest), np.int64),
        used=np.zeros(relaxed.base.shape),
        campaigns=np.zeros((families, days * states, 2), np.int64),
        campaign_count=np.zeros(families, np.int64),
        slopes=np.zeros((families, days, TERMS)),
    )
    room = Room(
        cells=np.zeros((len(relaxed.base), LAYERS, days + 1)),
        scratch=scratch_for(net),
        best_fee=np.zeros(days),
        least=np.zeros((days, states, states)),
        came_from=np.zeros((days, states, states, 2), np.int64),
        rounds=np.zeros((days, states), np.int64),
    )
    return offers, answers, room

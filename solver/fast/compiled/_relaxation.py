"""The problem that gives the lower bound, and its multipliers.

The plan is told three times over, and multipliers pay for the differences between the accounts:

- Each parcel chooses a path. It pays the prices of the limits, and a fee for the day of each leg.
- Each family chooses its campaigns. A campaign collects the best fee of each member: a leg that may run in the family.
  Its minimum and its capacity have multipliers for each day, which differ with the days that it has left.
- Each day of a line that keeps several families warm chooses which of them share its hours.

Each part is solved exactly, so the optima add up to a lower bound for any multipliers. Shape J counts the members.
"""

from typing import NamedTuple

from ....model.problem._problem import Flags, Floats, Ints
from ._lines import Lines
from ._state import Scratch

VALUE, DRIFT, MEAN = 0, 1, 2  # layers of a multiplier: itself, its smoothed subgradient, and its running mean
SPAN = 32  # days; a longer campaign counts as several, of which only the first needs a start-up
LAST, WARM = 0, 1  # a day ends its campaign, or must keep it going

# The columns of a family's multipliers for a day. Tonnes of hours are at the line's rate.
MINIMUM = 0  # for each number of days left: paid to the campaign for a tonne
CAPACITY = MINIMUM + SPAN  # likewise, paid by it for a tonne of hours
PLACE = CAPACITY + SPAN  # for LAST and WARM: paid to the line for being open
HOURS = PLACE + 2  # likewise, for a tonne of hours
COMMON_FEE = HOURS + 2  # a part of all members' fees, which lets them move together
TERMS = COMMON_FEE + 1


class Members(NamedTuple):
    of_leg: Ints  # (P, S, W) -1 where the leg pays no fee
    family: Ints  # (J,)
    slowness: Floats  # (J,) the line's rate over the member's


class Relaxation(NamedTuple):
    """What the bound needs and `Network` lacks."""

    first_day: int
    members: Members
    is_surplus: Flags  # (P,)
    line: Ints  # (F,)
    start_up_cost: Floats  # (F,)
    minimum: Floats  # (F,)
    minimum_hours: Floats  # (F,) at its fastest rate
    can_go_on: Flags  # (F, T) the minimum can be made
    running: Flags  # (F,)
    is_alone: Flags  # (F,) it has start-ups to choose, and keeps warm beside others
    sharing: Ints  # (K, any) such families of each line that chooses its days, and then -1
    is_filled: Flags  # (K,) the members must use all the line's hours
    lines: Lines
    base: Floats  # (R, T + 1), as are the next two
    lower: Floats
    upper: Floats
    dearest: Floats  # (2, R) limits on the prices


class Paces(NamedTuple):
    """How far each multiplier moves in a step of length 1."""

    prices: Floats  # (R,) for a tonne of subgradient
    terms: Floats  # (F, TERMS) likewise
    least_terms: Floats  # (F, TERMS) 0, or no limit
    term_memory: Floats  # (TERMS,) the share of the subgradient that lasts to the next step
    memory: float  # the same for prices and fees
    all_days: float  # a member's fees all move by this share of its step


class Multipliers(NamedTuple):
    prices: Floats  # (3, R, T + 1)
    fees: Floats  # (3, J, T) for a tonne
    terms: Floats  # (3, F, T, TERMS)


class Answers(NamedTuple):
    """What the three parts choose at the present multipliers."""

    values: Floats  # (P,) of each parcel's cheapest path
    shares: Floats  # (P,) with which it counts in the subgradient
    paths: Ints  # (P, S) stops
    used: Floats  # (R, T + 1)
    campaigns: Ints  # (F, any, 2) first and last day
    campaign_count: Ints  # (F,)
    slopes: Floats  # (F, T, TERMS) the subgradient of `terms`


class Offers(NamedTuple):
    """What a day of a campaign brings, by family, day and the days that are left after it."""

    bonus: Floats  # (F, T, SPAN) for a tonne; infinitely negative if no campaign can last that long
    rent: Floats  # (F, T, SPAN) for a tonne of hours
    common_fee: Floats  # (F, T)
    best_bonus: Floats  # (F, T)
    least_rent: Floats  # (F, T)
    collected: Floats  # (F, T, SPAN) by a campaign that begins on the day
    lure: Floats  # (F, T, 2) paid for being open, for LAST and WARM; anything but 0 spoils the bound


class Room(NamedTuple):
    """Where the work is done."""

    cells: Floats  # (R, layers, T + 1) for `price_leg`
    scratch: Scratch
    best_fee: Floats  # (T,) of one member, by a campaign's last day
    least: Floats  # (T, n + 1, n + 1) of a walk, by its last day, its campaigns of that day alone, and its state
    came_from: Ints  # (T, n + 1, n + 1, 2) its last campaign's first day, and the state before that
    rounds: Ints  # (T, n + 1) the best number of such campaigns for each day and state

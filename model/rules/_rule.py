"""What a rule is.

All rules that orders share have one shape: on each place and day, a weighted sum of tonnes made or in stock lies
above or below a bound. The sum is a `Gauge`, and a `SharedRule` adds the bound and the words.

Shapes: P places, L terms.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..base._language import mark, tr
from ..problem._problem import Floats, Ints, Problem, sum_by

TONNES_ROUNDING = 0.01
HOURS_ROUNDING = 1e-4


class Place(IntEnum):
    """What the index of a place stands for."""

    STOCK = 0  # an item, where it waits
    STEP = 1  # an item, where it is made
    PURCHASE = 2  # there is one
    LINE = 3
    WAREHOUSE = 4

    @property
    def is_item(self) -> bool:
        return self in (Place.STOCK, Place.STEP)

    def names(self, problem: Problem) -> tuple[str, ...]:
        """Of the places that orders share."""
        if self is Place.PURCHASE:
            return (tr("Purchase"),)
        return problem.operations.names if self is Place.LINE else problem.warehouses.names


class Measure(IntEnum):
    MADE = 0  # the lots of each way
    STOCK = 1  # the stock of each item at the end of the day


class Sense(IntEnum):
    """Its value times (amount - bound) is the excess."""

    AT_MOST = 1
    AT_LEAST = -1


@dataclass(frozen=True, eq=False)
class Terms:
    member: Ints  # (L,) a way or an item, as the measure says; it may count at several places
    place: Ints  # (L,)
    weight: Floats  # (L,) for each tonne
    besides: Floats | float = 0.0  # (P, T) what counts in any plan


def terms_of(place: Ints, weight: Floats | float = 1.0, besides: Floats | float = 0.0) -> Terms:
    """For members that count at one place each, or at none where `place` is -1."""
    member = np.flatnonzero(place >= 0)
    return Terms(member, place[member], np.broadcast_to(weight, place.shape)[member], besides)


@dataclass(frozen=True, eq=False)
class Gauge:
    measure: Measure
    place: Place
    terms: Callable[[Problem], Terms]
    is_in_hours: bool = False  # of a line, whose changeovers then count too; else it is in tonnes

    @property
    def rounding(self) -> float:
        return HOURS_ROUNDING if self.is_in_hours else TONNES_ROUNDING

    def tonnes_per_unit(self, problem: Problem) -> Floats:
        """(P,) an hour counts at the line's rate."""
        return problem.operations.rate if self.is_in_hours else np.ones(len(self.place.names(problem)))

    def read(self, problem: Problem, tonnes: Floats) -> Floats:
        """(P, T) the sums, given the (M, T) lots or the (N, T) stock."""
        terms, places = self.terms(problem), len(self.place.names(problem))
        return sum_by(terms.place, tonnes[terms.member] * terms.weight[:, None], places) + terms.besides


@dataclass(frozen=True, eq=False, kw_only=True)
class Rule:
    key: str  # as `check --json` gives it; never translated
    place: Place
    name: str  # a marked text, as is the next
    broken: str  # with {date}, {place}, {tonnes}, and {hours}, {family}, {order} and {step} where the rule has them
    is_soft: bool = False  # it may be missed, at a breach


@dataclass(frozen=True, kw_only=True)
class Words:
    """Marked texts. In all but the first, {limit} is the first. A rule overrides those that it can say better."""

    limit: str  # such as "the hours of {place}"
    level: str = mark("{value} t, against a limit of {bound} t")
    stops_pins: str = mark("These cannot all hold, because of {limit} on or before {date}:")
    # Why an order is late: nothing is left; too little is left; there is too little even for this order alone.
    used_up: str = mark("It is held back by {limit} on {days}. All of that goes to {orders}.")
    nearly_used_up: str = mark("It is held back by {limit}: {spare} t are left on {days}. The rest goes to {orders}.")
    too_small: str = mark("It is held back by {limit}, with only {spare} t on {days}.")
    closed: str = mark("It is held back by {limit}, which allows nothing on {days}.")
    besides: str = ""  # adds to {reason} that {tonnes} of the place are taken in any plan


@dataclass(frozen=True, eq=False, kw_only=True)
class SharedRule(Rule):
    gauge: Gauge
    sense: Sense
    bound: Callable[[Problem], Floats]  # (P, T), or what broadcasts to that; infinite where there is none
    words: Words
    field: str  # of the place's row, if it gives the bound in tonnes a day; "What would help?" then tries a higher one


def shared_rule(
    key: str,
    gauge: Gauge,
    sense: Sense,
    bound: Callable[[Problem], Floats],
    *,
    name: str,
    broken: str,
    words: Words,
    is_soft: bool = False,
    field: str = "",
) -> SharedRule:
    if not is_soft and (gauge.measure, sense) != (Measure.MADE, Sense.AT_MOST):
        raise ValueError("making nothing must keep every hard rule, or a book could be left with no plan at all")
    return SharedRule(
        key=key,
        place=gauge.place,
        name=name,
        broken=broken,
        is_soft=is_soft,
        gauge=gauge,
        sense=sense,
        bound=bound,
        words=words,
        field=field,
    )

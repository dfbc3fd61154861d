"""No hot coil is bought within the lead time, and no more than the purchase limit for any later day."""

import numpy as np

from ..base._language import mark
from ..problem._problem import Floats, Problem
from ._rule import Gauge, Measure, Place, Sense, Terms, Words, shared_rule, terms_of


def _bought(problem: Problem) -> Terms:
    return terms_of(np.where(problem.ways.operation < 0, 0, -1))


def _purchasable(problem: Problem) -> Floats:
    return problem.purchasable


PURCHASE_LIMIT = shared_rule(
    "purchase",
    Gauge(Measure.MADE, Place.PURCHASE, _bought),
    Sense.AT_MOST,
    _purchasable,
    field="purchase_limit",
    name=mark("Hot coil not to be had"),
    broken=mark("{date}: {tonnes} t more hot coil is bought than the lead time and the purchase limit allow."),
    words=Words(
        limit=mark("the purchase limit"),
        stops_pins=mark("Too little hot coil can be bought in time for these:"),
        used_up=mark("It needs hot coil, and the purchase limit is reached on {days}, with {orders}."),
        nearly_used_up=mark(
            "It needs hot coil, and the purchase limit leaves only {spare} t on {days}. The rest goes to {orders}."
        ),
        too_small=mark("It needs hot coil, and the purchase limit allows only {spare} t on {days}."),
    ),
)

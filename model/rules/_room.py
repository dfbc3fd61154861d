"""A warehouse holds no more than its slots take [11]."""

from ..base._language import mark
from ..problem._problem import Floats, Problem
from ._rule import Gauge, Measure, Place, Sense, Terms, Words, shared_rule, terms_of


def _in_stock(problem: Problem) -> Terms:
    return terms_of(problem.items.warehouse, besides=problem.warehouses.set_aside)


def _room(problem: Problem) -> Floats:
    return problem.warehouses.room[:, None]


STORED = Gauge(Measure.STOCK, Place.WAREHOUSE, _in_stock)

ROOM = shared_rule(
    "warehouse",
    STORED,
    Sense.AT_MOST,
    _room,
    is_soft=True,
    name=mark("Warehouse overfull"),
    broken=mark("{date}: {place} holds {tonnes} t more than it has room for."),
    words=Words(
        limit=mark("the room in {place}"),
        level=mark("{value} t in stock, with room for {bound} t"),
        used_up=mark("{place} is full on {days}, with {orders}."),
        nearly_used_up=mark("{place} has room for at most {spare} t more on {days}. It holds {orders}."),
        too_small=mark("{place} has room for only {spare} t on {days}, too little for it."),
        besides=mark("{reason} Stock that is held or has no order takes {tonnes} t of its room."),
    ),
)

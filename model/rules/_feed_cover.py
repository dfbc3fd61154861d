"""Enough stock waits in front of a line for its next days [10]."""

import numpy as np

from ..base._language import mark
from ..problem._problem import Floats, Problem
from ._rule import Gauge, Measure, Place, Sense, Terms, Words, shared_rule


def _waiting(problem: Problem) -> Terms:
    """Stock is feed for every line that may run it."""
    ways = problem.ways
    on_line = np.flatnonzero(ways.operation >= 0)
    return Terms(problem.items.before[ways.item[on_line]], ways.operation[on_line], np.ones(len(on_line)))


def _cover(problem: Problem) -> Floats:
    cover = problem.operations.cover
    return np.where(cover > 0, cover, -np.inf)


FEED = Gauge(Measure.STOCK, Place.LINE, _waiting)

_NO_MORE_THAN_ITS_COVER = mark("It is held as feed for {place} on {days}: the line has no more than its cover.")
_LITTLE_OVER_ITS_COVER = mark(
    "It is held as feed for {place} on {days}: the line has at most {spare} t over its cover."
)

FEED_COVER = shared_rule(
    "feed cover",
    FEED,
    Sense.AT_LEAST,
    _cover,
    is_soft=True,
    name=mark("Feed short"),
    broken=mark("{date}: the feed of {place} is {tonnes} t short of the cover required."),
    words=Words(
        limit=mark("the feed cover of {place}"),
        level=mark("{value} t of feed waiting, {bound} t required"),
        used_up=_NO_MORE_THAN_ITS_COVER,
        nearly_used_up=_LITTLE_OVER_ITS_COVER,
        too_small=_LITTLE_OVER_ITS_COVER,
    ),
)

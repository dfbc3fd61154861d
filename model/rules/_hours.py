"""A line works no more than its hours [9]."""

from ..base._language import mark
from ..problem._problem import Floats, Problem
from ._rule import Gauge, Measure, Place, Sense, Terms, Words, shared_rule, terms_of


def _work(problem: Problem) -> Terms:
    return terms_of(problem.ways.operation, 1 / problem.ways.rate)


def _hours(problem: Problem) -> Floats:
    return problem.operations.hours


HOURS_USED = Gauge(Measure.MADE, Place.LINE, _work, is_in_hours=True)

HOURS = shared_rule(
    "hours",
    HOURS_USED,
    Sense.AT_MOST,
    _hours,
    name=mark("Over the line's hours"),
    broken=mark("{date}: {place} is given {hours} h more work than it has hours for ({tonnes} t)."),
    words=Words(
        limit=mark("the hours of {place}"),
        level=mark("{value} h used of {bound} h"),
        stops_pins=mark("{place} has too few hours on or before {date} for these:"),
        used_up=mark("{place} is full on {days}, with {orders}."),
        nearly_used_up=mark("{place} has only {spare} h free on {days}, too few for it. The rest goes to {orders}."),
        too_small=mark("{place} has only {spare} h on {days}, too few for it."),
        closed=mark("{place} has no hours on {days}."),
    ),
)

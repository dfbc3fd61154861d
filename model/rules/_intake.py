"""Lines and purchases put no more into a warehouse on one day than its crane can take in."""

import numpy as np

from ..base._language import mark
from ..problem._blanks import given
from ..problem._problem import Floats, Problem
from ._rule import Gauge, Measure, Place, Sense, Terms, Words, shared_rule, terms_of


def _put_in(problem: Problem) -> Terms:
    return terms_of(problem.items.warehouse[problem.ways.item])


def _intake_limit(problem: Problem) -> Floats:
    limits = [given(row.intake_limit, np.inf) for row in problem.warehouses.rows]
    return np.array(limits, dtype=float)[:, None]


INTAKE_LIMIT = shared_rule(
    "intake",
    Gauge(Measure.MADE, Place.WAREHOUSE, _put_in),
    Sense.AT_MOST,
    _intake_limit,
    field="intake_limit",
    name=mark("Over the intake limit"),
    broken=mark("{date}: {tonnes} t more is put into {place} than its intake limit allows."),
    words=Words(limit=mark("the intake limit of {place}"), level=mark("{value} t put in, of {bound} t at most")),
)

"""A continuous line works all its hours [8]."""

import numpy as np

from ..base._language import mark
from ..problem._problem import Floats, Problem
from ._hours import HOURS, HOURS_USED
from ._rule import Sense, Words, shared_rule


def _hours_to_fill(problem: Problem) -> Floats:
    lines = problem.operations
    return np.where(lines.continuous[:, None], lines.hours, -np.inf)


CONTINUOUS = shared_rule(
    "continuous",
    HOURS_USED,
    Sense.AT_LEAST,
    _hours_to_fill,
    is_soft=True,
    name=mark("Continuous line idle"),
    broken=mark("{date}: the continuous line {place} stands idle for {hours} h ({tonnes} t)."),
    words=Words(limit=mark("the work that the continuous line {place} needs"), level=HOURS.words.level),
)

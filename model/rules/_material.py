"""The rules that hold within each order: balance [2, 12], cooling [5] and surplus [4]."""

import numpy as np

from ..base._language import mark
from ..problem._problem import Flags, Floats, Problem
from ._rule import Place, Rule

BALANCE = Rule(
    key="balance",
    place=Place.STOCK,
    name=mark("Material missing"),
    broken=mark("{date}: order {order} has drawn {tonnes} t more from {place} than has arrived there."),
)
COOLING = Rule(
    key="cooling",
    place=Place.STOCK,
    name=mark("Not cooled"),
    broken=mark("{date}: order {order} is short of {tonnes} t of cooled coil in {place}."),
)
SURPLUS = Rule(
    key="surplus",
    place=Place.STEP,
    name=mark("More than ordered"),
    broken=mark("Order {order} gets {tonnes} t more than it needs at step {step} ({place})."),
)


def still_cooling(problem: Problem, total: Floats) -> Floats:
    """(N, T) tonnes that may not leave by the end of the day, given the running total of `made`."""
    items = problem.items
    hot = items.hot.copy()
    for days in np.unique(items.cooling[items.cooling > 0]):
        at = np.flatnonzero(items.cooling == days)
        hot[at] += total[at]
        hot[at, days:] -= total[at, :-days]
    return hot


def has_no_surplus(problem: Problem) -> Flags:
    """(N,) the item's total may not exceed what is still to make."""
    return problem.items.is_last | (not problem.allow_surplus)

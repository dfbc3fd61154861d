"""Priorities that were meant as ranks, where 1 comes first. In Coilplan a priority multiplies the penalty."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ._project import Order

_MOST_RANKS = 10  # a scale of ranks ends here, unless it gives each order a place of its own
_USUAL_SHARE = 0.75  # where more orders than this have 1, it is the usual priority and not the first rank
_HIGHEST = 10.0  # the priority of the first rank at most, so that no order drowns all the others


def looks_like_ranks(orders: Sequence[Order]) -> bool:
    """Whole numbers that differ, on a short scale or as places in a queue; but not a few urgent orders among ones."""
    given = [order.priority for order in orders if order.priority is not None]
    ranks = sorted(set(given))
    if len(ranks) < 2:
        return ranks in ([0], [1]) and len(given) * 2 <= len(orders)  # a mark on the few that come first
    if any(rank % 1 or rank < 0 for rank in ranks):
        return False
    if ranks[0] == 1 and given.count(1) > _USUAL_SHARE * len(given):
        return False
    in_tens = all(rank % 10 == 0 for rank in ranks)
    return ranks[0] == 0 or in_tens or ranks[-1] <= max(_MOST_RANKS, len(given)) or ranks[-1] == 99


def ranks_as_priorities(orders: Sequence[Order]) -> tuple[Order, ...]:
    """The last rank becomes 1, and each one before it more, in equal steps. Orders without a rank come last."""
    ranks = sorted({order.priority for order in orders}, key=lambda rank: -math.inf if rank is None else -rank)
    step = min(1.0, (_HIGHEST - 1) / max(len(ranks) - 1, 1))
    priorities = {rank: round(1 + place * step, 4) for place, rank in enumerate(ranks)}
    return tuple(o if o.priority is None else replace(o, priority=priorities[o.priority]) for o in orders)

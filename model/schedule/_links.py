"""What lies between two neighbours on a line: a changeover, a transition or a jump."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from ..problem._problem import Flags, Floats, Ints
from ._shop import SequenceRules, Shop

_NOISE = 1e-9  # of a rise or fall
RUN_NOISE = 1e-6  # tonnes


class LinkKind(StrEnum):
    FIRST = "first"  # the line begins with this job, in the family that it is in
    CHANGEOVER = "changeover"
    TRANSITION = "transition"
    JUMP = "jump"


class Link(NamedTuple):
    """What comes before a job."""

    kind: LinkKind
    before: int  # the job; -1 for none
    state: int  # of the line's `SetUps`, before the link
    cost: float = 0.0
    hours: float = 0.0
    rule: int = -1  # the sequence rule that asks for a transition; -1 if it is the longest run


def jumps(rules: SequenceRules, line: int, earlier: Ints, later: Ints) -> tuple[Floats, Ints]:
    """For pairs of orders, in arrays that broadcast: the jump's cost, and the first rule that forbids it, or -1."""
    shape = np.broadcast_shapes(earlier.shape, later.shape)
    cost, forbidding = np.zeros(shape), np.full(shape, -1)
    for rule in reversed(rules.of_line(line)):
        price, is_too_far = _jump(rules, rule, rules.values[rule, earlier], rules.values[rule, later])
        cost += price
        forbidding[is_too_far] = rule
    return cost, forbidding


def _jump(rules: SequenceRules, rule: int, old: Floats, new: Floats) -> tuple[Floats, Flags]:
    """A change that cannot be measured, from or to a blank or in percent of 0, exceeds any limit and costs nothing."""
    rises = new > old
    with np.errstate(divide="ignore", invalid="ignore"):
        size = abs(new - old) * (100 / abs(old) if rules.in_percent[rule] else 1)
    largest = np.where(rises, rules.largest_rise[rule], rules.largest_fall[rule])
    has_limit = min(rules.largest_rise[rule], rules.largest_fall[rule]) < np.inf
    is_too_far = (size > largest + _NOISE) | (has_limit & (np.isnan(old) != np.isnan(new)))
    price = np.where(rises, rules.cost_of_rise[rule], rules.cost_of_fall[rule])
    return np.where(np.isfinite(size), size, 0.0) * price, is_too_far


def links_on(shop: Shop, line: int, sequence: Sequence[int]) -> list[Link]:
    """One for each job of the sequence, all of which the line must be allowed to run."""
    jobs, lines, set_ups = np.array(sequence, dtype=np.int64), shop.lines, shop.lines.set_ups[line]
    orders = shop.jobs.order[jobs]
    costs, rules = (array.tolist() for array in jumps(shop.rules, line, np.roll(orders, 1), orders))
    families = shop.options.family[shop.option_on[jobs, line]].tolist()
    transition = float(lines.transition_cost[line]), float(lines.transition_hours[line])
    longest = float(lines.longest_run[line]) + RUN_NOISE

    links = []
    state, before, run = set_ups.first, -1, 0.0
    for place, (job, tonnes) in enumerate(zip(jobs.tolist(), shop.jobs.tonnes[jobs].tolist(), strict=True)):
        family = families[place]
        if family not in (-1, state):
            cost, hours = float(set_ups.cost[state, family]), float(set_ups.hours[state, family])
            links.append(Link(LinkKind.CHANGEOVER, before, state, cost, hours))
            state, run = family, 0.0
        elif before < 0:
            links.append(Link(LinkKind.FIRST, before, state))
        elif rules[place] >= 0 or run + tonnes > longest:
            links.append(Link(LinkKind.TRANSITION, before, state, *transition, rules[place]))
            run = 0.0
        else:
            links.append(Link(LinkKind.JUMP, before, state, costs[place]))
        before, run = job, run + tonnes
    return links

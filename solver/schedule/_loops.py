"""Sets of stops that a fractional tour leaves less than once."""

import numpy as np

from ...model.problem._problem import Flags, Floats

_ENOUGH = 2 - 1e-4  # a tour crosses the border of each set twice


def closed_sets(flow: Floats) -> list[Flags]:
    """`flow` is stop × stop, and as much enters each stop as leaves it. The list is empty only if there is no set.

    This is Nagamochi and Ibaraki's minimum cut, which merges stops that no thin border can part.
    """
    stops = len(flow)
    ties: dict[int, dict[int, float]] = {stop: {} for stop in range(stops)}
    both_ways = flow + flow.T
    for one, other in np.argwhere(both_ways > 1e-9).tolist():
        if one != other:
            ties[one][other] = both_ways.item(one, other)
    members = {stop: [stop] for stop in ties}
    found: list[list[int]] = []
    while len(ties) > 1:
        order, holds = _by_closeness(ties)
        inside: list[int] = []
        border = 0.0
        for group, hold in zip(order, holds, strict=True):
            if inside and border < _ENOUGH:
                found.append(inside)
                if border < 1e-6:  # a loop of its own, so the next set begins afresh
                    inside = []
            around = sum(ties[group].values())
            if around < _ENOUGH:
                found.append(members[group])
            inside = inside + members[group]
            border += around - 2 * hold
        if found:
            found += [inside] if len(inside) < stops else []
            break
        for place in range(len(order) - 1, 0, -1):
            if holds[place] >= _ENOUGH:
                _merge(ties, members, order[place - 1], order[place])
        _merge_chains(ties, members)
    sets = np.zeros((len(found), stops), bool)
    for row, chosen in zip(sets, found, strict=True):
        row[chosen] = True
    return list({(row ^ row[0]).tobytes(): row for row in sets}.values())


def _by_closeness(ties: dict[int, dict[int, float]]) -> tuple[list[int], list[float]]:
    """The groups, each next one being the most tied to those before it, and the strength of that tie."""
    left, near = dict.fromkeys(ties), dict[int, float]()
    order, holds = [], []
    while left:
        group = max(near, key=near.__getitem__) if near else next(iter(left))
        order.append(group)
        holds.append(near.pop(group, 0.0))
        del left[group]
        for other, tie in ties[group].items():
            if other in left:
                near[other] = near.get(other, 0.0) + tie
    return order, holds


def _merge_chains(ties: dict[int, dict[int, float]], members: dict[int, list[int]]) -> None:
    """A group with half its ties to one other can join that one's side of any border, and the border is no thicker."""
    for group in list(ties):
        own = ties[group]
        around = sum(own.values())
        if around >= _ENOUGH:
            closest = max(own, key=own.__getitem__)
            if 2 * own[closest] >= around - 1e-9 and sum(ties[closest].values()) >= _ENOUGH:
                _merge(ties, members, closest, group)


def _merge(ties: dict[int, dict[int, float]], members: dict[int, list[int]], kept: int, gone: int) -> None:
    members[kept] = members[kept] + members.pop(gone)
    for other, tie in ties.pop(gone).items():
        del ties[other][gone]
        if other != kept:
            ties[kept][other] = ties[other][kept] = ties[kept].get(other, 0.0) + tie

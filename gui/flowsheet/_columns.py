"""The first half of the automatic layout: each shape's column, and an order in the columns with few crossings.

This is the layered method of Sugiyama, Tagawa and Toda. An arrow that skips a column gets a lane there, which is
ordered like a shape.
"""

import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from graphlib import TopologicalSorter
from itertools import pairwise
from statistics import fmean

from ...model.editing._drawing import START, Arrow, Key

_WORK = 1500  # restarts × places in the columns: a large plant gets fewer tries


@dataclass
class Columns:
    """Places are numbered. The first ones are the shapes, in the order given; the rest are lanes."""

    order: list[list[int]]  # each column from top to bottom
    before: list[list[int]]  # place -> its neighbours in the column to the left
    after: list[list[int]]
    lanes: dict[int, Arrow]
    returns: list[int]  # for each end of an arrow that runs backwards, the column to the right of which it turns


def columns_of(keys: Sequence[Key], arrows: Sequence[Arrow]) -> Columns:
    """`arrows` come in the order in which coils pass them: of a loop, the last one is drawn backwards."""
    forward, backward = _split_loops(arrows)
    depth = _depths(keys, forward)
    index = {key: place for place, key in enumerate(keys)}
    column = [depth[key] for key in keys]
    lanes: dict[int, Arrow] = {}
    joints: dict[tuple[int, int], None] = {}
    for source, target in (*forward, *backward):
        left, right = sorted((source, target), key=depth.__getitem__)
        chain = [index[left]]
        for at in range(depth[left] + 1, depth[right]):
            chain.append(len(column))
            lanes[len(column)] = source, target
            column.append(at)
        joints.update(dict.fromkeys(pairwise([*chain, index[right]])))
    returns = [depth[source] for source in {source for source, _ in backward}]
    returns += [depth[target] - 1 for target in {target for _, target in backward}]
    result = Columns(
        order=[[] for _ in range(max(column) + 1)],
        before=[[] for _ in column],
        after=[[] for _ in column],
        lanes=lanes,
        returns=returns,
    )
    for a, b in joints:
        result.after[a].append(b)
        result.before[b].append(a)
    for place, at in enumerate(column):
        result.order[at].append(place)
    _untangle(result)
    if len(result.order) > 1:  # the ellipses of one warehouse stand in the order of their table
        rows = {place: row for row, place in enumerate(result.order[-2])}
        result.order[-1].sort(
            key=lambda place: (min(map(rows.__getitem__, result.before[place]), default=len(rows)), place)
        )
    return result


def _split_loops(arrows: Sequence[Arrow]) -> tuple[list[Arrow], list[Arrow]]:
    reach: dict[Key, set[Key]] = defaultdict(set)
    forward, backward = [], []
    for source, target in arrows:
        if source in reach[target]:
            backward.append((source, target))
            continue
        forward.append((source, target))
        gained = reach[target] | {target}
        reach[source] |= gained
        for further in reach.values():
            if source in further:
                further |= gained
    return forward, backward


def _depths(keys: Sequence[Key], arrows: Sequence[Arrow]) -> dict[Key, int]:
    before: dict[Key, list[Key]] = {key: [] for key in keys}
    after: dict[Key, list[Key]] = {key: [] for key in keys}
    for source, target in arrows:
        before[target].append(source)
        after[source].append(target)
    flow = list(TopologicalSorter(before).static_order())
    depth: dict[Key, int] = {}
    for key in flow:
        first = 0 if key == START else 2 if key.kind == "operation" else 1
        depth[key] = max((depth[other] + 1 for other in before[key]), default=first)
    last = 1 + max(depth[key] for key in keys if not key.is_end)
    for key in reversed(flow):
        if key.is_end:
            depth[key] = last
        elif key != START and after[key]:
            dispatch = all(other.is_end for other in after[key])
            if dispatch or not before[key]:
                depth[key] = min(depth[other] for other in after[key]) - 1
    return depth


def _untangle(columns: Columns) -> None:
    """Sweep with the mean place of the neighbours, swap neighbours, and keep the best of several starts."""
    chance, order = random.Random(0), columns.order
    row = [0] * len(columns.before)
    best, best_order = None, order

    def number(column: list[int]) -> None:
        for at, place in enumerate(column):
            row[place] = at

    def tangle(upper: int, lower: int) -> int:
        return sum(
            row[a] > row[b] for side in (columns.before, columns.after) for a in side[upper] for b in side[lower]
        )

    def mean_row(side: list[list[int]], place: int) -> float:
        """Of a place's neighbours on one side; its own row if it has none."""
        return fmean(row[other] for other in side[place] or [place])

    rightward, leftward = (columns.before, order), (columns.after, order[::-1])
    for _ in range(max(1, _WORK // len(row))):
        for column in order:
            number(column)
        for side, sweep in (rightward, leftward, rightward, leftward, rightward):
            for column in sweep:
                column.sort(key=partial(mean_row, side))
                number(column)
        for column in order * 2:
            for at in range(len(column) - 1):
                upper, lower = column[at : at + 2]
                if tangle(lower, upper) < tangle(upper, lower):
                    column[at : at + 2] = lower, upper
                    row[lower], row[upper] = at, at + 1
        crossings = 0
        for column in order:
            ends = [end for place in column for end in sorted(row[other] for other in columns.after[place])]
            crossings += sum(a > b for at, a in enumerate(ends) for b in ends[at + 1 :])
        if best is None or crossings < best:
            best, best_order = crossings, [list(column) for column in order]
        if not best:
            break
        for column in order:
            chance.shuffle(column)
    columns.order = best_order

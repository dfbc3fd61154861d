"""The least that an order's other steps must move when some of its lots have moved."""

from collections.abc import Iterable

import numpy as np

from ..plan._evaluate import Evaluation
from ..plan._trace import DUST
from ..problem._problem import Floats, Problem
from ._edit_plan import Move, is_fixed, is_open


def keep_up(plan: Evaluation, moves: list[Move]) -> list[Move]:
    """Bring forward what the moved lots now lack, and put off what now lacks them. Lots keep their lines.

    Pinned lots and frozen days stay, and nothing is bought within the lead time, so material may still be missing.
    """
    problem, items, lots = plan.problem, plan.problem.items, plan.lots.copy()
    for move in moves:
        _apply(lots, move)
    moved = {move.item(problem) for move in moves}
    carried: list[Move] = []
    for start in sorted(moved):
        item = start
        while (item := int(items.before[item])) >= 0 and item not in moved:
            carried += _bring_forward(problem, lots, item)
        item = start
        while (item := int(items.after[item])) >= 0 and item not in moved:
            carried += _put_off(problem, lots, item)
    return carried


def _apply(lots: Floats, move: Move) -> Move:
    if move.source:
        lots[move.source] -= move.tonnes
    if move.target:
        lots[move.target] += move.tonnes
    return move


def _lacking(problem: Problem, lots: Floats, item: int) -> Floats:
    """(T,) by how much the next step has drawn more of the item than has arrived and cooled."""
    items, ways = problem.items, problem.ways
    after, cooling = int(items.after[item]), int(items.cooling[item])
    cooled = np.pad(lots[ways.listed(item)].sum(axis=0).cumsum(), (cooling, 0))[: problem.days]
    drawn = items.ratio[after] * lots[ways.listed(after)].sum(axis=0).cumsum()
    lacking: Floats = drawn - cooled - items.present[item] + items.hot[item]
    return lacking


def _loose_lots(problem: Problem, lots: Floats, item: int, columns: Iterable[int]) -> list[tuple[int, int]]:
    places = ((way, column) for column in columns for way in problem.ways.listed(item).tolist())
    return [place for place in places if lots[place] > DUST and not is_fixed(problem, place)]


def _bring_forward(problem: Problem, lots: Floats, item: int) -> list[Move]:
    moves, cooling = [], int(problem.items.cooling[item])
    for needed_on in range(cooling, problem.days):
        tonnes, latest = _lacking(problem, lots, item).item(needed_on), needed_on - cooling
        if tonnes <= DUST:
            continue
        for way, column in _loose_lots(problem, lots, item, range(latest + 1, problem.days)):
            day = next((day for day in range(latest, -1, -1) if is_open(problem, way, day)), None)
            if tonnes > DUST and day is not None:
                moves.append(_apply(lots, Move((way, column), (way, day), min(tonnes, lots.item(way, column)))))
                tonnes -= moves[-1].tonnes
    return moves


def _put_off(problem: Problem, lots: Floats, item: int) -> list[Move]:
    """What would pass the last day leaves the plan."""
    moves, before = [], int(problem.items.before[item])
    for today in range(problem.days):
        tonnes = _lacking(problem, lots, before).item(today) / problem.items.ratio.item(item)
        if tonnes <= DUST:
            continue
        for way, column in _loose_lots(problem, lots, item, range(today, -1, -1)):
            if tonnes > DUST:
                target = next(
                    ((way, day) for day in range(today + 1, problem.days) if is_open(problem, way, day)), None
                )
                moves.append(_apply(lots, Move((way, column), target, min(tonnes, lots.item(way, column)))))
                tonnes -= moves[-1].tonnes
    return moves

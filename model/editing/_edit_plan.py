"""A plan edited by hand: lots moved, resized, pinned and frozen, and what moved between two plans."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

import numpy as np

from ..base._language import tr
from ..plan._describe import format_tonnes, step_name
from ..plan._evaluate import Evaluation, Violation
from ..plan._trace import DUST, Place, same_material
from ..problem._lots import place_of
from ..problem._problem import Floats, Problem
from ..project._project import Lot, Project
from ..rules._rule import TONNES_ROUNDING


@dataclass(frozen=True, slots=True)
class Move:
    item: int
    source: int | None  # a column; None for tonnes that are added
    target: int | None  # None for tonnes that leave the plan
    tonnes: float

    def text(self, problem: Problem) -> str:
        values = {
            "order": problem.orders.names[problem.items.order[self.item]],
            "step": step_name(problem, self.item),
            "tonnes": format_tonnes(self.tonnes),
            "source": "" if self.source is None else problem.date(self.source).isoformat(),
            "target": "" if self.target is None else problem.date(self.target).isoformat(),
        }
        if self.source is None:
            return tr("Order {order}, {step}: {tonnes} t added on {target}.", **values)
        if self.target is None:
            return tr("Order {order}, {step}: {tonnes} t taken off {source}.", **values)
        return tr("Order {order}, {step}: {tonnes} t moved from {source} to {target}.", **values)


def what_moved(problem: Problem, before: Floats, after: Floats) -> list[Move]:
    """The difference of two plans, by order and step. The first tonnes that went pair with the first that came."""
    change = after - before
    gone: dict[int, dict[int, float]] = defaultdict(dict)
    came: dict[int, dict[int, float]] = defaultdict(dict)
    items, columns = np.nonzero(np.abs(change) > TONNES_ROUNDING)
    for item, column, tonnes in zip(items.tolist(), columns.tolist(), change[items, columns].tolist(), strict=True):
        (came if tonnes > 0 else gone)[item][column] = abs(tonnes)
    moves = []
    for item in dict.fromkeys(items.tolist()):
        sources, targets = gone[item], came[item]
        while sources or targets:
            source, target = next(iter(sources), None), next(iter(targets), None)
            ends = [(side, day) for side, day in ((sources, source), (targets, target)) if day is not None]
            tonnes = min(side[day] for side, day in ends)
            moves.append(Move(item, source, target, tonnes))
            for side, day in ends:
                side[day] -= tonnes
                if side[day] <= TONNES_ROUNDING:
                    del side[day]
    return moves


def newly_broken(before: Evaluation, after: Evaluation) -> list[Violation]:
    """The rules that a change breaks, or breaks by more."""
    known = {(old.rule, old.place, old.column): old.tonnes + TONNES_ROUNDING for old in before.violations}
    return [new for new in after.violations if new.tonnes > known.get((new.rule, new.place, new.column), 0.0)]


def shift(plan: Evaluation, places: Collection[Place], days: int, *, carry: bool = False) -> list[Move]:
    """Move lots by some days. With `carry`, the same material moves as far at the orders' other steps.

    A carried lot stops short of frozen days and the lead time, and leaves the plan if it would pass the last day.
    """
    problem = plan.problem
    if any(not 0 <= column + days < problem.days for _, column in places):
        raise ValueError(tr("That would move a lot outside the plan's days."))
    moves = [Move(item, column, column + days, float(plan.made[item, column])) for item, column in places]
    if carry:
        for (item, column), tonnes in same_material(plan, places).items():
            if not _is_fixed(problem, (item, column)):
                moves.append(Move(item, column, _free_day(problem, item, column, days), tonnes))
    return [move for move in moves if move.source != move.target]


def resize(plan: Evaluation, places: Collection[Place], tonnes: float, *, carry: bool = False) -> list[Move]:
    """Give the lots a new total, shared as it is now. With `carry`, the orders' other steps follow."""
    if not 0 <= tonnes < np.inf:
        raise ValueError(tr("Tonnes must be a number, 0 or more."))
    now = {place: float(plan.made[place]) for place in places}
    total = sum(now.values())
    if tonnes < total:
        others = same_material(plan, places) if carry else {}
        now |= {place: part for place, part in others.items() if not _is_fixed(plan.problem, place)}
        return [Move(item, column, None, part * (1 - tonnes / total)) for (item, column), part in now.items()]
    moves = []
    drawn: dict[int, float] = defaultdict(float)
    to_buy = plan.problem.purchasable - plan.made[plan.problem.orders.first].sum(axis=0)
    for (item, column), part in now.items():
        if more := (tonnes - total) * (part / total if total else 1 / len(now)):
            moves.append(Move(item, None, column, more))
            if carry:
                moves += _supply(plan, (item, column), more, drawn, to_buy) + _pass_on(plan, (item, column), more)
    return moves


def with_moves(project: Project, problem: Problem, moves: Iterable[Move]) -> Project:
    """The project with its plan changed. A lot that moves whole takes its pin and the planner's own work with it."""
    moves = list(moves)
    places = {(move.item, day) for move in moves for day in (move.source, move.target) if day is not None}
    old, others = _split(project, problem, places)
    tonnes = {place: (old[place].tonnes or 0.0) if place in old else 0.0 for place in places}
    stays, arrives = dict(old), {}
    for move in moves:
        if move.target is not None:
            tonnes[move.item, move.target] += move.tonnes
        if move.source is not None:
            tonnes[source := (move.item, move.source)] -= move.tonnes
            if move.target is not None and source in stays and move.tonnes >= (old[source].tonnes or 0.0) - DUST:
                arrives[move.item, move.target] = stays.pop(source)
    for place in sorted(places):
        rows = [lots[place] for lots in (stays, arrives) if place in lots]
        pinned = any(row.pinned for row in rows) or None
        if tonnes[place] > DUST or pinned:  # a pin of 0 t keeps a day free
            own = next((row.own for row in rows if row.own), ())
            extras = next((row.extras for row in rows if row.extras), ())
            lot = _lot(problem, place, max(0.0, tonnes[place]))
            others.append(replace(lot, pinned=pinned, own=own, extras=extras))
    return _with_lots(project, others)


def pin(project: Project, problem: Problem, places: Collection[Place], pinned: bool = True) -> Project:
    """Pin lots, so that a solve keeps them, or set them free."""
    chosen, others = _split(project, problem, places)
    kept = [replace(lot, pinned=pinned or None) for lot in chosen.values() if pinned or lot.tonnes]
    return _with_lots(project, others + kept)


def freeze(project: Project, days: int) -> Project:
    """Have a solve leave this many first days as they are; 0 for none."""
    return replace(project, settings=replace(project.settings, frozen_days=days or None))


def pinned_places(project: Project, problem: Problem) -> set[Place]:
    return {place for lot in project.plan or () if lot.pinned and (place := place_of(problem, lot))}


def _is_fixed(problem: Problem, place: Place) -> bool:
    return problem.pinned is not None and not np.isnan(problem.pinned[place])


def _is_open(problem: Problem, item: int, column: int) -> bool:
    is_too_soon = problem.items.step[item] == 0 and column < problem.lead_time
    return not (is_too_soon or _is_fixed(problem, (item, column)))


def _free_day(problem: Problem, item: int, column: int, days: int) -> int | None:
    """The day nearest to `column + days`, on the way there, that no pin, freeze or lead time rules out."""
    if column + days >= problem.days:
        return None
    way = range(max(0, column + days), column, 1 if days < 0 else -1)
    return next((day for day in way if _is_open(problem, item, day)), column)


def _supply(plan: Evaluation, place: Place, tonnes: float, drawn: dict[int, float], to_buy: Floats) -> list[Move]:
    """What the earlier steps must add, as late as cooling allows, beyond the stock that they have to spare.

    Adds to `drawn`, the spare stock that is spoken for, and takes from `to_buy`, the (T,) tonnes that can be bought.
    """
    items, (item, column), moves = plan.problem.items, place, []
    while items.step[item] > 0:
        need, item, used_on = tonnes * items.ratio[item], item - 1, column
        column = max(0, column - int(items.cooling[item]))
        spare = plan.stock[item, column:].min() - items.hot[item, used_on] - drawn[item]
        tonnes = float(need - np.clip(spare, 0.0, need))
        drawn[item] += need - tonnes
        days = [day for day in range(column, -1, -1) if _is_open(plan.problem, item, day)]
        if tonnes <= DUST or not days:
            break
        column = days[0]
        moves += [Move(item, None, column, tonnes)] if items.step[item] else _purchases(item, days, tonnes, to_buy)
    return moves


def _purchases(item: int, days: list[int], tonnes: float, to_buy: Floats) -> list[Move]:
    """Fill the purchase limit of each day in turn. What finds no day is not bought."""
    moves = []
    for day in days:
        if (part := min(tonnes, float(to_buy[day]))) > DUST:
            moves.append(Move(item, None, day, part))
            tonnes -= part
            to_buy[day] -= part
    return moves


def _pass_on(plan: Evaluation, place: Place, tonnes: float) -> list[Move]:
    """What the later steps add: each with its next lot of that order, or else as soon as cooling allows."""
    problem, items, (item, column), moves = plan.problem, plan.problem.items, place, []
    while not items.is_last[item]:
        ready, item = column + int(items.cooling[item]), item + 1
        free = [day for day in range(ready, problem.days) if not _is_fixed(problem, (item, day))]
        if not free:
            break
        column = next((day for day in free if plan.made[item, day] > DUST), free[0])
        tonnes /= float(items.ratio[item])
        moves.append(Move(item, None, column, tonnes))
    return moves


def _lot(problem: Problem, place: Place, tonnes: float) -> Lot:
    item, column = place
    order = problem.orders.names[problem.items.order[item]]
    return Lot(problem.date(column), order, int(problem.items.step[item]), tonnes)


def _split(project: Project, problem: Problem, places: Collection[Place]) -> tuple[dict[Place, Lot], list[Lot]]:
    """The lots at these places, several rows at one place as one, and all the other rows."""
    wanted = {(lot.order, lot.step, lot.date): place for place in places for lot in [_lot(problem, place, 0.0)]}
    chosen: dict[Place, Lot] = {}
    others = []
    for lot in project.plan or ():
        place = wanted.get((lot.order, lot.step, lot.date))
        if place is None:
            others.append(lot)
        elif first := chosen.get(place):
            tonnes = (first.tonnes or 0.0) + (lot.tonnes or 0.0)
            chosen[place] = replace(first, tonnes=tonnes, pinned=first.pinned or lot.pinned, own=first.own or lot.own)
        else:
            chosen[place] = lot
    return chosen, others


def _with_lots(project: Project, lots: list[Lot]) -> Project:
    """The rows go by date, and keep their order within a date."""
    return replace(project, plan=tuple(sorted(lots, key=lambda lot: lot.date.toordinal() if lot.date else 0)))

"""A plan edited by hand: lots moved, resized, pinned and frozen, and what moved between two plans."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..base._language import tr
from ..plan._describe import format_tonnes, line_name
from ..plan._evaluate import Evaluation, Violation
from ..plan._trace import DUST, Place, same_material
from ..problem._lots import place_of
from ..problem._problem import FixedDays, Floats, Problem
from ..project._project import Lot, Project
from ..rules._rule import TONNES_ROUNDING
from ._edit_changeovers import with_changeovers_following


@dataclass(frozen=True, slots=True)
class Move:
    """Tonnes of one item that go from one lot to another."""

    source: Place | None  # None for tonnes that are added
    target: Place | None  # None for tonnes that leave the plan
    tonnes: float

    @property
    def places(self) -> list[Place]:
        return [place for place in (self.source, self.target) if place is not None]

    def item(self, problem: Problem) -> int:
        return int(problem.ways.item[self.places[0][0]])

    def lines(self, problem: Problem) -> str:
        """The line, or the old and the new one."""
        return " → ".join(dict.fromkeys(line_name(problem, way) for way, _ in self.places))

    def text(self, problem: Problem) -> str:
        values = {
            "order": problem.orders.names[problem.items.order[self.item(problem)]],
            "step": self.lines(problem),
            "tonnes": format_tonnes(self.tonnes),
            "source": problem.date(self.places[0][1]).isoformat(),
            "target": problem.date(self.places[-1][1]).isoformat(),
        }
        if self.source is None:
            return tr("Order {order}, {step}: {tonnes} t added on {target}.", **values)
        if self.target is None:
            return tr("Order {order}, {step}: {tonnes} t taken off {source}.", **values)
        return tr("Order {order}, {step}: {tonnes} t moved from {source} to {target}.", **values)


class Edit(NamedTuple):
    """What `with_moves` takes."""

    moves: list[Move]
    changeovers: FixedDays | None = None


def what_moved(problem: Problem, before: Floats, after: Floats) -> list[Move]:
    """The difference of two plans' lots, by order and step. The first tonnes that went pair with the first to come."""
    change = after - before
    gone: dict[int, dict[Place, float]] = defaultdict(dict)
    came: dict[int, dict[Place, float]] = defaultdict(dict)
    columns, ways = np.nonzero(np.abs(change.T) > TONNES_ROUNDING)
    items = problem.ways.item[ways].tolist()
    for item, place in zip(items, zip(ways.tolist(), columns.tolist(), strict=True), strict=True):
        tonnes = change.item(place)
        (came if tonnes > 0 else gone)[item][place] = abs(tonnes)
    moves = []
    for item in sorted(set(items)):
        sources, targets = gone[item], came[item]
        while sources or targets:
            source, target = next(iter(sources), None), next(iter(targets), None)
            ends = [(side, place) for side, place in ((sources, source), (targets, target)) if place is not None]
            tonnes = min(side[place] for side, place in ends)
            moves.append(Move(source, target, tonnes))
            for side, place in ends:
                side[place] -= tonnes
                if side[place] <= TONNES_ROUNDING:
                    del side[place]
    return moves


def newly_broken(before: Evaluation, after: Evaluation) -> list[Violation]:
    """The rules that a change breaks, or breaks by more."""
    known = {replace(old, tonnes=0.0): old.tonnes + TONNES_ROUNDING for old in before.violations}
    return [new for new in after.violations if new.tonnes > known.get(replace(new, tonnes=0.0), -1.0)]


def lines_for(problem: Problem, places: Collection[Place]) -> list[int]:
    """The lines that may run at least one of these lots."""
    ways = problem.ways.of_item[problem.ways.item[[way for way, _ in places]]]
    return sorted(set(problem.ways.operation[ways[ways >= 0]].tolist()) - {-1})


def way_on(problem: Problem, way: int, line: int | None) -> int | None:
    """The same item on that line, or None if it may not run there. With no line, the way itself."""
    if line is None:
        return way
    ways = problem.ways.listed(int(problem.ways.item[way])).tolist()
    return next((other for other in ways if problem.ways.operation[other] == line), None)


def shift(
    plan: Evaluation, places: Collection[Place], days: int, line: int | None = None, *, carry: bool = False
) -> list[Move]:
    """Move lots by some days, and perhaps to another line. Those that may not run there stay as they are.

    With `carry`, the same material moves as far at the orders' other steps. A carried lot stops short of frozen days
    and the lead time, and leaves the plan if it would pass the last day.
    """
    problem = plan.problem
    if any(not 0 <= column + days < problem.days for _, column in places):
        raise ValueError(tr("That would move a lot outside the plan's days."))
    ways = {place: way for place in places if (way := way_on(problem, place[0], line)) is not None}
    if line is not None and not ways:
        raise ValueError(tr("These lots may not run on {line}.", line=problem.operations.names[line]))
    moves = [Move(place, (way, place[1] + days), plan.lots.item(place)) for place, way in ways.items()]
    if carry and days:
        for place, tonnes in same_material(plan, ways).items():
            if not is_fixed(problem, place):
                moves.append(Move(place, _free_place(problem, place, days), tonnes))
    return [move for move in moves if move.source != move.target]


def resize(plan: Evaluation, places: Collection[Place], tonnes: float, *, carry: bool = False) -> list[Move]:
    """Give the lots a new total, shared as it is now. With `carry`, the orders' other steps follow."""
    if not 0 <= tonnes < np.inf:
        raise ValueError(tr("Tonnes must be a number, 0 or more."))
    now = {place: plan.lots.item(place) for place in places}
    total = sum(now.values())
    if tonnes < total:
        others = same_material(plan, places) if carry else {}
        now |= {place: part for place, part in others.items() if not is_fixed(plan.problem, place)}
        return [Move(place, None, part * (1 - tonnes / total)) for place, part in now.items()]
    moves = []
    drawn: dict[int, float] = defaultdict(float)
    to_buy = plan.problem.purchasable - plan.made[plan.problem.orders.first].sum(axis=0)
    for place, part in now.items():
        if more := (tonnes - total) * (part / total if total else 1 / len(now)):
            moves.append(Move(None, place, more))
            if carry:
                moves += _supply(plan, place, more, drawn, to_buy) + _pass_on(plan, place, more)
    return moves


def with_moves(
    project: Project, problem: Problem, moves: Iterable[Move], changeovers: FixedDays | None = None
) -> Project:
    """The project with its plan changed. The changeovers follow, but for the lines and days that `changeovers` gives.

    A lot that moves whole takes its pin and the planner's own work with it.
    """
    moves = list(moves)
    places = {place for move in moves for place in move.places}
    old, others = _split(project, problem, places)
    tonnes = {place: (old[place].tonnes or 0.0) if place in old else 0.0 for place in places}
    stays, arrives, leaving = dict(old), {}, dict.fromkeys(places, 0.0)
    for move in moves:
        if move.target is not None:
            tonnes[move.target] += move.tonnes
        if (source := move.source) is not None:
            tonnes[source] -= move.tonnes
            leaving[source] += move.tonnes
            if move.target is not None and source in stays and leaving[source] >= (old[source].tonnes or 0.0) - DUST:
                arrives[move.target] = stays.pop(source)
    for place in sorted(places):
        rows = [lots[place] for lots in (stays, arrives) if place in lots]
        pinned = any(row.pinned for row in rows) or None
        if tonnes[place] > DUST or pinned:  # a pin of 0 t keeps a day free
            own = next((row.own for row in rows if row.own), ())
            extras = next((row.extras for row in rows if row.extras), ())
            lot = _lot(problem, place, max(0.0, tonnes[place]))
            others.append(replace(lot, pinned=pinned, own=own, extras=extras))
    return with_changeovers_following(_with_lots(project, others), problem, places, changeovers or {})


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


def is_fixed(problem: Problem, place: Place) -> bool:
    return problem.pinned is not None and not np.isnan(problem.pinned[place])


def is_open(problem: Problem, way: int, column: int) -> bool:
    is_too_soon = problem.ways.operation[way] < 0 and column < problem.lead_time
    return not (is_too_soon or is_fixed(problem, (way, column)))


def _free_place(problem: Problem, place: Place, days: int) -> Place | None:
    """On the day nearest to `days` later, and no further, that no pin, freeze or lead time rules out."""
    way, column = place
    if column + days >= problem.days:
        return None
    back = range(max(0, column + days), column, 1 if days < 0 else -1)
    return way, next((day for day in back if is_open(problem, way, day)), column)


def _usual_way(plan: Evaluation, item: int) -> int:
    """The one that makes most of the item; the first if none makes any."""
    ways = plan.problem.ways.listed(item)
    return int(ways[plan.lots[ways].sum(axis=1).argmax()])


def _supply(plan: Evaluation, place: Place, tonnes: float, drawn: dict[int, float], to_buy: Floats) -> list[Move]:
    """What the earlier steps must add, as late as cooling allows, beyond the stock that they have to spare.

    Adds to `drawn`, the spare stock that is spoken for, and takes from `to_buy`, the (T,) tonnes that can be bought.
    """
    items, moves = plan.problem.items, []
    item, column = int(plan.problem.ways.item[place[0]]), place[1]
    while items.before[item] >= 0:
        need, used_on = tonnes * items.ratio[item], column
        item = int(items.before[item])
        column = max(0, column - int(items.cooling[item]))
        spare = plan.stock[item, column:].min() - items.hot[item, used_on] - drawn[item]
        tonnes = float(need - np.clip(spare, 0.0, need))
        drawn[item] += need - tonnes
        way = _usual_way(plan, item)
        days = [day for day in range(column, -1, -1) if is_open(plan.problem, way, day)]
        if tonnes <= DUST or not days:
            break
        column = days[0]
        moves += [Move(None, (way, column), tonnes)] if items.step[item] else _purchases(way, days, tonnes, to_buy)
    return moves


def _purchases(way: int, days: list[int], tonnes: float, to_buy: Floats) -> list[Move]:
    """Fill the purchase limit of each day in turn. What finds no day is not bought."""
    moves = []
    for day in days:
        if (part := min(tonnes, float(to_buy[day]))) > DUST:
            moves.append(Move(None, (way, day), part))
            tonnes -= part
            to_buy[day] -= part
    return moves


def _pass_on(plan: Evaluation, place: Place, tonnes: float) -> list[Move]:
    """What the later steps add: each with its next lot of that order, or else as soon as cooling allows."""
    problem, items, moves = plan.problem, plan.problem.items, []
    item, column = int(problem.ways.item[place[0]]), place[1]
    while items.after[item] >= 0:
        ready = column + int(items.cooling[item])
        item = int(items.after[item])
        way = _usual_way(plan, item)
        free = [day for day in range(ready, problem.days) if not is_fixed(problem, (way, day))]
        if not free:
            break
        column = next((day for day in free if plan.lots[way, day] > DUST), free[0])
        tonnes /= float(items.ratio[item])
        moves.append(Move(None, (way, column), tonnes))
    return moves


def _lot(problem: Problem, place: Place, tonnes: float) -> Lot:
    way, column = place
    item = int(problem.ways.item[way])
    order = problem.orders.names[problem.items.order[item]]
    line = line_name(problem, way) if problem.ways.has_other_lines[item] else ""
    return Lot(problem.date(column), order, int(problem.items.step[item]), tonnes, operation=line)


def _split(project: Project, problem: Problem, places: Collection[Place]) -> tuple[dict[Place, Lot], list[Lot]]:
    """The lots at these places, several rows at one place as one, and all the other rows."""
    wanted = set(places)
    orders = {_lot(problem, place, 0.0).order for place in wanted}
    chosen: dict[Place, Lot] = {}
    others = []
    for lot in project.plan or ():
        place = place_of(problem, lot) if lot.order in orders else None
        if place is None or place not in wanted:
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

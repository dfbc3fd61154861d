"""A campaign moved to another place in its line's running order, with the lots laid anew over the same days."""

from collections.abc import Sequence

import numpy as np

from ..base._language import tr
from ..plan._evaluate import Evaluation
from ..plan._figures import lots_on
from ..plan._running_order import Campaign, running_order
from ..plan._trace import DUST, Place
from ..problem._changeovers import by_line_and_day
from ..problem._problem import Change, Floats, Problem
from ..rules._rule import HOURS_ROUNDING
from ._edit_plan import Edit, Move, is_fixed
from ._keep_up import keep_up


def reorder(plan: Evaluation, line: int, index: int, to: int, *, carry: bool = False) -> Edit:
    """Run the campaign at `index` of the running order in the place of that at `to`. Those between them move up.

    With `carry`, the orders' earlier steps come forward, and their later steps wait, as far as that is needed.
    """
    problem, campaigns = plan.problem, running_order(plan, line)
    if not 0 <= to < len(campaigns):
        raise ValueError(tr("There is no campaign to change places with."))
    low, high = min(index, to), max(index, to) + 1
    span = campaigns[low:high]
    span.insert(to - low, span.pop(index - low))
    running = problem.set_ups[line].family_in(problem.set_ups[line].first)
    before = campaigns[low - 1].family if low else running
    laying = _Laying(plan, line, span, before, campaigns[high] if high < len(campaigns) else None)
    for campaign in span:
        laying.add(campaign)

    changes = [*_changes_of(campaigns[:low]), *laying.changes, *_changes_of(campaigns[high:])]
    planned = by_line_and_day(problem, _without_repeats(changes, running))
    changeovers = {(line, column): planned.get((line, column), ()) for column in range(problem.days)}
    moves_a_pin = any(is_fixed(problem, place) for move in laying.moves for place in move.places)
    if moves_a_pin or any(changeovers.get(day, fixed) != fixed for day, fixed in problem.fixed_days.items()):
        raise ValueError(tr("That would move a campaign that is pinned or frozen. Unpin it, or freeze fewer days."))
    return Edit(laying.moves + (keep_up(plan, laying.moves) if carry else []), changeovers)


class _Laying:
    """Lays campaigns one after another into the hours that they had together, so that each day keeps its load."""

    def __init__(self, plan: Evaluation, line: int, span: list[Campaign], before: int, after: Campaign | None) -> None:
        """`span` is in its new order. The line is in the family `before` at first, and `after` follows."""
        self._plan, self._line, self._family = plan, line, before
        self._column, self._last = min(each.first for each in span), max(each.last for each in span)
        self.moves: list[Move] = []
        self.changes: list[Change] = []

        work, had = 0.0, np.zeros(plan.problem.days)
        for campaign, source in zip(span, [before, *(each.family for each in span)], strict=False):
            work += self._changeover_hours(source, campaign.family)
            for place in _lots_of(plan, campaign):
                work += plan.lot_hours[place]
                had[place[1]] += plan.lot_hours[place]
            if campaign.changeover:
                had[campaign.changeover.column] += campaign.changeover.hours
        free = plan.problem.operations.hours[line] - plan.hours_used[line] + had
        if after and after.changeover:
            longer = self._changeover_hours(span[-1].family, after.family) - after.changeover.hours
            free[after.changeover.column] -= longer
        free[self._last + 1 :] = 0.0
        self._free: Floats = free.clip(min=0.0)  # (T,) the hours that are left for these campaigns
        # Where the new changeovers take longer than the old, the idle hours of earlier days must help.
        free_later = self._free.sum() - self._free.cumsum()
        self._aim = np.maximum(had.cumsum(), work - free_later)  # (T,) the hours to be laid by the end of each day
        self._laid = 0.0

    def add(self, campaign: Campaign) -> None:
        if campaign.family != self._family:
            hours = self._changeover_hours(self._family, campaign.family)
            while self._column < self._last and not self._has_room_for_changeover(hours):
                self._column += 1
            self.changes.append(Change(self._column, campaign.family))
            self._family = campaign.family
            self._use(hours)
        for place in _lots_of(self._plan, campaign):
            self._add_lot(place)

    def _add_lot(self, place: Place) -> None:
        """It is split at midnight. What does not fit by the last day overloads that day, and the views show it."""
        way, tonnes = place[0], self._plan.lots.item(place)
        rate = self._plan.problem.ways.rate.item(way)
        while tonnes > DUST:
            room = self._room() if self._column < self._last else np.inf
            if room <= HOURS_ROUNDING / 10:
                self._column += 1
                continue
            part = tonnes if tonnes / rate <= room + HOURS_ROUNDING / 10 else room * rate
            if self._column != place[1]:
                self.moves.append(Move(place, (way, self._column), part))
            self._use(part / rate)
            tonnes -= part

    def _room(self) -> float:
        return float(min(self._free[self._column], self._aim[self._column] - self._laid))

    def _has_room_for_changeover(self, hours: float) -> bool:
        return self._room() > HOURS_ROUNDING and hours <= self._free.item(self._column) + HOURS_ROUNDING / 10

    def _use(self, hours: float) -> None:
        self._free[self._column] -= hours
        self._laid += hours

    def _changeover_hours(self, source: int, target: int) -> float:
        problem = self._plan.problem
        return problem.set_ups[self._line].hours.item(
            _state(problem, self._line, source), _state(problem, self._line, target)
        )


def _state(problem: Problem, line: int, family: int) -> int:
    return len(problem.set_ups[line].families) if family < 0 else int(problem.families.position[family])


def _lots_of(plan: Evaluation, campaign: Campaign) -> list[Place]:
    """By day, and then the earliest due first."""
    ways = np.flatnonzero(plan.problem.ways.family == campaign.family)
    return [(way, column) for column in campaign.columns for way in lots_on(plan, ways, column)]


def _changes_of(campaigns: Sequence[Campaign]) -> list[Change]:
    return [Change(each.first, each.family) for each in campaigns if each.changeover]


def _without_repeats(changes: list[Change], running: int) -> list[Change]:
    """Campaigns of one family that now meet, or begin on one day, become one."""
    last_of_its_kind = {change: index for index, change in enumerate(changes)}
    kept: list[Change] = []
    for index, change in enumerate(changes):
        if last_of_its_kind[change] == index and change.family != (kept[-1].family if kept else running):
            kept.append(change)
    return kept

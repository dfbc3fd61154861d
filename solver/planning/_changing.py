"""Changeovers for a new order, on lines with one family at a time.

The plan's own campaigns are tried first. If they will not do, an LP may open further days to a family at a toll. The
changeovers then follow its lots, and the order is fitted again around their hours. This is a search and no proof:
campaigns that are planned afresh may allow an earlier date.
"""

from typing import NamedTuple

import numpy as np

from ...model.plan._evaluate import KILOGRAM, Evaluation, evaluate
from ...model.plan._following import follow_lots
from ...model.problem._changeovers import in_running_order
from ...model.problem._problem import Change, Changes, Flags, Floats, Problem
from ..paths._paths import Mix, Paths
from ._fitting import Fitting, taken

_TRIES = 6  # of each kind: to open days, to close them again, and to drop empty changeovers
_SHIFT_TOLL = 3.0  # times the usual one, for making another order's campaign longer


class Fit(NamedTuple):
    fitting: Fitting  # with its changeovers
    mix: Mix  # finishes the order in time

    @property
    def plan(self) -> Evaluation:
        return self.fitting.plan_with(self.mix)


def days_to_open(plan: Evaluation) -> Flags:
    """(F, T) the days that a quote may add: any for the new order's families, and one at each end of a campaign."""
    problem = plan.problem
    beside = np.pad(plan.set_up, ((0, 0), (1, 1)))
    may_open: Flags = (_is_wanted(problem)[:, None] | beside[:, :-2] | beside[:, 2:]) & ~plan.set_up
    for line, column in problem.fixed_days:
        may_open[problem.families.operation == line, column] = False
    return may_open


def fit_under(fitting: Fitting, changes: Changes, known: Paths) -> Fit | None:
    """With these changeovers, less those that turn out to be empty."""
    for _ in range(_TRIES):
        fitting = fitting.under(changes)
        attempt = fitting.attempt(known)
        if not attempt.fits:
            break
        changes, known = followed(fitting, fitting.plan_with(attempt.mix).lots), taken(attempt.mix)
        if changes == fitting.changes:
            return Fit(fitting, attempt.mix)
    return None


def fit_with_changeovers(planned: Fitting, known: Paths, tries: int = _TRIES) -> Fit | None:
    """`planned` has the plan's own changeovers."""
    opening, failed = _Opening(planned, known), {planned.changes}
    for _ in range(tries):
        changes = opening.propose()
        if changes not in failed:
            if fit := fit_under(planned, changes, opening.known):
                return fit
            failed.add(changes)
        elif not opening.close_smallest():
            break
    return None


def with_fewer_changeovers(fit: Fit) -> Fit:
    """Close the added days again where the order still fits, those with the fewest tonnes first."""
    before, tried = fit.fitting.pieces.plan, np.zeros_like(fit.fitting.pieces.plan.set_up)
    for _ in range(_TRIES):
        plan = fit.plan
        is_added = (plan.output > KILOGRAM) & ~before.set_up & ~tried
        if not is_added.any():
            break
        family, column = np.argwhere(is_added)[plan.output[is_added].argmin()]
        tried[family, column] = True
        lots = plan.lots.copy()
        lots[plan.problem.ways.family == family, column] = 0.0
        changes = followed(fit.fitting.under(before.changes), lots)
        if _changeover_cost(evaluate(plan.problem, lots, changes)) < _changeover_cost(plan):
            fit = fit_under(fit.fitting, changes, taken(fit.mix)) or fit
    return fit


def followed(fitting: Fitting, lots: Floats) -> Changes:
    """The fitting's changeovers, which follow the lots on the lines where they no longer suit them."""
    problem, line_of = fitting.problem, fitting.problem.families.operation
    plan = evaluate(problem, lots, fitting.changes)
    is_stray = (plan.output > KILOGRAM) & ~plan.set_up
    unsuited = {*line_of[is_stray.any(axis=1)].tolist(), *lines_with_new_empties(fitting.pieces.plan, plan)}
    if not unsuited:
        return fitting.changes
    kept = [change for change in fitting.changes if line_of[change.family] not in unsuited]
    new = [change for change in follow_lots(problem, lots, fitting.changes) if line_of[change.family] in unsuited]
    return in_running_order(problem, kept + new)


def lines_with_new_empties(before: Evaluation, after: Evaluation) -> set[int]:
    """An empty changeover that the planner has fixed, or had in the plan already, is not the quote's to drop."""
    known = {Change(each.column, each.family) for each in before.changeovers if each.is_empty}
    return {
        each.line
        for each in after.changeovers
        if each.is_empty
        and Change(each.column, each.family) not in known
        and (each.line, each.column) not in after.problem.fixed_days
    }


class _Opening:
    """Proposes changeovers, and learns from each proposal for the next."""

    def __init__(self, planned: Fitting, known: Paths) -> None:
        problem = planned.problem
        self._planned = self._last = planned  # with the changeovers of the last proposal
        self.known = known
        self._may_open = days_to_open(planned.pieces.plan)
        self._visit = (_cost_of_a_visit(problem) * np.where(_is_wanted(problem), 1.0, _SHIFT_TOLL))[:, None]
        self._toll = np.repeat(self._visit / planned.tonnes, problem.days, axis=1)  # (F, T) for a tonne
        self._added = np.zeros_like(self._toll)  # (F, T) tonnes on the days that the last proposal opens

    def propose(self) -> Changes:
        """The last proposal's changeovers take their hours meanwhile, and its days are open for free."""
        is_open = self._last.pieces.parcels.standing.set_up
        plan = self._cheapest_lots(self._toll * ~is_open)
        self._added = plan.output * (self._may_open & (plan.output > KILOGRAM))
        # A changeover costs the same for any tonnes, so a day with few of them gets a high toll.
        self._toll = np.where(self._added > 0, self._visit / self._added.clip(min=1.0), self._toll)
        self._may_open &= (self._added > 0) | ~is_open  # a day that was open and went unused has too few hours
        self._last = self._planned.under(followed(self._planned, plan.lots))
        return self._last.changes

    def close_smallest(self) -> bool:
        """Rule out the day with the fewest tonnes that the last proposal opens. False if it opens none."""
        if not self._added.any():
            return False
        self._may_open.flat[np.where(self._added > 0, self._added, np.inf).argmin()] = False
        return True

    def _cheapest_lots(self, toll: Floats) -> Evaluation:
        fitting, is_planned = self._last, self._planned.pieces.plan.set_up
        tolls = np.where(self._may_open, toll, np.where(is_planned, 0.0, np.inf))
        goal = fitting.cost_goal(float(self._toll.max()), credit=False, tolls=tolls)
        mix = fitting.cheapened(goal, self.known)
        self.known = taken(mix)
        return fitting.plan_with(mix)


def _is_wanted(problem: Problem) -> Flags:
    """(F,) the new order can run in the family."""
    is_new = problem.items.order[problem.ways.item] == len(problem.orders.names) - 1
    return np.isin(np.arange(len(problem.families.names)), problem.ways.family[is_new])


def _cost_of_a_visit(problem: Problem) -> Floats:
    """(F,) about what it costs to change to a family and back. It is never nothing, since that takes hours too."""
    cost = np.ones(len(problem.families.names))
    for line in problem.one_family_lines:
        set_ups = problem.set_ups[line]
        cost[set_ups.families] += set_ups.cost.mean(axis=0) + set_ups.cost[:-1].mean(axis=1)
    return cost


def _changeover_cost(plan: Evaluation) -> float:
    return sum(each.cost for each in plan.changeovers)

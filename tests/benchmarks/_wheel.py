"""The hand planner's baseline: each line turns through its families like a wheel, and an LP finds the lots."""

import math
from itertools import cycle, islice

from coilplan.model.plan._evaluate import Evaluation, as_little_breach
from coilplan.model.problem._changeovers import in_running_order
from coilplan.model.problem._problem import Change, Changes, Problem
from coilplan.solver.search._search import Search
from coilplan.solver.search._types import Options
from tests.benchmarks._best_lots import best_lots

_PACES = (1, 2, 3)  # days from one changeover to the next
_WEEK = 7


def best_wheel(problem: Problem) -> Evaluation:
    """The cheapest pace among those with the least breach."""
    plans = [wheel_plan(problem, pace) for pace in _PACES]
    least = min(plan.breach for plan in plans)
    return min((plan for plan in plans if as_little_breach(plan.breach, least)), key=lambda plan: plan.cost)


def wheel_plan(problem: Problem, pace: int) -> Evaluation:
    plan = best_lots(Search(problem, Options(engine="highs", time_limit=math.inf)), wheel(problem, pace))
    if plan is None:
        raise RuntimeError("The LP found no lots for the wheel.")
    return plan


def wheel(problem: Problem, pace: int) -> Changes:
    """Each line takes the families that have work in the order of their table, from the one after its own.

    A line with more than seven takes several steps at once, so that at one turn a day it gets round in a week.
    """
    has_work = set(problem.ways.family[problem.items.make[problem.ways.item] > 0].tolist())
    changes = []
    for line in problem.one_family_lines:
        set_ups = problem.set_ups[line]
        state, count = set_ups.first, len(set_ups.families)
        in_turn = [*range(state + 1, count), *range(min(state + 1, count))]
        wanted = [target for target in in_turn if set_ups.family_in(target) in has_work]
        following, steps = cycle(wanted), math.ceil(len(wanted) / _WEEK)
        for column in range(0, problem.days, pace):
            hours = problem.operations.hours[line, column]
            for target in islice(following, steps):
                if target != state and set_ups.hours[state, target] < hours:
                    changes.append(Change(column, set_ups.family_in(target)))
                    hours -= set_ups.hours[state, target]
                    state = target
    return in_running_order(problem, changes)

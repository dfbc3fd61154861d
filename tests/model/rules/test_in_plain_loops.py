"""The solvers and the evaluator share each rule's declaration, so they could share a mistake in it.

Here the shared rules are written once more, in plain loops that use nothing of `model/rules`.
"""

from collections import defaultdict

import numpy as np
import pytest

from coilplan.model.plan._evaluate import evaluate
from coilplan.model.problem._build import build_problem
from tests.benchmarks._random_plant import random_mill

CHECKED = {"hours", "continuous", "feed cover", "warehouse", "purchase", "intake"}


def stock_at(problem, lots, item, day):
    items, orders, order = problem.items, problem.orders, problem.items.order[item]
    stock = items.opening[item] + items.arriving[item, : day + 1].sum()
    for way, of_way in enumerate(problem.ways.item):
        if of_way == item:
            stock += lots[way, : day + 1].sum()
        elif items.order[of_way] == order and items.step[of_way] == items.step[item] + 1:
            stock -= items.ratio[of_way] * lots[way, : day + 1].sum()
    if items.is_last[item] and problem.ship_when_due and day + 1 >= orders.due[order]:
        return max(0.0, stock - orders.tonnes[order])
    return stock


def excesses(problem, lots, day):
    """The rule, the place, and the tonnes by which it is missed there; negative for what is spare."""
    items, ways, lines, warehouses = problem.items, problem.ways, problem.operations, problem.warehouses
    hours, feed, put_in, stored, bought = *(defaultdict(float) for _ in range(4)), 0.0
    for item, warehouse in enumerate(items.warehouse):
        stored[warehouse] += stock_at(problem, lots, item, day)
    for way, (item, line) in enumerate(zip(ways.item, ways.operation, strict=True)):
        put_in[items.warehouse[item]] += lots[way, day]
        if items.step[item] == 0:
            bought += lots[way, day]
        else:
            hours[line] += lots[way, day] / ways.rate[way]
            feed[line] += stock_at(problem, lots, item - 1, day)

    yield "purchase", 0, bought - problem.purchasable[day]
    for line, rate in enumerate(lines.rate):
        yield "hours", line, (hours[line] - lines.hours[line, day]) * rate
        if lines.continuous[line]:
            yield "continuous", line, (lines.hours[line, day] - hours[line]) * rate
        if lines.cover[line, day] > 0:
            yield "feed cover", line, lines.cover[line, day] - feed[line]
    for place, row in enumerate(warehouses.rows):
        yield "warehouse", place, stored[place] + warehouses.set_aside[place, day] - warehouses.room[place]
        if row.intake_limit is not None:
            yield "intake", place, put_in[place] - row.intake_limit


def test_the_evaluator_finds_what_plain_loops_find():
    seen = set()
    for seed in range(100):
        problem, chance = build_problem(random_mill(seed)), np.random.default_rng(seed)
        lots = chance.choice([0.0, 0.0, 15.0, 90.0], problem.empty_plan().shape)
        expected = {
            (rule, place, day): tonnes
            for day in range(problem.days)
            for rule, place, tonnes in excesses(problem, lots, day)
            if tonnes > 0.01
        }
        violations = [each for each in evaluate(problem, lots).violations if each.rule.key in CHECKED]
        found = {(each.rule.key, each.place, each.column): each.tonnes for each in violations}
        assert found == pytest.approx(expected), seed
        seen |= {rule for rule, _, _ in found}
    assert seen == CHECKED

"""Which schedule the search keeps, and how it mixes two."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from coilplan.model.schedule._timing import timed
from coilplan.solver.schedule._merit import merit
from coilplan.solver.schedule._recombine import recombined
from coilplan.solver.schedule._search import ScheduleSearch
from coilplan.solver.schedule._types import ScheduleOptions
from tests.benchmarks._one_line import one_line_day
from tests.model.schedule._shops import shop_of
from tests.solver.schedule._searches import searched


@pytest.mark.parametrize(
    ("better", "worse"),
    [
        ((99, 0.9), (100, 1.0)),
        ((102, 0.9), (100, 0.899)),
        ((100, 0.899), (104, 0.9)),
        ((100, 0.5), (101, 0.84)),
        ((110, 0.5), (111, 1.0)),
    ],
    ids=["at the aim", "a small price", "a high price", "far from the aim", "above the ceiling"],
)
def test_of_two_costs_and_shares_on_plan(better, worse):
    assert merit(*better, ceiling=110) < merit(*worse, ceiling=110)


@cache
def three_orders(delay_cost=5.0):
    """A dear order of the coils, the cheapest, whose slow changeover makes one late, and one that costs 1% more."""
    project = one_line_day(np.array([[0, 500, 900], [900, 0, 500], [510, 900, 0]], dtype=float))
    changeovers = tuple(
        replace(row, hours=5.0) if (row.source, row.target) == ("K002", "K003") else row for row in project.changeovers
    )
    settings = replace(project.settings, delay_cost=delay_cost)
    shop = shop_of(replace(project, changeovers=changeovers, settings=settings))
    return [timed(shop, [order]) for order in ((2, 1, 0), (0, 1, 2), (2, 0, 1))]


def kept(first, *offers):
    search = ScheduleSearch(first, ScheduleOptions())
    for schedule in offers:
        search.offer(schedule.sequences)
    return search.best.sequences


def test_a_small_saving_does_not_buy_late_coils():
    dear, late, punctual = three_orders()
    assert late.cost < punctual.cost < 1.02 * late.cost and late.on_plan < 0.9 < punctual.on_plan
    assert kept(dear, late, punctual) == kept(dear, punctual, late) == punctual.sequences
    assert searched(dear, iterations=4).best.sequences == punctual.sequences


def test_but_the_result_costs_no_more_than_the_start():
    _, late, punctual = three_orders()
    assert kept(late, punctual) == late.sequences


def test_where_delay_is_free_the_cheapest_is_proven_and_kept():
    dear, late, punctual = three_orders(delay_cost=0.0)
    search = searched(dear)
    assert (kept(dear, punctual, late), search.best.sequences, search.stop) == (*[late.sequences] * 2, "optimal")


def test_the_better_lines_of_two_schedules_are_mixed_and_a_moved_job_keeps_two_lines_together():
    best, found = [(0, 1), (2, 3), (4, 5), (6,)], [(1, 0), (3, 2), (4,), (5, 6)]
    costs = {(0, 1): 5, (1, 0): 4, (2, 3): 5, (3, 2): 9, (4, 5): 5, (4,): 1, (6,): 5, (5, 6): 8}

    def judge(sequences):
        return sum(costs[jobs] for jobs in sequences)

    mixed = recombined(best, found, judge)
    assert mixed == [(1, 0), (2, 3), (4,), (5, 6)]
    assert recombined(mixed, best, judge) is None

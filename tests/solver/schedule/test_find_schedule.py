"""The search as a whole: its seeds, its start, its pins and its ends."""

import threading
from dataclasses import replace

import pytest

from coilplan.model.schedule._timing import timed
from coilplan.solver.running._schedule import find_schedule
from coilplan.solver.schedule import _improve
from coilplan.solver.schedule._dispatcher import dispatched
from coilplan.solver.schedule._types import ScheduleOptions
from tests.benchmarks._one_line import coil_costs, one_line_day
from tests.model.schedule._shops import by_order, planned_mill, shop_of
from tests.solver._runs import NO_HURRY
from tests.solver.schedule._searches import busy_starts, has_heads, searched

ENDLESS = ScheduleOptions(time_limit=NO_HURRY)
SHORT = ScheduleOptions(time_limit=NO_HURRY, iterations=2)


def test_the_worked_mill_is_solved_from_a_poor_start():
    shop = shop_of(planned_mill())
    start = timed(shop, by_order(shop, "CADB"))
    assert start.cost > 900
    assert searched(start, iterations=4).best.cost == pytest.approx(690)


def test_a_seed_gives_the_same_schedule_on_any_number_of_cores(monkeypatch):
    start = max(busy_starts(8), key=lambda start: len(start.shop.jobs))

    def sequences(seed, cores):
        monkeypatch.setattr(_improve, "usable_cores", lambda: cores)
        search = searched(start, iterations=4, seed=seed)
        assert (search.stop, search.iterations) == ("iterations", 4)
        return search.best.sequences

    assert sequences(1, cores=1) == sequences(1, cores=6) != sequences(2, cores=6)


def test_each_report_is_better_than_the_last_and_keeps_the_pinned_heads():
    for start in busy_starts(6, pinned=True):
        reports = []
        search = searched(start, lambda *update, reports=reports: reports.append(update), iterations=3)
        schedules = [timed(start.shop, sequences) for _, sequences in reports if sequences]
        costs = [schedule.cost for schedule in (start, *schedules)]
        assert any(start.shop.heads) and all(map(has_heads, schedules))
        assert costs == sorted(set(costs), reverse=True) and costs[-1] == search.best.cost < start.cost


def test_a_shop_that_is_all_pinned_needs_no_search():
    (start,) = busy_starts(1)
    result = find_schedule(replace(start.shop, heads=start.sequences), ENDLESS)
    assert (result.stop, result.iterations, result.schedule.sequences) == ("optimal", 0, start.sequences)


def test_a_stop_keeps_the_best_that_was_reported():
    shop, cancel, costs = busy_starts(1)[0].shop, threading.Event(), []

    def stop_at_the_first_gain(progress):
        costs.append(progress.cost)
        if progress.cost < costs[0]:
            cancel.set()

    result = find_schedule(shop, ENDLESS, stop_at_the_first_gain, cancel)
    assert (result.stop, result.failure, result.schedule.broken) == ("cancelled", None, ())
    assert result.schedule.cost == costs[-1] < costs[0] == dispatched(shop).cost


def test_a_start_is_never_made_worse_even_by_a_search_that_is_stopped_at_once():
    good, cancel = searched(busy_starts(1)[0], iterations=6).best, threading.Event()
    assert good.cost < dispatched(good.shop).cost
    assert find_schedule(good.shop, SHORT, start=good).schedule.cost <= good.cost
    cancel.set()
    assert find_schedule(good.shop, ENDLESS, cancel=cancel, start=good).schedule.cost <= good.cost


def test_a_start_without_the_pinned_head_is_not_taken():
    shop = shop_of(planned_mill())
    best, head = dispatched(shop), tuple(by_order(shop, "DABC")[1][:4])
    result = find_schedule(replace(shop, heads=((), head, ())), SHORT, start=best)
    assert has_heads(result.schedule) and result.schedule.cost > best.cost


def test_a_proof_ends_the_search():
    shop = shop_of(one_line_day(coil_costs(40, 0)))
    result = find_schedule(shop, ENDLESS)
    assert (result.stop, result.failure) == ("optimal", None)
    assert result.lower_bound == result.schedule.cost < dispatched(shop).cost

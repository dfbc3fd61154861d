"""The jobs, their times and their cost."""

import datetime as dt
import pickle
import random
from collections import Counter
from dataclasses import replace

import pytest

from coilplan.model.project._project import CalendarDay
from coilplan.model.schedule import _jobs
from coilplan.model.schedule._agreement import Cause, agreement
from coilplan.model.schedule._broken import Fault
from coilplan.model.schedule._describe import describe_link, describe_wait
from coilplan.model.schedule._jobs import CannotSchedule
from coilplan.model.schedule._stored import stored_schedule, with_schedule
from coilplan.model.schedule._timing import timed
from tests.model.schedule._plain_schedule import plain_check, plain_jobs
from tests.model.schedule._shops import (
    by_order,
    damaged,
    planned_mill,
    random_planned,
    random_sequences,
    scheduled_mill,
    shop_of,
)

MILL, COATER, SECOND_COATER = range(3)


def changed(project, table, place, **values):
    rows = list(getattr(project, table))
    rows[place] = replace(rows[place], **values)
    return replace(project, **{table: tuple(rows)})


def test_the_worked_example():
    shop = pickle.loads(pickle.dumps(shop_of(planned_mill())))
    schedule = timed(shop, stored_schedule(scheduled_mill(), shop).sequences)
    assert len(shop.jobs) == 18
    assert schedule.costs == pytest.approx((500, 0, 20, 0, 120, 50))
    words = [text for job in schedule.sequences[COATER] if (text := describe_link(schedule, job))]
    assert words == ["Width 1400 → 1200", "Changeover from GI to GA"]
    assert (
        describe_wait(schedule, schedule.sequences[SECOND_COATER][0]) == "The line waits 12 h for the coil from Mill."
    )


def test_a_rise_too_great_needs_a_transition():
    shop = shop_of(planned_mill())
    schedule = timed(shop, by_order(shop, "DABC"))
    words = [describe_link(schedule, job) for job in schedule.sequences[COATER]]
    assert schedule.costs.transitions == 300
    assert "Transition: Width rises from 1200 to 1400, by more than 100" in words


def test_random_schedules_are_judged_as_plain_loops_judge_them():
    faults, kinds, causes = set(), set(), set()
    for seed in range(60):
        project, rng = random_planned(seed), random.Random(seed)
        shop = shop_of(project)
        days = {key: job.day for key, job in plain_jobs(project).items()}
        assert days == {key: shop.jobs.day[job] for key, job in shop.jobs.index.items()}
        if not days:
            continue
        valid = with_schedule(project, timed(shop, random_sequences(shop, rng)))
        for each in (valid, damaged(valid, rng)):
            schedule, (costs, broken) = stored_schedule(each, shop), plain_check(each)
            assert schedule.costs == pytest.approx([costs[kind] for kind in schedule.costs._fields], abs=1e-6)
            assert Counter((one.fault, one.coil, one.step) for one in schedule.broken) == broken
            assert each is not valid or not broken
            for day in agreement(schedule):
                changes = sum(reason.change for reason in day.reasons)
                assert day.planned + changes == pytest.approx(day.scheduled, abs=1e-4)
                causes.update(reason.cause for reason in day.reasons)
            faults.update(one.fault for one in schedule.broken)
            kinds.update(kind for kind, cost in costs.items() if cost)
    assert (faults, len(kinds), causes) == (set(Fault), 6, set(Cause))


@pytest.mark.parametrize("seed", range(8))
def test_no_job_can_start_sooner(seed):
    project, minute = random_planned(seed), dt.timedelta(minutes=1)
    shop = shop_of(project)
    project = with_schedule(project, timed(shop, random_sequences(shop, random.Random(seed))))
    for place, row in list(enumerate(project.schedule))[:12]:
        sooner = changed(project, "schedule", place, start=row.start - minute, end=row.end - minute)
        assert stored_schedule(sooner, shop).broken


def test_the_late_tonnes_have_their_reason():
    project = scheduled_mill()
    late = [day for day in agreement(stored_schedule(project, shop_of(project))) if day.late]
    assert {day.line for day in late} == {SECOND_COATER}
    assert late[0].text() == "20 t end later: their coils are not here and cool in time."


def test_lines_that_wait_for_each_other_are_named():
    for seed in range(20):
        shop = shop_of(random_planned(seed))
        backwards = [sequence[::-1] for sequence in random_sequences(shop, random.Random(seed))]
        try:
            timed(shop, backwards)
        except CannotSchedule as reason:
            assert "would wait for ever: coil" in str(reason)
            return
    pytest.fail("no order deadlocked")


def test_a_line_that_is_not_allowed_and_a_line_without_hours_are_named():
    project = planned_mill()
    shop = shop_of(project)
    mill, coater, second = by_order(shop, "DBAC")
    with pytest.raises(CannotSchedule, match="Coater may not run"):
        timed(shop, [mill[1:], [mill[0], *coater], second])
    one_day = CalendarDay("Coater 2", project.settings.start, 10.0)
    project = replace(changed(project, "operations", SECOND_COATER, hours=0.0), calendar=(one_day,))
    with pytest.raises(CannotSchedule, match="Coater 2 has no working hours left"):
        timed(shop_of(project), [mill, coater, second])


def test_too_many_jobs_are_refused_without_being_listed(monkeypatch):
    monkeypatch.setattr(_jobs, "MAX_JOBS", 18)
    assert len(shop_of(planned_mill()).jobs) == 18
    orders = tuple(replace(order, coil_weight=1e-9) for order in planned_mill().orders)
    with pytest.raises(CannotSchedule, match="at most 18 jobs"):
        shop_of(replace(planned_mill(), orders=orders))


def test_a_coil_name_that_would_stand_for_two_coils_is_refused():
    project = planned_mill()
    named = next(place for place, row in enumerate(project.stock) if row.coil and row.order == "B")
    with pytest.raises(CannotSchedule, match="D/1"):
        shop_of(changed(project, "stock", named, coil="D/1"))

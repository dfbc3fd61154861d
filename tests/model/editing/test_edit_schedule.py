import random
from dataclasses import replace

import pytest

from coilplan.model.editing._edit_schedule import Gap, is_in_place, moved, pin_head, with_rearranged
from coilplan.model.editing._take_along import moved_with_steps
from coilplan.model.schedule._jobs import CannotSchedule
from coilplan.model.schedule._stored import is_out_of_date, stored_schedule, with_schedule
from coilplan.model.schedule._timing import timed
from coilplan.solver.schedule._dispatcher import dispatched
from tests.model.schedule._shops import random_planned, random_sequences, scheduled_mill, shop_of

MILL, COATER = 0, 1


def stored(project):
    return stored_schedule(project, shop_of(project))


@pytest.mark.parametrize(
    ("place", "to", "pinned"),
    [
        (2, 0, ["A2", "B1", "A1"]),  # into the head
        (3, 2, ["B1", "A1"]),  # just behind it
        (0, 2, ["A1", "B1"]),  # to its end
        (0, 4, ["A1"]),  # out of it
    ],
)
def test_a_coil_is_pinned_where_it_lands_in_the_head(place, to, pinned):
    project, schedule = pin_head(scheduled_mill(), stored(scheduled_mill()), COATER, 2)
    project, _ = with_rearranged(project, moved(schedule, [schedule.sequences[COATER][place]], Gap(COATER, to)))
    assert [row.coil for row in project.schedule if row.pinned] == pinned


def coils(schedule, line):
    return [schedule.shop.jobs.coil[job] for job in schedule.sequences[line]]


def test_a_coil_that_is_rolled_later_is_coated_later_unless_that_is_pinned():
    schedule = stored(scheduled_mill())
    move = [schedule.sequences[MILL][0]], Gap(MILL, 6)  # C/1, into the next day
    alone, together = (way(schedule, *move).schedule for way in (moved, moved_with_steps))
    assert coils(together, MILL) == coils(alone, MILL)
    assert coils(together, COATER)[4:6] == ["C/2", "C/1"] and together.cost < alone.cost
    _, pinned = pin_head(scheduled_mill(), schedule, COATER, 5)
    assert coils(moved_with_steps(pinned, *move).schedule, COATER) == coils(schedule, COATER)


def test_other_steps_follow_only_where_that_is_cheaper_and_never_out_of_a_head():
    savings = {"earlier": 0, "later": 0}
    for seed in range(25):
        rng = random.Random(seed)
        try:
            shop = shop_of(random_planned(seed))
            sequences = dispatched(shop).sequences
        except CannotSchedule:
            continue
        schedule = timed(replace(shop, heads=tuple(each[:1] for each in sequences)), sequences)
        for job in rng.sample(range(len(shop.jobs)), min(8, len(shop.jobs))):
            line = int(schedule.line[job])
            gap = Gap(line, rng.randint(1, len(sequences[line])))
            try:
                alone = moved(schedule, [job], gap)
            except CannotSchedule:
                continue
            together = moved_with_steps(schedule, [job], gap)
            assert together.schedule.cost <= alone.schedule.cost and not together.schedule.broken
            for one, other, length in zip(
                *(each.schedule.sequences for each in (alone, together)), alone.pinned, strict=True
            ):
                assert one[:length] == other[:length]
            way = "earlier" if gap.place < sequences[line].index(job) else "later"
            savings[way] += together.schedule.cost < alone.schedule.cost
    assert min(savings.values()) > 0


def test_pinning_does_not_make_an_old_schedule_current():
    project = scheduled_mill()
    project = replace(project, settings=replace(project.settings, delay_cost=99.0))
    pinned, _ = pin_head(project, stored(project), COATER, 1)
    assert pinned != project and is_out_of_date(pinned, shop_of(pinned))


def test_a_move_gives_rows_that_keep_every_rule_or_is_refused():
    made, refusals = 0, []
    for seed in range(25):
        rng, project = random.Random(seed), random_planned(seed)
        try:
            shop = shop_of(project)
            schedule = timed(shop, random_sequences(shop, rng))
        except CannotSchedule:
            continue
        project = with_schedule(project, schedule)
        for _ in range(8 if len(shop.jobs) else 0):
            sequence = rng.choice([each for each in schedule.sequences if each])
            jobs = sequence[rng.randrange(len(sequence)) :][: rng.randint(1, 3)]
            line = rng.randrange(len(schedule.sequences))
            gap = Gap(line, rng.randint(0, len(schedule.sequences[line])))
            try:
                project, after = with_rearranged(project, moved(schedule, jobs, gap))
            except CannotSchedule as reason:
                refusals.append(str(reason))
                continue
            assert (after.sequences == schedule.sequences) == is_in_place(schedule, jobs, gap)
            read = stored_schedule(project, shop)
            assert not read.broken and read.cost == pytest.approx(after.cost)
            schedule, made = after, made + 1
    assert made > 30
    assert any("wait for ever" in text for text in refusals) and any("may not run" in text for text in refusals)

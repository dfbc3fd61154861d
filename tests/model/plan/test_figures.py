from dataclasses import replace

import pytest

from coilplan.model.plan._describe import describe_gap, describe_plan, describe_violation, format_percent, format_tonnes
from coilplan.model.plan._evaluate import Violation
from coilplan.model.plan._figures import KeyFigures, key_figures, line_load, runs
from coilplan.model.plan._floor import floor_days
from coilplan.model.project._project import Lot
from coilplan.model.rules._continuous import CONTINUOUS
from coilplan.model.rules._feed_cover import FEED_COVER
from coilplan.model.rules._hours import HOURS
from coilplan.model.rules._material import BALANCE, COOLING
from coilplan.model.rules._room import ROOM
from tests.model._hand_plan import hand_plan, priced
from tests.solver.planning._plans import day, random_planned


def test_key_figures():
    plan = priced(hand_plan())
    assert plan.cost == 4520
    assert key_figures(plan) == KeyFigures(230, 100, 3, 2, 0, 2, bottleneck=1)
    assert line_load(plan) == pytest.approx([15 / 50, 15 / 46])


def test_the_share_on_time_is_never_rounded_up_to_all():
    assert KeyFigures(100_000, 99_999, 1, 1, 0, 0, None).share_on_time == 0.999


def test_a_day_opens_with_the_family_that_closed_the_day_before():
    coated = [(1, "B"), (2, "A"), (2, "B"), (3, "A"), (3, "B"), (5, "A")]
    work = runs(priced(replace(hand_plan(), plan=tuple(Lot(day(number), name, 2, 10.0) for number, name in coated))))
    gi, ga = work.rows_of(1)
    assert work.turns(1) == [[ga], [ga, gi], [gi, ga], [], [gi]]


@pytest.mark.parametrize(("tonnes", "days"), [(30.0, range(4)), (29.0, range(2, 4))])
def test_a_campaign_ends_where_a_small_lot_makes_the_next_day_start_up(tonnes, days):
    plan = tuple(Lot(day(number), "A", 2, tonnes if number == 2 else 30.0) for number in range(1, 5))
    work = runs(priced(replace(hand_plan(), plan=plan)))
    assert work.campaign(work.rows_of(1)[0], 2) == days


@pytest.mark.parametrize("seed", range(10))
def test_the_floor_lists_hold_every_lines_hours_and_start_ups(seed):
    plan = priced(project := random_planned(seed))
    days = list(floor_days(project, plan))
    hours = [
        sum(lot.hours for campaign in each.campaigns for lot in (*campaign.lots, campaign.crumbs) if lot)
        for each in days
    ]
    assert hours == pytest.approx(plan.hours_used.ravel(), abs=1e-3)
    assert sum(campaign.starts_up for each in days for campaign in each.campaigns) == plan.start_ups.sum()


@pytest.mark.parametrize(
    ("rule", "parts"),
    [
        (BALANCE, ["order A", "Bay"]),
        (COOLING, ["order A", "Bay"]),
        (HOURS, ["Coater", "2.5 h"]),
        (CONTINUOUS, ["Coater", "2.5 h"]),
        (FEED_COVER, ["Coater"]),
        (ROOM, ["Bay"]),
    ],
)
def test_a_violation_names_its_place_day_and_tonnes(rule, parts):
    sentence = describe_violation(priced(hand_plan()).problem, Violation(rule, 1, 2, 25.0))
    assert [part for part in [*parts, "2027-03-03", "25 t"] if part not in sentence] == []


@pytest.mark.parametrize(
    ("cost", "bound", "sentence"),
    [
        (1000, 979, "No plan can be more than 2.1% cheaper."),
        (1000, 978.9, "No plan can be more than 2.2% cheaper."),
        (1e9, 1e9 - 480, "No plan can be more than 0.000048% cheaper."),
        (4770, 4769.9999, "No plan can be cheaper."),
        (0, 0, "No plan can be cheaper."),
        (1000, 0, "It is not known how much cheaper a plan could be."),
        (1000, None, "It is not known how much cheaper a plan could be."),
    ],
)
def test_the_gap_in_words_is_rounded_so_that_it_stays_true(cost, bound, sentence):
    assert describe_gap(cost, bound) == sentence


def test_nothing_is_claimed_for_a_plan_that_is_out_of_date_or_cannot_be_run():
    project = hand_plan()
    assert describe_plan(project, priced(project)) == [
        "No plan can be more than 12% cheaper.",
        "The solver stopped at the time limit.",
    ]
    faster = replace(hand_plan(Mill={"rate": 11.0}), solved=project.solved)
    assert "not solved" in describe_plan(faster, priced(faster))[0]
    overfull = hand_plan(Yard={"slots": 1.0})  # the record is that of a plan without a breach
    assert "A plan with a smaller breach may exist." in describe_plan(overfull, priced(overfull))
    assert "cannot be run" in describe_plan(project, priced(replace(project, plan=project.plan[1:])))[0]


def test_small_amounts_do_not_read_as_nothing():
    assert [format_tonnes(tonnes) for tonnes in (0.02, -1e-9, 1200.0, 11360.94)] == ["0.02", "0", "1,200", "11,360.9"]
    assert [format_percent(share) for share in (0, 0.864, 4.8e-7)] == ["0%", "86%", "0.000048%"]

"""Plans with changeovers and other lines, edited by hand and rolled forward."""

import datetime as dt
import random
from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.checking._planned import evaluated
from coilplan.model.editing._differences import project_of
from coilplan.model.editing._edit_changeovers import mend_changeovers, pin_changeovers
from coilplan.model.editing._edit_plan import freeze, pin, resize, shift, what_moved, with_moves
from coilplan.model.editing._reorder import reorder
from coilplan.model.editing._roll import roll
from coilplan.model.editing._scenarios import put_scenario
from coilplan.model.plan._compare import compare_figures
from coilplan.model.plan._running_order import running_order
from coilplan.model.plan._trace import same_material
from coilplan.model.project._project import LineRule, Lot, PlannedChangeover, ScheduledJob
from coilplan.model.rules._hours import HOURS
from coilplan.model.rules._material import BALANCE
from tests.changeover_cases import (
    A,
    B,
    C,
    bought_and_rolled,
    changes,
    coater,
    planned,
    randomly_planned,
    three_campaigns,
)
from tests.model.editing.test_edit_plan import edited
from tests.rule_cases import day

MILL, SPARE = 0, 1


def reordered(project, index, to, line=MILL, **options):
    plan = evaluated(project)
    return with_moves(project, plan.problem, *reorder(plan, line, index, to, **options))


def rules_broken(project):
    return {broken.rule for broken in evaluated(project).violations}


@pytest.mark.parametrize(("later", "expected"), [(10, [(0,), (0,), (1,)]), (0, [(0,), (0,)])])
def test_a_family_that_comes_back_within_a_day_leaves_no_campaign_empty(later, expected):
    project = coater([("A", 20 + later, 1), ("B", 20, 1)])
    plan = evaluated(planned(project, bought_and_rolled([20, later, 0], [20, 0, 0]), "BA"))
    assert [campaign.columns for campaign in running_order(plan, MILL)] == expected


def test_the_changeovers_follow_a_lot_to_another_day():
    moved = edited(three_campaigns(), shift, [(3, 1)], 2)
    assert [change.family for change in evaluated(moved).changes] == [C, B]
    assert (evaluated(moved).costs.start_up, rules_broken(moved)) == (500, set())


def test_a_lot_goes_to_another_line_and_its_changeover_is_dropped():
    before = evaluated(three_campaigns())
    moved = edited(three_campaigns(), shift, [(3, 1), (5, 2)], 0, SPARE)
    after = evaluated(moved)
    assert Lot(day(2), "O1", 1, 70, operation="Spare") in moved.plan
    assert (after.changes, after.cost - before.cost) == (changes("", "", "C"), 210 - 100)
    (move,) = what_moved(before.problem, before.lots, after.lots)
    assert move.text(after.problem).startswith("Order O1, Mill → Spare: 70 t moved")
    with pytest.raises(ValueError, match="may not run on Spare"):
        shift(before, [(5, 2)], 0, SPARE)


def test_material_is_followed_over_two_lines():
    project = three_campaigns()
    rows = (Lot(day(1), "O0", 0, 30.0), Lot(day(2), "O0", 0, 50.0), Lot(day(2), "O0", 1, 40.0))
    plan = evaluated(replace(project, plan=(*rows, replace(rows[-1], operation="Spare"))))
    assert same_material(plan, [(6, 1)]) == {(0, 1): 40}
    assert same_material(plan, [(0, 1)]) == {(1, 1): 10, (6, 1): 40}


def test_a_pinned_changeover_follows_the_hand_with_its_pin_and_a_stray_row_stays():
    project, stray = three_campaigns(), PlannedChangeover(day(9), "Mill", "A")
    project = pin_changeovers(project, evaluated(project).problem, [(MILL, 2)])
    assert evaluated(project).problem.fixed_days == {(MILL, 2): (C,)}
    moved = edited(replace(project, changeover_plan=(*project.changeover_plan, stray)), shift, [(3, 1)], 2)
    assert [(row.family, row.pinned) for row in moved.changeover_plan] == [("C", True), ("B", None), ("A", None)]
    assert moved.changeover_plan[-1] == stray


def test_a_frozen_day_keeps_its_changeover_unless_it_is_edited_itself():
    project = freeze(planned(coater([("B", 50, 3)]), bought_and_rolled([0, 50, 0]), "B"), 1)
    assert evaluated(edited(project, resize, [(1, 1)], 0.0)).changes == changes("B")
    assert evaluated(edited(freeze(three_campaigns(), 2), resize, [(3, 1)], 0.0)).changes == changes("", "", "C")


def test_lots_without_changeovers_are_mended():
    bare = replace(three_campaigns(), changeover_plan=())
    assert rules_broken(bare)
    mended = evaluated(mend_changeovers(bare, evaluated(bare).problem))
    assert (mended.violations, mended.costs.start_up) == ((), 200)


def test_reordered_campaigns_keep_each_day_s_load_and_carry_their_coil():
    project = reordered(three_campaigns(), 2, 1)
    plan = evaluated(project)
    assert [campaign.family for campaign in running_order(plan, MILL)] == [A, C, B]
    assert plan.hours_used[MILL].tolist() == pytest.approx([8, 9, 7, 0])  # the changeover to B takes an hour more
    assert rules_broken(project) == {BALANCE}
    carried = evaluated(reordered(three_campaigns(), 2, 1, carry=True))
    assert (carried.violations, carried.lots[4].tolist()) == ((), [0, 60, 0, 0])


def test_the_running_family_needs_a_changeover_once_it_is_not_first():
    plan = evaluated(reordered(three_campaigns(), 0, 1, carry=True))
    assert ([change.family for change in plan.changes], plan.violations) == ([B, A, C], ())


def test_campaigns_of_one_family_that_meet_become_one():
    project = coater([("A", 100, 3), ("B", 50, 3)])
    project = planned(project, bought_and_rolled([50, 0, 50], [0, 50, 0]), "", "B", "A")
    assert [change.family for change in evaluated(reordered(project, 2, 1)).changes] == [B]


def test_what_finds_no_hours_shows_as_an_overload():
    project = coater([("B", 90, 3), ("C", 90, 3)], days=2, changeovers=[("C", "B", None, 3.0)])
    project = planned(project, bought_and_rolled([90, 0], [0, 90]), "B", "C")
    (broken,) = evaluated(reordered(project, 0, 1, carry=True)).violations
    assert (broken.rule, broken.column, broken.tonnes) == (HOURS, 1, pytest.approx(20))


def test_pins_and_frozen_days_hold_the_running_order():
    project = three_campaigns()
    problem = evaluated(project).problem
    for held in (freeze(project, 2), pin(project, problem, [(3, 1)]), pin_changeovers(project, problem, [(MILL, 2)])):
        with pytest.raises(ValueError, match="pinned or frozen"):
            reordered(held, 2, 1)
    assert reordered(freeze(project, 1), 2, 1) != freeze(project, 1)


@pytest.mark.parametrize("seed", range(20))
def test_after_any_edit_the_changeovers_fit_and_no_tonne_is_lost(seed):
    project, rng = randomly_planned(seed), random.Random(seed)
    before = evaluated(project)
    edits = [
        edited(project, shift, [(way, column)], rng.randrange(before.problem.days) - column, line)
        for way, column in np.argwhere(before.lots > 0).tolist()[-2:]
        for line in before.problem.ways.operation[before.problem.ways.listed(before.problem.ways.item[way])].tolist()
    ]
    for line in before.problem.one_family_lines:
        if len(campaigns := running_order(before, line)) > 1:
            edits.append(reordered(project, *rng.sample(range(len(campaigns)), 2), line))
    for after in map(evaluated, edits):
        assert [broken for broken in after.violations if broken.family >= 0] == []
        assert after.made.sum(axis=1) == pytest.approx(before.made.sum(axis=1), abs=1e-5)


def test_a_comparison_counts_the_changeovers():
    plans = evaluated(three_campaigns()), evaluated(edited(three_campaigns(), shift, [(3, 1)], 0, SPARE))
    figures = {figure.name: figure.change for figure in compare_figures(*plans)}
    names = ("Changeover cost", "Number of changeovers", "Changeover hours", "Extra cost of other lines")
    assert [figures[name] for name in names] == [-100, -1, -1, 210]


def test_a_roll_leaves_each_line_in_its_family_and_each_lot_on_its_line():
    project = edited(three_campaigns(), shift, [(1, 0)], 3, SPARE)
    job = ScheduledJob("Mill", dt.datetime(2027, 3, 2), dt.datetime(2027, 3, 2, 7), "O1/1", "O1", 1, 70.0)
    project = pin_changeovers(replace(project, schedule=(job,)), evaluated(project).problem, [(MILL, 2)])
    rolled = roll(put_scenario(project, "Same", replace(project, changeover_plan=())), day(3))
    for after in (rolled.project, project_of(rolled.project, rolled.project.scenarios[0])):
        assert [row.family for row in after.families if row.running] == ["B"]
        assert after.changeover_plan == (PlannedChangeover(day(3), "Mill", "C", pinned=True),)
        assert Lot(day(4), "O0", 1, 80, operation="Spare") in after.plan
        assert after.schedule == ()
    assert "schedule" in rolled.text()


def test_lots_that_are_done_leave_their_family_though_their_changeover_was_not_listed():
    rolled = roll(replace(three_campaigns(), changeover_plan=()), day(3)).project
    assert [row.family for row in rolled.families if row.running] == ["B"]


def test_a_roll_names_an_order_that_the_line_rules_now_treat_differently():
    project = planned(coater([("A", 100, 1)]), bought_and_rolled([60, 40, 0]))
    slow = LineRule("Mill", rate=5.0, own=(("Tonnes", "<50"),))
    assert roll(project, day(2)).ruled_anew == ()
    assert roll(replace(project, line_rules=(slow, *project.line_rules)), day(2)).ruled_anew == ("O0",)


@pytest.mark.parametrize("seed", range(20))
def test_after_a_roll_the_same_changeovers_are_to_come(seed):
    project = randomly_planned(seed)
    before = evaluated(project)
    done = random.Random(seed).randint(1, before.problem.days)
    after = evaluated(roll(project, before.problem.date(done)).project)
    assert after.keeps_hard_rules
    to_come = [replace(each, column=each.column - done) for each in before.changeovers if each.column >= done]
    assert list(after.changeovers) == to_come
    assert after.hours_used[:, : before.problem.days - done] == pytest.approx(before.hours_used[:, done:], abs=1e-3)

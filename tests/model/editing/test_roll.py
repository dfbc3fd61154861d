import random
from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.checking._planned import plan_of
from coilplan.model.checking._validate import validate
from coilplan.model.editing._differences import project_of
from coilplan.model.editing._roll import roll
from coilplan.model.editing._scenarios import put_scenario, with_hours, with_order
from coilplan.model.plan._evaluate import evaluate
from coilplan.model.problem._build import build_problem
from coilplan.model.problem._lots import lots_as_array
from coilplan.model.project._project import CalendarDay, Lot, RouteStep, Stock
from coilplan.model.project._rows import Refused
from tests.solver.planning._plans import (
    changed,
    day,
    order,
    random_planned,
    small_plant,
    solved,
    with_settings,
    worked_example,
)


def lots(name, *steps):
    """For each step, its tonnes by day."""
    return tuple(Lot(day(t), name, step, x) for step, by_day in enumerate(steps) for t, x in by_day.items())


@pytest.mark.parametrize("seed", range(100))
def test_rolling_conserves_tonnes_and_leaves_the_rest_feasible(seed):
    project = random_planned(seed)
    before = plan_of(project)
    old, done = before.problem, random.Random(seed).randint(1, before.problem.days)
    rolled = roll(project, day(done + 1))
    assert not any(issue.is_error for issue in validate(rolled.project)) or not rolled.project.orders
    new, rest = build_problem(rolled.project), old.days - done
    after = evaluate(new, lots_as_array(new, rolled.project.plan))
    assert (new.start, new.days) == (day(done + 1), old.days)

    shipped = np.minimum(before.finished[:, done - 1], old.orders.tonnes) * (old.orders.due <= done) * old.ship_when_due
    still_open = {row.order: row.tonnes for row in rolled.project.orders}
    assert [still_open.get(name, 0) for name in old.orders.names] == pytest.approx(
        old.orders.tonnes - shipped, abs=0.01
    )
    assert rolled.shipped == pytest.approx(shipped.sum())
    assert {name for name, tonnes in still_open.items() if tonnes < 0.01} == set(rolled.emptied)
    in_stock = [sum(row.tonnes for row in rolled.project.stock if row.order == name) for name in old.orders.names]
    assert in_stock == pytest.approx(np.bincount(old.items.order, before.stock[:, done - 1]), abs=0.01)

    stays = np.isin(np.array(old.orders.names)[old.items.order], new.orders.names)
    assert after.made[:, :rest] == pytest.approx(before.made[stays, done:])
    assert after.stock[:, :rest] == pytest.approx(before.stock[stays, done:], abs=1e-3)
    assert (after.start_ups[:, :rest] == before.start_ups[:, done:]).all()
    assert after.keeps_hard_rules
    breach = {(each.rule, each.place, each.column): each.tonnes for each in before.violations}
    for each in after.violations:
        assert each.column >= rest or each.tonnes <= breach[each.rule, each.place, each.column + done] + 1e-3


def test_worked_example():
    project = solved(worked_example())
    second = roll(project, day(2)).project
    assert [(row.order, row.tonnes) for row in second.orders] == [("A", 60), ("B", 80), ("C", 100)]
    assert Stock("A", "Yard", 75, day(1)) in second.stock
    assert [row.running for row in second.families] == [True, False]
    third = roll(project, day(3))
    assert (third.finished, third.shipped) == (("A",), 120)
    assert roll(second, day(3)).project == third.project


def test_cooling_carries_on_and_the_oldest_stock_goes_first():
    own = (("Heat", "H-7"),)
    project = small_plant(
        order("A", 100, 9), stock=(Stock("A", "Yard", 30.0, own=own),), plan=lots("A", {1: 20, 2: 50}, {1: 10})
    )
    rolled = roll(changed(project, "Yard", cooling_days=3), day(3)).project
    assert rolled.stock == (
        Stock("A", "Yard", 20, own=own),
        Stock("A", "Yard", 20, day(1)),
        Stock("A", "Yard", 50, day(2)),
        Stock("A", "Bay", 10, day(1)),
    )
    assert plan_of(rolled).problem.items.hot[0].tolist() == [70, 50, 0, 0, 0]


def test_a_warehouse_that_is_visited_twice_gets_steps():
    project = small_plant(order("A", 50, 9), plan=lots("A", {1: 50}, {1: 20}))
    routes = tuple(RouteStep("R", row.step, row.operation, "Yard") for row in project.routes)
    rolled = roll(replace(project, routes=routes), day(2)).project
    assert [(row.step, row.tonnes) for row in rolled.stock] == [(0, 30), (1, 20)]


def test_nothing_ships_before_it_is_due_or_if_shipping_is_off():
    project = small_plant(order("A", 50, 2), plan=lots("A", {1: 50}, {1: 50}, {1: 50}))
    for rolled in (roll(project, day(2)), roll(with_settings(project, ship_when_due=False), day(4))):
        assert rolled.project.orders == project.orders
        assert rolled.project.stock == (Stock("A", "Dispatch", 50, day(1)),)
    assert roll(project, day(3)).project.orders == ()


def test_rounding_leaves_no_crumbs():
    project = small_plant(order("A", 50, 1), plan=lots("A", {1: 50}, {1: 50}, {1: 49.995, 3: 0.005}))
    rolled = roll(project, day(2)).project
    assert (rolled.orders, rolled.stock, rolled.plan) == ((), (), ())


def test_surplus_is_never_lost():
    project = with_settings(small_plant(order("A", 50, 1)), allow_surplus=True)
    idle = roll(replace(project, plan=lots("A", {1: 80}, {1: 50}, {1: 50})), day(2))
    assert (idle.project.orders, idle.project.stock) == ((), (Stock("A", "Yard", 30, day(1)),))
    assert "30 t of surplus" in idle.text()
    used = roll(replace(project, plan=lots("A", {1: 80}, {1: 50, 3: 30}, {1: 50})), day(2))
    assert (used.project.orders[0].tonnes, used.project.plan) == (0, (Lot(day(3), "A", 1, 30),))


def test_pins_frozen_dates_calendar_and_own_columns():
    lot = Lot(day(4), "A", 0, 50.0, True, own=(("Note", "by ship"),))
    calendar = (CalendarDay("Mill", day(1), 0.0), CalendarDay("Mill", day(7), 2.0))
    mine = replace(order("A", 50, 9), own=(("Grade", "DC01"),))
    project = with_settings(small_plant(mine, plan=(lot,), calendar=calendar), frozen_days=3)
    rolled = roll(project, day(3)).project
    assert (rolled.orders, rolled.plan, rolled.calendar) == ((mine,), (lot,), calendar[1:])
    assert rolled.settings.frozen_days == 1
    assert roll(project, day(5)).project.settings.frozen_days is None


def test_scenarios_keep_their_changes_and_share_what_was_done():
    project = small_plant(order("A", 50, 1), plan=lots("A", {1: 50}, {1: 50}, {1: 20, 3: 30}))
    what_if = with_order(with_hours(project, "Mill", day(4), day(4), 0.0), order("Rush", 10, 3))
    project = put_scenario(project, "Rush", replace(what_if, plan=()))
    project = put_scenario(project, "Broken", replace(what_if, routes=()))
    rolled = roll(project, day(2))
    rush, broken = (project_of(rolled.project, each) for each in rolled.project.scenarios)
    assert [(row.order, row.tonnes) for row in rush.orders] == [("A", 30), ("Rush", 10)]
    assert (rush.stock, rush.calendar) == (rolled.project.stock, what_if.calendar)
    assert broken == replace(what_if, routes=())
    assert "Broken" in rolled.text()


@pytest.mark.parametrize(
    ("plan", "to", "reason"),
    [
        ((), 1, "from 2027-03-02 to 2027-03-06"),
        ((), 7, "from 2027-03-02 to 2027-03-06"),
        (None, 2, "no plan"),
        (lots("A", {}, {1: 50}), 2, "order A has drawn 50 t more from Yard"),
    ],
)
def test_refusals(plan, to, reason):
    with pytest.raises(Refused, match=reason):
        roll(small_plant(order("A", 50, 1), plan=plan), day(to))

"""Rolling with what format 2 adds: hot coil, tolerance, rules, and coils that are named, held or on their way."""

import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.checking._planned import evaluated, plan_of
from coilplan.model.checking._validate import validate
from coilplan.model.editing._differences import project_of
from coilplan.model.editing._roll import roll
from coilplan.model.editing._scenarios import put_scenario
from coilplan.model.project._project import Lot, Product, ProductRule, RouteStep, Stock
from tests.benchmarks._random_plant import random_mill
from tests.model.editing.test_roll import lots
from tests.solver.planning._plans import changed, day, order, random_planned, small_plant, with_settings


def coils(project):
    return [(row.coil, row.warehouse, row.tonnes) for row in project.stock]


def breaches(plan, days):
    start = plan.problem.date
    return {(each.rule, each.place, start(each.column)): each.tonnes for each in plan.violations if each.column in days}


@pytest.mark.parametrize("seed", range(150))
def test_after_a_roll_the_rest_of_the_plan_is_valid_at_the_same_breach(seed):
    project = random_planned(seed, random_mill)
    before = plan_of(project)
    old, done = before.problem, random.Random(seed).randint(1, before.problem.days)
    rolled, rest = roll(project, day(done + 1)).project, before.problem.days - done
    assert not any(issue.is_error or issue.is_bad_plan_row for issue in validate(rolled)) or not rolled.orders
    after = evaluated(rolled)
    new = after.problem
    assert after.keeps_hard_rules

    stays = np.isin(old.orders.names, new.orders.names)
    shipped = np.minimum(before.finished[:, done - 1], old.orders.tonnes) * (old.orders.due <= done) * old.ship_when_due
    assert new.orders.tonnes == pytest.approx((old.orders.tonnes - shipped)[stays], abs=0.01)
    assert after.stock[:, :rest] == pytest.approx(before.stock[stays[old.items.order], done:], abs=1e-3)
    assert after.stored[:, :rest] == pytest.approx(before.stored[:, done:], abs=1e-2)
    assert after.hours_used[:, :rest] == pytest.approx(before.hours_used[:, done:], abs=1e-3)
    assert (after.start_ups[:, :rest] == before.start_ups[:, done:]).all()

    was, now = breaches(before, range(done, old.days)), breaches(after, range(rest))
    assert all(tonnes <= was[place] + 1e-3 for place, tonnes in now.items())
    if np.allclose(new.operations.cover[:, :rest], old.operations.cover[:, done:]):  # less to make may ask less feed
        assert now == pytest.approx(was, abs=1e-3)

    assert max(Counter(row.coil for row in rolled.stock if row.coil).values(), default=1) == 1
    assert all(row in rolled.stock for row in project.stock if row.held or not row.order)


def test_purchases_inside_the_lead_time_are_on_their_way():
    project = with_settings(small_plant(order("A", 90, 9), plan=lots("A", {3: 20, 4: 30, 5: 40}, {3: 20})), lead_time=2)
    rolled = roll(project, day(3))
    assert rolled.project.stock == (Stock("A", "Yard", 20, arrives=day(3)), Stock("A", "Yard", 30, arrives=day(4)))
    assert rolled.project.plan == (Lot(day(5), "A", 0, 40), Lot(day(3), "A", 1, 20))
    assert "50 t of hot coil" in rolled.text()
    assert roll(rolled.project, day(4)).project.stock[0] == Stock("A", "Yard", 30, arrives=day(4))


def test_a_coil_that_has_arrived_cools_from_its_day():
    stock = (Stock("A", "Yard", 20.0, coil="C1", arrives=day(2)), Stock("A", "Yard", 20.0, coil="C2", arrives=day(3)))
    rolled = roll(small_plant(order("A", 40, 9), stock=stock, plan=()), day(3)).project
    assert set(rolled.stock) == {Stock("A", "Yard", 20.0, day(2), coil="C1"), stock[1]}


def test_the_tolerance_does_not_cut_an_order_whose_last_tonnes_are_planned():
    project = with_settings(small_plant(order("A", 100, 9), plan=lots("A", {1: 96, 3: 4})), tolerance=5.0)
    rolled = roll(project, day(2))
    assert (rolled.project.orders[0].tonnes, rolled.project.orders[0].tolerance) == (100, 0)
    assert "Tolerance 0" in rolled.text()
    assert roll(project, day(4)).project.orders == project.orders


def test_an_order_within_its_tolerance_ships_what_its_coils_give():
    plant = small_plant(order("A", 100, 1), stock=(Stock("A", "Bay", 96.0),), plan=lots("A", {}, {}, {1: 60, 2: 36}))
    project = with_settings(plant, tolerance=5.0)
    assert roll(project, day(2)).project.orders[0].tonnes == 36
    assert roll(project, day(3)).finished == ("A",)


def test_coils_move_on_furthest_and_oldest_first_and_split_with_a_suffix():
    heat = (("Heat", "H-7"),)
    stock = (
        Stock("A", "Yard", 25.0, day(0), coil="young"),
        Stock("A", "Yard", 25.0, day(-3), coil="old", own=heat),
        Stock("A", "Bay", 20.0, day(0), coil="far"),
        Stock("A", "Yard", 25.0, coil="YOUNG-1", held=True),
    )
    project = small_plant(order("A", 60, 9), stock=stock, plan=lots("A", {}, {1: 28}, {1: 20}))
    rolled = roll(changed(project, "Mill", input_ratio=1.25), day(2)).project
    assert rolled.stock == (
        stock[3],
        Stock("A", "Yard", 15, day(0), coil="young"),
        Stock("A", "Bay", 20, day(1), coil="old", own=heat),
        Stock("A", "Bay", 8, day(1), coil="young-2"),
        Stock("A", "Dispatch", 20, day(1), coil="far"),
    )


def test_a_coil_that_ran_over_midnight_is_whole_unless_its_parts_cool_apart():
    stock = (Stock("A", "Yard", 20.0, coil="C"),)
    project = small_plant(order("A", 50, 9), stock=stock, plan=lots("A", {1: 30}, {1: 5, 2: 25}))
    assert coils(roll(project, day(3)).project) == [("", "Yard", 20), ("C", "Bay", 20), ("", "Bay", 10)]
    cooling = roll(changed(project, "Bay", cooling_days=2), day(3)).project
    assert coils(cooling)[1:3] == [("C", "Bay", 5), ("C-1", "Bay", 15)]


def test_shipped_coils_go_and_what_is_left_over_has_no_order():
    stock = (Stock("A", "Dispatch", 20.0, day(-1), coil="C1"), Stock("A", "Dispatch", 20.0, day(0), coil="C2"))
    rolled = roll(small_plant(order("A", 20, 1), order("B", 5, 9), stock=stock, plan=()), day(2)).project
    assert rolled.stock == (replace(stock[1], order=""),)


def test_an_order_that_is_shipped_in_part_keeps_the_product_that_its_tonnes_gave_it():
    plant = small_plant(order("A", 80, 1, ""), plan=lots("A", {1: 80}, {1: 80}, {1: 50}))
    project = replace(
        plant,
        routes=(*plant.routes, RouteStep("Short", 0, "Purchase", "Yard"), RouteStep("Short", 1, "Mill", "Dispatch")),
        products=(Product("P", "R"), Product("Small", "Short")),
        product_rules=(ProductRule("Small", own=(("Tonnes", "<50"),)), ProductRule("P")),
    )
    assert plan_of(roll(project, day(2)).project).problem.orders.products == ("P",)


def test_a_scenario_with_products_by_rules_rolls_too():
    project = small_plant(order("A", 50, 9, ""), product_rules=(ProductRule("P"),), plan=lots("A", {2: 50}))
    project = put_scenario(project, "Slow supplier", with_settings(project, lead_time=1))
    rolled = roll(project, day(2)).project
    assert rolled.orders == project_of(rolled, rolled.scenarios[0]).orders == project.orders
    assert (rolled.stock, project_of(rolled, rolled.scenarios[0]).stock) == (
        (),
        (Stock("A", "Yard", 50, arrives=day(2)),),
    )

"""Each small plant has one cause of lateness. Without that cause, the optimal plan has the order on time."""

from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.checking._planned import plan_of
from coilplan.model.plan._status import order_status
from coilplan.model.project._project import CalendarDay, Family, Lot, ProductStep, Stock
from coilplan.model.rules._feed_cover import FEED_COVER
from coilplan.model.rules._hours import HOURS
from coilplan.model.rules._intake import INTAKE_LIMIT
from coilplan.model.rules._purchase import PURCHASE_LIMIT
from coilplan.model.rules._room import ROOM
from coilplan.solver.planning._late import why_late
from coilplan.solver.planning._reasons import Cause, list_days
from tests.benchmarks._random_plant import random_mill, random_plant
from tests.solver.planning._plans import changed, day, order, random_planned, small_plant, solved, with_settings


def reasons(project):
    plan = plan_of(project)
    return why_late(plan).get(plan.problem.order_index["A"], [])


def only_reason(project, cured):
    assert reasons(solved(cured)) == []
    (reason,) = reasons(solved(project))
    return reason


def test_overdue():
    reason = only_reason(small_plant(order("A", 50, -1)), small_plant(order("A", 50, 1)))
    assert reason.text() == "It was overdue already: it was due on 2027-02-27, before the plan starts."


def test_cooling_on_the_route():
    cured = small_plant(order("A", 50, 2))
    reason = only_reason(changed(changed(cured, "Yard", cooling_days=2), "Bay", cooling_days=1), cured)
    assert reason.text() == "Its route, with cooling in Yard, Bay, allows nothing sooner than 2027-03-04."


def test_cooling_past_the_horizon():
    cured = small_plant(order("A", 50, 2))
    assert "no finish within" in only_reason(changed(cured, "Yard", cooling_days=9), cured).text()


def test_opening_stock_that_is_still_hot():
    plant = changed(small_plant(order("A", 50, 1)), "Bay", cooling_days=3)
    hot, cold = (replace(plant, stock=(Stock("A", "Bay", 50.0, since),)) for since in (day(0), None))
    reason = only_reason(hot, cold)
    assert (reason.cause, reason.places, reason.dates) == (Cause.COOLING, ("Bay",), (day(3),))


def test_a_full_line_and_its_orders():
    project = changed(
        small_plant(order("A", 50, 2), order("B", 120, 2, priority=5), order("C", 80, 2, priority=5)), "Mill", rate=50.0
    )
    reason = only_reason(project, changed(project, "Coater", hours=20.0))
    assert reason.text() == "Coater is full on 2027-03-01 to 2027-03-02, with B, C."


def test_a_line_that_is_down():
    cured = small_plant(order("A", 50, 1))
    reason = only_reason(replace(cured, calendar=(CalendarDay("Mill", day(1), 0.0),)), cured)
    assert reason.text() == "Mill has no hours on 2027-03-01."


def test_a_full_warehouse():
    cured = changed(small_plant(order("A", 80, 2)), "Yard", cooling_days=1)
    reason = only_reason(changed(cured, "Yard", slots=2.0, coil_weight=20.0), cured)
    assert reason.text() == "Yard is full on 2027-03-01, with A."


def test_held_as_feed():
    cured = small_plant(order("A", 50, 1), order("B", 50, 9), stock=(Stock("A", "Bay", 50.0),))
    cured = changed(cured, "Yard", cooling_days=2)
    reason = only_reason(changed(cured, "Coater", feed_cover=0.5), cured)
    assert (reason.rule, reason.places, reason.dates, reason.spare) == (FEED_COVER, ("Coater",), (day(2),), 0)


def test_the_purchase_lead_time():
    cured = small_plant(order("A", 50, 2))
    reason = only_reason(with_settings(cured, lead_time=2), cured)
    assert (
        reason.text() == "It needs hot coil, and the purchase lead time lets none arrive on 2027-03-01 to 2027-03-02."
    )


def test_the_purchase_limit_and_who_takes_it():
    cured = small_plant(order("A", 30, 1), order("B", 60, 1, priority=5))
    reason = only_reason(with_settings(cured, purchase_limit=60.0), cured)
    assert reason.text() == "It needs hot coil, and the purchase limit is reached on 2027-03-01, with B."


def test_the_intake_limit_and_who_takes_it():
    cured = small_plant(order("A", 30, 1), order("B", 60, 1, priority=5))
    reason = only_reason(changed(cured, "Bay", intake_limit=60.0), cured)
    assert reason.text() == "It is held back by the intake limit of Bay on 2027-03-01. All of that goes to B."


@pytest.mark.parametrize("store", ["Yard", "Bay", "Dispatch"])
@pytest.mark.parametrize(("arrives", "when"), [(4, "on 2027-03-04"), (9, "after the plan's days")])
def test_a_coil_that_is_still_on_its_way(store, arrives, when):
    late, cured = (
        small_plant(order("A", 50, 2), stock=(Stock("A", store, 20.0, arrives=day(t)),)) for t in (arrives, 2)
    )
    assert only_reason(late, cured).text() == f"It waits for 20 t of coil on the way to {store}, which arrive {when}."


def test_a_coil_that_comes_in_time_is_not_blamed():
    project = small_plant(order("A", 50, 2), stock=(Stock("A", "Yard", 20.0, arrives=day(1)),))
    assert only_reason(with_settings(project, lead_time=3), project).cause is Cause.LEAD_TIME


def test_held_coils_are_named_if_they_are_past_the_obstacle():
    def plant(store, held, **tables):
        return small_plant(order("A", 50, 1), stock=(Stock("A", store, 50.0, held=held),), **tables)

    assert reasons(solved(with_settings(plant("Bay", False), lead_time=2))) == []
    held, lead_time = reasons(solved(with_settings(plant("Bay", True), lead_time=2)))
    assert held.text() == "50 t of its coils are held in Bay, so other coil must take their place."
    assert lead_time.cause is Cause.LEAD_TIME
    (reason,) = reasons(solved(plant("Bay", True, calendar=(CalendarDay("Coater", day(1), 0.0),))))
    assert (reason.cause, reason.rule) == (Cause.CLOSED, HOURS)


def test_stock_without_an_order_fills_a_warehouse():
    cured = changed(small_plant(order("A", 80, 2)), "Yard", cooling_days=1, slots=5.0, coil_weight=20.0)
    reason = only_reason(replace(cured, stock=(Stock("", "Yard", 60.0),)), cured)
    assert reason.text().endswith("with A. Stock that is held or has no order takes 60 t of its room.")


def test_an_order_within_its_tolerance_is_not_late():
    project = with_settings(small_plant(order("A", 50, 1), stock=(Stock("A", "Bay", 48.0),)), lead_time=2)
    assert only_reason(project, with_settings(project, tolerance=5.0)).cause is Cause.LEAD_TIME


def campaign_plant(start_up_cost):
    project = small_plant(
        order("A", 10, 1),
        order("B", 80, 3),
        families=(Family("Coater", "F", start_up_cost, 40.0),),
        product_steps=(ProductStep("P", 2, "F"),),
    )
    return changed(project, "Dispatch", holding_cost=10.0)


def test_waiting_is_cheaper_than_a_start_up():
    reason = only_reason(campaign_plant(500.0), campaign_plant(0.0))
    assert reason.text() == (
        "Waiting (300) is cheaper than a start-up (500): F does not run on Coater on 2027-03-01 to 2027-03-02."
    )


def test_waiting_is_not_called_cheaper_when_it_is_not():
    (reason,) = reasons(replace(campaign_plant(50.0), plan=solved(campaign_plant(500.0)).plan))
    assert reason.cause is Cause.CAMPAIGN
    assert "cheaper" not in reason.text()


def late_by_hand(**tables):
    return small_plant(order("A", 50, 1), plan=tuple(Lot(day(3), "A", step, 50.0) for step in range(3)), **tables)


def test_frozen_days():
    reason = only_reason(with_settings(late_by_hand(), frozen_days=2), late_by_hand())
    assert (reason.cause, reason.dates) == (Cause.PINNED, (day(1), day(2)))


def test_nothing_is_blamed_for_a_plan_that_is_just_poor():
    """Its campaign could move as a whole, so no start-up is saved by the wait."""
    project = late_by_hand(families=(Family("Coater", "F", 9000.0, 40.0),), product_steps=(ProductStep("P", 2, "F"),))
    (reason,) = reasons(project)
    assert (reason.cause, reason.dates, reason.wait) == (Cause.COST, (day(1), day(2)), 1500)


def test_a_line_with_free_hours_is_not_called_full():
    (reason, _) = reasons(changed(small_plant(order("A", 150, 1), plan=()), "Coater", rate=50.0))
    assert reason.text() == "Mill has only 10 h on 2027-03-01, too few for it."


def test_days_in_a_row_are_a_range():
    assert list_days([day(1), day(3), day(4), day(5)]) == "2027-03-01, 2027-03-03 to 2027-03-05"


@pytest.mark.parametrize("plant", [random_plant, random_mill])
@pytest.mark.parametrize("seed", range(100))
def test_every_late_order_has_reasons_that_are_true(seed, plant):
    project = random_planned(seed, plant)
    plan = plan_of(project)
    problem, lines, found = plan.problem, plan.problem.operations, why_late(plan)
    assert list(found) == np.flatnonzero(order_status(plan).is_late).tolist()
    for index, each in found.items():
        assert each
        route = problem.items.order == index
        for reason in each:
            assert "{" not in reason.text()
            days = [(date - problem.start).days for date in reason.dates]
            if reason.cause is Cause.OVERDUE:
                assert days == [problem.orders.due[index] - 1] < [0]
            elif reason.cause is Cause.COOLING:
                assert (plan.finished[index, : (days or [None])[0]] < problem.orders.tonnes[index]).all()
            elif reason.cause is Cause.LEAD_TIME:
                assert max(days) < project.settings.lead_time
            elif reason.rule is PURCHASE_LIMIT:
                bought = plan.made[problem.orders.first][:, days].sum()
                assert bought + reason.spare == pytest.approx(project.settings.purchase_limit * len(days), abs=0.05)
            elif reason.cause in (Cause.HELD, Cause.ON_ITS_WAY):
                place = problem.orders.names[index], reason.places[0], reason.cause is Cause.HELD
                rows = [row for row in project.stock if (row.order, row.warehouse, bool(row.held)) == place]
                assert 0 < reason.tonnes <= sum(row.tonnes for row in rows)
                assert set(reason.dates) <= {row.arrives for row in rows}
            elif reason.rule is ROOM:
                store = problem.warehouses.names.index(reason.places[0])
                assert store in problem.items.warehouse[route]
                assert (plan.stored[store, days] >= problem.warehouses.room[store] - reason.spare - 0.011).all()
            elif reason.rule is INTAKE_LIMIT:
                store = problem.warehouses.names.index(reason.places[0])
                put_in = plan.made[problem.items.warehouse == store][:, days].sum()
                limit = project.warehouses[store].intake_limit
                assert put_in + reason.spare == pytest.approx(limit * len(days), abs=0.05)
            elif reason.places:
                line = lines.names.index(reason.places[0])
                assert line in problem.ways.operation[route[problem.ways.item]]
                if reason.rule is FEED_COVER:
                    assert (plan.feed[line, days] <= lines.cover[line, days] + reason.spare + 0.011).all()
                elif reason.rule is HOURS:
                    idle = lines.hours[line, days] - plan.hours_used[line, days]
                    assert idle.sum() == pytest.approx(reason.spare, abs=1e-3)
                    on_line = (problem.ways.operation == line) & plan.lots[:, days].any(axis=1)
                    orders = problem.items.order[problem.ways.item[on_line]]
                    assert set(reason.orders) <= {problem.orders.names[o] for o in orders}

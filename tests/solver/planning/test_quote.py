import itertools
import random
import threading
import time
from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.checking._planned import plan_of
from coilplan.model.plan._status import order_status
from coilplan.model.problem._build import build_problem
from coilplan.model.project._project import Family, Lot, Order, ProductStep
from coilplan.model.project._rows import Refused
from coilplan.solver.engines._choose import make_engine
from coilplan.solver.formulation._mip import Formulation
from coilplan.solver.planning._fitting import Cancelled
from coilplan.solver.planning._offer import accepted
from coilplan.solver.planning._quote import quote
from tests.benchmarks._random_plant import random_mill, random_plant
from tests.solver.planning._plans import (
    changed,
    day,
    order,
    promised,
    random_planned,
    small_plant,
    solved,
    with_settings,
    worked_example,
)


@pytest.fixture(scope="module")
def example():
    return solved(worked_example())


def earliest_by_the_whole_lp(project, new):
    """Tries each day in turn on the solver's own formulation, which shares no code with the quote."""
    before = plan_of(project)
    for column in range(before.problem.days):
        due = before.problem.date(column)
        problem = build_problem(replace(project, orders=(*project.orders, replace(new, due=due))))
        least = np.vstack([promised(before), new.tonnes * (np.arange(problem.days) >= column)])
        model = Formulation(replace(problem, promised=least))
        solution = make_engine("cbc").solve_lp(model.least_breach(), bool)
        if solution.status == "optimal" and solution.bound <= before.breach + 1e-4:
            return due
    return None


@pytest.mark.parametrize("plant", [random_plant, random_mill])
@pytest.mark.parametrize("seed", range(50))
def test_a_quote_is_the_earliest_valid_plan_and_delays_no_other_order(seed, plant):
    project, rng = random_planned(seed, plant), random.Random(seed)
    product, tonnes = rng.choice(project.products).product, rng.choice([5.0, 30.0, 80.0, 150.0])
    width = rng.choice([900.0, 1200.0, 1500.0])
    own = (("Width", width),) if plant is random_mill else ()
    offer = quote(project, product, tonnes, {name: f"{value:g}" for name, value in own})
    assert offer.date == earliest_by_the_whole_lp(project, Order("new", "", product, tonnes, own=own))
    if offer.date is None:
        assert offer.project is None
        assert "Bottleneck" in offer.text()
        return
    before, after = plan_of(project), plan_of(accepted(offer, "new"))
    assert after.keeps_hard_rules
    assert after.breach <= before.breach + 0.01
    assert (promised(after)[:-1] >= promised(before) - 1e-3).all()
    assert after.problem.orders.tonnes[-1] == tonnes
    assert after.problem.date(after.problem.orders.due[-1] - 1) == offer.date
    assert not order_status(after).is_late[-1]
    assert offer.extra_cost - offer.windfall == pytest.approx(after.costs.operating - before.costs.operating)
    if (pinned := before.problem.pinned) is not None:
        assert after.made[: len(pinned)][~np.isnan(pinned)] == pytest.approx(pinned[~np.isnan(pinned)])
        assert not after.made[len(pinned) :, : project.settings.frozen_days or 0].any()


@pytest.mark.parametrize("engine", ["cbc", "highs"])
def test_worked_example(example, engine):
    offer = quote(example, "GI", 30, engine=engine)
    assert offer.date == day(2)
    assert offer.bottleneck.places == ["Yard"]
    best = plan_of(solved(replace(offer.project, plan=None)))
    assert offer.extra_cost == pytest.approx(best.cost - 4770)


def test_a_slow_machine_quotes_the_same_cost(example, monkeypatch):
    usual = quote(example, "GI", 30.0).extra_cost  # without the choice of start-ups it would be 880 more
    monkeypatch.setattr(time, "monotonic", itertools.count(0.0, 10.0).__next__)
    assert quote(example, "GI", 30.0).extra_cost == usual


def test_too_much_gets_no_date_but_the_bottleneck(example):
    offer = quote(example, "GI", 5000)
    assert (offer.date, offer.project, offer.extra_cost) == (None, None, 0)
    assert offer.bottleneck.places == ["Coater"]
    assert offer.bottleneck.most == pytest.approx(60)  # 3 days of 100 t after cooling, less 240 t for the others
    with pytest.raises(Refused, match="cannot be finished"):
        accepted(offer, "new")


def early_plan(pinned=None):
    """A fills day 1, though it is not due before day 3."""
    lots = tuple(Lot(day(1), "A", step, 100.0, pinned) for step in range(3))
    return small_plant(order("A", 100, 3), plan=lots)


def test_other_lots_make_way_unless_pinned_or_frozen():
    offer = quote(early_plan(), "P", 100)
    assert (offer.date, offer.orders_moved) == (day(1), 1)
    pinned = quote(early_plan(pinned=True), "P", 100)
    assert (pinned.date, pinned.orders_moved) == (day(2), 0)
    assert all(lot.pinned for lot in pinned.project.plan if lot.order == "A")
    frozen = quote(with_settings(early_plan(), frozen_days=3), "P", 100)
    assert frozen.date == day(4)
    assert "frozen days" in frozen.text()


def test_a_poor_plan_earns_the_new_order_no_credit():
    project = small_plant(order("A", 50, 5), order("B", 40, 1), plan=tuple(Lot(day(1), "A", s, 50.0) for s in range(3)))
    offer = quote(project, "P", 10)
    assert offer.orders_moved == 0
    assert offer.extra_cost == pytest.approx(10 * (1 + 2 + 3) / 2)


def test_a_start_up_that_the_moves_save_is_not_credited():
    lots = tuple(Lot(day(t), "A", step, tonnes) for t, tonnes in ((1, 10.0), (3, 50.0)) for step in range(3))
    families = (Family("Coater", "F", 500.0, 40.0),)
    project = small_plant(order("A", 60, 3), plan=lots, families=families, product_steps=(ProductStep("P", 2, "F"),))
    offer = quote(project, "Q", 100)
    assert (offer.date, offer.windfall) == (day(1), 500)
    assert offer.extra_cost == pytest.approx(300 - 60)  # its own holding, less two days of A's 10 t


def test_blank_penalties_do_not_enter_the_extra_cost():
    project = solved(
        with_settings(small_plant(order("A", 50, 0), order("B", 90, 1)), overdue_penalty=None, late_penalty=None)
    )
    offer = quote(project, "P", 160)
    assert plan_of(offer.project).costs.late != plan_of(project).costs.late
    assert offer.date == day(3)
    assert offer.extra_cost == pytest.approx(160 * 3 + 60 * 3)  # its three steps, and 60 t that wait a day
    assert offer.project.settings == project.settings


def test_a_start_up_is_paid_for_an_earlier_date():
    project = small_plant(families=(Family("Coater", "F", 500.0, 40.0),), product_steps=(ProductStep("P", 2, "F"),))
    offer = quote(solved(replace(project, orders=(order("A", 10, 5, "Q"),))), "P", 10)
    assert (offer.date, offer.extra_cost) == (day(1), pytest.approx(530))


def test_a_full_warehouse_is_named():
    project = changed(small_plant(order("A", 10, 5), plan=()), "Yard", slots=1.0, coil_weight=20.0, cooling_days=1)
    assert quote(project, "P", 40).date == day(3)
    assert quote(project, "P", 100).bottleneck.places == ["Yard"]


def test_an_intake_limit_is_obeyed_and_named():
    project = changed(small_plant(order("A", 10, 9), plan=()), "Bay", intake_limit=30.0)
    offer = quote(project, "P", 80)
    assert offer.date == day(3)
    assert plan_of(offer.project).keeps_hard_rules
    assert "because of the intake limit of Bay." in offer.text()


def test_the_feed_cover_that_the_order_itself_calls_for_can_forbid_it():
    """Until it is due, the order counts towards the cover, but it cannot reach the line before it has cooled."""
    project = changed(small_plant(order("A", 10, 1), plan=()), "Yard", cooling_days=1)
    assert quote(project, "P", 40).date == day(2)
    offer = quote(changed(project, "Coater", feed_cover=1.0), "P", 40)
    assert offer.date is None
    assert "the feed cover of Coater" in offer.text()


def test_accepting_names_the_order(example):
    offer = quote(example, "GA", 20)
    project = accepted(offer, " SO-9 ", "Customer 1")
    assert project.orders[-1] == Order("SO-9", "Customer 1", "GA", 20, offer.date, promised=offer.date)
    assert not order_status(plan_of(project)).is_late[-1]
    for name in ("A", " "):
        with pytest.raises(Refused):
            accepted(offer, name)


@pytest.mark.parametrize(
    ("product", "tonnes", "reason"),
    [("G1", 5, "no product G1"), ("GI", 0, "Tonnes"), ("GI", float("nan"), "Tonnes"), ("GI", float("inf"), "Tonnes")],
)
def test_a_senseless_question_is_refused(example, product, tonnes, reason):
    with pytest.raises(Refused, match=reason):
        quote(example, product, tonnes)


def test_a_quote_needs_a_plan_that_can_be_carried_out(example):
    with pytest.raises(Refused, match="no plan"):
        quote(replace(example, plan=None), "GI", 5)
    with pytest.raises(Refused, match="cannot be carried out"):
        quote(replace(example, plan=tuple(lot for lot in example.plan if lot.step)), "GI", 5)


def test_cancel(example):
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(Cancelled):
        quote(example, "GI", 30, cancel=cancel)

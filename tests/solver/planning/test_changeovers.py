"""The daily tasks on lines with one family at a time, and on steps with other lines."""

import random
from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.checking._planned import plan_of
from coilplan.model.plan._status import order_status
from coilplan.model.project._project import LineRule
from coilplan.solver.planning._help import what_would_help
from coilplan.solver.planning._late import why_late
from coilplan.solver.planning._offer import accepted
from coilplan.solver.planning._quote import quote
from coilplan.solver.planning._reasons import Cause
from tests.benchmarks._random_plant import random_lines
from tests.solver.planning._plans import (
    changed,
    coating_plant,
    day,
    order,
    promised,
    solved,
    with_second_coater,
    with_settings,
)


def changeovers(project):
    return [((row.date - day(0)).days, row.family) for row in project.changeover_plan]


def reasons(project):
    return [reason.text() for reason in why_late(plan_of(solved(project))).get(0, [])]


def test_late_because_the_line_is_in_another_family():
    orders = order("A", 10, 1, "Q"), order("B", 40, 2), order("C", 40, 3, "Q")
    project = changed(coating_plant(*orders, cost=900.0), "Dispatch", holding_cost=30.0)
    assert reasons(project) == [
        "It waits for a changeover to GA: Coater is set up for GI on 2027-03-01. "
        "That changeover costs 900, and the wait costs 150."
    ]


def test_late_because_a_changeover_takes_the_hours():
    assert reasons(coating_plant(order("A", 100, 1))) == []
    assert reasons(coating_plant(order("A", 100, 1, "Q"))) == [
        "Coater is full on 2027-03-01, with A. Changeovers take 2 h of its time."
    ]


def test_late_because_the_other_line_is_not_allowed():
    project = coating_plant(order("A", 130, 1))
    assert reasons(with_second_coater(project)) == []
    assert reasons(with_second_coater(project, LineRule("Coater 2", allowed=False))) == [
        "Coater is full on 2027-03-01, with A.",
        "Coater 2 has 10 h free on 2027-03-01, but the line rules do not allow this order there.",
    ]


def test_late_because_both_lines_are_full():
    assert reasons(with_second_coater(coating_plant(order("A", 170, 1)))) == [
        "Coater is full on 2027-03-01, with A.",
        "Coater 2 is full on 2027-03-01, with A.",
    ]


def test_a_quote_uses_the_campaign_that_there_is():
    project = solved(coating_plant(order("A", 40, 1, "Q")))
    offer = quote(project, "Q", 40)
    assert (offer.date, offer.extra_cost, offer.changeovers) == (day(1), pytest.approx(120), ())
    assert changeovers(offer.project) == [(1, "GA")]


def test_a_quote_changes_over_and_back():
    project = solved(coating_plant(order("A", 50, 1), order("B", 100, 2), order("C", 50, 4, "Q")))
    offer = quote(project, "Q", 10)
    assert (offer.date, offer.extra_cost) == (day(1), pytest.approx(1030))
    assert changeovers(offer.project)[:2] == [(1, "GA"), (1, "GI")]
    assert "More changeovers on Coater: 2, on 2027-03-01. They add 4 h and cost 1,000." in offer.details()
    assert offer.without_changeover == project.changeover_plan[0].date


def test_a_quote_does_not_change_back_for_nothing():
    offer = quote(solved(coating_plant(order("A", 50, 1))), "Q", 30)
    assert (changeovers(offer.project), offer.extra_cost) == ([(1, "GA")], pytest.approx(590))


def test_a_quote_brings_a_campaign_forward_at_no_cost():
    project = solved(coating_plant(order("A", 80, 4, "Q")))
    offer = quote(project, "Q", 30)
    assert (changeovers(offer.project), offer.extra_cost) == ([(1, "GA")], pytest.approx(90))


def test_the_hours_of_a_changeover_put_the_date_back():
    offer = quote(solved(coating_plant(order("A", 10, 9))), "Q", 90)
    assert offer.date == day(2)
    assert "No earlier date was found around the plan's campaigns, because of changeovers on Coater." in offer.text()


def test_a_quote_leaves_frozen_and_pinned_changeovers():
    project = solved(coating_plant(order("A", 20, 1, "Q")))
    assert quote(project, "P", 10).date == day(1)
    assert quote(with_settings(project, frozen_days=2), "P", 10).date == day(3)
    pinned = replace(project, changeover_plan=tuple(replace(row, pinned=True) for row in project.changeover_plan))
    offer = quote(pinned, "P", 100)
    assert (offer.date, changeovers(offer.project)) == (day(2), [(1, "GA"), (2, "GI")])
    assert offer.project.changeover_plan[0].pinned


def test_a_quote_takes_the_other_line_at_its_extra_cost():
    project = solved(with_second_coater(coating_plant(order("A", 100, 1))))
    offer = quote(project, "Q", 30)
    assert (offer.date, offer.extra_cost, offer.orders_moved) == (day(1), pytest.approx(30 * (3 + 4)), 0)
    assert "30 t of it run on the other line Coater 2." in offer.details()


def test_a_quote_takes_a_changeover_where_the_other_line_is_dearer():
    project = solved(with_second_coater(coating_plant(order("A", 10, 1), cost=50.0)))
    assert quote(project, "Q", 40).extra_cost == pytest.approx(40 * 3 + 50)


def test_what_would_help_counts_the_hours_of_changeovers():
    project = solved(coating_plant(order("A", 95, 1, "Q")))
    plan = plan_of(project)
    (found,) = what_would_help(project, plan)
    assert found.remedy.text == "One more hour for Coater on 2027-03-01"
    assert found.saving == pytest.approx(plan.cost - plan_of(solved(found.remedy.apply(project))).cost)


@pytest.mark.parametrize("seed", range(20))
def test_on_random_lines_a_quote_is_valid_and_reasons_are_true(seed):
    project, rng = solved(random_lines(seed), gap_percent=20.0), random.Random(seed)
    project = with_settings(project, frozen_days=rng.choice([None, None, 1]))
    before = plan_of(project)
    problem, lines = before.problem, before.problem.operations.names
    found = why_late(before)
    assert list(found) == np.flatnonzero(order_status(before).is_late).tolist()
    for reason in (reason for each in found.values() for reason in each if reason.cause is Cause.SET_UP):
        days = [(date - problem.start).days for date in reason.dates]
        assert not before.set_up[problem.family_index[reason.places[0], reason.family], days].any()
        assert problem.operations.one_family[lines.index(reason.places[0])]

    offer = quote(project, rng.choice(project.products).product, rng.choice([5.0, 30.0, 80.0]), {"Width": "900"})
    if offer.date is None:
        assert "Bottleneck" in offer.text()
        return
    after = plan_of(accepted(offer, "new"))
    assert after.keeps_hard_rules
    assert after.breach <= before.breach + 0.01
    assert (promised(after)[:-1] >= promised(before) - 1e-3).all()
    assert not order_status(after).is_late[-1]
    assert not any(each.is_empty and each.column >= problem.frozen_days for each in after.changeovers)
    assert after.problem.fixed_days == problem.fixed_days
    assert offer.extra_cost - offer.windfall == pytest.approx(after.costs.operating - before.costs.operating)

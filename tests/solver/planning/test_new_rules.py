"""Soft rules that the product does not have, of each shape: the daily tasks must take them from the declaration."""

from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.checking._planned import plan_of
from coilplan.model.project._project import Lot, Stock
from coilplan.model.rules import _limits
from coilplan.model.rules._intake import INTAKE_LIMIT
from coilplan.model.rules._room import STORED
from coilplan.model.rules._rule import Sense, Words, shared_rule
from coilplan.solver.planning._late import why_late
from coilplan.solver.planning._quote import quote
from tests.solver.planning._plans import day, order, small_plant

NONE = np.nan


@pytest.fixture
def declare(monkeypatch):
    """Give the Bay one more rule, with a bound for each day."""

    def declare(gauge, sense, by_day):
        bound = np.nan_to_num(np.array([[NONE] * 3, by_day, [NONE] * 3]), nan=sense * np.inf)
        words = Words(limit="the new rule of {place}")
        rule = shared_rule("new", gauge, sense, lambda _: bound, is_soft=True, name="", broken="", words=words)
        rules = (*_limits.shared_rules(), rule)
        monkeypatch.setattr(_limits, "shared_rules", lambda: rules)
        return rule

    return declare


def late_plant(steps=range(3), **tables):
    """A is due on day 1, and made on day 2."""
    return small_plant(order("A", 50, 1), days=3, plan=tuple(Lot(day(2), "A", step, 50.0) for step in steps), **tables)


@pytest.mark.parametrize(
    ("gauge", "sense", "by_day", "project"),
    [
        (INTAKE_LIMIT.gauge, Sense.AT_MOST, [20, NONE, NONE], late_plant()),
        (INTAKE_LIMIT.gauge, Sense.AT_LEAST, [NONE, 30, NONE], late_plant()),
        (STORED, Sense.AT_LEAST, [30, NONE, NONE], late_plant([2], stock=(Stock("A", "Bay", 50.0),))),
    ],
)
def test_it_is_a_reason_for_lateness(declare, gauge, sense, by_day, project):
    rule = declare(gauge, sense, by_day)
    ((reason,),) = why_late(plan_of(project)).values()
    assert (reason.rule, reason.places, reason.spare) == (rule, ("Bay",), 20)
    assert "the new rule of Bay" in reason.text()


def test_a_quote_obeys_and_names_it(declare):
    project = replace(late_plant(), plan=())
    assert quote(project, "P", 50).date == day(1)
    declare(INTAKE_LIMIT.gauge, Sense.AT_MOST, [20, 20, 20])
    offer = quote(project, "P", 50)
    assert (offer.date, plan_of(offer.project).breach) == (day(3), 0)
    assert "because of the new rule of Bay." in offer.text()

from dataclasses import replace

import pytest

from coilplan.model.checking._planned import plan_of
from coilplan.model.editing._differences import project_of
from coilplan.model.editing._scenarios import (
    make_main,
    put_scenario,
    remove_scenario,
    with_base_penalties,
    with_hours,
    with_more_slots,
    with_order,
)
from coilplan.model.plan._compare import compare_figures, compare_orders, differing_tables
from coilplan.model.project._project import CalendarDay, Stock
from coilplan.model.project._rows import Refused
from tests.solver.planning._plans import changed, day, mill_with_rules, order, small_plant, solved, with_settings


def names(project):
    return [scenario.name for scenario in project.scenarios]


def test_scenarios_are_added_renamed_and_removed():
    project = small_plant()
    project = put_scenario(project, " One ", project)
    project = put_scenario(project, "Two", project)
    assert project_of(project, project.scenarios[1]).scenarios == ()
    assert names(put_scenario(project, "First", project, "One")) == ["First", "Two"]
    assert names(remove_scenario(project, "One")) == ["Two"]
    for name in ("Two", " "):
        with pytest.raises(Refused):
            put_scenario(project, name, project, "One")


def test_the_main_plan_and_a_scenario_change_places():
    base = small_plant(order("A", 10, 1), carried=b"sheets")
    project = put_scenario(base, "Rush", with_order(base, order("R", 5, 1)))
    swapped = make_main(project, project.scenarios[0])
    assert (len(swapped.orders), swapped.carried, names(swapped)) == (2, b"sheets", ["Former main plan"])
    assert project_of(swapped, swapped.scenarios[0]) == base


def test_the_common_changes():
    project = changed(small_plant(calendar=(CalendarDay("Mill", day(2), 5.0),)), "Bay", slots=3.0, coil_weight=10.0)
    down = with_hours(project, "Mill", day(2), day(3), 0.0)
    assert down.calendar == (CalendarDay("Mill", day(2), 0), CalendarDay("Mill", day(3), 0))
    assert [row.slots for row in with_more_slots(project, "Bay", 2).warehouses] == [None, 5, None]
    assert differing_tables(project, down) == ["Calendar"]
    with pytest.raises(Refused):
        with_hours(project, "Mill", day(3), day(2), 0.0)
    with pytest.raises(Refused, match="in use"):
        with_order(replace(project, stock=(Stock("Old", "Bay", 1.0),)), order("Old", 5, 1))


def test_blank_penalties_take_the_base_plans_values():
    base = solved(with_settings(small_plant(order("A", 150, 1)), late_penalty=None))
    rush = with_order(base, order("R", 900, 5))
    used = plan_of(base).problem.late_penalty
    assert plan_of(rush).problem.late_penalty > used
    assert plan_of(with_base_penalties(rush, plan_of(base).problem)).problem.late_penalty == used
    stated = with_settings(rush, late_penalty=7.0)
    assert with_base_penalties(stated, plan_of(base).problem).settings.late_penalty == 7


def test_comparison():
    base = solved(small_plant(order("A", 100, 1), order("B", 100, 3), order("C", 10, 5)))
    other = solved(with_order(replace(base, orders=base.orders[:2]), order("R", 100, 1, priority=9)))
    plans = plan_of(base), plan_of(other)
    figures = {figure.name: (figure.base, figure.other) for figure in compare_figures(*plans)}
    assert figures["Late orders"] == pytest.approx((0, 1500))
    assert figures["Tonnes on time"] == pytest.approx((210, 200))
    assert figures["Load of Mill"] == pytest.approx((0.42, 0.6))
    changes = compare_orders(*plans)
    assert [(each.order, each.verdict()) for each in changes] == [("C", "Gone"), ("R", "New"), ("A", "Loses")]
    assert (changes[2].other.finish, changes[2].other.days_late) == (day(2), 1)
    assert compare_orders(*reversed(plans))[2].verdict() == "Gains"


def test_a_scenario_that_is_made_the_main_plan_keeps_its_conditions_and_properties():
    base = mill_with_rules()
    wider = replace(base.orders[0], own=(("Coating", "GI"), ("Width", 1500.0), ("Note", "old")))
    no_width = replace(base.orders[1], own=(("Coating", "GA"),))
    rules = (replace(base.line_rules[0], own=(("Width", ">1400"),)), base.line_rules[1])
    project = put_scenario(base, "Wider", replace(base, orders=(wider, no_width), line_rules=rules))
    swapped = make_main(project, project.scenarios[0])
    assert swapped.line_rules == rules
    assert [dict(row.own) for row in swapped.orders] == [
        {"Coating": "GI", "Width": 1500, "Note": "any"},
        {"Coating": "GA", "Note": "any"},
    ]

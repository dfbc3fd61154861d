from dataclasses import replace

import pytest

from coilplan.model.checking._planned import plan_of
from coilplan.model.project._project import LineRule, Lot, ProductStep, Stock
from coilplan.solver.planning._help import what_would_help
from tests.solver.planning._plans import changed, day, order, small_plant, solved, with_settings


def helps(project):
    """Each estimate is checked against a solve of the changed plant: on these plants the prices hold that far."""
    project = solved(project)
    plan = plan_of(project)
    found = what_would_help(project, plan)
    for each in found:
        assert plan.cost - plan_of(solved(each.remedy.apply(project))).cost == pytest.approx(each.saving)
    return [(each.remedy.text, pytest.approx(each.saving)) for each in found]


def test_a_full_line():
    assert helps(changed(small_plant(order("A", 250, 1)), "Mill", rate=50.0)) == [
        ("One more hour for Coater on each of 2 full days", 450),
        ("One more hour for Coater on 2027-03-01", 300),
    ]


def test_a_line_that_runs_all_day_can_only_run_faster():
    project = changed(changed(small_plant(order("A", 300, 1)), "Mill", rate=50.0), "Coater", hours=24.0)
    assert helps(replace(project, product_steps=(ProductStep("P", 2, rate=8.0),))) == [
        ("An hour's more output a day from Coater, by running 4.2% faster", 120)
    ]


def test_a_full_warehouse():
    project = changed(small_plant(order("A", 70, 2)), "Yard", slots=2.0, coil_weight=20.0, cooling_days=1)
    assert helps(project) == [("One more slot in Yard", 300)]


def test_less_breach_is_not_passed_off_as_money():
    project = changed(
        small_plant(order("A", 50, 9), stock=(Stock("A", "Dispatch", 50.0),)), "Dispatch", slots=1.0, coil_weight=20.0
    )
    project = solved(project)
    (found,) = what_would_help(project, plan_of(project))
    assert (found.remedy.text, found.saving) == ("One more slot in Dispatch", None)
    assert plan_of(solved(found.remedy.apply(project))).breach < plan_of(project).breach


def test_nothing_helps_a_plant_with_room_to_spare():
    assert helps(small_plant(order("A", 50, 2))) == []


def test_stopping():
    project = solved(small_plant(order("A", 250, 1)))
    assert what_would_help(project, plan_of(project), should_stop=lambda: True) is None


def test_running_faster_raises_the_rates_of_line_rules_too():
    project = changed(changed(small_plant(order("A", 300, 1)), "Mill", rate=50.0), "Coater", hours=24.0)
    assert helps(replace(project, line_rules=(LineRule("Coater", rate=8.0),))) == [
        ("An hour's more output a day from Coater, by running 4.2% faster", 120)
    ]


def test_no_hour_is_offered_for_a_day_without_hot_coil():
    project = changed(small_plant(order("A", 150, 1)), "Mill", rate=50.0)
    assert helps(with_settings(project, lead_time=1)) == [("One more hour for Coater on 2027-03-02", 150)]


def test_a_higher_purchase_limit_does_nothing_within_the_lead_time():
    project = with_settings(small_plant(order("A", 250, 1), days=3), purchase_limit=60.0, lead_time=1)
    ((text, _),) = helps(project)
    assert text == "Raise the purchase limit by 10 t a day"


def test_a_higher_intake_limit():
    project = changed(small_plant(order("A", 80, 1)), "Bay", intake_limit=60.0)
    assert helps(project) == [("Raise the intake limit of Bay by 10 t a day", 150)]


def test_a_warehouse_that_held_coils_fill():
    project = changed(small_plant(order("A", 70, 2)), "Yard", slots=5.0, coil_weight=20.0, cooling_days=1)
    assert helps(replace(project, stock=(Stock("A", "Yard", 60.0, held=True),))) == [("One more slot in Yard", 300)]


@pytest.mark.parametrize("tonnes", [100.0, 100.0005])
@pytest.mark.parametrize("kind", ["pin", "promise", "broken promise"])
def test_no_penalty_of_a_pin_or_a_promise_shows_as_a_saving(kind, tonnes):
    """The first order takes all of the Coater's first day, perhaps by the grace of rounding."""
    promises = {"pin": None, "promise": day(1), "broken promise": day(1)}
    first = replace(order("A", tonnes + 50 * (kind == "broken promise"), 5), promised=promises[kind])
    lots = [Lot(day(1), "A", step, tonnes, pinned=kind == "pin" and step == 2) for step in range(3)]
    lots += [Lot(day(2), "B", step, 50.0) for step in range(3)]
    project = changed(small_plant(first, order("B", 50, 1), plan=tuple(lots)), "Mill", rate=50.0)
    found = what_would_help(project, plan_of(project))
    # Ten tonnes of B are on time; or, without the promise, ten of A wait a day less.
    assert [each.saving for each in found] == [pytest.approx(30 if kind == "broken promise" else 150)]

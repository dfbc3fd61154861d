"""Quotes with rules, hot coil, and stock that is held or on its way."""

from dataclasses import replace

import pytest

from coilplan.model.checking._enquiry import properties_to_ask
from coilplan.model.checking._planned import plan_of
from coilplan.model.project._project import LineRule, Lot, ProductRule, Stock
from coilplan.model.project._rows import Refused
from coilplan.solver.planning._offer import accepted
from coilplan.solver.planning._quote import quote
from tests.solver.planning._plans import changed, day, mill_with_rules, order, small_plant, solved, with_settings


def empty_plant(**settings):
    return with_settings(small_plant(order("A", 10, 9), plan=()), **settings)


def test_the_rules_give_product_family_and_rate():
    narrow = quote(mill_with_rules(), "", 100, {"coating": "gi", "Width": "1000"})
    assert (narrow.product, narrow.date, narrow.missing) == ("P", day(1), ())
    wide = quote(mill_with_rules(), "", 100, {"Coating": "GA", "Width": "1500"})
    assert (wide.product, wide.date, wide.missing) == ("Q", day(2), ())
    assert wide.text().endswith("By the rules: product Q, family Wide on Coater, 5 t an hour on Coater.")


def test_an_accepted_order_keeps_its_properties():
    offer = quote(mill_with_rules(), "", 100, {"Coating": "GA", "Width": "1500"})
    project = accepted(offer, "B")
    assert (project.orders[-1].product, project.orders[-1].own) == ("", (("Coating", "GA"), ("Width", 1500)))
    assert plan_of(project).finished[-1, 1] == pytest.approx(100)
    assert plan_of(project).start_ups.sum() == 1


def test_a_missing_property_is_named_only_if_it_could_matter():
    offer = quote(mill_with_rules(), "P", 100)
    assert (offer.date, offer.missing) == (day(1), ("Width",))
    assert "Not given: Width." in offer.text()
    assert quote(mill_with_rules(), "P", 100, {"Width": "900"}).missing == ()
    never_reached = (LineRule("Mill", rate=8.0), LineRule("Mill", rate=5.0, own=(("Width", ">1"),)))
    assert quote(replace(mill_with_rules(), line_rules=never_reached), "P", 10).missing == ()


def test_a_product_that_only_a_last_rule_gives_names_what_the_others_read():
    project = mill_with_rules()
    offer = quote(replace(project, product_rules=(*project.product_rules, ProductRule("P"))), "", 10, {"Width": "900"})
    assert (offer.product, offer.missing) == ("P", ("Coating",))


@pytest.mark.parametrize(
    ("properties", "reason"),
    [
        ({"Width": "1000"}, "No product rule fits this order.* Not given: Coating"),
        ({"Coating": "tin", "Width": "1000"}, "No product rule fits this order"),
        ({"Coating": "GI", "Width": "2000"}, "step 1 of P .* Line rules 2, .* forbid Mill"),
        ({"Coating": "GI", "Widht": "1000"}, "or rule has a property Widht. The nearest is Width"),
        ({"Coating": "GI", "Tonnes": "5"}, "Tonnes cannot be given"),
        ({"Coating": "GI", "Priority": "high"}, "Priority must be a number"),
    ],
)
def test_refusals(properties, reason):
    with pytest.raises(Refused, match=reason):
        quote(mill_with_rules(), "", 10, properties)


def test_without_rules_a_product_is_needed():
    with pytest.raises(Refused, match="Name a product"):
        quote(empty_plant(), "", 10)


def test_accepting_for_a_customer_whom_the_rules_treat_otherwise_is_refused():
    rules = (LineRule("Mill", rate=5.0, own=(("Customer", "Car*"),)),)
    project = replace(empty_plant(), line_rules=rules)
    with pytest.raises(Refused, match="customer"):
        accepted(quote(project, "P", 100), "B", "Carmaker")
    offer = quote(project, "P", 100, {"Customer": "Carmaker"})
    assert (offer.date, accepted(offer, "B").orders[-1].customer) == (day(2), "Carmaker")


def test_the_properties_offered_are_those_that_the_rules_read():
    assert properties_to_ask(mill_with_rules()) == {"Coating": ["GA", "GI"], "Width": ["900", "1250"]}


def test_the_lead_time_and_the_purchase_limit_are_kept_and_named():
    offer = quote(empty_plant(lead_time=2), "P", 50)
    assert offer.date == day(3)
    assert "because of the purchase lead time" in offer.text()
    assert "Bottleneck: the purchase lead time" in quote(empty_plant(lead_time=5), "P", 50).text()
    offer = quote(empty_plant(lead_time=1, purchase_limit=20.0), "P", 50)
    assert offer.date == day(4)
    assert "because of the purchase limit." in offer.text()
    assert "100 t would fit" in quote(empty_plant(purchase_limit=20.0), "P", 150).text()


def test_held_stock_takes_room_and_is_not_used():
    project = changed(empty_plant(), "Yard", slots=5.0, coil_weight=20.0, cooling_days=1)
    assert quote(project, "P", 80).date == day(2)
    assert quote(replace(project, stock=(Stock("A", "Yard", 60.0, held=True),)), "P", 80).date == day(3)


def test_a_coil_on_its_way_makes_way_but_never_runs_before_it_is_here():
    def plant(arrives):
        plan = tuple(Lot(day(2), "A", step, 100.0) for step in (1, 2))
        stock = (Stock("A", "Yard", 100.0, arrives=day(arrives)),)
        return with_settings(small_plant(order("A", 100, 2), stock=stock, plan=plan), lead_time=1)

    assert (quote(plant(1), "P", 100).date, quote(plant(2), "P", 100).date) == (day(2), day(3))


def test_an_order_within_its_tolerance_is_left_as_it_is():
    project = small_plant(order("A", 100, 1), stock=(Stock("A", "Bay", 96.0),))
    offer = quote(solved(with_settings(project, tolerance=5.0)), "P", 4)
    assert (offer.date, offer.orders_moved) == (day(1), 0)

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from coilplan.model.editing._edit_routes import legs_of
from coilplan.model.project._project import Product, ProductStep
from tests.gui.flowsheet.plants import plant

MILL = plant("Yard Mill Bay Coat Out", "Yard Mill Bay Anneal Soft Mill Hard Coat Out")


def way(hand, route):
    return " ".join(name for leg in legs_of(hand.state.project, route) for name in leg).removeprefix("Purchase ")


def numbers(hand):
    return [(stop.key.name, stop.step) for stop in hand.state.look.light.stops]


@pytest.fixture
def hand(show):
    return show(MILL)


def test_a_route_is_clicked_through_and_may_pass_a_place_twice(hand):
    hand.push("New route")
    hand.click("Purchase", "Yard", "Bay")
    assert "only through a line" in hand.said
    hand.click("Mill", "Bay", "Coat")
    hand.press(Qt.Key.Key_Backspace)
    hand.click("Mill")
    hand.press(Qt.Key.Key_Return)
    assert "ends in a warehouse" in hand.said
    hand.click("Bay")
    hand.push("Finish")
    assert way(hand, "Route 1") == "Yard Mill Bay Mill Bay"
    assert numbers(hand)[2:] == [("Mill", 1), ("Bay", 1), ("Mill", 2), ("Bay", 2)]
    assert hand.state.document.history.count() == 1
    hand.push("Add product")
    hand.type("Twice")
    assert hand.state.project.products[-1] == Product("Twice", "Route 1")


def test_escape_leaves_everything_as_it_was(hand):
    hand.push("New route")
    hand.click("Yard", "Mill", "Bay")
    hand.press(Qt.Key.Key_Escape)
    assert (hand.state.trace, hand.state.project) == (None, MILL)


def test_a_product_lights_its_route_and_dims_the_rest(hand):
    hand.click("P1.1")
    assert numbers(hand) == [("", 0), ("Yard", 0), ("Mill", 1), ("Bay", 1), ("Coat", 2), ("Out", 2)]
    dim = {key.name for key in hand.state.sheet.centres if hand.state.look.is_dim(key)}
    assert dim == {"Anneal", "Soft", "Hard", "P2.1"}


def test_steps_are_inserted_changed_and_removed_by_clicks(hand):
    hand.pick_from_list("route", "R1")
    for command, clicks, outcome in (
        ("Insert step", "Bay Anneal Soft", "Yard Mill Bay Anneal Soft Coat Out"),
        ("Change step", "Soft Hard", "Yard Mill Bay Anneal Hard Coat Out"),
        ("Remove step", "Mill", "Yard Anneal Hard Coat Out"),
        ("Change step", "Anneal Mill", "Yard Mill Hard Coat Out"),
        ("Redraw", "Yard Coat Bay P1.1", "Yard Coat Bay"),
    ):
        hand.push(command)
        hand.click(*clicks.split())
        assert way(hand, "R1") == outcome
        drawn = [arrow for arrow, routes in hand.state.sheet.drawing.arrows.items() if "R1" in routes]
        assert set(drawn) == set(hand.state.look.light.arrows) <= set(hand.state.sheet.wires)
    assert legs_of(hand.state.project, "R2") == legs_of(MILL, "R2")


def test_of_two_visits_the_number_tells_which_and_lost_rows_are_named_first(show, answers):
    hand = show(replace(MILL, product_steps=(ProductStep("P2.1", 3, rate=4.0),)))
    hand.click("P2.1")
    hand.push("Remove step")
    hand.click("Mill")
    assert "Click the number" in hand.said
    (box,) = [
        box for stop, box in hand.state.look.light.badges(hand.state.sheet) if stop[::2] == (hand.key_of("Mill"), 3)
    ]
    answers.will("Change the route")
    hand.click((box.left + box.width / 2, box.top + box.height / 2))
    assert way(hand, "R2") == "Yard Mill Bay Anneal Soft Coat Out"
    assert "Product steps that are deleted: 1" in answers.texts[0]


def test_where_several_ways_lead_to_a_product_the_planner_is_asked(hand):
    hand.add("product", "New", (700, 260))
    hand.connect("Out", "New")
    assert "Several ways lead to Out" in hand.said
    hand.click("Yard", "Mill", "Bay", "Coat", "Out", "New")
    assert (hand.state.project.products[-1], hand.state.project.links) == (Product("New", "R1"), ())

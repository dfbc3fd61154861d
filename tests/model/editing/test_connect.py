from dataclasses import replace
from itertools import pairwise

import pytest

from coilplan.model.editing._connect import SeveralWays, connect, disconnect
from coilplan.model.editing._drawing import MOST_PRODUCTS, START, Key, drawing_of
from coilplan.model.editing._edit_drawing import add
from coilplan.model.editing._edit_plant import remove
from coilplan.model.editing._edit_routes import legs_of
from coilplan.model.project._project import Product
from coilplan.model.project._rows import Refused
from tests.gui.flowsheet.plants import plant

LINE = "Yard Mill Bay Coat Out"


def keys(project, names):
    known = {key.name or "Purchase": key for key in drawing_of(project).shapes}
    return [known[name] for name in names.split()]


def joined(project, *chains):
    for chain in chains:
        for arrow in pairwise(keys(project, chain)):
            project = connect(project, *arrow)
    return project


def bare(*routes):
    return replace(plant(*routes), routes=(), products=(Product("P"), Product("Q")))


@pytest.mark.parametrize(
    ("arrow", "reason"),
    [
        ("Mill Coat", "into a warehouse first"),
        ("Mill Mill", "into a warehouse first"),
        ("Yard Bay", "only through a line"),
        ("Purchase Mill", "Bought coil"),
        ("Purchase P1.1", "Bought coil"),
        ("Coat P1.1", "leaves from a warehouse"),
        ("P1.1 Yard", "end of its route"),
        ("Yard Purchase", "starts there"),
        ("Yard Mill", "already"),
    ],
)
def test_a_senseless_arrow_is_refused_with_its_reason(arrow, reason):
    with pytest.raises(Refused, match=reason):
        joined(plant(LINE), arrow)


@pytest.mark.parametrize(
    "chains", [[f"Purchase {LINE} P"], ["Coat Out P", "Purchase Yard Mill", "Bay Coat", "Mill Bay"]]
)
def test_a_finished_chain_becomes_a_route_in_whatever_order_it_was_drawn(chains):
    project = joined(bare(LINE), *chains, "Out Q")
    assert legs_of(project, "Route 1") == legs_of(plant(LINE), "R1")
    assert ({row.route for row in project.products}, project.links) == ({"Route 1"}, ())


def test_a_new_branch_makes_a_new_route():
    project = joined(bare(LINE, "Yard Anneal Out"), f"Purchase {LINE} P", "Bay Anneal Out Q")
    assert legs_of(project, "Route 2")[1:] == [("Mill", "Bay"), ("Anneal", "Out")]


def test_a_loop_is_not_guessed_at():
    project = joined(bare(LINE), f"Purchase {LINE}", "Bay Mill", "Out P")
    assert (project.routes, len(project.links)) == ((), 7)


def test_a_product_moves_to_the_end_of_a_longer_chain():
    project = joined(bare(LINE), "Purchase Yard Mill Bay P", "Bay Coat Out P")
    assert [(row.route, row.warehouse) for row in project.routes] == [("Route 1", store) for store in LINE.split()[::2]]


def test_a_product_is_not_moved_where_several_ways_lead():
    with pytest.raises(SeveralWays):
        joined(plant(LINE, "Yard Coat Out", "Yard Mill Bay"), "Out P3.1")


def test_an_arrow_mends_the_steps_of_a_deleted_warehouse():
    project, _ = add(remove(plant(LINE), "warehouse", "Bay"), "warehouse", "Hall")
    assert legs_of(joined(project, "Mill Hall"), "R1")[1] == ("Mill", "Hall")


def test_only_an_arrow_that_no_route_uses_can_be_deleted():
    project = joined(plant(LINE), "Yard Coat")
    assert disconnect(project, tuple(keys(project, "Yard Coat"))) == plant(LINE)
    with pytest.raises(Refused, match="part of: R1"):
        disconnect(project, (START, Key("warehouse", "Yard")))


def test_one_ellipse_stands_for_the_products_of_a_route_when_they_are_many():
    few, many = (drawing_of(plant(LINE, products=count)) for count in (MOST_PRODUCTS, MOST_PRODUCTS + 1))
    assert len(few.ends["R1"]) == MOST_PRODUCTS
    assert [many.shapes[key].caption for key in many.ends["R1"]] == ["11 products"]

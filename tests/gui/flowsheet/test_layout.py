import random
from dataclasses import replace
from itertools import combinations, pairwise

import pytest

from coilplan.gui.flowsheet._geometry import around
from coilplan.gui.flowsheet._sheet import sheet_of
from coilplan.gui.flowsheet._wires import related
from coilplan.model.editing._drawing import Key
from coilplan.model.editing._edit_drawing import add, place
from coilplan.model.project._project import Link, Node, Operation, Product, Project, RouteStep, Warehouse
from tests.gui.flowsheet.plants import SHAPES, chain, plant, random_plant


def assert_clear(sheet):
    """No shape touches another, and no arrow passes through a shape or its texts."""
    assert not [pair for pair in combinations(sheet.centres, 2) if sheet.room(pair[0]).meets(sheet.room(pair[1]))]
    assert set(sheet.wires) == set(sheet.drawing.arrows)
    for (source, target), wire in sheet.wires.items():
        assert (wire[0], wire[-1]) == (sheet.port(source, 1), sheet.port(target, -1))
        assert wire[1][0] > wire[0][0]
        assert wire[-2][0] < wire[-1][0]
        for at, stretch in enumerate(pairwise(wire)):
            assert 0 in (around(stretch).width, around(stretch).height)
            doors = {source if at == 0 else None, target if at == len(wire) - 2 else None}
            assert not [key for key in sheet.centres if key not in doors and around(stretch).meets(sheet.room(key))]


def meetings(sheet):
    """The pairs of unrelated arrows that cross or touch."""

    def boxes(arrow):
        return [around(stretch).grown(1, 1) for stretch in pairwise(sheet.wires[arrow])]

    pairs = (pair for pair in combinations(sheet.wires, 2) if not related(*pair))
    return [(one, other) for one, other in pairs if any(a.meets(b) for a in boxes(one) for b in boxes(other))]


def backwards(sheet):
    return [(a.name, b.name) for a, b in sheet.wires if sheet.centres[a][0] >= sheet.centres[b][0]]


@pytest.mark.parametrize("seed", range(4))
def test_the_mill_is_drawn_without_a_crossing_whatever_the_order_of_its_rows(open_document, seed):
    project, shuffled = open_document("plant-7x60").project, random.Random(seed).sample
    tables = {key: getattr(project, key) for key in ("operations", "warehouses", "routes", "products")}
    sheet = sheet_of(replace(project, **{key: tuple(shuffled(rows, len(rows))) for key, rows in tables.items()}))
    assert_clear(sheet)
    assert (meetings(sheet), backwards(sheet)) == ([], [])


def test_the_mill_can_be_read_on_a_laptop(show, open_document):
    hand = show(open_document("plant-14x140"))
    assert hand.canvas.zoom >= 0.72
    assert not [line for outline in hand.state.sheet.outlines.values() for line in outline.title if "…" in line]


@pytest.mark.parametrize("name", SHAPES)
def test_plants_of_other_shapes_are_clear_and_readable(show, name):
    hand = show(SHAPES[name])
    assert_clear(hand.state.sheet)
    assert meetings(hand.state.sheet) == []
    assert hand.canvas.zoom >= 0.62


def test_only_the_arrow_that_closes_a_loop_runs_backwards():
    assert backwards(sheet_of(SHAPES["rolled twice"])) == [("Soft", "Mill")]


def test_a_chain_is_straight_until_it_has_to_be_broken_into_rows():
    assert [len({y for _, y in sheet_of(chain(steps)).centres.values()}) for steps in (5, 18)] == [1, 4]


@pytest.mark.parametrize("seed", range(8))
def test_no_arrow_passes_through_a_shape_wherever_the_shapes_are_put(seed):
    chance, project = random.Random(seed), random_plant(seed, stages=3, routes=5)
    sheet = sheet_of(project)
    assert_clear(sheet)
    scattered = {key: (chance.randrange(700), chance.randrange(500)) for key in sheet.centres}
    assert_clear(sheet.dragged(dict(chance.sample(sorted(scattered.items()), 2))))
    assert_clear(sheet_of(place(project, scattered)))


def test_a_shape_added_in_the_tables_leaves_the_others_where_they_were():
    project = SHAPES["two sites"]
    centres = sheet_of(project).centres
    grown, key = add(place(project, centres), "operation")
    sheet = sheet_of(grown)
    assert_clear(sheet)
    assert sheet.centres == {**centres, key: sheet.centres[key]}


def test_a_routes_ellipse_takes_the_place_of_its_products_when_they_become_many():
    few = place(
        plant("Yard Mill Out"), {**sheet_of(plant("Yard Mill Out")).centres, Key("product", "P1.1"): (900, 700)}
    )
    many = replace(few, products=plant("Yard Mill Out", products=11).products)
    assert sheet_of(many).centres[Key("route", "R1")] == (900, 700)


def test_a_project_full_of_mistakes_is_drawn_and_every_part_can_be_selected(show):
    nan = float("nan")
    hand = show(
        Project(
            operations=(Operation(), Operation("A"), Operation("A"), Operation("Purchase"), Operation("😀 x\n" * 90)),
            warehouses=(Warehouse("A", "<b>冷轧</b>" * 30), Warehouse()),
            routes=(
                RouteStep("R", None, "A", "Gone"),
                RouteStep("R", 3, "Lost", ""),
                RouteStep("R", 3, "Purchase", "A"),
                RouteStep("R", 4, "", "A"),
                RouteStep("Empty", 0),
                RouteStep(),
            ),
            products=(Product("P", "R"), Product("P", "Empty"), Product(), *(Product(f"Q{n}", "?") for n in range(20))),
            nodes=(Node("operation", "A", nan, 0.0), Node("warehouse", "A", 1e300, None), Node("?", "?", 0.0, 0.0)),
            links=(Link("warehouse", "A", "operation", "Nobody"), Link("product", "P", "purchase", ""), Link()),
        )
    )
    sheet = hand.state.sheet
    assert_clear(sheet)
    assert {key.name for key, shape in sheet.drawing.shapes.items() if shape.missing} == {"Gone", "Lost"}
    for thing in (*sheet.centres, Key("route", "R"), Key("product", "Q3")):
        hand.state.pick([thing])
        assert hand.state.look.selected
        assert not hand.page.grab().isNull()

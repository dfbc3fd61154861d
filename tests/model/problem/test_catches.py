"""What the editors of rules count, offer and explain, on the worked mill and on random ones."""

import datetime as dt
import random
from dataclasses import replace
from pathlib import Path

import pytest

from coilplan.model.editing._edit_rules import move_rules
from coilplan.model.editing._own_columns import delete_column, own_headers, rename_property, with_own
from coilplan.model.editing._property_values import meeting, numeric_properties, range_entry, values_of, with_value
from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project
from coilplan.model.problem._catches import line_catches, product_catches
from coilplan.model.problem._decisions import decisions
from coilplan.model.problem._routing import Routing
from coilplan.model.project._project import LineRule, Order, ProductRule, ProductStep, Project
from coilplan.model.project._rows import Refused
from coilplan.model.project._schema import ORDERS, PRODUCT_RULES
from tests.benchmarks._random_plant import random_mill

A, B, C, D = range(4)


@pytest.fixture(scope="module")
def mill():
    """A, B and D are GI, and C is GA. Only B is wider than 1250."""
    return read_project(Path(__file__).parents[2] / "books" / "worked-mill.xlsx").project


def book_of(cells):
    return Project(orders=tuple(Order(str(n), tonnes=10.0, own=(("X", cell),)) for n, cell in enumerate(cells)))


def test_a_product_rule_catches_what_earlier_ones_leave(mill):
    rules = (
        ProductRule("Galvanized", own=(("Width", ">1150"),)),
        ProductRule("Galvanized", own=(("Coating", "GI"),)),
        ProductRule("Galvanized", own=(("Width", 1400.0),)),
        ProductRule(),
    )
    found = product_catches(replace(mill, product_rules=rules))
    assert [catch.caught for catch in found.rules] == [{A, B}, {D}, set(), set()]
    assert [catch.shadowed_by for catch in found.rules] == [set(), {0}, {0}, set()]
    assert found.uncaught == {"": [C]}


def test_an_order_with_its_own_product_is_not_asked_about(mill):
    orders = (replace(mill.orders[A], product="Galvanized"), *mill.orders[1:])
    assert product_catches(replace(mill, orders=orders)).rules[0].met == {B, C, D}
    assert product_catches(replace(mill, orders=orders, product_rules=())).uncaught == {"": [B, C, D]}


def test_each_answer_of_a_line_has_its_own_first_rule(mill):
    rules = (mill.line_rules[0], LineRule("Coater", rate=9.0), LineRule("Coater", "GA", own=(("Width", 1200.0),)))
    found = line_catches(replace(mill, line_rules=rules))
    assert [catch.caught for catch in found.rules] == [{A, B, D}, {A, B, C, D}, set()]
    assert (found.uncaught, found.without_family) == ({"Coater": []}, {"Coater": [C]})
    assert line_catches(mill).uncaught == {"Coater": [], "Coater 2": [A, D]}


def test_product_steps_overrule_a_line_rule(mill):
    step = next(row.step for row in mill.routes if row.operation == "Coater")
    project = replace(mill, product_steps=(ProductStep("Galvanized", step, "GA"),))
    catch = line_catches(project).rules[0]
    assert (catch.met, catch.caught, catch.is_overruled) == ({A, B, D}, set(), True)
    assert "Coater: Family GA (Product steps, row 2)" in [each.sentence for each in decisions(project, mill.orders[A])]


@pytest.mark.parametrize("seed", range(20))
def test_a_rule_that_catches_nothing_can_be_deleted(seed):
    def outcomes(project):
        routing = Routing(project)
        return [[way[:-1] for step in routing.steps(order) for way in step.ways] for order in project.orders]

    project = random_mill(seed)
    doubled = replace(project, line_rules=project.line_rules * 2)
    catches = line_catches(doubled).rules
    assert not any(catch.caught for catch in catches[len(project.line_rules) :])
    kept = tuple(rule for rule, catch in zip(doubled.line_rules, catches, strict=True) if catch.caught)
    assert outcomes(replace(project, line_rules=kept)) == outcomes(project)


def test_an_order_names_the_rules_that_decided(mill):
    said = [each.sentence for each in decisions(mill, mill.orders[B])]
    assert said[0] == "Product Galvanized (Product rules, row 2)"
    assert {"Coater: Family GI (Line rules, row 2)", "or Coater 2: Not allowed (Line rules, row 5)"} <= set(said)
    assert [each.table for each in decisions(replace(mill, product_rules=()), mill.orders[B])] == [None]


def test_values_are_listed_as_conditions_see_them():
    values = values_of(book_of(["gi", 1000.0, " GI", "900", "1000.0", "A"]), "X")
    assert [(each.text, each.orders, each.tonnes) for each in values] == [
        ("900", 1, 10),
        ("1000", 2, 20),
        ("A", 1, 10),
        ("gi", 2, 20),
    ]


@pytest.mark.parametrize("seed", range(10))
def test_ticks_give_a_condition_that_just_the_ticked_values_meet(seed):
    cells = ["GI", "a,b", "<5", "1..2", "x*y", "[q]", "镀锌", 0.45, 1e-5, 1200.0, -3.0, True, dt.date(2027, 3, 1)]
    values, chance = values_of(book_of(cells), "X"), random.Random(seed)
    condition = chance.choice(["", "*", ">=0", "g?, 0..1"])
    ticked = set(meeting(values, condition))
    for value in chance.choices(values, k=20):
        condition = with_value(condition, value, values, wanted=value not in ticked)
        ticked ^= {value}
        assert set(meeting(values, condition)) == ticked


def test_a_range_may_be_open_or_backwards():
    ends = [("1000", "900"), ("5", ""), ("", "5"), ("", "")]
    assert [range_entry(*each) for each in ends] == ["900..1000", ">=5", "<=5", ""]


def test_numeric_properties(mill):
    assert numeric_properties(mill) == ["Width", "Tonnes"]


def test_rules_move_past_their_neighbour_in_sight():
    project = Project(product_rules=tuple(map(ProductRule, "abcde")))

    def moved(chosen, among, up):
        after, places = move_rules(project, PRODUCT_RULES, chosen, among, up=up)
        return "".join(rule.product for rule in after.product_rules), places

    assert moved({0, 2, 3}, range(5), True) == ("acdbe", [0, 1, 2])
    assert moved({1, 2}, range(5), False) == ("adbce", [2, 3])
    assert moved({4}, [1, 4], True) == ("aecdb", [1])


@pytest.mark.parametrize(
    ("text", "cell"),
    [("1250", 1250.0), (" 0.45", 0.45), ("007", "007"), ("1.10", "1.10"), ("2027-03-01", dt.date(2027, 3, 1))],
)
def test_a_typed_property_reads_back_as_it_was_typed(text, cell):
    order = with_own(Order(), "X", text)
    assert order.own == (("X", cell),)
    assert with_own(order, "X", " ") == Order()


def test_a_renamed_property_takes_its_rules_along_and_a_deleted_one_stays_gone(mill, tmp_path):
    renamed = rename_property(mill, "Width", "Breite")
    assert line_catches(renamed) == line_catches(mill)
    assert {rule.property for rule in renamed.sequence_rules} == {"Breite"}
    write_project(delete_column(renamed, ORDERS, "Coating"), tmp_path / "book.xlsx")
    assert own_headers(read_project(tmp_path / "book.xlsx").project, ORDERS) == ["Breite"]
    for taken in ("coating", "Tonnes", "Rate", ""):
        with pytest.raises(Refused):
            rename_property(mill, "Width", taken)

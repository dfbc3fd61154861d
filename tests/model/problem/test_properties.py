from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.checking._validate import validate
from coilplan.model.plan._fingerprint import fingerprint
from coilplan.model.problem._build import build_problem
from coilplan.model.project._project import Family, LineRule, Order, Product, ProductRule, ProductStep, Stock
from tests.rule_cases import day, plant


def order(name, width, product=""):
    return Order(name, "", product, 100.0, day(2), own=(("Width", width),))


def mill(**tables):
    project = replace(
        plant(),
        products=(Product("P", "R"), Product("Q", "R")),
        families=(Family("Mill", "Narrow", 1.0), Family("Mill", "Wide", 1.0)),
        orders=(order("A", 900.0), order("B", 1500.0), order("C", 900.0, "Q")),
        product_rules=(ProductRule("P", own=(("Width", "<1000"),)), ProductRule("Q")),
        line_rules=(
            LineRule("Mill", rate=5.0, own=(("Width", "<1000"), ("Product", "P"))),
            LineRule("Mill", "Narrow", 7.0, own=(("Width", "<1000"),)),
            LineRule("Mill", "Wide"),
        ),
    )
    return replace(project, **tables)


def messages(project):
    """Without the warnings of the families that other line rules leave unused."""
    issues = [issue for issue in validate(project) if issue.is_error or issue.table != "families"]
    return [(issue.severity, issue.table, issue.index, issue.message) for issue in issues]


def test_each_answer_comes_from_the_first_rule_that_gives_it():
    assert validate(mill()) == []
    problem = build_problem(mill())
    assert problem.orders.products == ("P", "Q", "Q")
    assert problem.ways.family[1::2].tolist() == [0, 1, 0]
    assert problem.ways.rate[1::2].tolist() == [5, 10, 7]


def test_product_steps_win():
    problem = build_problem(mill(product_steps=(ProductStep("P", 1, "Wide", 9.0),)))
    assert (problem.ways.family[1], problem.ways.rate[1]) == (1, 9)


def test_an_order_without_a_product_is_an_error_that_shows_its_values():
    [(severity, table, index, message)] = messages(mill(product_rules=mill().product_rules[:1]))
    assert (severity, table, index) == ("error", "orders", 1) and "Width = 1500" in message


def test_an_order_that_no_line_may_run_is_an_error_that_names_the_rule():
    rules = (*mill().line_rules, LineRule("Mill", allowed=False, own=(("Width", ">1250"),)))
    [(severity, table, index, message)] = messages(mill(line_rules=rules))
    assert (severity, table, index) == ("error", "orders", 1) and "Line rules!D5" in message


def test_a_family_that_the_line_lacks_is_an_error():
    [(severity, table, _, message)] = messages(mill(line_rules=(LineRule("Mill", "Wid"),)))
    assert (severity, table) == ("error", "line_rules") and "“Wide”" in message


@pytest.mark.parametrize(("own", "told"), [(("width", "<5"), "“Width”"), (("Width", "=<5"), "“=<5”")])
def test_a_condition_that_cannot_be_meant_draws_a_warning(own, told):
    [(severity, table, _, message)] = messages(mill(line_rules=(LineRule("Mill", "Wide", own=(own,)),)))
    assert (severity, table) == ("warning", "line_rules") and told in message


@pytest.mark.parametrize(("percent", "tonnes"), [(None, 96), (4.0, 96), (3.9, 100), (0.0, 100)])
def test_tolerance_counts_coils_on_their_way_but_not_held_ones(percent, tonnes):
    project = plant(settings={"tolerance": 5.0}, line={"input_ratio": 1.25})
    stock = (
        Stock("O0", "Yard", 95.0, arrives=day(9)),
        Stock("O0", "Dispatch", 20.0),
        Stock("O0", "Dispatch", 4.0, held=True),
    )
    project = replace(project, orders=(replace(project.orders[0], tolerance=percent),), stock=stock)
    assert build_problem(project).orders.tonnes[0] == pytest.approx(tonnes)


def test_stock_that_is_set_aside_takes_room_from_the_day_when_it_is_there():
    stock = (Stock("", "Yard", 5.0), Stock("O0", "Yard", 7.0, arrives=day(3), held=True), Stock("gone", "Yard", 9.0))
    problem = build_problem(plant(stock=stock))
    assert problem.warehouses.set_aside.tolist() == [[5, 5, 12], [0, 0, 0]]
    assert not problem.items.owned.any()


def test_an_earlier_arrival_is_opening_stock_since_that_day():
    arrived, since = (
        build_problem(plant(yard={"cooling_days": 3}, stock=(Stock("O0", "Yard", 9.0, **when),)))
        for when in ({"arrives": day(0)}, {"since": day(0)})
    )
    assert np.array_equal(arrived.items.hot[0], [9, 9, 0])
    assert fingerprint(arrived) == fingerprint(since)


def test_two_coils_may_not_share_a_name():
    [(severity, table, index, _)] = messages(plant(stock=(Stock("O0", "Yard", 1.0, coil="C1"),) * 2))
    assert (severity, table, index) == ("error", "stock", 1)


def test_each_addition_of_format_2_changes_the_fingerprint():
    plants = [
        plant(),
        plant(settings={"lead_time": 1}),
        plant(settings={"purchase_limit": 500.0}),
        plant(stock=(Stock("", "Yard", 5.0),)),
        plant(stock=(Stock("O0", "Yard", 5.0, arrives=day(1)),)),
        plant(stock=(Stock("O0", "Yard", 5.0, arrives=day(2)),)),
    ]
    assert len({fingerprint(build_problem(project)) for project in plants}) == len(plants)

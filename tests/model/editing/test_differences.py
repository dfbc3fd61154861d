import random
from collections import Counter
from dataclasses import replace

import pytest

from coilplan.model.checking._planned import plan_of
from coilplan.model.editing._differences import project_of, scenario_of
from coilplan.model.editing._scenarios import at_stake, make_main, put_scenario, with_hours, with_order
from coilplan.model.excel._read import read_project
from coilplan.model.excel.writing._write import write_project
from coilplan.model.plan._compare import compare_orders
from coilplan.model.project._project import Lot
from coilplan.model.project._schema import TABLES
from coilplan.solver.planning._offer import accepted
from coilplan.solver.planning._quote import quote
from tests.model.excel._format_1 import _DOWN, _DRAFT
from tests.model.excel.test_round_trip import random_project
from tests.solver._runs import BOOKS
from tests.solver.planning._plans import changed, day, order, small_plant, solved, with_settings


@pytest.mark.parametrize("seed", range(40))
def test_the_differences_give_every_row_back(seed):
    rng = random.Random(seed)
    main, other = random_project(rng, False), random_project(rng, False)
    other = replace(other, orders=(*main.orders[1:], *other.orders), stock=main.stock)
    whole = project_of(main, scenario_of(main, "S", other))
    assert all(Counter(table.rows(whole)) == Counter(table.rows(other)) for table in TABLES)
    assert (whole.plan, whole.solved, whole.line_rules) == (other.plan, other.solved, other.line_rules)


def test_a_scenario_follows_the_main_data_cell_by_cell(tmp_path):
    main = small_plant(order("A", 10, 1), order("B", 20, 2), order("C", 30, 3), order("D", 40, 4))
    what_if = replace(main, orders=(order("A", 11, 1), order("B", 22, 2), main.orders[3], order("R", 5, 1)))
    what_if = with_hours(with_settings(changed(what_if, "Mill", rate=20.0), days=6), "Mill", day(2), day(2), 0.0)
    main = put_scenario(main, "S", what_if)
    assert (main.scenarios[0].own.routes, len(main.scenarios[0].own.orders)) == ((), 3)

    main = replace(main, orders=(order("A", 12, 5), order("C", 33, 3), order("D", 44, 4), order("N", 1, 1)))
    main = with_hours(with_settings(changed(main, "Mill", hours=8.0), late_penalty=1.0), "Mill", day(2), day(3), 5.0)
    write_project(main, tmp_path / "book.xlsx")
    main = read_project(tmp_path / "book.xlsx").project
    whole = project_of(main, main.scenarios[0])
    assert whole.orders == (order("A", 11, 5), order("D", 44, 4), order("N", 1, 1), order("R", 5, 1))
    assert (whole.operations[0].hours, whole.operations[0].rate) == (8, 20)
    assert (whole.settings.days, whole.settings.late_penalty) == (6, 1)
    assert [row.hours for row in whole.calendar] == [0, 5]


def test_an_older_scenario_keeps_an_accepted_order():
    main = solved(small_plant(order("A", 50, 2)))
    main = put_scenario(main, "Down", with_hours(main, "Mill", day(5), day(5), 0.0))
    assert at_stake(main, main.scenarios[0]) == []
    main = accepted(quote(main, "P", 30), "New")
    assert make_main(main, main.scenarios[0]).orders == main.orders
    assert at_stake(main, main.scenarios[0]) == [
        "Its plan misses the promised date of New. Solving it again may mend that."
    ]
    unpromised = scenario_of(main, "S", replace(main, orders=(replace(main.orders[1], promised=None),)))
    assert at_stake(main, unpromised) == ["It lacks these orders: A.", "It changes the promised date of New."]


def test_the_scenarios_of_an_old_workbook_open_whole_and_then_follow():
    main = read_project(BOOKS / "format-1.xlsx").project
    assert [project_of(main, each) for each in main.scenarios] == [_DOWN, _DRAFT]
    main = with_order(main, order("Later", 5, 1))
    assert project_of(main, main.scenarios[0]).orders == main.orders


def test_an_order_that_loses_does_not_read_the_same_on_both_sides():
    def plan(*tonnes):
        lots = (Lot(day(at), "A", step, each) for at, each in enumerate(tonnes, 1) for step in range(3))
        return plan_of(small_plant(order("A", 100, 1), plan=tuple(lots)))

    (change,) = compare_orders(plan(0, 60, 40), plan(0, 10, 90))
    assert change.verdict() == "Loses"
    assert change.texts() == ("100 t, 2 d late; 140 tonne-days", "100 t, 2 d late; 190 tonne-days")
    assert compare_orders(plan(0, 60, 40), plan(0, 59.98, 40.02)) == []
    assert compare_orders(plan(0, 100), plan(0, 0, 100))[0].texts() == ("100 t, 1 d late", "100 t, 2 d late")

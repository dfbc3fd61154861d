import datetime as dt
from dataclasses import replace

import pytest

from coilplan.model.editing._edit_routes import assign_route, change_step, insert_step, legs_of, remove_steps, set_route
from coilplan.model.project._project import Family, Lot, Order, ProductStep, Stock
from coilplan.model.project._rows import Refused
from tests.gui.flowsheet.plants import plant

DAY = dt.date(2027, 3, 1)
BUY, MILL, COAT = ("Purchase", "Yard"), ("Mill", "Bay"), ("Coat", "Out")


@pytest.fixture
def project():
    """Order A is on the first route and B on the second. A lot's tonnes tell the step at which it began."""
    return replace(
        plant("Yard Mill Bay Coat Out", "Yard Pickle Clean Mill Bay Anneal Out"),
        families=(Family("Coat", "GI", 1.0),),
        product_steps=(ProductStep("P1.1", 1, rate=5.0), ProductStep("P1.1", 2, "GI", 7.0, 3.0)),
        orders=(Order("A", product="P1.1"), Order("B", product="P2.1")),
        stock=(Stock("A", "Bay", 1.0), Stock("A", "Out", 2.0, step=2)),
        plan=(*(Lot(DAY, "A", step, float(step)) for step in range(3)), Lot(DAY, "B", 1, 1.0)),
    )


def lots(project):
    assert project.plan[-1] == Lot(DAY, "B", 1, 1.0)
    return {lot.tonnes: lot.step for lot in project.plan[:-1]}


def stock(project):
    return [(row.warehouse, row.step) for row in project.stock]


def test_later_steps_are_renumbered_after_an_insert(project):
    new = insert_step(project, "R1", 0, ("Pickle", "Clean"))
    assert legs_of(new, "R1") == [BUY, ("Pickle", "Clean"), MILL, COAT]
    assert [row.step for row in new.routes[:4]] == [0, 1, 2, 3]
    assert [row.step for row in new.product_steps] == [2, 3]
    assert (lots(new), stock(new)) == ({0: 0, 1: 2, 2: 3}, [("Bay", None), ("Out", 3)])
    assert remove_steps(new, "R1", [1]) == project


def test_stock_gets_its_step_once_the_warehouse_is_visited_twice(project):
    assert stock(insert_step(project, "R1", 0, ("Pickle", "Bay"))) == [("Bay", 2), ("Out", 3)]


def test_a_removed_step_takes_its_lots_but_leaves_real_stock(project):
    new = remove_steps(project, "R1", [1])
    assert (lots(new), stock(new)) == ({0: 0, 2: 1}, [("Bay", None), ("Out", 1)])
    assert new.product_steps == (ProductStep("P1.1", 1, "GI", 7.0, 3.0),)


def test_the_purchase_cannot_be_removed(project):
    with pytest.raises(Refused, match="step 0"):
        remove_steps(project, "R1", [0])


def test_another_line_drops_the_family_and_rate_of_the_old_one(project):
    assert change_step(project, "R1", 2, ("Anneal", "Out")).product_steps[1] == ProductStep("P1.1", 2, holding_cost=3.0)


def test_stock_follows_its_step_to_another_warehouse(project):
    assert stock(change_step(project, "R1", 1, ("Mill", "Clean"))) == [("Clean", None), ("Out", 2)]


def test_a_route_drawn_anew_keeps_what_belongs_to_its_lines(project):
    assert lots(set_route(project, "R1", [BUY, ("Coat", "Bay"), ("Mill", "Out")])) == {0: 0, 1: 2, 2: 1}
    assert lots(set_route(project, "R1", [BUY, ("Mill", "Clean"), MILL, COAT])) == {0: 0, 1: 2, 2: 3}
    assert set_route(project, "R1", [BUY, MILL, COAT]) == project


def test_a_product_takes_its_steps_to_another_route(project):
    new = assign_route(project, "P1.1", "R2")
    assert (lots(new), new.product_steps) == ({0: 0, 1: 2}, (ProductStep("P1.1", 2, rate=5.0),))

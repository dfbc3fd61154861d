import datetime as dt
from dataclasses import replace
from pathlib import Path

import pytest

from coilplan.model.checking._validate import validate
from coilplan.model.editing._differences import project_of, scenario_of
from coilplan.model.editing._drawing import Key
from coilplan.model.editing._edit_drawing import duplicate
from coilplan.model.editing._edit_plant import dependents, names, remove, rename
from coilplan.model.excel._read import read_project
from coilplan.model.plan._evaluate import evaluate
from coilplan.model.problem._build import build_problem
from coilplan.model.problem._lots import lots_as_array
from coilplan.model.project._project import CalendarDay, Family, Link, Lot, Node, ProductStep
from coilplan.model.project._rows import Refused

DAY = dt.date(2027, 3, 2)


@pytest.fixture(scope="module")
def project():
    book = read_project(Path(__file__).parents[2] / "books" / "worked-example.xlsx").project
    full = replace(
        book,
        calendar=(CalendarDay("Coater", DAY, 5.0),),
        plan=tuple(Lot(DAY, order, step, 10.0) for order in "AC" for step in range(3)),
        nodes=(Node("operation", "Coater", 1.0, 2.0), Node("warehouse", "Bay", 3.0, 4.0)),
        links=(Link("warehouse", "Yard", "operation", "Coater"),),
    )
    return replace(full, scenarios=(scenario_of(full, "Copy", full),))


def cost(project):
    problem = build_problem(project)
    return evaluate(problem, lots_as_array(problem, project.plan)).cost


@pytest.mark.parametrize(
    ("kind", "old"),
    [
        ("operation", "Coater"),
        ("warehouse", "Bay"),
        ("route", "Coated"),
        ("product", "GI"),
        ("family", "GA"),
        ("order", "A"),
    ],
)
def test_a_new_name_reaches_every_table(project, kind, old):
    renamed = rename(project, kind, old, " =新 <b> ", operation="Coater")
    for each in (renamed, project_of(renamed, renamed.scenarios[0])):
        assert "=新 <b>" in names(each, kind, operation="Coater")
        assert old not in names(each, kind, operation="Coater")
        assert validate(each) == []
        assert cost(each) == cost(project)
    assert (repr(old) in repr(renamed)) == (kind in ("product", "family"))  # those two share their names
    assert rename(renamed, kind, "=新 <b>", old, operation="Coater") == project


def test_tables_that_a_rename_does_not_touch_stay_the_same_objects(project):
    renamed = rename(project, "operation", "Mill", "TCM")
    assert all(getattr(renamed, table) is getattr(project, table) for table in ("orders", "plan", "families", "nodes"))


def test_a_family_is_renamed_on_its_own_line_only(project):
    twice = replace(
        project,
        families=(*project.families, Family("Mill", "GI", 1.0)),
        product_steps=(*project.product_steps, ProductStep("GI", 1, "GI")),
    )
    renamed = rename(twice, "family", "GI", "Thin", operation="Mill")
    assert [(row.step, row.family) for row in renamed.product_steps] == [(2, "GI"), (2, "GA"), (1, "Thin")]


@pytest.mark.parametrize(
    ("name", "reason"), [("  ", "blank"), ("Coater", "taken"), ("purchase", "hot coil"), ("采购", "hot coil")]
)
def test_a_name_that_cannot_work_is_refused(project, name, reason):
    with pytest.raises(Refused, match=reason):
        rename(project, "operation", "Mill", name)


def test_a_line_takes_its_steps_families_and_lots_along(project):
    told = " ".join(dependents(project, "operation", "Coater"))
    for part in ("line: Coated.", "deleted: GI, GA.", "calendar that are deleted: 1", "plan that are deleted: 2"):
        assert part in told
    left = remove(project, "operation", "Coater")
    assert "Coater" not in repr(replace(left, scenarios=()))
    assert validate(left) == []


@pytest.mark.parametrize(("kind", "name"), [("warehouse", "Bay"), ("route", "Coated"), ("product", "GI")])
def test_orders_and_stock_outlive_what_they_name(project, kind, name):
    assert "will need another" in dependents(project, kind, name)[0]
    left = remove(project, kind, name)
    assert name not in names(left, kind)
    assert (left.orders, left.stock) == (project.orders, project.stock)
    assert any(issue.is_error for issue in validate(left))


def test_an_order_takes_its_stock_and_lots_along(project):
    left = remove(project, "order", "A")
    assert (left.stock, {lot.order for lot in left.plan}) == ((), {"C"})


def test_a_copy_has_the_families_and_nothing_depends_on_a_plain_one(project):
    copied, key = duplicate(project, Key("operation", "Coater"))
    assert names(copied, "family", operation=key.name) == ["GI", "GA"]
    copied, key = duplicate(project, Key("warehouse", "Bay"))
    assert dependents(copied, *key) == []
    assert remove(copied, *key) == project

import datetime as dt
from dataclasses import replace
from pathlib import Path

import pytest

from coilplan.model.checking._validate import validate
from coilplan.model.editing._edit_tables import Entry, choices, delete_rows, set_cells, set_hours, type_cell
from coilplan.model.excel._read import read_project
from coilplan.model.project._project import CalendarDay, Family
from coilplan.model.project._schema import FAMILIES, ORDERS, PRODUCT_STEPS, PRODUCTS, ROUTES
from coilplan.model.project._values import TYPED


@pytest.fixture(scope="module")
def project():
    return read_project(Path(__file__).parents[2] / "books" / "worked-example.xlsx").project


def test_typing_renames_but_pasting_overwrites(project):
    entry = Entry(0, ORDERS.column("order"), "Z")
    assert type_cell(project, ORDERS, entry).stock[0].order == "Z"
    assert set_cells(project, ORDERS, [entry]).stock[0].order == "A"


def test_a_repeated_name_is_mended_or_deleted_in_its_own_row_alone(project):
    twice = replace(project, orders=(*project.orders, project.orders[0]))
    mended = type_cell(twice, ORDERS, Entry(3, ORDERS.column("order"), "Z"))
    assert ([row.order for row in mended.orders], mended.stock) == (["A", "B", "C", "Z"], project.stock)
    assert delete_rows(twice, ORDERS, [3]) == (project, [])


def test_a_route_is_renamed_whole(project):
    renamed = type_cell(project, ROUTES, Entry(1, ROUTES.column("route"), "Zinc"))
    assert {row.route for row in (*renamed.routes, *renamed.products)} == {"Zinc"}


def test_deleting_a_step_renumbers_what_follows(project):
    after, _ = delete_rows(replace(project, stock=()), ROUTES, [1])
    assert [(row.step, row.operation) for row in after.routes] == [(0, "Purchase"), (1, "Coater")]
    assert [row.step for row in after.product_steps] == [1, 1]
    assert validate(after) == []


def test_deleting_several_names_gives_one_total(project):
    after, said = delete_rows(project, PRODUCTS, [0, 1])
    assert (after.products, after.orders) == ((), project.orders)
    assert [sentence.split(": ")[1] for sentence in said] == ["A, B.", "C.", "2."]


def test_a_family_belongs_to_its_line(project):
    project = replace(project, families=(*project.families, Family("Mill", "GI", 1), Family("Mill", "Thin", 1)))
    assert choices(project, PRODUCT_STEPS, project.product_steps[0], PRODUCT_STEPS.column("family")) == ["GI", "GA"]
    after, said = delete_rows(project, FAMILIES, [2])
    assert (after.product_steps, len(after.families), said) == (project.product_steps, 3, [])


def test_hours_replace_repeated_rows_and_the_usual_hours_leave_none(project):
    day = dt.date(2027, 3, 2)
    project = replace(project, calendar=(CalendarDay("Mill", day, 1), CalendarDay("Mill", day, 2)))
    assert set_hours(project, [("Mill", day, "5", TYPED)]).calendar == (CalendarDay("Mill", day, 5),)
    assert set_hours(project, [("Mill", day, "20", TYPED)]).calendar == ()

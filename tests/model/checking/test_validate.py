import datetime as dt
import math
import random
from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.checking import _validate
from coilplan.model.checking._validate import validate
from coilplan.model.plan._evaluate import evaluate
from coilplan.model.problem._build import build_problem
from coilplan.model.problem._lots import lots_as_array
from coilplan.model.project._columns import Kind
from coilplan.model.project._project import Lot, Order, Project
from coilplan.model.project._schema import BY_KEY, INPUTS, PLAN, SETTINGS
from tests.model.excel._files import example
from tests.model.excel._format_1 import FORMAT_1

GOOD = replace(FORMAT_1, plan=None)


def changed(project, key, index, **values):
    rows = list(BY_KEY[key].rows(project))
    rows[index] = replace(rows[index], **values)
    return replace(project, **{key: rows[0] if key == "settings" else tuple(rows)})


@pytest.mark.parametrize(
    ("key", "index", "values", "place", "words"),
    [
        ("settings", 0, {"start": None}, "Settings B3", "blank"),
        ("settings", 0, {"days": 0}, "Settings B4", "at least 1"),
        ("settings", 0, {"days": 367}, "Settings B4", "at most 366"),
        ("operations", 0, {"rate": 0}, "Operations D2", "more than 0"),
        ("operations", 0, {"hours": 25}, "Operations C2", "at most 24"),
        ("operations", 1, {"feed_cover": math.inf}, "Operations G3", "finite"),
        ("operations", 1, {"input_ratio": math.nan}, "Operations E3", "finite"),
        ("warehouses", 0, {"holding_cost": -1}, "Warehouses E2", "at least 0"),
        ("warehouses", 0, {"coil_weight": None}, "Warehouses D2", "needs a coil weight"),
        ("routes", 0, {"operation": "Mill"}, "Routes C2", "Step 0 buys"),
        ("routes", 1, {"operation": "Purchase"}, "Routes C3", "Only step 0"),
        ("routes", 1, {"operation": "Mil"}, "Routes C3", "nearest known name is “Mill”"),
        ("routes", 2, {"warehouse": "Quay"}, "Routes D4", "no warehouse “Quay”"),
        ("routes", 0, {"step": 3, "operation": "Mill"}, "Routes B3", "no step 0"),
        ("products", 1, {"route": "Bare"}, "Products B3", "no route “Bare”"),
        ("product_steps", 0, {"step": 1}, "Product steps C2", "belongs to “Coater”, but this step runs on “Mill”"),
        ("product_steps", 1, {"step": 0}, "Product steps C3", "purchase has no family"),
        ("product_steps", 0, {"step": 7}, "Product steps B2", "from 0 to 2"),
        ("product_steps", 0, {"family": "GX"}, "Product steps C2", "no family “GX”"),
        ("product_steps", 1, {"product": "GI"}, "Product steps B3", "“GI, 2” is listed twice"),
        ("calendar", 0, {"operation": "Oven"}, "Calendar A2", "no operation “Oven”"),
        ("orders", 1, {"order": "0041"}, "Orders A3", "first in cell A2"),
        ("orders", 1, {"tonnes": None, "unread": (("tonnes", "lots"),)}, "Orders D3", "“lots” is not a weight"),
        ("stock", 0, {"step": 2}, "Stock E2", "step that does: 1"),
    ],
)
def test_each_fault_is_one_error_at_its_cell(key, index, values, place, words):
    (error,) = (issue for issue in validate(changed(GOOD, key, index, **values)) if issue.is_error)
    assert f"{error.sheet} {error.cell}" == place
    assert words in error.message


def test_good_projects_have_no_issue_and_an_empty_one_says_what_it_needs():
    assert validate(FORMAT_1) == validate(example().project) == []
    needs = {issue.table for issue in validate(Project())}
    assert needs == {"settings", "operations", "warehouses", "routes", "products", "orders"}


def test_a_cell_is_named_where_it_was_read():
    (issue,) = validate(changed(example().project, "orders", 2, tonnes=-1))
    assert (issue.table, issue.index, issue.field, issue.sheet, issue.cell) == ("orders", 2, "tonnes", "Orders", "C4")


def test_stock_needs_its_step_only_where_the_route_passes_twice():
    project = changed(GOOD, "stock", 0, step=None)
    assert validate(project) == []
    assert "Enter the step: 1, 2" in validate(changed(project, "routes", 2, warehouse="Bay"))[0].message
    assert "does not pass" in validate(changed(project, "routes", 1, warehouse="Dock"))[0].message


@pytest.mark.parametrize(
    ("key", "values"),
    [
        ("stock", {"order": "Gone"}),
        ("stock", {"since": dt.date(2027, 4, 1)}),
        ("orders", {"tonnes": 0}),
        ("orders", {"due": dt.date(2023, 3, 1)}),
    ],
)
def test_what_is_only_odd_draws_a_warning(key, values):
    (issue,) = validate(changed(GOOD, key, 0, **values))
    assert not issue.is_error and not issue.is_bad_plan_row


def test_lots_that_do_not_fit_are_marked_and_stop_no_solve():
    day = GOOD.settings.start
    lots = [
        Lot(day, "Gone", 0, 1),
        Lot(day, "A-1", 3, 1),
        Lot(day.replace(month=4), "A-1", 0, 1),
        Lot(day, "A-1", 0, -1),
    ]
    issues = validate(replace(GOOD, plan=tuple(lots)))
    assert [(issue.cell, issue.is_bad_plan_row, issue.is_error) for issue in issues] == [
        (cell, True, False) for cell in ("B2", "C3", "A4", "D5")
    ]


def test_limits(monkeypatch):
    orders = tuple(Order(str(n), "", "GI", 1, GOOD.settings.start) for n in range(100))
    project = replace(changed(GOOD, "settings", 0, days=366), orders=orders, stock=())
    monkeypatch.setattr(_validate, "MAX_SIZE", 30_000)
    assert [issue.message.endswith("Plan 100 days, or fewer orders.") for issue in validate(project)] == [True]
    monkeypatch.setattr(_validate, "MAX_ORDERS", 99)
    assert [issue.cell for issue in validate(project)] == ["A101"]


def test_a_project_without_errors_can_always_be_priced():
    rng, passed = random.Random(0), 0
    names = ["", "Mill", "Coater", "Purchase", "Yard", "Bay", "Dock", "GI", "GA", "Coated", "0041", "A-1"]
    choices = {
        Kind.NUMBER: [None, 0.0, -1.0, 0.5, 1e9, math.inf],
        Kind.WHOLE: [None, 0, -1, 1, 2, 3, 366],
        Kind.DATE: [None, dt.date(1970, 1, 1), dt.date(2027, 3, 2), dt.date(2199, 12, 31)],
        Kind.FLAG: [None, True, False],
    }
    for _ in range(1500):
        project = FORMAT_1
        for table in rng.choices([*INPUTS, PLAN], k=rng.randint(1, 3)):
            rows, column = list(table.rows(project)), rng.choice(table.columns)
            if rows and table is not SETTINGS and rng.random() < 0.2:
                project = table.filled(project, rng.choices(rows, k=rng.randrange(4)))
            elif rows:
                value = rng.choice(choices.get(column.kind, names))
                project = changed(project, table.key, rng.randrange(len(rows)), **{column.field: value})
        if not any(issue.is_error for issue in validate(project)):
            passed += 1
            problem = build_problem(project)
            assert np.isfinite(evaluate(problem, lots_as_array(problem, project.plan)).cost)
    assert 200 < passed < 1300

"""Edits follow through the rules, changeovers, other lines and the schedule."""

import re
from dataclasses import replace

import pytest

from coilplan.model.checking._validate import validate
from coilplan.model.editing._drawing import Key
from coilplan.model.editing._edit_drawing import add, duplicate
from coilplan.model.editing._edit_plant import dependents, remove, rename
from coilplan.model.editing._edit_routes import assign_route, change_step, insert_step, remove_steps, set_route
from coilplan.model.editing._edit_tables import choices, delete_rows
from coilplan.model.editing._sample import translate_sample
from coilplan.model.problem._routing import Routing
from coilplan.model.project._project import Family, LineRule
from coilplan.model.project._schema import CHANGEOVERS, ORDERS
from tests._chinese import speaking
from tests.model.excel._format_2 import FORMAT_2

MILL = replace(FORMAT_2, scenarios=())


def mentions(project, name):
    return bool(re.search(rf"['\",]{name}['\",/]", repr(project), re.IGNORECASE))


def families(project):
    return [Routing(project).steps(order)[-1].ways[0].family for order in project.orders]


def places(rows):
    return {(row.step, row.operation) for row in rows}


@pytest.mark.parametrize(
    ("kind", "old"),
    [
        *(("operation", line) for line in ("Coater", "Spare")),
        *(("product", product) for product in ("Galvanized", "Alloyed")),
        *(("family", family) for family in ("GI", "GA")),
        ("route", "Coated"),
        ("order", "C"),
    ],
)
def test_a_new_name_reaches_every_row_and_condition(kind, old):
    assert mentions(FORMAT_2, old)
    renamed = rename(FORMAT_2, kind, old, "New, too", operation="Coater")
    assert not mentions(renamed, old)
    assert validate(renamed) == []
    assert families(renamed) == ["New, too" if name == old else name for name in families(MILL)]


def test_a_family_of_another_line_is_left_alone():
    twice = replace(MILL, families=(*MILL.families, Family("Mill", "GA", 1), Family("Mill", "Thin", 1)))
    for changed in (
        rename(twice, "family", "GA", "X", operation="Mill"),
        remove(twice, "family", "GA", operation="Mill"),
    ):
        assert replace(changed, families=MILL.families) == MILL
    assert choices(twice, CHANGEOVERS, MILL.changeovers[0], CHANGEOVERS.column("target")) == ["GI", "GA"]


@pytest.mark.parametrize("line", ["Coater", "Spare"])
def test_a_line_takes_its_rules_changeovers_lots_and_coils_along(line):
    told = " ".join(dependents(MILL, "operation", line))
    assert all(f"“{sheet}” that are deleted" in told for sheet in ("Other lines", "Line rules", "Schedule"))
    left = remove(MILL, "operation", line)
    assert not mentions(replace(left, import_names=()), line)
    assert not any(issue.is_error for issue in validate(left))


def test_a_family_takes_its_changeovers_along_and_its_rules_keep_their_conditions():
    assert "Line rules that lose their family: 1." in dependents(MILL, "family", "GA", operation="Coater")
    left = remove(MILL, "family", "GA", operation="Coater")
    assert (left.changeovers, left.changeover_plan) == ((), ())
    assert left.line_rules[0] == LineRule("Coater", own=MILL.line_rules[0].own)


def test_the_rules_of_a_removed_product_ask_for_another():
    assert dependents(MILL, "product", "Galvanized")[0] == "These orders will need another product: A, C."
    left = remove(MILL, "product", "Galvanized")
    assert {row.order for row in (*left.plan, *left.schedule)} == {"B"}
    assert [issue.index for issue in validate(left) if issue.table == "product_rules" and issue.is_error] == [0, 1]


def test_a_route_takes_its_other_lines_along_and_an_order_its_coils():
    assert remove(MILL, "route", "Coated").other_lines == ()
    for left in (remove(MILL, "order", "C"), delete_rows(MILL, ORDERS, [2])[0]):
        assert {job.order for job in left.schedule} == {"A", "B"}


def test_steps_are_renumbered_also_for_orders_that_get_their_product_by_a_rule():
    longer = insert_step(MILL, "Coated", 0, ("Spare", "Yard"))
    assert places(longer.other_lines) == {(3, "Spare")}
    assert places(longer.schedule) == {(2, "Mill"), (3, "Coater"), (3, "Spare")}
    assert places(longer.plan) == {(0, ""), (2, ""), (3, "Coater"), (3, "Spare")}
    shorter = remove_steps(longer, "Coated", [1])
    assert replace(shorter, stock=MILL.stock) == MILL


def test_work_follows_its_step_to_a_line_that_can_do_it():
    swapped = change_step(MILL, "Coated", 2, ("Spare", "Dock"))
    assert (swapped.other_lines, places(swapped.schedule)) == ((), {(1, "Mill"), (2, "Spare")})
    plain = set_route(MILL, "Plain", [("Purchase", "Yard"), ("Mill", "Bay"), ("Coater", "Dock")])
    assert places(assign_route(plain, "Galvanized", "Plain").schedule) == {(1, "Mill"), (2, "Coater")}


def test_a_copy_has_the_rules_and_other_lines_of_its_original():
    copied, key = duplicate(MILL, Key("operation", "Coater"))
    for table in ("changeovers", "line_rules", "sequence_rules"):
        assert key.name in {row.operation for row in getattr(copied, table)}
    assert remove(copied, *key) == MILL
    copied, key = duplicate(MILL, Key("route", "Coated"))
    assert copied.other_lines[1].route == key.name
    assert add(replace(MILL, plan=None), "operation")[1].name == "Line 1"


def test_a_sample_with_rules_is_translated_throughout():
    sample = rename(MILL, "family", "GA", "Matt", operation="Coater")
    with speaking("zh"):
        chinese = translate_sample(sample)
    assert not mentions(chinese, "Matt") and not mentions(chinese, "Galvanized")
    assert validate(chinese) == []

"""A schedule in its project: saved, pinned, outdated, and printed."""

import random
from dataclasses import replace

import openpyxl
import pytest

from coilplan.model.checking._validate import validate
from coilplan.model.editing._differences import project_of
from coilplan.model.editing._edit_plant import remove, rename
from coilplan.model.editing._scenarios import make_main, put_scenario, with_speed
from coilplan.model.excel._read import read_project
from coilplan.model.project._project import SequenceRule
from coilplan.model.schedule._floor import sizes_of
from coilplan.model.schedule._stored import is_out_of_date, is_proven_best, stored_schedule, with_schedule
from coilplan.model.schedule._timing import timed
from coilplan.solver.planning._export import export_plan
from coilplan.solver.schedule._dispatcher import dispatched
from tests._chinese import speaking
from tests.model.schedule._shops import by_order, random_planned, random_sequences, scheduled_mill, shop_of


def state(project):
    shop = shop_of(project)
    if is_out_of_date(project, shop):
        return "out of date"
    schedule = stored_schedule(project, shop)
    return "broken" if schedule.broken else "best" if is_proven_best(project, schedule) else "valid"


def renamed_coils(project):
    return replace(project, stock=tuple(replace(row, coil=row.coil and f"new {row.coil}") for row in project.stock))


EDITS = {
    "rename a line": (lambda project: rename(project, "operation", "Coater", "CGL"), "best"),
    "rename an order": (lambda project: rename(project, "order", "D", "D/2027"), "best"),
    "rename a family": (lambda project: rename(project, "family", "GA", "ZF", operation="Coater"), "best"),
    "sort the orders": (lambda project: replace(project, orders=project.orders[::-1]), "best"),
    "sort the rows": (lambda project: replace(project, schedule=project.schedule[::-1]), "best"),
    "delete a row": (lambda project: replace(project, schedule=project.schedule[1:]), "broken"),
    "delete an order": (lambda project: remove(project, "order", "A"), "out of date"),
    "a faster line": (lambda project: with_speed(project, "Mill", 1.1), "out of date"),
    "no sequence rule": (lambda project: replace(project, sequence_rules=()), "out of date"),
    "another plan": (lambda project: replace(project, plan=project.plan[:3]), "out of date"),
    "other coils": (renamed_coils, "out of date"),
}


@pytest.mark.parametrize(("edit", "expected"), EDITS.values(), ids=EDITS)
def test_only_a_change_to_its_jobs_or_rules_outdates_a_schedule(edit, expected):
    assert state(edit(scheduled_mill())) == expected


def test_the_proof_holds_for_no_dearer_schedule_and_no_other_pins():
    project = scheduled_mill()
    shop = shop_of(project)
    assert state(with_schedule(project, timed(shop, by_order(shop, "DABC")))) == "valid"
    pinned = with_schedule(project, timed(shop, by_order(shop, "DABC")), pinned=[0, 4, 0])
    shop = shop_of(pinned)
    best = stored_schedule(pinned, shop)
    proven = with_schedule(pinned, best, is_best=True)
    assert (state(proven), state(with_schedule(proven, best, pinned=[0, 0, 0]))) == ("best", "valid")


def test_one_pinned_row_pins_all_before_it():
    project = scheduled_mill()
    rows = [replace(row, pinned=place == 2) for place, row in enumerate(project.schedule)]
    shop = shop_of(replace(project, schedule=tuple(rows[::-1])))
    assert [[shop.jobs.coil[job] for job in head] for head in shop.heads] == [[row.coil for row in rows[:3]], [], []]


def test_heads_that_are_in_each_others_way_are_shortened():
    shortened = 0
    for seed in range(25):
        project, rng = random_planned(seed), random.Random(seed)
        shop = shop_of(project)
        sequences = random_sequences(shop, rng)
        lengths = [rng.randint(0, len(sequence)) for sequence in sequences]
        pinned = with_schedule(project, timed(shop, sequences), pinned=lengths)
        assert [len(head) for head in shop_of(pinned).heads] == lengths
        starts = rng.sample([row.start for row in pinned.schedule], len(pinned.schedule))
        rows = tuple(replace(row, start=start) for row, start in zip(pinned.schedule, starts, strict=True))
        shop = shop_of(replace(pinned, schedule=rows))
        made = dispatched(shop)
        assert all(jobs[: len(head)] == head for jobs, head in zip(made.sequences, shop.heads, strict=True))
        shortened += sum(map(len, shop.heads)) < sum(lengths)
    assert shortened


@pytest.mark.parametrize("language", ["en", "zh"])
def test_an_export_opens_with_its_schedule_and_that_of_a_scenario(tmp_path, language):
    project = put_scenario(scheduled_mill(), "Faster", with_speed(scheduled_mill(), "Mill", 2))
    with speaking(language):
        export_plan(project, tmp_path / "out.xlsx")
    opened = read_project(tmp_path / "out.xlsx")
    assert (opened.project.schedule, opened.issues, opened.lost) == (project.schedule, (), ())
    swapped = make_main(opened.project, opened.project.scenarios[0])
    assert (state(opened.project), state(swapped), state(project_of(swapped, swapped.scenarios[0]))) == (
        "best",
        "out of date",
        "best",
    )


def test_each_line_and_day_starts_a_printed_page(tmp_path):
    export_plan(scheduled_mill(), tmp_path / "out.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["Coil lists"]
    rows = list(sheet.values)
    firsts = [place for place in range(2, len(rows)) if rows[place][:2] != rows[place - 1][:2]]
    assert [each.id for each in sheet.row_breaks.brk] == firsts
    listed = [(row[0], row[3], row[4], row[5]) for row in rows[1:] if row[2]]
    assert listed == [(row.operation, row.start, row.coil, row.order) for row in scheduled_mill().schedule]
    assert "Changeover from GI to GA" in [row[4] for row in rows]


def test_an_old_schedule_is_marked_and_gives_no_lists(tmp_path):
    export_plan(with_speed(scheduled_mill(), "Mill", 2), tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert [row[-1] for row in book["Schedule"].values][1:] == ["Out of date"] * 18
    assert {"Coil lists", "Plan and schedule"}.isdisjoint(book.sheetnames)


def test_a_size_is_thickness_by_width():
    project = scheduled_mill()
    order = replace(project.orders[0], own=(("Width tolerance", 5.0), ("宽度", 1250.0), ("Gauge (mm)", 0.5)))
    assert sizes_of(replace(project, orders=(order,))) == {"A": "0.5 × 1250"}


def test_sequence_rules_are_checked_with_one_message_for_many_orders():
    project = scheduled_mill()
    orders = [
        replace(order, own=(*order.own, ("Gauge", "thin" if order.order in "AB" else 1.0))) for order in project.orders
    ]
    rules = SequenceRule("Mill", "Gauge"), SequenceRule("Coater", "Gauge"), SequenceRule("Mill", "Widht")
    issues = validate(replace(project, orders=tuple(orders), sequence_rules=(*rules, SequenceRule("Mil", "Width"))))
    assert [(issue.cell, issue.is_error) for issue in issues] == [("B2", False), ("B4", False), ("A5", True)]
    assert "orders: A, B." in issues[0].message and "nearest known name is “Width”" in issues[1].message

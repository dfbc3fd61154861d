import itertools
import random
from dataclasses import replace

import pytest

from coilplan.model.checking._planned import evaluated
from coilplan.model.checking._validate import validate as validate_all
from coilplan.model.project._project import Changeover, Family, LineRule, Lot, Operation, OtherLine, PlannedChangeover
from tests.changeover_cases import coater
from tests.rule_cases import day

ONE_LINE = coater([("B", 50, 1)])
GOOD = replace(
    ONE_LINE,
    operations=(*ONE_LINE.operations, Operation("Spare", "", 10.0, 10.0)),
    families=(*ONE_LINE.families, Family("Spare", "S", 100.0, running=True)),
    other_lines=(OtherLine("R", 1, "Spare", 3.0),),
    changeovers=(Changeover("Mill", "A", "B", 150.0),),
    plan=(Lot(day(1), "O0", 0, 50.0), Lot(day(1), "O0", 1, 50.0, operation="Mill")),
    changeover_plan=(PlannedChangeover(day(1), "Mill", "B"),),
)


def validate(project):
    """These plants have more families than products, which draws a warning that is tested apart."""
    return [issue for issue in validate_all(project) if not issue.message.startswith("Nothing runs in the family")]


def with_rows(project, key, *rows):
    return replace(project, **{key: (*getattr(project, key), *rows)})


def test_a_sound_mill_has_no_issue():
    assert validate(with_rows(GOOD, "families", Family("Spare", "T", 1.0, running=True))) == []


@pytest.mark.parametrize(
    ("key", "row", "place", "words"),
    [
        ("families", Family("Mill", "D", 100.0, running=True), "Families!E6", "“A” is running already"),
        ("changeovers", Changeover("Mil", "A", "C"), "Changeovers!A3", "nearest known name is “Mill”"),
        ("changeovers", Changeover("Mill", "Z", "C"), "Changeovers!B3", "no family “Z”"),
        ("changeovers", Changeover("Mill", "A", "S"), "Changeovers!C3", "belongs to “Spare”, not to “Mill”"),
        ("changeovers", Changeover("Mill", "A", "B"), "Changeovers!C3", "listed twice, first in cell C2"),
        ("other_lines", OtherLine("Q", 1, "Spare"), "Other lines!A3", "no route “Q”"),
        ("other_lines", OtherLine("R", 2, "Spare"), "Other lines!B3", "from 1 to 1"),
        ("other_lines", OtherLine("R", 0, "Spare"), "Other lines!B3", "at least 1"),
        ("other_lines", OtherLine("R", 1, "Oven"), "Other lines!C3", "no operation “Oven”"),
        ("other_lines", OtherLine("R", 1, "Mill"), "Other lines!C3", "route's own line"),
        ("other_lines", OtherLine("R", 1, "Spare"), "Other lines!C3", "listed twice"),
    ],
)
def test_each_fault_is_one_error_at_its_cell(key, row, place, words):
    (issue,) = validate(with_rows(GOOD, key, row))
    assert issue.is_error and issue.text().startswith(f"{place}:") and words in issue.message


def test_the_diagonal_of_a_pasted_matrix_only_draws_a_warning():
    (issue,) = validate(with_rows(GOOD, "changeovers", Changeover("Mill", "A", "A", 0.0)))
    assert (issue.is_error, issue.cell) == (False, "C3")


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        (PlannedChangeover(day(2), "Oven", "A"), "B3", "no line “Oven”"),
        (PlannedChangeover(day(2), "Spare", "S"), "B3", "does not have one family at a time"),
        (PlannedChangeover(day(2), "Mill", "S"), "C3", "“Mill” has no family “S”"),
        (PlannedChangeover(day(4), "Mill", "A"), "A3", "outside the plan"),
        (PlannedChangeover(None, "Mill", "A"), "A3", "blank"),
        (PlannedChangeover(day(2), "Mill", ""), "C3", "blank"),
    ],
)
def test_a_planned_changeover_that_fits_nowhere_is_named_and_left_out(row, cell, words):
    project = with_rows(GOOD, "changeover_plan", row)
    (issue,) = validate(project)
    assert (issue.sheet, issue.cell, issue.is_error, issue.is_bad_plan_row) == ("Changeover plan", cell, False, True)
    assert words in issue.message
    assert evaluated(project).changes == evaluated(GOOD).changes


@pytest.mark.parametrize("line", ["Spare", "Oven"])
def test_a_lot_on_a_line_that_may_not_run_it_counts_on_the_first_allowed(line):
    project = with_rows(GOOD, "line_rules", LineRule("Spare", allowed=False))
    project = replace(project, plan=(GOOD.plan[0], replace(GOOD.plan[1], operation=line)))
    (issue,) = validate(project)
    assert (issue.sheet, issue.cell, issue.is_bad_plan_row) == ("Plan", "F3", True)
    assert f"“{line}” may not run" in issue.message
    assert evaluated(project).cost == evaluated(GOOD).cost


@pytest.mark.parametrize(
    ("rows", "place", "words"),
    [
        ([("A", "C", 201.0)], "Changeovers!D2", "from “A” to “C” costs 201, but only 200 by way of “B”. The solver"),
        ([("A", "C", None, 2.5)], "Changeovers!E2", "takes 2.5 h, but only 2 h by way of “B”"),
        ([("A", "B", 10.0), ("B", "C", 10.0)], "Families!C4", "costs 100, but only 20"),
        ([("A", "C", 300.0), ("C", "B", 900.0)], "Changeovers!D3", "by way of “A”. The line has 2 such pairs"),
    ],
)
def test_a_detour_that_beats_the_changeover_is_one_warning(rows, place, words):
    (issue,) = validate(coater([("B", 50, 1)], changeovers=rows))
    assert not issue.is_error and issue.text().startswith(f"{place}:") and words in issue.message


def test_no_warning_of_an_equal_detour_or_one_that_only_the_schedule_reads():
    assert validate(coater([("B", 50, 1)], changeovers=[("A", "B", 0.7), ("B", "C", 0.1), ("A", "C", 0.8)])) == []
    assert validate(coater([("B", 50, 1)], changeovers=[("A", "C", 900.0)], line={"one_family": False})) == []


def test_the_pairs_are_those_that_plain_loops_find():
    rng, names = random.Random(0), "ABCDEFGH"
    cost = {pair: float(rng.randrange(100)) for pair in itertools.permutations(names, 2)}
    beaten = {(a, c) for a, b, c in itertools.permutations(names, 3) if cost[a, b] + cost[b, c] < cost[a, c]}
    families = tuple(Family("Mill", name, 1.0) for name in names)
    changeovers = tuple(Changeover("Mill", *pair, value) for pair, value in cost.items())
    (issue,) = validate(replace(ONE_LINE, families=families, changeovers=changeovers))
    assert f"has {len(beaten)} such pairs" in issue.message

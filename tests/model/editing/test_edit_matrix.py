"""The changeover matrix: what a pasted block means, and the rows that its cells become."""

from dataclasses import replace

import pytest

from coilplan.model.editing._edit_matrix import COST, HOURS, Matrix, PairEntry, set_changeovers
from coilplan.model.editing._matrix_block import read_matrix
from coilplan.model.project._project import Changeover, Extra, Family, Operation, Project
from coilplan.model.project._rows import Refused

PLANT = Project(
    operations=(Operation("CGL"),),
    families=(Family("CGL", "GI", 500), Family("CGL", "GA", 800, start_up_hours=2), Family("CGL", "ZM", 900)),
)


def read(text, families="GI GA ZM", down=(0,), across=(0,)):
    """Rows end in a semicolon, and cells in a bar."""
    pasted = read_matrix([row.split("|") for row in text.split(";")], families.split(), down, across)
    return {f"{each.source}>{each.target}": each.text for each in pasted.entries if each.text}, pasted.unknown


@pytest.mark.parametrize(
    "block",
    [
        "X|1|2;3|X|4;5|6|X",
        "|1|2;3||4;5|6",
        "From \\ To|zm|GI| GA ;GA|4|3|-;ZM|0|5|6;GI|2||1",
        "GI|GA|ZM;GI||1|2;GA|3||4;ZM|5|6|",
        "|GI|GA|ZM|;GI||1|2|;GA|3||4|;ZM|5|6||;||||",
        "GA|ZM|GI;1|2|;|4|3;6||5",
        "ZM|5|6|;GA|3||4;GI||1|2",
    ],
)
def test_a_whole_matrix_is_read_in_any_dress_from_any_cell(block):
    wanted = {"GI>GA": "1", "GI>ZM": "2", "GA>GI": "3", "GA>ZM": "4", "ZM>GI": "5", "ZM>GA": "6"}
    assert read(block, down=[1], across=[2]) == (wanted, [])


def test_a_part_goes_to_the_selection_and_one_value_fills_it():
    assert read("7|8", down=[0], across=[1]) == ({"GI>GA": "7", "GI>ZM": "8"}, [])
    assert read("7", down=[0, 1], across=[0, 1]) == ({"GI>GA": "7", "GA>GI": "7"}, [])
    assert read("|ZM;GA|7") == ({"GA>ZM": "7"}, [])


def test_families_that_are_named_by_numbers():
    assert read("|80|60;60|5|;80||7", "60 80") == ({"60>80": "5", "80>60": "7"}, [])
    assert read("|80|60;60|5|;80||7", "") == ({"60>80": "5", "80>60": "7"}, ["60", "80"])
    bare, _ = read("|1|2;1||3;2|3|", "1 2 3")
    assert (bare["1>2"], bare["1>3"], bare["3>2"]) == ("1", "2", "3")


def test_unknown_names_are_listed_once():
    assert read("|GI|Al;GI||1;AL|2|") == ({"GI>AL": "1", "AL>GI": "2"}, ["AL"])


@pytest.mark.parametrize(
    ("block", "reason"),
    [
        ("1|2|3|4;5|6|7|8", "2 × 4 cells does not fit"),
        ("|GI|GA|gi;GI||1|2;GA|3||4", "“GI” heads two"),
        ("|To|;|GI|GA;GI||1;GA|2|", "stands among the figures"),
        ("From|To|Cost;GI|GA|5;GA|GI|6", "Changeover list"),
        ("|GI|GA|;GI||1|9;GA|2||", "no family's name"),
    ],
)
def test_a_block_that_could_land_in_the_wrong_cells_is_refused(block, reason):
    with pytest.raises(Refused, match=reason):
        read(block)


def test_a_pair_has_a_row_only_while_it_holds_something():
    rows = (
        Changeover("CGL", "GI", "GA", 1, own=(("Why", "pot"),)),
        Changeover("CGL", "GA", "GI", 2, 3),
        Changeover("CGL", "GI", "ZM", 4),
        Changeover("CGL", "ZM", "GI", 5, extras=(Extra(("cost", ""), 4, 5, note="ask the shift"),)),
        Changeover("CAL", "GI", "ZM", 6),
    )
    entries = [PairEntry(row.source, row.target, "-") for row in rows[:4]]
    entries += [PairEntry("GI", "GI", "9"), PairEntry("ZM", "GA", "0"), PairEntry("GA", "ZM", "")]
    after = set_changeovers(replace(PLANT, changeovers=rows), "CGL", COST, entries).changeovers
    cleared = [replace(row, cost=None) for row in (rows[0], rows[1], rows[3])]
    assert after == (*cleared, rows[4], Changeover("CGL", "ZM", "GA", 0))
    assert after[2].extras == rows[3].extras


def test_blanks_count_in_a_detour_and_unreadable_cells_do_not():
    project = set_changeovers(PLANT, "CGL", COST, [PairEntry("GI", "ZM", "2000"), PairEntry("ZM", "GI", "1300")])
    assert Matrix(project, "CGL", COST).middles.tolist() == [[-1, -1, 1], [-1, -1, -1], [-1, -1, -1]]
    assert Matrix(project, "CGL", HOURS).figures[0].tolist() == [0, 2, 0]
    project = set_changeovers(project, "CGL", COST, [PairEntry("GI", "GA", "never")])
    assert Matrix(project, "CGL", COST).middles.max() == -1

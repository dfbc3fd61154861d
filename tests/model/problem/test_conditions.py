import datetime as dt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coilplan.model.problem._conditions import condition_of

seeded = settings(derandomize=True, max_examples=150, deadline=None)
numbers = st.integers(-(10**6), 10**6).map(lambda n: n / 100)
words = st.text("abcXYZ冷轧-_/[]().%!", min_size=1, max_size=8)
spaces = st.text(" \t", max_size=2)
cells = st.none() | st.text() | st.floats() | st.booleans() | st.dates()


def holds(condition, value):
    return condition_of(condition).holds(value)


@pytest.mark.parametrize(
    ("condition", "met", "not_met"),
    [
        ("GI, ga", ["gi", " GA "], ["G", "GIGA", None, ""]),
        ("DC0?", ["DC01"], ["DC0", "DC011"]),
        ("????3*", ["0000301", "ABCD3"], ["00030"]),
        ("[A]", ["[a]"], ["A"]),
        ("*", ["x", 0.0], [None, " "]),
        (1200.0, [1200.0, "1200.0", "01200"], [1200.5, "1200 mm"]),
        ("12*", [1250.0], [2125.0]),
        ("<1", [0.0, "0.5", "-3"], [1.0, "wide", None]),
        ("-2..-1, >= 5", [-2.0, -1.0, 5.0], [0.0, 4.99]),
        (dt.date(2027, 3, 1), [dt.datetime(2027, 3, 1)], [dt.date(2027, 3, 2)]),
    ],
)
def test_examples(condition, met, not_met):
    assert [value for value in met + not_met if holds(condition, value)] == met


@seeded
@given(numbers, numbers, spaces, st.booleans())
def test_comparisons_compare_numbers_and_texts_that_are_numbers(limit, number, space, as_text):
    value = f"{space}{number}" if as_text else number
    found = [holds(f"{space}{sign}{space}{limit}", value) for sign in ("<", "<=", ">", ">=", "")]
    assert found == [number < limit, number <= limit, number > limit, number >= limit, number == limit]


@seeded
@given(numbers, numbers, numbers, spaces)
def test_a_range_includes_both_ends(least, most, number, space):
    for value in (least, most, number):
        assert holds(f"{least}{space}..{space}{most}", value) == (least <= value <= most)


@seeded
@given(words, words, spaces)
def test_a_value_meets_itself_in_any_case_and_nothing_else(word, other, space):
    assert holds(space + word.upper(), word.lower() + space)
    assert holds(word, other) == (word.lower() == other.lower())
    assert holds(f"{word}*", word + other) and holds(f"?{word}", f"x{word}")
    assert not holds("<1, >=1, 0..9", word)


@seeded
@given(st.lists(st.text(), min_size=1, max_size=4), cells)
def test_a_list_holds_if_any_entry_does_and_a_blank_meets_nothing(entries, value):
    assert holds(",".join(entries), value) == any(holds(entry, value) for entry in entries)
    assert not holds(",".join(entries), None)


def test_slips_of_the_pen_are_noticed():
    slips = ["=<5", "≥5", "<5 mm", "9..1", "1...5", "GI，GA", "GI;GA"]
    assert [text for text in [*slips, "GI, G*", "<=5", "1..5", "0.5"] if condition_of(text).looks_mistaken] == slips

import datetime as dt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coilplan.model.excel.reading._style import style_of
from coilplan.model.project._headers import match_headers
from coilplan.model.project._project import Order
from coilplan.model.project._schema import OPERATIONS, ORDERS, ROUTES, TABLES
from coilplan.model.project._values import Ambiguous, Style, Unreadable, cell_text, parse, text_of, with_cell

TONNES, DUE, STEP = ORDERS.column("tonnes"), ORDERS.column("due"), ROUTES.column("step")
START = dt.date(2027, 3, 1)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)


def read_column(column, texts):
    """Each cell's value, or None where the column leaves it in doubt."""
    style = style_of(column, texts, START)
    for text in texts:
        try:
            yield parse(column, text, style)
        except Ambiguous:
            yield None


@seeded
@given(st.floats(allow_nan=False, allow_infinity=False, min_value=-1e300, max_value=1e300))
def test_a_number_reads_back_from_its_text(number):
    assert parse(TONNES, text_of(number)) == number


@seeded
@given(
    st.lists(st.integers(0, 10**10), min_size=1, max_size=4),
    st.integers(0, 4),
    st.sampled_from([".", ".,", ",", ",.", ", ", ",\u202f", ".'", ". "]),
)
def test_a_column_of_numbers_is_read_rightly_or_not_at_all(digits, decimals, marks):
    numbers = [number / 10**decimals for number in digits]
    local = str.maketrans({".": marks[0], ",": marks[1:]})
    texts = [f"{number:,.{decimals}f}".translate(local) for number in numbers]
    for number, value in zip(numbers, read_column(TONNES, texts), strict=True):
        assert value == number or (value is None and decimals in (0, 3))


@seeded
@given(
    st.lists(st.dates(dt.date(2026, 6, 1), dt.date(2027, 12, 31)), min_size=1, max_size=4),
    st.sampled_from(["{d}/{m}/{y}", "{m}/{d}/{y}", "{d:02}.{m:02}.{y}", "{m}-{d}-{yy}", "{d}/{m}/{yy}", "{y}/{m}/{d}"]),
)
def test_a_column_of_dates_is_read_rightly_or_not_at_all(dates, form):
    texts = [form.format(d=day.day, m=day.month, y=day.year, yy=day.year % 100) for day in dates]
    is_decided = form.startswith("{y}") or any(day.day > 12 for day in dates)
    for day, value in zip(dates, read_column(DUE, texts), strict=True):
        assert value == (day if is_decided or day.day == day.month else None)


@seeded
@given(
    st.text("0123456789.,-/: eE+年月日十kgt²٣", max_size=14) | st.text(max_size=8), st.sampled_from([TONNES, DUE, STEP])
)
def test_any_text_gives_a_value_that_reads_back_or_a_message(text, column):
    try:
        value = parse(column, text, Style())
    except Unreadable as reason:
        assert "“" in str(reason)
    else:
        assert parse(column, text_of(value)) == value


@pytest.mark.parametrize(
    ("column", "text", "value"),
    [
        (TONNES, "80-", -80),
        (TONNES, "(1,5)", -1.5),
        (TONNES, "1,25,000.5", 125000.5),
        (TONNES, "0,125", 0.125),
        (TONNES, "42250.1 kg", 42.2501),
        (TONNES, "1.2万吨", 12000),
        (STEP, "2.0", 2),
        (DUE, "二〇二七年三月二十一日", dt.date(2027, 3, 21)),
        (DUE, "March 2nd, 2027", dt.date(2027, 3, 2)),
        (DUE, "2. März 2027", dt.date(2027, 3, 2)),
        (OPERATIONS.column("continuous"), "是", True),
        (OPERATIONS.column("continuous"), "FALSE", False),
        (ROUTES.column("operation"), "PURCHASE", "Purchase"),
        (ROUTES.column("operation"), "采购", "Purchase"),
    ],
)
def test_written_forms(column, text, value):
    assert parse(column, text, Style()) == value


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        *((TONNES, cell) for cell in ("nan", "inf", "1e999", "1_000", "1.2.3", "12 5", "10²", "5%", "3 pcs", True)),
        *((DUE, cell) for cell in ("3/2", "March 2027", "2027-W09", "202703", "9999-12-31", "00000000", 5, dt.time())),
        (STEP, 1.5),
        (OPERATIONS.column("continuous"), "maybe"),
    ],
)
def test_what_is_no_value(column, cell):
    with pytest.raises(Unreadable):
        parse(column, cell)


def test_a_wrong_entry_is_kept_until_it_is_mended():
    row = with_cell(Order(tonnes=5), TONNES, " lots ")
    assert (row.tonnes, cell_text(row, TONNES)) == (None, "lots")
    assert with_cell(row, TONNES, "7,5") == Order(tonnes=7.5)


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.key)
def test_every_name_in_the_schema_means_one_column(table):
    for column in table.columns:
        for name in (column.header, column.chinese, *column.aliases):
            assert [other.field for other in table.columns if match_headers([name], [other])] == [column.field], name

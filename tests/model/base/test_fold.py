from coilplan.model.base._fold import folded
from coilplan.model.base._issue import Issue, Severity


def issue(row, message, column="C", severity=Severity.ERROR):
    return Issue(severity, "orders", row - 2, "product", "List", f"{column}{row}", message)


def test_a_thousand_like_problems_are_one_message_with_a_count_and_the_first_cells():
    other = issue(5000, "Product is blank.")
    one, last = folded([*(issue(row, f"Row {row} is wrong.") for row in range(2, 1002)), other])
    assert (one.cell, one.index, last) == ("C2", 0, other)
    assert one.message == "Row 2 is wrong. There are 1,000 like this, such as C3, C4, C5, C6, C7."


def test_a_rare_name_is_not_hidden_behind_a_common_one():
    names = ["GX"] * 500 + ["GY"] + ["GX"] * 500
    (one,) = folded(issue(row, f"There is no product “{name}”.") for row, name in enumerate(names, 2))
    assert one.message.endswith("There are 1,001 like this, such as C502 “GY”.")


def test_a_few_problems_and_unlike_ones_stay_apart():
    issues = [issue(row, "Wrong.") for row in range(2, 10)]
    issues += [issue(row, "Wrong.", column="D") for row in range(2, 10)]
    issues += [issue(row, "Wrong.", severity=Severity.WARNING) for row in range(2, 10)]
    assert folded(issues) == issues

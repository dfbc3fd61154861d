"""The two things that a file or a paste can leave open, and that only the planner can settle."""

from typing import NamedTuple

from ...model.base._language import mark


class Question(NamedTuple):
    text: str
    answers: tuple[str, str]


DATE_ORDER = Question(
    mark("These dates can be read in two ways. Which comes first, the day or the month?"),
    (mark("Day first (31/12)"), mark("Month first (12/31)")),
)
DECIMAL_MARK = Question(
    mark("These numbers can be read in two ways. Which is their decimal mark?"),
    (mark("Point (12.5)"), mark("Comma (12,5)")),
)

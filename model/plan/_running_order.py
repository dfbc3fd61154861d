"""The campaigns of a line with one family at a time, in the order in which it runs them."""

from dataclasses import dataclass

import numpy as np

from ..rules._one_family import PricedChangeover
from ._evaluate import KILOGRAM, Evaluation


@dataclass(frozen=True)
class Campaign:
    """From one changeover to the next."""

    family: int
    changeover: PricedChangeover | None  # None for the family in which the line begins
    columns: tuple[int, ...]  # the days on which it makes something

    @property
    def first(self) -> int:
        return self.changeover.column if self.changeover else self.columns[0]

    @property
    def last(self) -> int:
        return max(self.columns, default=self.first)


def running_order(plan: Evaluation, line: int) -> list[Campaign]:
    """Empty for a line that keeps several families warm. The Running family has one only if it makes something.

    A line may leave a family and come back to it within a day. That day's lots then count to the morning's campaign,
    unless the later one would be left with nothing.
    """
    problem = plan.problem
    if not problem.operations.one_family[line]:
        return []
    changeovers = [each for each in plan.changeovers if each.line == line]
    running = problem.set_ups[line].family_in(problem.set_ups[line].first)
    families = [running, *(each.family for each in changeovers)]
    edges = [0, *(each.column for each in changeovers), problem.days - 1]
    columns: list[list[int]] = []
    holder: dict[tuple[int, int], list[int]] = {}  # by family and column, the columns of the campaign that has it
    for index, family in enumerate(families):
        runs = np.flatnonzero(plan.output[family] > KILOGRAM).tolist() if family >= 0 else []
        own = [column for column in runs if edges[index] <= column <= edges[index + 1]]
        if own and (earlier := holder.get((family, own[0]))):
            (own if len(own) > 1 else earlier).remove(own[0])
        holder |= {(family, column): own for column in own}
        columns.append(own)
    campaigns = zip(families, [None, *changeovers], columns, strict=True)
    return [Campaign(family, changeover, tuple(own)) for family, changeover, own in campaigns if changeover or own]


def campaign_of(plan: Evaluation, way: int, column: int) -> tuple[int, int] | None:
    """The lot's line, and its campaign's place in the running order; None if it is in none."""
    line, family = int(plan.problem.ways.operation[way]), int(plan.problem.ways.family[way])
    campaigns = enumerate(running_order(plan, line) if line >= 0 else ())
    return next(((line, index) for index, each in campaigns if each.family == family and column in each.columns), None)

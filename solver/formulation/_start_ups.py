"""The rows that count a family's start-ups [6, 7], for the whole MIP and for a quote's."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

from ...model.plan._evaluate import KILOGRAM
from ...model.problem._problem import Families
from ...model.rules._rule import TONNES_ROUNDING
from ._model import NONE, Terms


class Builder(Protocol):
    """A program to which columns and rows can be added, as to a `Model`."""

    def variable(
        self, cost: float = 0.0, lower: float = 0.0, upper: float | None = None, whole: bool = False
    ) -> int: ...

    def constraint(self, terms: Iterable[tuple[int, float]], sense: str, limit: float) -> int: ...


class DayOutput(NamedTuple):
    """A family's output X on one day."""

    terms: Terms
    most: float  # tonnes
    certain: float  # tonnes of it that no solution can change, such as pinned ones


class Campaigns(NamedTuple):
    """A column for each day."""

    on: list[int]  # y
    warm: list[int]  # w
    start_ups: list[int]  # z


def add_start_ups(model: Builder, families: Families, family: int, days: Sequence[DayOutput], cost: float) -> Campaigns:
    """Each start-up adds `cost` to the objective."""
    minimum, found = float(families.minimum[family]), Campaigns([], [], [])
    for output, most, certain in days:
        on = model.variable(upper=1.0, whole=True)
        # Certain tonnes are a fact, so they count as they do for the evaluator, with its rounding.
        unseen = certain if certain <= KILOGRAM else 0.0
        model.constraint([*output, (on, -max(most, certain))], "<=", unseen)
        if certain >= minimum - TONNES_ROUNDING:
            warm = on
        else:
            warm = model.variable(upper=float(most >= minimum - 1e-6), whole=True)
            model.constraint([(warm, 1.0), (on, -1.0)], "<=", 0.0)
            model.constraint([*output, (warm, -minimum)], ">=", 0.0)

        start_up = model.variable(cost, upper=1.0, whole=True)
        warm_before = found.warm[-1] if found.warm else NONE
        is_running = families.running[family] and not found.warm
        model.constraint([(start_up, 1.0), (on, -1.0), (warm_before, 1.0)], ">=", -float(is_running))
        found.on.append(on)
        found.warm.append(warm)
        found.start_ups.append(start_up)
    return found

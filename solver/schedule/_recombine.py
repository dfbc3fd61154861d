"""The better lines of two schedules, put together.

A run of annealing often gains on one line and loses on another, and meanwhile another run may have improved a third.
"""

from collections.abc import Callable

from ...model.schedule._shop import Sequences

Judge = Callable[[Sequences], float]  # lower is better
_GAIN = 1e-7  # a smaller share is rounding


def recombined(best: Sequences, found: Sequences, judge: Judge) -> Sequences | None:
    """None if the best stays the best."""
    groups, to_beat = _differing(found, best), judge(best) * (1 - _GAIN)
    mixes = _borrowing(best, found, groups, judge), _borrowing(found, best, groups, judge)
    value, sequences = min(mixes, key=lambda mix: mix[0])
    return sequences if value < to_beat else None


def _differing(one: Sequences, other: Sequences) -> list[set[int]]:
    """The lines that differ, in groups between which no job has moved."""
    line_of = {job: line for line, jobs in enumerate(other) for job in jobs}
    groups: list[set[int]] = []
    for line, jobs in enumerate(one):
        if jobs != other[line]:
            group = {line, *(line_of[job] for job in jobs)}
            joined = group.union(*(each for each in groups if each & group))
            groups = [*(each for each in groups if not each & group), joined]
    return groups


def _borrowing(own: Sequences, other: Sequences, groups: list[set[int]], judge: Judge) -> tuple[float, Sequences]:
    """Take each group of lines from the other schedule if that is better."""
    value = judge(own)
    for group in groups:
        mixed = [other[line] if line in group else jobs for line, jobs in enumerate(own)]
        if (mixed_value := judge(mixed)) < value:
            own, value = mixed, mixed_value
    return value, own

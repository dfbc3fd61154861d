"""The next days of a plan, for which the floor is already preparing, and how much of them another plan moves."""

import numpy as np

from ..problem._problem import Flags, Problem
from ._evaluate import Evaluation

STEADY_DAYS = 3


def near_lots(problem: Problem) -> Flags:
    """(M, T) the lines' lots of the first days that are not frozen. Purchases do not count."""
    since_frozen = np.arange(problem.days) - problem.frozen_days
    is_near = (since_frozen >= 0) & (since_frozen < STEADY_DAYS)
    return (problem.ways.operation >= 0)[:, None] & is_near


def moved_share(before: Evaluation, after: Evaluation) -> float:
    """Of the near tonnes of two plans for one problem. A tonne that leaves one lot and joins another moves once."""
    is_near = near_lots(after.problem)
    old, new = before.lots[is_near], after.lots[is_near]
    tonnes = old.sum() + new.sum()
    return float(abs(new - old).sum() / tonnes) if tonnes else 0.0

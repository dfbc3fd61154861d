"""Where two changeovers through a third family beat the direct one."""

import numpy as np

from ._problem import Floats, Ints

_ROUNDING = 1e-9


def best_detours(direct: Floats) -> tuple[Ints, Floats]:
    """For a square matrix from family to family: the best family to pass through, or -1, and what that saves.

    A figure that is not known is NaN, and plays no part.
    """
    best, middles = direct * (1 - _ROUNDING), np.full(direct.shape, -1)
    for middle in range(len(direct)):
        through = direct[:, middle, None] + direct[middle]
        is_better = through < best
        best[is_better], middles[is_better] = through[is_better], middle
    return middles, np.where(middles >= 0, direct - best, 0.0)

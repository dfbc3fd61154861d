"""Random numbers, and the count of the work done. Both lie in `State.dice`."""

from ....model.problem._problem import Ints
from ...jit._jit import tiny

WORK = 1  # its place; the unit is the timing of one job
_MULTIPLIER, _INCREMENT = 6364136223846793005, 1442695040888963407  # Knuth's, for a generator of 64 bits
_BITS = 31


@tiny
def chance(dice: Ints) -> float:
    """From 0 up to 1."""
    dice[0] = dice[0] * _MULTIPLIER + _INCREMENT
    return float(((dice[0] >> (64 - _BITS)) & (2**_BITS - 1)) * (1 / 2**_BITS))


@tiny
def pick(dice: Ints, count: int) -> int:
    return int(chance(dice) * count)


@tiny
def distance(dice: Ints, most: int) -> int:
    """Up to `most`, and more often short than long."""
    share = chance(dice)
    return int(share * share * (most + 1))

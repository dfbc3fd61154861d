"""Spells of annealing: short ones, each on a small part of the plant, and each undone unless it pays.

A trial sees its cost only roughly, and now and then keeps campaigns that cannot be filled. So after each spell the
parcels come to rest. That tells its cost nearly as well as an LP, in a small part of the time.
"""

from collections.abc import Generator, Sequence
from typing import NamedTuple

import numpy as np

from ._annealer import Annealer, Appraisal, Cooling, Part, Snapshot


class Shape(NamedTuple):
    """Of a part: one line, and each other line at these odds."""

    odds: float
    days: int


# Each spell draws a shape and a cooling. Cold spells gain most often; the large gains come from soft and wide ones.
_SHAPES = (Shape(0.0, 28), Shape(0.0, 28), Shape(0.0, 10), Shape(1.0, 10), Shape(0.3, 8), Shape(0.3, 28))
_COOLINGS = (Cooling(20, 0.03, 20), Cooling(40, 0.04, 4), Cooling(60, 0.15, 4), Cooling(90, 0.35, 6))
_ODDS = (0.5, 0.25, 0.17, 0.08)
_FADING = 0.6  # of the part's hunches, before a spell
_CALM, _STRAINED, _NO_LOSS = 0.02, 0.05, 0.005  # start-ups
_MOST_CALMING, _LEAST_RESTS, _MOST_RESTS = 40, 6, 50  # rounds
_TREND, _FORESIGHT = 4, 5  # the cost may yet fall by five times what it fell in the last four rounds
_STRAIN_WEIGHT = 10  # strain that is left will raise the cost by about so many times itself


def some_part(annealer: Annealer, shapes: Sequence[Shape], random: np.random.Generator) -> Part:
    (families, days), line = annealer.whole, annealer.line
    shape = shapes[int(random.integers(len(shapes)))]
    is_chosen = random.random(line.max() + 1) < shape.odds
    is_chosen[random.choice(line, p=annealer.odds / annealer.odds.sum())] = True
    if shape.days < len(days):
        middle = int(random.integers(len(days)))
        days = days[max(0, middle - shape.days // 2) : middle + shape.days // 2 + 1]
    return Part(families & is_chosen[line], days)


def calm(annealer: Annealer) -> Generator[None, None, Appraisal]:
    """Rest until the strain is gone. It may lie on any day, so all rounds but the first take the whole plant."""
    part = annealer.part
    for _ in range(_MOST_CALMING):
        if (now := annealer.rest()).strain < _CALM * annealer.start_up:
            break
        annealer.part = annealer.whole
        yield
    annealer.part = part
    return now


def spell(annealer: Annealer, random: np.random.Generator) -> Generator[None, None, float]:
    """Yields after each round, and returns the gain."""
    annealer.part = some_part(annealer, _SHAPES, random)
    cooling = _COOLINGS[random.choice(len(_COOLINGS), p=_ODDS)]
    before = yield from calm(annealer)
    annealer.fade(_FADING)
    snapshot, rounds = annealer.snapshot(), annealer.rounds_for(cooling)
    for done in range(rounds):
        annealer.work(cooling, done / rounds)
        yield
    if annealer.pattern.differs_from(snapshot.pattern):
        return (yield from _keep_if_it_pays(annealer, before, snapshot))
    annealer.go_back(snapshot, 0.0)
    return 0.0


def _keep_if_it_pays(annealer: Annealer, before: Appraisal, snapshot: Snapshot) -> Generator[None, None, float]:
    usual_strain = min(before.strain, _CALM * annealer.start_up)
    allowed = before.cost + usual_strain + _NO_LOSS * annealer.start_up
    costs: list[float] = []
    while len(costs) < _MOST_RESTS:
        now = annealer.rest()
        costs.append(now.cost)
        likely = now.cost + _STRAIN_WEIGHT * (now.strain - usual_strain)
        if len(costs) > _LEAST_RESTS:
            if likely < allowed and now.strain < max(before.strain, _STRAINED * annealer.start_up):
                return before.cost - now.cost
            if now.cost - _FORESIGHT * max(0.0, costs[-1 - _TREND] - now.cost) > allowed:
                break
        yield
    annealer.go_back(snapshot, max(0.0, likely - before.cost))
    return 0.0

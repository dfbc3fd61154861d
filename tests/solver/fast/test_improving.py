from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.problem._build import build_problem
from coilplan.solver.fast._annealer import Annealer, Cooling
from coilplan.solver.fast._bound import _PASSES
from coilplan.solver.fast._campaigns import pattern_of
from coilplan.solver.fast._dive import dive, dives_for
from coilplan.solver.fast._polish import polish
from coilplan.solver.fast._relax import relax
from coilplan.solver.fast._spells import calm, spell
from coilplan.solver.fast.compiled._codes import CLOSED
from coilplan.solver.paths._order_book import build_parcels
from coilplan.solver.search._search import Search
from coilplan.solver.search._types import Options
from tests.benchmarks._mills import generate_mill
from tests.solver._runs import NO_HURRY, book

BEST_KNOWN = 707_606
ROUNDS = np.linspace(0, 1, 75, endpoint=False)


def finish(work):
    while True:
        try:
            next(work)
        except StopIteration as end:
            return end.value


class Plant:
    """After the first LP, whose plan starts up nearly every family on every day."""

    def __init__(self):
        self.search = Search(book("plant-14x140"), Options(time_limit=NO_HURRY, gap_percent=0))
        self.parcels = build_parcels(self.search.problem)
        self.relaxed = relax(self.search, self.parcels)
        self.first = self.search.best
        self.random = np.random.default_rng(0)
        self.annealer = Annealer(self.parcels, self.relaxed, self.random)

    def dive(self, known, held):
        return finish(dive(self.parcels, self.relaxed, known, held, ROUNDS, self.random))

    def anneal(self, pattern, mix):
        self.annealer.begin(pattern, mix)
        finish(self.annealer.ease_in())
        for progress in ROUNDS:
            self.annealer.work(Cooling(20, 0.05, 15), progress)
        finish(self.annealer.mend())
        return self.exact()

    def exact(self):
        return polish(self.search, self.parcels, self.relaxed.goal, self.annealer.pattern, self.annealer.mix, None)


@pytest.fixture
def plant():
    return Plant()


def test_one_dive_comes_near_the_best_known_plan(plant):
    known = pattern_of(plant.parcels, plant.first)
    found = plant.anneal(*plant.dive(known, np.zeros(known.days.shape, bool)))
    assert plant.first.cost > 1.3 * BEST_KNOWN
    assert found.plan.violations == () and found.plan.cost < 1.04 * BEST_KNOWN


def test_a_dive_leaves_the_held_days_nearly_as_they_are(plant):
    known = pattern_of(plant.parcels, plant.first)
    held, free = (plant.dive(known, np.full(known.days.shape, is_held))[0] for is_held in (True, False))
    changed = [((each.days == CLOSED) != (known.days == CLOSED)).sum() for each in (held, free)]
    assert changed[0] < changed[1] / 2


def test_a_mill_of_changeovers_is_not_dived(plant):
    assert dives_for(plant.parcels).any()
    assert not dives_for(build_parcels(build_problem(generate_mill(7, 60, 0)))).any()


def test_the_gain_of_spells_is_what_the_lp_finds(plant):
    start = plant.anneal(pattern_of(plant.parcels, plant.first), plant.relaxed.mix)
    plant.annealer.begin(pattern_of(plant.parcels, start.plan), start.mix)
    gain = sum(finish(spell(plant.annealer, plant.random)) for _ in range(30))
    saved = start.plan.cost - plant.exact().plan.cost
    assert saved > 0 and gain == pytest.approx(saved, abs=0.005 * BEST_KNOWN)


def test_going_back_restores_the_campaigns_and_their_cost(plant):
    annealer = plant.annealer
    annealer.begin(pattern_of(plant.parcels, plant.first), plant.relaxed.mix)
    before, snapshot = finish(calm(annealer)), annealer.snapshot()
    for progress in ROUNDS[::10]:
        annealer.work(Cooling(20, 0.3, 6), progress)
    assert annealer.pattern.differs_from(snapshot.pattern)
    annealer.go_back(snapshot, 0.0)
    assert not annealer.pattern.differs_from(snapshot.pattern)
    assert annealer.rest().cost == pytest.approx(before.cost, rel=1e-3)


def test_wild_prices_of_minimums_do_not_mislead_the_annealer(plant):
    start = plant.anneal(pattern_of(plant.parcels, plant.first), plant.relaxed.mix)
    prices = start.mix.prices.copy()
    prices[plant.parcels.resources.output, :-1] = -1e6
    plant.annealer.begin(pattern_of(plant.parcels, start.plan), replace(start.mix, prices=prices))
    assert finish(calm(plant.annealer)).cost == pytest.approx(start.plan.cost, rel=0.02)


def test_the_bound_takes_more_than_its_usual_time_only_for_the_steps_that_it_needs():
    main = _PASSES[-1]
    assert main.progress(main.steps, 0.01) >= 1
    assert main.progress(main.needed, main.usual_time) >= 1
    assert main.progress(main.needed // 2, main.usual_time) < 1
    assert main.progress(main.needed // 2, main.most_time) >= 1

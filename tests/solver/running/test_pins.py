from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.problem._build import build_problem
from coilplan.solver.running._pins import Conflict
from tests.benchmarks._random_plant import random_mill
from tests.rule_cases import plant
from tests.solver._runs import ENGINES, METHODS, searched

_ = np.nan


def pinned(project, pins):
    return replace(build_problem(project), pinned=np.array(pins, dtype=float))


@pytest.mark.parametrize("method", METHODS)
def test_the_bound_is_that_of_the_pinned_problem(method):
    search = searched(pinned(plant(), [[_, _, _], [30, _, _]]), method)
    assert search.best.made.tolist() == [[30, 70, 0], [30, 70, 0]]
    assert 150 < search.highest_bound <= 150 + 60 + 1e-6


@pytest.mark.parametrize("method", METHODS)
def test_a_promise_outweighs_cost(method):
    problem = replace(build_problem(plant(orders=((100, 9),))), promised=np.array([[0.0, 80, 80]]))
    assert searched(problem, method).best.finished == pytest.approx(np.array([[0, 80, 80]]))


@pytest.mark.parametrize("seed", range(15))
def test_random_pins_and_promises_hold(seed):
    problem, rng = build_problem(random_mill(seed)), np.random.default_rng(seed)
    dearer = replace(problem.items, holding=rng.uniform(0, 9, len(problem.items.holding)))
    other = searched(replace(problem, items=dearer), "paper", iterations=1).best
    fixed = rng.random(other.made.shape) < 0.3
    promised = other.finished * (rng.random((len(other.finished), 1)) < 0.5)
    problem = replace(problem, pinned=np.where(fixed, other.made, np.nan), promised=promised)
    optimum = searched(problem, "direct", ENGINES[seed % 2]).best
    for search in (searched(problem, method) for method in METHODS):
        assert (search.best.made[fixed] == other.made[fixed]).all()
        assert (search.best.finished >= promised - 0.01).all() and search.best.keeps_hard_rules
        assert search.highest_bound <= optimum.cost * (1 + 1e-7) + 1e-4


@pytest.mark.parametrize("method", METHODS)
def test_pins_that_hold_only_within_rounding_are_kept(method):
    search = searched(pinned(plant(), [[33.334, 33.334, 33.334], [_, _, _]]), method)
    assert search.best.made[0].tolist() == [33.334] * 3
    assert search.best.finished[0, -1] == pytest.approx(100)
    assert search.lower_bound <= search.best.cost


THREE_ORDERS = plant(orders=((60, 2), (60, 2), (60, 3)))
FREE = [_, _, _]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("project", "pins", "named", "words"),
    [
        (THREE_ORDERS, [FREE, [_, 60, _], FREE, [_, 50, _], FREE, [_, _, 60]], {(1, 1), (3, 1)}, "Mill has too few"),
        (plant(), [[10, _, _], [60, _, 10]], {(0, 0), (1, 0)}, "cannot be there"),
        (plant(yard={"cooling_days": 1}), [FREE, [5, 5, _]], {(1, 0)}, "5 t of order O0 at step 1"),
        (plant(), [FREE, [70, 70, _]], {(1, 0), (1, 1)}, "more than the order needs"),
        (THREE_ORDERS, [[70, _, _], FREE, FREE, [_, 9, _], FREE, [_, _, 61]], {(0, 0), (5, 2)}, "2027-03-03: 61 t"),
    ],
)
def test_only_the_pins_that_clash_are_named(project, pins, named, words, engine):
    with pytest.raises(Conflict, match=words) as caught:
        searched(pinned(project, pins), engine=engine)
    assert set(caught.value.pins) == named


@pytest.mark.parametrize("method", METHODS)
def test_a_promise_that_cannot_hold_is_named(method):
    problem = replace(build_problem(plant(orders=((150, 3),))), promised=np.array([[120.0, 120, 120]]))
    with pytest.raises(Conflict, match="2027-03-01: 120 t of order O0 promised"):
        searched(problem, method)

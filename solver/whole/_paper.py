"""The method `paper`: Lagrangian relaxation by variable splitting, from section 4 of Liu, Zhang and Tang (2012).

The binaries y, w and z get continuous copies, which take their place in every rule and in the cost. Only "binary
equals copy" is relaxed. That leaves LR1, an LP in the lots and the copies, and LR2, in the binaries alone.
"""

from dataclasses import replace

import numpy as np

from ..formulation._mip import Formulation
from ..formulation._model import NONE
from ..search._search import Search
from ._direct import steady_plan
from ._relaxation import solve_relaxation

_PATIENCE = 3  # iterations without a better bound, after which the step is halved
_SMALLEST_SHARE = 1e-6  # of Polyak's step; below it the multipliers no longer move
_STEADY_NODES = 1  # the paper has no steady plans, so this is a quick look beside the method


def run(search: Search) -> None:
    model = Formulation(search.problem)
    if not (relaxed := solve_relaxation(search, model)):
        return
    program, lr1 = relaxed  # with multipliers of 0, LR1 is the plain LP
    steady_plan(search, lambda: None, _STEADY_NODES)
    copies = np.setdiff1d([model.on, model.warm, model.start_ups], [NONE])
    multipliers = np.zeros(len(copies))  # the paper's μ and u
    share, stalled, highest = 1.0, 0, -np.inf
    while lr1.x is not None:
        binaries = multipliers < 0  # LR2
        bound = lr1.bound + model.constant + float(multipliers @ binaries)
        plan = search.offer(model.lots_in(lr1.x))  # the construction: the evaluator derives the start-ups from the lots
        search.raise_bound(bound)
        search.count_iteration()

        stalled = 0 if bound > highest + 1e-9 * abs(bound) else stalled + 1
        highest = max(highest, bound)
        if stalled == _PATIENCE:
            share, stalled = share / 2, 0
        subgradient = binaries - lr1.x[copies]
        length = float(subgradient @ subgradient)
        if search.should_stop() or length < 1e-12 or share < _SMALLEST_SHARE:
            return
        multipliers += share * max(0.0, (search.best or plan).cost - bound) / length * subgradient

        cost = program.cost.copy()
        cost[copies] -= multipliers
        lr1 = search.engine.solve_lp(replace(program, cost=cost), search.should_stop, basis=lr1.basis, primal=True)

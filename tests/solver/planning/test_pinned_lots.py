import random
from dataclasses import replace

import pytest

from coilplan.model.problem._build import build_problem
from coilplan.solver.running._methods import run_method
from coilplan.solver.running._record import start_of
from coilplan.solver.search._search import Search
from coilplan.solver.search._types import Options
from tests.solver.planning._plans import day, random_planned, with_plan


@pytest.mark.parametrize("method", ["fast", "paper", "direct"])
@pytest.mark.parametrize("seed", range(16))
def test_pinned_lots_never_move(method, seed):
    project, rng = random_planned(seed), random.Random(-seed)
    project = replace(project, plan=tuple(replace(lot, pinned=rng.random() < 0.4 or None) for lot in project.plan))
    problem = build_problem(project)
    search = Search(problem, Options(method=method, iterations=3, time_limit=600))
    if seed % 2:
        start = start_of(project, problem)
        search.offer(start.lots, start.changes)
    run_method(search)
    assert search.best.keeps_hard_rules

    def fixed(lots):
        frozen = day(project.settings.frozen_days or 0)
        return {(lot.date, lot.order, lot.step): lot.tonnes for lot in lots if lot.pinned or lot.date <= frozen}

    assert fixed(with_plan(project, search.best).plan) == pytest.approx(fixed(project.plan), abs=1e-6)

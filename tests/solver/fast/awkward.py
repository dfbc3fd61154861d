"""Random plants, made harder for the decomposition."""

import datetime as dt
from dataclasses import replace

import numpy as np

from coilplan.model.problem._build import build_problem
from coilplan.model.problem._changeovers import by_line_and_day
from tests.benchmarks._random_plant import random_lines, random_mill, random_plant
from tests.solver._runs import searched


def awkward_lines(seed):
    """In turn: as it is, twice; frozen days; pinned lots and changeovers."""
    problem, rng = build_problem(random_lines(seed)), np.random.default_rng(seed)
    if seed % 4 < 2:
        return problem
    dearer = replace(problem.items, holding=rng.uniform(0, 9, len(problem.items.holding)))
    other = searched(replace(problem, items=dearer), "fast", iterations=1).best
    share, frozen = (0.25, rng.integers(2)) if seed % 4 == 3 else (0.0, rng.integers(1, 3))
    fixed = rng.random(other.lots.shape) < share
    fixed[:, :frozen] = True
    planned = by_line_and_day(problem, other.changes)
    days = [(line, t) for line in problem.one_family_lines for t in range(problem.days)]
    fixed_days = {day: planned.get(day, ()) for day in days if day[1] < frozen or rng.random() < share}
    return replace(problem, pinned=np.where(fixed, other.lots, np.nan), fixed_days=fixed_days)


def awkward_problem(seed):
    """In turn: as it is; stock dated after the start; frozen days; pins and promises."""
    project, rng = random_mill(seed) if seed % 3 else random_plant(seed), np.random.default_rng(seed)
    if seed % 4 == 1:
        later = [
            replace(row, since=project.settings.start + dt.timedelta(int(rng.integers(3)))) for row in project.stock
        ]
        project = replace(project, stock=tuple(later))
    problem = build_problem(project)
    if seed % 4 < 2:
        return problem
    dearer = replace(problem.items, holding=rng.uniform(0, 9, len(problem.items.holding)))
    other = searched(replace(problem, items=dearer), "paper", iterations=1).best
    fixed = rng.random(other.made.shape) < (0.25 if seed % 4 == 3 else 0.0)
    fixed[:, : rng.integers(3) + (seed % 4 == 2)] = True
    promised = other.finished * (rng.random((len(other.finished), 1)) < 0.5) if seed % 4 == 3 else None
    return replace(problem, pinned=np.where(fixed, other.made, np.nan), promised=promised)

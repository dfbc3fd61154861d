"""Which part of the shop a run of annealing heats, how much, and for how long."""

from typing import NamedTuple

import numpy as np

from ...model.problem._problem import Floats, Ints
from ...model.schedule._evaluate import Schedule

_STAGES = 30


class Run(NamedTuple):
    focus: Ints  # the jobs near which moves are tried
    heats: Floats
    work: int  # at each heat


def draw_run(start: Schedule, number: int, random: np.random.Generator) -> Run:
    free = [jobs[len(head) :] for jobs, head in zip(start.sequences, start.shop.heads, strict=True)]
    lines = [line for line, jobs in enumerate(free) if jobs]
    chosen = lines if number < 2 else random.permutation(lines)[: 1 + random.integers(2)]
    focus = np.array([job for line in chosen for job in free[line]], np.int64)
    scale = max(1e-6, start.cost / max(1, len(start.shop.jobs)))
    return Run(focus, scale * np.geomspace(10 ** random.uniform(0, 1), 0.02, _STAGES), 1000 * min(len(focus), 300))

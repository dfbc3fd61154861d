"""The properties that a line's profile shows."""

import math
from typing import NamedTuple

import numpy as np

from ...model.problem._conditions import number_in
from ...model.problem._problem import Floats
from ...model.project._numbers import number_text
from ...model.project._project import Project
from ...model.schedule._evaluate import Schedule
from ...model.schedule._floor import size_headers


class Size(NamedTuple):
    name: str
    values: Floats  # (J,) NaN where it is blank or no number
    least: float  # on this line
    most: float

    def text(self, job: int) -> str:
        value = float(self.values[job])
        return "" if math.isnan(value) else number_text(value)

    def share(self, job: int) -> float:
        """From 0 for the least to 1 for the most."""
        return float(self.values[job] - self.least) / (self.most - self.least) if self.most > self.least else 0.5


def sizes_on(project: Project, schedule: Schedule, line: int) -> list[Size]:
    """Those that the line's sequence rules read, and then the width and thickness, where its coils have them."""
    shop, jobs = schedule.shop, list(schedule.sequences[line])
    by_order = {shop.rules.property[rule]: shop.rules.values[rule] for rule in shop.rules.of_line(line)}
    for header in reversed(size_headers(project)):
        if header not in by_order:
            by_order[header] = np.array([number_in(dict(order.own).get(header)) for order in project.orders], float)
    sizes = []
    for name, numbers in by_order.items():
        values = numbers[shop.jobs.order]
        if not np.isnan(on_line := values[jobs]).all():
            sizes.append(Size(name, values, float(np.nanmin(on_line)), float(np.nanmax(on_line))))
    return sizes

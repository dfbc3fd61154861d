"""Write the sample workbook.

python -m tests.benchmarks._sample
"""

import datetime as dt
from dataclasses import replace

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.model.excel.writing._write import write_project
from coilplan.model.project._project import Project
from coilplan.resources import SAMPLE
from tests.benchmarks._generator import generate


def sample() -> Project:
    """One product for each route, and a day more for each order than the benchmarks give, so that few are late."""
    project = generate(days=14, orders=90, seed=234, variants=1)
    orders = tuple(replace(order, due=order.due and order.due + dt.timedelta(1)) for order in project.orders)
    return replace(project, orders=orders)


if __name__ == "__main__":
    write_project(sample(), SAMPLE)

"""Write the sample workbook.

python -m tests.benchmarks._sample
"""

from dataclasses import replace

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.model.excel.writing._write import write_project
from coilplan.model.project._project import Project
from coilplan.resources import SAMPLE
from tests.benchmarks._mills import LEAD_TIME, generate_mill


def sample(days_on_order: int = LEAD_TIME) -> Project:
    """The benchmark's sheet mill at half its size, with more time for each order, so that few are late."""
    mill = generate_mill(days=14, orders=110, seed=2, scale=0.5, slack=1.0, days_on_order=days_on_order)
    return replace(mill, settings=replace(mill.settings, currency="CNY"))


if __name__ == "__main__":
    write_project(sample(), SAMPLE)

"""Write the sample workbook.

python -m tests.benchmarks._sample
"""

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.model.excel._write import write_project
from coilplan.resources import SAMPLE
from tests.benchmarks._generator import generate

if __name__ == "__main__":
    write_project(generate(days=14, orders=80, seed=4, variants=1), SAMPLE)

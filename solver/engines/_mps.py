"""A program as MPS text, the only form in which CBC takes whole-number marks. Rows and columns go by their index."""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ._interface import Program


def write_mps(path: Path, program: Program) -> None:
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.write("NAME plan FREE\nROWS\n N cost\n")
        file.writelines(_lines(program))
        file.write("ENDATA\n")


def _lines(program: Program) -> Iterator[str]:
    limits = list(zip(program.row_lower.tolist(), program.row_upper.tolist(), strict=True))
    for i, (low, high) in enumerate(limits):
        yield f" {'E' if low == high else 'G' if low > -math.inf else 'L'} r{i}\n"

    yield "COLUMNS\n"
    integer = np.zeros(len(program.cost), bool) if program.integer is None else program.integer
    starts, rows, values = program.starts.tolist(), program.rows.tolist(), program.values.tolist()
    marked = False
    for j, (cost, whole) in enumerate(zip(program.cost.tolist(), integer.tolist(), strict=True)):
        if whole != marked:
            marked = whole
            yield f" mark 'MARKER' '{'INTORG' if whole else 'INTEND'}'\n"
        yield f" c{j} cost {cost}\n"
        yield "".join([f" c{j} r{rows[at]} {values[at]}\n" for at in range(starts[j], starts[j + 1])])
    if marked:
        yield " mark 'MARKER' 'INTEND'\n"

    yield "RHS\n"
    for i, (low, high) in enumerate(limits):
        if limit := low if low > -math.inf else min(high, 1e30):
            yield f" rhs r{i} {limit}\n"
    yield "RANGES\n"
    for i, (low, high) in enumerate(limits):
        if 0 < high - low < math.inf:
            yield f" range r{i} {high - low}\n"

    yield "BOUNDS\n"
    for j in np.flatnonzero((program.lower != 0) | np.isfinite(program.upper) | integer).tolist():
        low, high = float(program.lower[j]), float(program.upper[j])
        if low:
            yield f" LO bound c{j} {max(low, -1e30)}\n"
        yield f" UP bound c{j} {min(high, 1e30)}\n"

"""The binary file of CBC's `saveModel` and `restoreModel`.

It carries a program, its basis and its solution at full precision, and costs next to nothing to write and to read;
MPS text costs more than a warm solve does. It holds a record of scalars, then arrays, each after its length.
"""

import struct
import sys
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ...model.problem._problem import Floats
from ._interface import AT_LOWER, AT_UPPER, BASIC, Basis, Program

OPTIMAL, INFEASIBLE = 0, 1

_HUGE = sys.float_info.max  # stands for infinity
_SCALARS = struct.Struct("=16d20i")
_STATUS = 22  # the place of the problem's status among the scalars
_FREE, _BASIC, _AT_UPPER, _AT_LOWER = 0, 1, 2, 3
_STEEPEST_EDGE = 2 + 3 * 64


class Saved(NamedTuple):
    status: int
    x: Floats
    duals: Floats
    basis: Basis


def write_model(path: Path, program: Program, basis: Basis | None) -> None:
    rows, columns = len(program.row_lower), len(program.cost)
    lower, upper = (
        np.concatenate([program.lower, program.row_lower]),
        np.concatenate([program.upper, program.row_upper]),
    )
    basis = basis or Basis(np.full(columns, AT_LOWER, np.int8), np.full(rows, BASIC, np.int8))
    given = np.concatenate([basis.columns, basis.rows])
    at_upper = np.isfinite(upper) & ((given == AT_UPPER) | np.isinf(lower))
    status = np.select([given == BASIC, at_upper, np.isfinite(lower)], [_BASIC, _AT_UPPER, _AT_LOWER], _FREE)
    value = np.where(at_upper, upper, np.where(np.isfinite(lower), lower, 0.0))
    lower, upper = np.maximum(lower, -_HUGE), np.minimum(upper, _HUGE)
    none = np.zeros(0)
    with path.open("wb") as file:

        def put(values: NDArray[Any], kind: DTypeLike = np.float64, *, counted: bool = True) -> None:
            if counted:
                file.write(struct.pack("=i", len(values)))
            file.write(np.ascontiguousarray(values, dtype=kind).data)

        file.write(_scalars(rows, columns))
        put(np.frombuffer(b"plan", np.uint8), np.uint8)
        for array in (value[columns:], value[:columns], np.zeros(rows), np.zeros(columns)):  # the solution
            put(array)
        for array in (lower[columns:], upper[columns:], program.cost, none, lower[:columns], upper[:columns], none):
            put(array)
        put(status, np.uint8)
        put(none)  # no whole-number marks
        put(program.values)
        for index in (program.rows, program.starts, np.diff(program.starts)):
            put(index, np.int32, counted=False)


def _scalars(rows: int, columns: int) -> bytes:
    """CBC's own defaults."""
    most, tolerance = 2**31 - 1, 1e-7
    return _SCALARS.pack(
        *(1.0, _HUGE, _HUGE, tolerance, tolerance, 0.0, -1.0, -1.0, 1e-8),  # minimize; no limits on cost or time
        *(0.0, 1e10, tolerance, tolerance, 0.0, 0.0, 1e10),  # the state and weights of the simplex method
        *(rows, columns, most, 9_999_999, 0, 0, -1, most, 0),  # no limit on iterations, unsolved, no names
        *(0, 0, 100, 0, 3, 0, 0, _STEEPEST_EDGE, _STEEPEST_EDGE, 1, 0),  # automatic scaling, a packed matrix
    )


def read_model(path: Path) -> Saved:
    """Raises `OSError`, `ValueError` or `struct.error` unless the file is whole."""
    with path.open("rb") as file:

        def take(kind: DTypeLike = np.float64) -> NDArray[Any]:
            (count,) = struct.unpack("=i", file.read(4))
            return np.frombuffer(file.read(count * np.dtype(kind).itemsize), kind, count)

        status = _SCALARS.unpack(file.read(_SCALARS.size))[_STATUS]
        take(np.uint8)
        _, x, duals, *_ = (take() for _ in range(11))
        states = take(np.uint8) & 7
    basis = np.select([states == _BASIC, states == _AT_UPPER], [BASIC, AT_UPPER], AT_LOWER).astype(np.int8)
    return Saved(status, x.copy(), duals.copy(), Basis(basis[: len(x)], basis[len(x) :]))

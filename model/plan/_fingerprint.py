"""What a stored bound was proven for. A workbook keeps this, so the same problem must give the same text for ever."""

import hashlib
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..problem._problem import Problem
from ..problem._standard_order import in_standard_order
from ..project._project import SolveRecord
from ..rules._limits import limits_of

_LENGTH = 16
_RULES_OF_FORMAT_1 = ("hours", "continuous", "feed cover", "warehouse")

_standard = lru_cache(maxsize=2)(in_standard_order)  # every view of a plan asks


def fingerprint(problem: Problem) -> str:
    """Changes with any rule or cost, but not with names, pins or the order of rows."""
    return _of_rules(_standard(problem))


def pins_fingerprint(problem: Problem) -> str:
    """Changes with what pins and frozen days fix; empty if they fix nothing."""
    return _of_pins(_standard(problem))


def is_record_of(solved: SolveRecord, problem: Problem) -> bool:
    """Older workbooks have the fingerprint of their rows in the order in which they stood."""
    return solved.fingerprint == fingerprint(problem) or solved.fingerprint == _of_rules(problem)


def has_same_pins(solved: SolveRecord, problem: Problem) -> bool:
    """The record must be of this problem."""
    is_older = solved.fingerprint != fingerprint(problem)
    return solved.pins == (_of_pins(problem) if is_older else pins_fingerprint(problem))


@lru_cache(maxsize=2)
def _of_rules(problem: Problem) -> str:
    settings = problem.start, problem.days, problem.ship_when_due, problem.allow_surplus
    digest = hashlib.sha256(repr(settings).encode())
    for array in _of_format_1(problem):
        digest.update(_bytes_of(array))
    for name, array in _added_since(problem):
        digest.update(name.encode() + _bytes_of(array))
    return digest.hexdigest()[:_LENGTH]


def _of_pins(problem: Problem) -> str:
    fixed = b""
    if problem.pinned is not None:
        fixed += np.nan_to_num(np.round(problem.pinned * 1000), nan=-1.0).astype("<i8").tobytes()
    if problem.fixed_days:
        fixed += repr(sorted(problem.fixed_days.items())).encode()
    return hashlib.sha256(fixed).hexdigest()[:_LENGTH] if fixed else ""


def promises_fingerprint(problem: Problem) -> str:
    """Changes with the promises that a solver must keep; empty if there are none."""
    promised = None if problem.promised is None else _standard(problem).promised
    if promised is None:
        return ""
    days_owed = np.count_nonzero(promised, axis=1)
    return hashlib.sha256(days_owed.astype("<i8").tobytes()).hexdigest()[:_LENGTH]


def _of_format_1(problem: Problem) -> list[NDArray[Any]]:
    """Never change this list or its order."""
    lines, families, orders, items = problem.operations, problem.families, problem.orders, problem.items
    ways = problem.ways
    operation, family, rate = (table[: len(items.order)] for table in (ways.operation, ways.family, ways.rate))
    return [
        *(lines.hours, lines.rate, lines.continuous, lines.cover, problem.warehouses.room),
        *(families.operation, families.start_up_cost, families.minimum, families.running),
        *(orders.tonnes, orders.due, orders.penalty, orders.first, orders.last),
        *(items.order, items.step, items.is_last, operation, items.warehouse, family, rate),
        *(items.ratio, items.holding, items.cooling, items.opening, items.hot, items.make),
    ]


def _added_since(problem: Problem) -> Iterator[tuple[str, NDArray[Any]]]:
    """Each counts only where it is in use, so that a book without it keeps the fingerprint that it had."""
    if problem.items.arriving.any():
        yield "arriving", problem.items.arriving
    if problem.warehouses.set_aside.any():
        yield "set aside", problem.warehouses.set_aside
    ways = problem.ways
    if len(ways.item) > len(problem.items.order) or ways.extra_cost.any():
        yield "ways", np.array([ways.item, ways.operation, ways.family, ways.rate, ways.extra_cost])
    for line in problem.one_family_lines:
        yield f"changeovers {line}", np.array([problem.set_ups[line].cost, problem.set_ups[line].hours])
    for limit in limits_of(problem):
        if limit.rule.key not in _RULES_OF_FORMAT_1:
            yield limit.rule.key, limit.bound.ravel()


def _bytes_of(array: NDArray[Any]) -> bytes:
    """In single precision, because a spreadsheet keeps only 15 digits of a number."""
    return repr(array.shape).encode() + array.astype("<f4").tobytes()

"""The checks of lines as they really run: other lines for a step, one family at a time, and changeovers."""

from typing import NamedTuple

import numpy as np

from ..base._language import mark, tr
from ..plan._describe import format_cost, format_tonnes
from ..problem._changeovers import build_set_ups
from ..problem._detours import best_detours
from ..problem._problem import Floats, SetUps
from ..problem._routing import route_steps
from ..project._columns import Table
from ..project._schema import CHANGEOVERS, FAMILIES, OPERATIONS, OTHER_LINES
from ._validate_cells import Findings
from ._validate_plant import steps_of_products

_DETOUR = {  # by the field of a changeover
    "cost": mark(
        "On “{line}”, changing from “{source}” to “{target}” costs {direct}, but only {detour} by way of “{middle}”."
    ),
    "hours": mark(
        "On “{line}”, changing from “{source}” to “{target}” takes {direct} h, but only {detour} h by way of "
        "“{middle}”."
    ),
}


class _Detours(NamedTuple):
    """The detour that saves most, in a line's own numbering of its families."""

    source: int
    middle: int
    target: int
    pairs: int  # of families for which some detour beats the direct changeover


def check_lines(found: Findings) -> None:
    """Call this after the checks of single cells."""
    _check_other_lines(found)
    _check_running(found)
    _check_families_in_use(found)
    _check_changeovers(found)
    needed = (OPERATIONS.key, FAMILIES.key, CHANGEOVERS.key)
    if not any(issue.is_error and issue.table in needed for issue in found.issues):
        _check_detours(found)


def _check_other_lines(found: Findings) -> None:
    routes = route_steps(found.project)
    for index, row in enumerate(found.project.other_lines):
        if row.route not in routes or row.step is None or row.step < 1:
            continue
        own_lines = {leg.step or 0: leg.operation for leg in routes[row.route]}
        if row.step not in own_lines:
            message = tr(
                "Route “{route}” has no step {step}. Enter a step from 1 to {last}.",
                route=row.route,
                step=row.step,
                last=max(own_lines),
            )
            found.error(OTHER_LINES, index, "step", message)
        elif row.operation and row.operation == own_lines[row.step]:
            message = tr(
                "“{line}” is the route's own line for this step. Enter another line, or delete the row.",
                line=row.operation,
            )
            found.error(OTHER_LINES, index, "operation", message)


def _check_running(found: Findings) -> None:
    lines = {row.operation for row in found.project.operations if row.one_family}
    first: dict[str, str] = {}
    for index, row in enumerate(found.project.families):
        if row.running and row.operation in lines and first.setdefault(row.operation, row.family) != row.family:
            message = tr(
                "“{line}” has one family at a time, and “{family}” is running already. Keep Running only for the "
                "family that the line is in.",
                line=row.operation,
                family=first[row.operation],
            )
            found.error(FAMILIES, index, "running", message)


def _check_families_in_use(found: Findings) -> None:
    """By the plant alone: a family may well have no order today."""
    project = found.project
    steps, lines = steps_of_products(project), set(OPERATIONS.names(project))
    used = {(rule.operation, rule.family) for rule in project.line_rules}
    for row in project.product_steps:
        if row.step is not None and (leg := steps.get(row.product, {}).get(row.step)):
            used.add((leg.operation, row.family))
    for index, family in enumerate(project.families):
        if family.family and family.operation in lines and (family.operation, family.family) not in used:
            message = tr(
                "Nothing runs in the family “{family}” on “{line}”, so the plan has no campaigns of it. Choose it for "
                "a product's step or in a line rule, or delete it.",
                family=family.family,
                line=family.operation,
            )
            found.warn(FAMILIES, index, "family", message)


def _check_changeovers(found: Findings) -> None:
    lines = set(OPERATIONS.names(found.project))
    for index, row in enumerate(found.project.changeovers):
        for field in ("source", "target"):
            if getattr(row, field) and row.operation in lines:
                found.check_family(CHANGEOVERS, index, field, row.operation)
        if row.source and row.source == row.target:
            message = tr("From and To are the same family, so this row has no effect. Correct one, or delete the row.")
            found.warn(CHANGEOVERS, index, "target", message)


def _check_detours(found: Findings) -> None:
    """One warning for each line. Only the schedule reads the changeovers of a line that keeps several families warm."""
    project = found.project
    with_rows = {row.operation for row in project.changeovers}
    lines = {row.operation for row in project.operations if row.one_family} & with_rows
    if not lines:
        return
    for line, set_ups in zip(project.operations, build_set_ups(project), strict=True):
        if line.operation in lines:
            _warn_of_detours(found, line.operation, set_ups)


def _warn_of_detours(found: Findings, line: str, set_ups: SetUps) -> None:
    families = set_ups.families.tolist()
    for field, matrix, in_words in (("cost", set_ups.cost, format_cost), ("hours", set_ups.hours, format_tonnes)):
        if detours := _detours(matrix[: len(families)]):
            a, b, c, pairs = detours
            source, middle, target = (found.project.families[families[at]].family for at in (a, b, c))
            figures = {"direct": in_words(matrix[a, c]), "detour": in_words(matrix[a, b] + matrix[b, c])}
            sentences = [tr(_DETOUR[field], line=line, source=source, middle=middle, target=target, **figures)]
            if pairs > 1:
                sentences.append(tr("The line has {count} such pairs of families.", count=f"{pairs:,}"))
            sentences.append(
                tr(
                    "The solver passes only through families that it makes, so the gap may stay open. If the line "
                    "may take the detour, enter its figures for the direct changeover."
                )
            )
            found.warn(*_cell_of(found, source, families[c], field), " ".join(sentences))
            return


def _detours(direct: Floats) -> _Detours | None:
    """`direct` is the square matrix of a line's changeovers, from family to family."""
    middles, saving = best_detours(direct)
    if not saving.any():
        return None
    source, target = divmod(int(saving.argmax()), len(direct))
    return _Detours(source, int(middles[source, target]), target, int(np.count_nonzero(saving)))


def _cell_of(found: Findings, source: str, family: int, field: str) -> tuple[Table, int, str]:
    """Where the changeover to a family has its cost or hours from."""
    target = found.project.families[family]
    for index, row in enumerate(found.project.changeovers):
        if (row.operation, row.source, row.target) == (target.operation, source, target.family):
            return CHANGEOVERS, index, field
    return FAMILIES, family, f"start_up_{field}"

"""The export of a plan, the same from the window and from the command line."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ...model.checking._planned import evaluated, scheduled
from ...model.excel.formats._grid import part_of
from ...model.excel.report._report import add_report
from ...model.excel.writing._write import write_project
from ...model.plan._evaluate import Evaluation
from ...model.project._project import Project
from ._late import why_late

_REPORT = (1 / 3, 0.95)  # the stretch of its progress that `write_project` leaves to the result sheets


def late_reasons(plan: Evaluation) -> dict[int, list[str]]:
    """The sentences that say why each late order is late, by the order's index."""
    currency = plan.problem.currency
    return {order: [reason.text(currency) for reason in reasons] for order, reasons in why_late(plan).items()}


def export_plan(project: Project, path: Path, progress: Callable[[float], None] | None = None) -> None:
    """Write a valid project and its plan, with the result sheets. `progress` gets 0 to 1, and cancels by raising."""
    if project.plan is None:
        raise ValueError("the project has no plan to export")
    plan = evaluated(project)
    report = partial(
        add_report,
        project=project,
        plan=plan,
        schedule=scheduled(project, plan.problem),
        reasons=late_reasons(plan),
        progress=part_of(progress, *_REPORT),
    )
    write_project(project, path, report=report, progress=progress)

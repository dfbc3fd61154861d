"""Solving a scenario, with the planner's solver options and the main plan's penalties."""

from PySide6.QtWidgets import QWidget

from ...model.base._language import tr
from ...model.editing._differences import project_of
from ...model.editing._scenarios import put_scenario, with_base_penalties
from ...model.problem._problem import Problem
from ...model.project._project import Project
from ...model.project._rows import Refused
from ...solver.running._record import start_of, with_result
from ...solver.running._solve import solve
from ..base._analysis import Analysis, analyse
from ..base._document import Document
from ..base._tasks import Job, run_with_progress
from ..base._widgets import issue_text, listed, tell
from ..solving._choices import saved_options


def analyse_scenario(scenario: Project, base: Problem | None) -> Analysis:
    return analyse(with_base_penalties(scenario, base) if base else scenario)


def solve_scenario(parent: QWidget, document: Document, name: str) -> None:
    main = document.project
    scenario = project_of(main, next(each for each in main.scenarios if each.name == name))
    base, options = document.analysis_now().problem, saved_options()

    def work(job: Job) -> tuple[Project, str | None]:
        analysis = analyse_scenario(scenario, base)
        if analysis.problem is None:
            raise Refused(listed([issue_text(issue) for issue in analysis.errors])[0])
        result = solve(
            analysis.problem,
            options,
            lambda progress: job.report(min(1.0, progress.seconds / options.time_limit)),
            job.cancel,
            start=start_of(scenario, analysis.problem),
        )
        missing = tr("The solver had not found a plan yet. Give it more time.") if result.plan is None else None
        return with_result(scenario, options, result), result.failure or missing

    text = tr(
        "Solving “{name}”, for at most {seconds} s. Cancel keeps the best plan so far.",
        name=name,
        seconds=f"{options.time_limit:g}",
    )
    try:
        solved, failure = run_with_progress(parent, text, work)
    except Refused as errors:
        tell(parent, tr("The scenario has errors. Change it to mend them."), more=str(errors), tone="danger")
        return
    document.edit(tr("Solve scenario {name}", name=name), put_scenario(document.project, name, solved, name))
    if failure:
        tell(parent, failure)

"""The command `schedule`, and what `check` says of a schedule."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import closing
from functools import partial

from ...model.base._fold import folded
from ...model.base._issue import Issue, Severity
from ...model.base._language import tr
from ...model.checking._planned import evaluated
from ...model.checking._validate_schedule import broken_issues
from ...model.plan._describe import describe_stop, format_cost
from ...model.problem._problem import Problem
from ...model.project._project import Project
from ...model.project._schema import SCHEDULE
from ...model.schedule import _describe as words
from ...model.schedule._build import build_shop
from ...model.schedule._evaluate import Schedule
from ...model.schedule._jobs import CannotSchedule
from ...model.schedule._links import LinkKind
from ...model.schedule._stored import is_out_of_date, is_proven_best, stored_schedule, with_schedule
from ..planning._export import export_plan
from ..running._schedule import find_schedule
from ..schedule._types import ScheduleOptions, ScheduleProgress, ScheduleResult
from ._files import Target, read_sound_input
from ._output import Answer, Exit, warn
from ._progress import ProgressBar
from ._stopping import stop_as_event
from ._summary import aligned, issue_data, shortened


def schedule_command(arguments: Namespace) -> Answer:
    target = Target(arguments.output)
    opened = read_sound_input(arguments)
    target.protect(arguments, opened)
    project, plan = opened.project, evaluated(opened.project)
    shop = build_shop(project, plan.problem)
    if not plan.keeps_hard_rules:
        message = tr("The plan cannot be carried out as it is, so its schedule will differ from it. Solve again.")
        warn(tr("Warning: {message}", message=message))
    options = ScheduleOptions(time_limit=arguments.time_limit, iterations=arguments.iterations, seed=arguments.seed)
    with stop_as_event() as cancel:
        with closing(ProgressBar(options.time_limit)) as bar:
            result = find_schedule(shop, options, partial(_show, bar), cancel, start=stored_schedule(project, shop))
        if result.failure:
            warn(result.failure)
        scheduled = with_schedule(project, result.schedule, is_best=result.stop == "optimal")
        path = target.write(partial(export_plan, scheduled))

    lines = [*_schedule_lines(project, result.schedule), _why_stopped(result)]
    lines.append(tr("It took {seconds} s.", seconds=f"{result.seconds:.1f}"))
    lines.append(tr("The schedule is in {path}.", path=path))
    data = _schedule_data(scheduled, result.schedule) | {
        "stop": result.stop,
        "seconds": result.seconds,
        "first_schedule_seconds": result.first_seconds,
        "iterations": result.iterations,
        "file": str(path),
        "problems": issue_data(opened.issues),
        "error": result.failure,
    }
    return Answer(Exit.DONE if path == target.path else Exit.FAILED, lines, data)


def check_schedule(project: Project, problem: Problem) -> tuple[Answer, list[Issue]]:
    """The rows are priced as they stand, against the plan and the data as they are now."""
    try:
        schedule = stored_schedule(project, build_shop(project, problem)) if project.schedule else None
    except CannotSchedule as reason:
        message = tr("The schedule cannot be checked. {reason}", reason=reason)
        return Answer(Exit.RULE_BROKEN, ["", message]), [_of_the_sheet(message)]
    if schedule is None:
        return Answer(Exit.DONE), []
    lines, issues = ["", *_schedule_lines(project, schedule)], broken_issues(project, schedule)
    if issues:
        lines.append(tr("Rules that the schedule breaks: {count}.", count=len(issues)))
        lines += (f"  {line}" for line in shortened([issue.text() for issue in folded(issues)]))
    else:
        lines.append(tr("The schedule keeps every rule."))
    if is_proven_best(project, schedule):
        lines.append(tr(words.PROVEN_BEST))
    if is_out_of_date(project, schedule.shop):
        lines.append(tr(words.OUT_OF_DATE))
        issues.insert(0, _of_the_sheet(tr(words.OUT_OF_DATE)))
    code = Exit.RULE_BROKEN if schedule.broken else Exit.DONE
    return Answer(code, lines, {"schedule": _schedule_data(project, schedule)}), issues


def _of_the_sheet(message: str) -> Issue:
    return Issue(Severity.WARNING, SCHEDULE.key, None, "", SCHEDULE.title, "", message)


def _show(bar: ProgressBar, progress: ScheduleProgress) -> None:
    cost = tr("cost {cost}", cost=format_cost(progress.cost))
    on_plan = tr("on plan {share}", share=words.format_on_plan(progress.on_plan))
    bar.show_figures(progress.seconds, f"{cost}  {on_plan}")


def _why_stopped(result: ScheduleResult) -> str:
    if result.failure:
        return tr("The search failed, and its best schedule until then was kept.")
    return tr(words.PROVEN_BEST) if result.stop == "optimal" else describe_stop(result.stop)


def _schedule_lines(project: Project, schedule: Schedule) -> Iterator[str]:
    rows = [(tr("Cost of the schedule"), format_cost(schedule.cost, project.settings.currency))]
    rows += [(f"  {name}", format_cost(getattr(schedule.costs, kind))) for kind, name in words.cost_names().items()]
    yield from aligned(rows)
    yield ""
    yield words.describe_schedule(schedule)


def _schedule_data(project: Project, schedule: Schedule) -> dict[str, object]:
    issues = broken_issues(project, schedule)
    return {
        "cost": schedule.cost,
        "costs": schedule.costs._asdict(),
        "jobs": len(schedule.shop.jobs),
        "changeovers": schedule.count(LinkKind.CHANGEOVER),
        "transitions": schedule.count(LinkKind.TRANSITION),
        "on_plan": schedule.on_plan,
        "proven_best": is_proven_best(project, schedule),
        "out_of_date": is_out_of_date(project, schedule.shop),
        "broken": [
            {
                "rule": broken.fault.value,
                "coil": broken.coil,
                "step": broken.step,
                "sheet": issue.sheet,
                "cell": issue.cell,
                "message": issue.message,
            }
            for broken, issue in zip(schedule.broken, issues, strict=True)
        ],
    }

"""The command `solve`."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import closing
from functools import partial

from ...model.base._language import tr
from ...model.checking._planned import scheduled
from ...model.checking._validate_cells import Findings
from ...model.editing._edit_plan import what_moved
from ...model.plan._describe import describe_gap, describe_stop
from ...model.plan._evaluate import Evaluation
from ...model.plan._news import describe_moved_share, describe_news, order_news
from ...model.plan._proven import is_solved, proven_bound
from ...model.plan._steady import moved_share
from ...model.problem._build import build_problem
from ...model.problem._lots import place_of
from ...model.problem._problem import Problem
from ...model.project._project import Project
from ...model.project._schema import PLAN
from ...model.schedule._describe import OUT_OF_DATE
from ..planning._export import export_plan
from ..running._record import start_of, with_result
from ..running._solve import solve
from ..search._types import Options, Result
from ._files import Target, read_sound_input
from ._output import Answer, BadInput, Exit, warn
from ._progress import ProgressBar
from ._stopping import stop_as_event
from ._summary import breaks_anything, issue_data, issue_lines, plan_data, plan_lines, shortened, violation_lines

_MOST_ORDERS = 10  # that one sentence names


def solve_command(arguments: Namespace) -> Answer:
    target = Target(arguments.output)
    opened = read_sound_input(arguments)
    target.protect(arguments, opened)
    project, problem = opened.project, build_problem(opened.project)
    options = Options(
        method=arguments.method,
        engine=arguments.engine,
        time_limit=arguments.time_limit,
        gap_percent=arguments.gap,
        iterations=arguments.iterations,
        seed=arguments.seed,
        steady=arguments.steady,
    )
    start = start_of(project, problem)
    with stop_as_event() as cancel:
        with closing(ProgressBar(options.time_limit)) as bar:
            result = solve(problem, options, bar.show, cancel, start=start)
        if result.conflict:
            raise _conflict(project, problem, result)
        if result.failure:
            warn(result.failure)
        data = _result_data(result) | {"problems": issue_data(opened.issues)}
        if result.plan is None:
            warn(_why_no_plan(result))
            return Answer(Exit.FAILED, data=data)
        solved = with_result(project, options, result)
        path = target.write(partial(export_plan, solved))

    bound = proven_bound(solved, result.plan) or result.lower_bound
    lines = []
    if start is not None:
        news = order_news(start, result.plan, was_solved=is_solved(project, problem))
        lines += [*describe_news(news, _MOST_ORDERS), *describe_moved_share(start, result.plan), ""]
        data["moved_share"] = moved_share(start, result.plan)
    lines += plan_lines(project, result.plan, bound)
    lines += [*_result_lines(result, result.plan, bound, start), tr("The plan is in {path}.", path=path)]
    if solved.schedule and not scheduled(solved, problem):
        lines.insert(-1, tr(OUT_OF_DATE))
    code = Exit.FAILED if path != target.path else Exit.RULE_BROKEN if breaks_anything(result.plan) else Exit.DONE
    return Answer(code, lines, data | plan_data(result.plan, bound) | {"file": str(path)})


def _conflict(project: Project, problem: Problem, result: Result) -> BadInput:
    found, places = Findings(project), set(result.conflict)
    for index, lot in enumerate(project.plan or ()):
        if place_of(problem, lot) in places:
            found.error(PLAN, index, "tonnes", tr("This lot is pinned or frozen, and cannot hold with the others."))
    issues = found.issues
    for line in shortened(list(issue_lines(issues))):
        warn(line)
    return BadInput(result.failure or "", issues)


def _why_no_plan(result: Result) -> str:
    if result.stop == "time":
        return tr("Time ran out before there was a plan. Give it more with --time-limit.")
    return tr("The solver stopped before there was a plan. Nothing was written.")


def _result_lines(result: Result, plan: Evaluation, bound: float, start: Evaluation | None) -> Iterator[str]:
    yield from violation_lines(plan)
    if not result.least_breach_proven:
        yield tr("It is not proven that this is the least breach. More time may find a plan with less.")
    elif plan.violations:
        yield tr("No plan has less breach.")
    if result.least_breach_proven:
        yield describe_gap(plan.cost, bound)
    if start is not None and (moves := what_moved(plan.problem, start.lots, plan.lots)):
        yield tr("Changes to the workbook's plan: {count}.", count=len(moves))
        if plan.problem.pinned is not None:
            yield from (f"  {line}" for line in shortened([move.text(plan.problem) for move in moves]))
    yield describe_stop("failed" if result.failure else result.stop)
    yield tr("It took {seconds} s.", seconds=f"{result.seconds:.1f}")


def _result_data(result: Result) -> dict[str, object]:
    return {
        "stop": result.stop,
        "lower_bound": result.lower_bound,
        "least_breach_proven": result.least_breach_proven,
        "seconds": result.seconds,
        "first_plan_seconds": result.first_plan_seconds,
        "iterations": result.iterations,
        "moved_share": None,
        "error": result.failure,
    }

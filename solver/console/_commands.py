"""Run a command, print its answer, and turn whatever goes wrong into a message and an exit code."""

import logging
from argparse import Namespace
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial

from ...model.base._files import is_same_file
from ...model.base._language import tr
from ...model.checking._planned import evaluated
from ...model.editing._roll import roll
from ...model.excel.writing._write import write_project
from ...model.plan._proven import proven_bound
from ...model.project._rows import Refused
from ...model.schedule._jobs import CannotSchedule
from ..engines._interface import EngineError
from ._files import Target, read_input, read_sound_input
from ._output import Answer, BadInput, Exit, output_diverted, say, say_json, warn
from ._quote import quote_command
from ._schedule import check_schedule, schedule_command
from ._self_test import self_test
from ._solve import solve_command
from ._stopping import stop_as_interrupt
from ._summary import breaks_anything, issue_data, order_data, plan_data, plan_lines, stock_data, violation_lines

# The keys that each command's JSON always has, with their values for when there is nothing to tell.
_KEYS: dict[str, dict[str, object]] = {
    "solve": dict.fromkeys(("stop", "cost", "lower_bound", "breach", "seconds", "first_plan_seconds")),
    "check": {"orders": [], "stock": [], "plan": None, "schedule": None},
    "schedule": dict.fromkeys(("cost", "jobs", "on_plan", "stop", "seconds", "first_schedule_seconds")),
    "quote": dict.fromkeys(("date", "extra_cost")),
}


def run_command(arguments: Namespace) -> int:
    with stop_as_interrupt(), output_diverted() if arguments.json else nullcontext():
        answer = _answer(arguments)
    try:
        if arguments.json:
            say_json({**_KEYS[arguments.command], "problems": [], "error": None, **answer.data})
        else:
            for line in answer.lines:
                say(line)
    except OSError as error:
        warn(tr("The answer could not be printed: {reason}.", reason=error.strerror))
        return int(Exit.FAILED)
    return int(answer.code)


def _answer(arguments: Namespace) -> Answer:
    commands: dict[str, Callable[[Namespace], Answer]] = {
        "solve": solve_command,
        "schedule": schedule_command,
        "check": _check,
        "roll": _roll,
        "quote": quote_command,
        "self-test": lambda _: self_test(),
    }
    code, problems = Exit.FAILED, []
    try:
        return commands[arguments.command](arguments)
    except BadInput as error:
        code, message, problems = Exit.BAD_INPUT, str(error), issue_data(error.issues)
    except (Refused, CannotSchedule) as error:
        code, message = Exit.BAD_INPUT, str(error)
    except (EngineError, OSError) as error:
        message = str(error)
    except MemoryError:
        message = tr("There is too little memory. Close other programs, or plan fewer days or orders.")
    except KeyboardInterrupt:
        message = tr("Interrupted. Nothing was written.")
    except Exception as error:
        logging.getLogger(__name__).exception(arguments.command)
        message = tr("Something went wrong that Coilplan did not expect: {reason}", reason=repr(error))
    warn(message)
    return Answer(code, data={"problems": problems, "error": message})


def _check(arguments: Namespace) -> Answer:
    opened = read_input(arguments)
    project, errors = opened.project, sum(issue.is_error for issue in opened.issues)
    orders = order_data(project, is_valid=not errors)
    data: dict[str, object] = {"orders": orders, "stock": stock_data(project), "problems": issue_data(opened.issues)}
    counts = {"orders": len(orders), "errors": errors, "warnings": len(opened.issues) - errors}
    lines = [tr("Orders: {orders}. Errors: {errors}. Warnings: {warnings}.", **counts)]
    if coils := [row for row in project.stock if row.coil]:
        held = sum(bool(row.held) for row in coils)
        lines.append(tr("Coils: {coils}, of which held: {held}.", coils=len(coils), held=held))
    if errors or project.plan is None:
        return Answer(Exit.BAD_INPUT if errors else Exit.DONE, lines, data)

    plan = evaluated(project)
    bound = proven_bound(project, plan)
    bad_rows = {(issue.table, issue.index) for issue in opened.issues if issue.is_bad_plan_row}
    lines += ["", *plan_lines(project, plan, bound)]
    if bad_rows:
        lines.append(tr("Rows of the plan that are wrong, as the warnings say: {count}.", count=len(bad_rows)))
    if breaks_anything(plan) or not bad_rows:
        lines += violation_lines(plan)
    code = Exit.RULE_BROKEN if breaks_anything(plan) or bad_rows else Exit.DONE
    schedule, its_issues = check_schedule(project, plan.problem)
    data |= {"plan": plan_data(plan, bound), "problems": issue_data([*opened.issues, *its_issues]), **schedule.data}
    return Answer(max(code, schedule.code), [*lines, *schedule.lines], data)


def _roll(arguments: Namespace) -> Answer:
    target = Target(arguments.output)
    if is_same_file(target.path, arguments.book):
        raise BadInput(tr("Rolling leaves {path} as it is. Give -o another name.", path=arguments.book))
    opened = read_sound_input(arguments)
    target.protect(arguments, opened)
    rolled = roll(opened.project, arguments.to)
    path = target.write(partial(write_project, rolled.project))
    lines = [rolled.text(), tr("The plan is in {path}.", path=path)]
    return Answer(Exit.DONE if path == target.path else Exit.FAILED, lines)

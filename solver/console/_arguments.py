"""The commands and their flags."""

import argparse
import datetime as dt
import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, get_args

from ...model.base._language import LANGUAGES, mark, set_language, tr
from ..engines._choose import EngineName
from ..schedule._types import ScheduleOptions
from ..search._types import Method, Options
from ._versions import own_version

_COMMANDS = {
    "solve": mark("Find a plan, and write it with its report to a workbook."),
    "schedule": mark("Put the plan's first days on the clock, coil by coil."),
    "check": mark("Check a workbook, and price and check its plan and schedule if it has them."),
    "roll": mark("Start a plan at a later date, with the lots before that date counted as done."),
    "quote": mark("Find the earliest date for a new order, and its extra cost."),
    "self-test": mark("Solve the sample with each engine, and list the versions."),
}

_ARGPARSE_TEXTS = (  # those of argparse's own that a user can meet here
    mark("usage: "),
    mark("positional arguments"),
    mark("options"),
    mark("show this help message and exit"),
    mark("%(prog)s: error: %(message)s\n"),
    mark("argument %(argument_name)s: %(message)s"),
    mark("the following arguments are required: %s"),
    mark("unrecognized arguments: %s"),
    mark("expected one argument"),
    mark("invalid choice: %(value)r (choose from %(choices)s)"),
)


def parse(words: list[str]) -> Namespace:
    """Also sets the language. `command` is None for the window. Wrong usage exits with code 2."""
    first = ArgumentParser("coilplan", add_help=False, allow_abbrev=False)
    first.add_argument("--language", choices=list(LANGUAGES))
    chosen, rest = first.parse_known_args(words)
    set_language(chosen.language or "en")
    vars(argparse)["_"] = lambda text: tr(text) if text in _ARGPARSE_TEXTS else text  # in place of gettext
    if rest and rest[0] in _COMMANDS:
        return _command(rest[0]).parse_args(rest[1:], Namespace(command=rest[0], language=chosen.language))
    return _window().parse_args(rest, Namespace(command=None, language=chosen.language))


def _window() -> ArgumentParser:
    parser = ArgumentParser(
        "coilplan",
        usage="coilplan [BOOK]\n       coilplan COMMAND ...",
        description=tr("Plan production and stock for a cold-rolling mill. Without a command, this opens the window."),
        epilog="\n".join(
            [
                tr("commands (add --help to see a command's flags):"),
                *(f"  {name:<11}{tr(text)}" for name, text in _COMMANDS.items()),
            ]
        ),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    _add(parser, "book", tr("the workbook to open"), nargs="?", type=Path, metavar="BOOK")
    _add(parser, "--language", tr("the window's language"), choices=list(LANGUAGES))
    _add(parser, "--version", tr("show the version"), action="version", version=f"Coilplan {own_version()}")
    return parser


def _command(name: str) -> ArgumentParser:
    parser = ArgumentParser(f"coilplan {name}", description=tr(_COMMANDS[name]), allow_abbrev=False)
    parser.set_defaults(orders=None, stock=None, json=False)
    if name != "self-test":
        _add(parser, "book", tr("the project's workbook"), type=Path, metavar="BOOK")
    if name in ("solve", "schedule", "roll"):
        _add(parser, "-o --output", tr("the workbook to write"), required=True, type=Path, metavar="FILE.xlsx")
    if name in ("solve", "check"):
        _add(parser, "--orders", tr("take the orders from this file"), type=Path, metavar="FILE")
        _add(parser, "--stock", tr("take the opening stock from this file"), type=Path, metavar="FILE")
    if name == "solve":
        _add_solver_options(parser)
    if name == "schedule":
        _add_search_options(parser, ScheduleOptions())
    if name == "roll":
        _add(parser, "--to", tr("the new start date, such as 2027-03-08"), required=True, type=_date, metavar="DATE")
    if name == "quote":
        _add(
            parser,
            "--product",
            tr("the product's name; without it, the Product rules give one"),
            default="",
            metavar="NAME",
        )
        text = tr("a property of the order, such as Width=1250; give the flag once for each")
        _add(parser, "--property", text, action="append", default=[], type=_property, metavar="NAME=VALUE")
        _add(parser, "--tonnes", tr("the tonnes ordered"), required=True, type=_number(above=True), metavar="N")
        _add(parser, "--accept", tr("add the order under this number, and promise the date"), metavar="NAME")
        _add(parser, "-o --output", tr("the workbook to write"), type=Path, metavar="FILE.xlsx")
    if name != "self-test":
        orders = ("day-first", "month-first")
        _add(parser, "--dates", tr("how to read a date such as 03/04/2027, if nothing else decides it"), choices=orders)
    if name in ("solve", "schedule", "check", "quote"):
        _add(parser, "--json", tr("print one JSON object in place of the summary"), action="store_true")
    _add(parser, "--language", tr("the language of messages and of written files"), choices=list(LANGUAGES))
    return parser


def _add_solver_options(parser: ArgumentParser) -> None:
    usual, add = Options(), partial(_add_option, parser)
    add("--method", tr("how to solve"), usual.method, choices=get_args(Method))
    add("--engine", tr("what solves the linear programs"), usual.engine, choices=get_args(EngineName))
    add("--gap", tr("stop at this gap, not at an operating gap of 0.5%"), None, type=_number(), metavar="PERCENT")
    _add(parser, "--steady", tr("change the next three days only where it is clearly worth it"), action="store_true")
    _add_search_options(parser, usual)


def _add_search_options(parser: ArgumentParser, usual: Options | ScheduleOptions) -> None:
    seconds, add = _number(above=True), partial(_add_option, parser)
    add("--time-limit", tr("wall-clock time for the solver"), usual.time_limit, type=seconds, metavar="SECONDS")
    add("--iterations", tr("stop after this many iterations"), None, type=_whole(1), metavar="N")
    add("--seed", tr("the seed of random choices"), usual.seed, type=_whole(0), metavar="N")


def _add_option(parser: ArgumentParser, flag: str, text: str, default: object, **more: Any) -> None:
    text = text if default is None else tr("{help} (default: {value})", help=text, value=default)
    _add(parser, flag, text, default=default, **more)


def _add(parser: ArgumentParser, flags: str, text: str, **more: Any) -> None:
    parser.add_argument(*flags.split(), help=text.replace("%", "%%"), **more)


def _number(*, above: bool = False) -> Callable[[str], float]:
    def convert(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if above and not 0 < value < math.inf:
            raise ArgumentTypeError(tr("“{text}” is not a number above 0", text=text))
        if not 0 <= value < math.inf:
            raise ArgumentTypeError(tr("“{text}” is not a number of 0 or more", text=text))
        return value

    return convert


def _whole(least: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not text.isdecimal() or int(text) < least:
            raise ArgumentTypeError(tr("“{text}” is not a whole number of {least} or more", text=text, least=least))
        return int(text)

    return convert


def _property(text: str) -> tuple[str, str]:
    name, _, value = (part.strip() for part in text.partition("="))
    if not name or not value:
        raise ArgumentTypeError(tr("“{text}” is not a property in the form Width=1250", text=text))
    return name, value


def _date(text: str) -> dt.date:
    try:
        return dt.date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(tr("“{text}” is not a date in the form 2027-03-08", text=text)) from None

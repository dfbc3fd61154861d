"""The planner's solver options. They belong to the user, not to a project, and are kept between runs."""

import json
from dataclasses import asdict, replace

from ...solver.search._types import Options
from ..base._places import settings

_DEFAULTS = Options(steady=True)


def saved_options() -> Options:
    try:
        return replace(_DEFAULTS, **json.loads(str(settings().value("solver/options", "{}"))))
    except (TypeError, ValueError):
        return _DEFAULTS


def save_options(options: Options) -> None:
    settings().setValue("solver/options", json.dumps(asdict(options)))


def starts_from_plan() -> bool:
    return bool(settings().value("solver/start_from_plan", True, bool))


def set_starts_from_plan(starts: bool) -> None:
    settings().setValue("solver/start_from_plan", starts)


def shows_advanced() -> bool:
    return bool(settings().value("solver/advanced", False, bool))


def set_shows_advanced(shows: bool) -> None:
    settings().setValue("solver/advanced", shows)

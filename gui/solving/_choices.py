"""The planner's solver options. They belong to the user, not to a project, and are kept between runs."""

import json
from dataclasses import asdict

from ...solver.search._types import Options
from ..base._places import settings


def saved_options() -> Options:
    try:
        return Options(**json.loads(str(settings().value("solver/options", "{}"))))
    except (TypeError, ValueError):
        return Options()


def save_options(options: Options) -> None:
    settings().setValue("solver/options", json.dumps(asdict(options)))


def starts_from_plan() -> bool:
    return bool(settings().value("solver/start_from_plan", True, bool))


def set_starts_from_plan(starts: bool) -> None:
    settings().setValue("solver/start_from_plan", starts)

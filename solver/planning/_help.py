"""What would help: estimates of what a little more of a limit would save, from the prices of the plan's LP.

The campaigns are fixed, and a price holds only for a small change. A scenario tells what the change really does.
"""

from collections.abc import Callable
from dataclasses import dataclass

from ...model.checking._planned import require_feasible
from ...model.plan._evaluate import Evaluation
from ...model.project._project import Project
from ..engines._choose import EngineName, make_engine
from ._remedies import WORTH_TELLING, Remedy, remedies
from ._worth import avoidable_cost, worth_of_limits

_COLLAPSE = 20  # times less


@dataclass(frozen=True, slots=True)
class Help:
    remedy: Remedy
    saving: float | None  # None if it lessens the breach, which comes before any cost


def what_would_help(
    project: Project, plan: Evaluation, engine: EngineName = "cbc", should_stop: Callable[[], bool] = bool
) -> list[Help] | None:
    """Less breach, and then the largest saving first; None if stopped.

    `plan` is the project's. Raises `Refused` and `EngineError`.
    """
    require_feasible(plan)
    worth = lenient_worth = worth_of_limits(plan, 0.0, make_engine(engine), should_stop)
    if plan.breach:
        # The LP charges a made-up, very high price for breach, which shows in the worth of all that lessens it.
        # So the limits are priced again with a little more breach allowed: a worth that then collapses was no money.
        more_breach = 1.01 * plan.breach + 1
        lenient_worth = worth_of_limits(plan, more_breach, make_engine(engine), should_stop)
    if worth is None or lenient_worth is None:
        return None

    helps, most = [], avoidable_cost(plan)
    for remedy in remedies(project, plan, worth):
        saving = remedy.saving(lenient_worth)
        if remedy.saving(worth) > _COLLAPSE * (1 + abs(saving)):
            helps.append((remedy.saving(worth), Help(remedy, None)))
        elif min(saving, most) > WORTH_TELLING:
            helps.append((saving, Help(remedy, min(saving, most))))
    return [each for _, each in sorted(helps, key=lambda pair: (pair[1].saving is not None, -pair[0]))]

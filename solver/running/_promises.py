"""Which promises a solve keeps, settled before its search begins. Pins come first, and a plan there must be."""

import numpy as np

from ...model.plan._evaluate import Evaluation, evaluate
from ...model.plan._promises import with_kept_promises, without_promises
from ...model.problem._problem import Problem
from ..engines._choose import make_engine
from ..search._tidy import keeps_commitments, tidy
from ..search._types import Options

_SHARE_OF_TIME = 1 / 3


def keepable(problem: Problem, start: Evaluation | None, options: Options) -> tuple[Problem, Evaluation | None]:
    """The problem with as many of its promises as can hold together, and perhaps a plan to fall back on."""
    if problem.promised is None or (start and _can_be_run(start)):
        return problem, None
    from ..formulation._commitments import Commitments

    model = Commitments(problem, make_engine(options.engine), bool)
    found = model.fewest_broken_promises(_SHARE_OF_TIME * options.time_limit)
    keeping = without_promises(problem)
    if start:
        as_it_is = evaluate(with_kept_promises(start), start.lots, start.changes)
        keeping = as_it_is.problem if _can_be_run(as_it_is) else keeping
    if found is None:
        return keeping, None
    lots, changes, is_broken = found
    chosen = without_promises(problem, is_broken)
    if _count(chosen) < _count(keeping):  # time ran out first
        return keeping, None
    # A method may find no changeovers of its own that keep the promises.
    return chosen, evaluate(chosen, tidy(chosen, lots), changes) if problem.one_family_lines else None


def _can_be_run(plan: Evaluation) -> bool:
    return plan.keeps_hard_rules and keeps_commitments(plan)


def _count(problem: Problem) -> int:
    return 0 if problem.promised is None else int(np.count_nonzero(problem.promised[:, -1]))

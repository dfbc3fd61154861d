"""The start of `paper` and of `direct`: the least breach, and the LP of the plans that have it."""

from ...model.base._language import tr
from ..engines._interface import EngineError, Program, Solution
from ..formulation._mip import Formulation
from ..search._search import Search

_MARGINS = (0.0, 1e-6, 1e-3, 1e-2)  # tonnes over the least breach, should the engine's rounding need them


def solve_relaxation(search: Search, model: Formulation) -> tuple[Program, Solution] | None:
    """The MIP of the valid plans and its LP's optimum, whose plan and bound are reported. None if stopped first."""
    least = 0.0
    if not (search.best and search.best.breach == 0):
        # So many plans tie on breach that the dual simplex method takes many times as long here.
        solution = search.engine.solve_lp(model.least_breach(), search.should_stop, primal=True)
        if solution.x is not None:
            least = max(0.0, solution.bound)
            search.prove_breach(least)
            search.offer(model.lots_in(solution.x))
    for margin in _MARGINS:
        program = model.within(least + margin + 1e-8 * (least > 0))
        solution = search.engine.solve_lp(program, search.should_stop)
        if solution.status == "stopped":
            return None
        if solution.x is not None:
            search.offer(model.lots_in(solution.x))
            search.raise_bound(solution.bound + model.constant)
            return program, solution
    raise EngineError(tr("The engine found no plan, though one exists. Try the other engine."))

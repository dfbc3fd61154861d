"""The start of `paper` and of `direct`: the least breach, and the LP of the plans that have it."""

from coilplan.model._language import tr
from coilplan.solver._search import Search
from coilplan.solver.engines._interface import EngineError, Program, Solution
from coilplan.solver.formulation._mip import Formulation

_MARGINS = (1e-8, 1e-5, 1e-3)  # tonnes over the least breach, should the engine's rounding need them


def solve_relaxation(search: Search, model: Formulation) -> tuple[Program, Solution] | None:
    """The MIP of the valid plans and its LP's optimum, whose plan and bound are reported. None if stopped first."""
    solution = Solution("infeasible")
    if not search.least_breach:
        program = model.within(0.0)
        solution = search.engine.solve_lp(program, search.should_stop)
    if solution.status == "infeasible":
        solution = least = search.engine.solve_lp(model.least_breach(), search.should_stop)
        if least.x is not None:
            search.prove_breach(least.bound)
            search.offer(model.made(least.x))
            for margin in _MARGINS:
                program = model.within(max(0.0, least.bound) + margin)
                solution = search.engine.solve_lp(program, search.should_stop, basis=least.basis, primal=True)
                if solution.status != "infeasible":
                    break
    if solution.status == "infeasible":
        raise EngineError(tr("The engine found no plan, though one exists. Try the other engine."))
    if solution.x is None:
        return None
    search.offer(model.made(solution.x))
    search.raise_bound(solution.bound + model.constant)
    return program, solution

"""The start of `paper` and of `direct`: the least breach, and the LP of the plans that have it."""

from ...model.base._language import tr
from ...model.problem._problem import Floats
from ...model.rules._rule import TONNES_ROUNDING
from ..engines._interface import EngineError, Program, Solution
from ..formulation._mip import Formulation
from ..search._search import Search

_MARGINS = (0.0, 1e-6, 1e-3, 1e-2)  # tonnes over the least breach, should the engine's rounding need them
_SHARE_FOR_BREACH = 1 / 3  # of the time left, for each MIP that looks for the least breach


def solve_relaxation(search: Search, model: Formulation, nodes: int | None = None) -> tuple[Program, Solution] | None:
    """The MIP of the valid plans and its LP's optimum, whose plan and bound are reported. None if stopped first."""
    least = 0.0
    if not (search.best and search.best.breach == 0):
        # So many plans tie on breach that the dual simplex method takes many times as long here.
        solution = search.engine.solve_lp(model.least_breach(), search.should_stop, primal=True)
        if solution.x is not None:
            least = max(0.0, solution.bound)
            search.prove_breach(least)
            search.offer(*model.plan_in(solution.x))
        if model.problem.one_family_lines:
            least = max(least, _least_with_changeovers(search, model, nodes))
    for margin in _MARGINS:
        program = model.within(least + margin + 1e-8 * (least > 0))
        solution = search.engine.solve_lp(program, search.should_stop)
        if solution.status == "stopped":
            return None
        if solution.x is not None:
            search.offer(*model.plan_in(solution.x))
            search.raise_bound(solution.bound + model.constant)
            return program, solution
    raise EngineError(tr("The engine found no plan, though one exists. Try the other engine."))


def _least_with_changeovers(search: Search, model: Formulation, nodes: int | None) -> float:
    """The least breach that a plan was found for. The LP may need less, since it can share a line among families."""
    if not search.least_breach_proven:
        search.prove_breach(_lower_breach(search, model, nodes))
    if not search.least_breach_proven and not search.should_stop():  # its plans held empty changeovers
        _lower_breach(search, Formulation(model.problem, allows_empty=False), nodes)
    best = search.best or search.offer(model.problem.empty_plan())
    return best.breach


def _lower_breach(search: Search, model: Formulation, nodes: int | None) -> float:
    def offer(x: Floats) -> None:
        search.offer(*model.plan_in(x))

    return search.engine.solve_mip(
        model.least_breach(),
        search.should_stop,
        seconds=_SHARE_FOR_BREACH * search.remaining(),
        absolute_gap=TONNES_ROUNDING / 10,
        nodes=nodes,
        seed=search.options.seed,
        on_solution=offer,
    ).bound

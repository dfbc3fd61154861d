"""The method `direct`: the whole MIP, handed to the engine."""

from collections.abc import Callable

from ...model.plan._evaluate import Evaluation, gap
from ...model.problem._problem import Floats
from ..engines._interface import Basis, Program, Solution
from ..formulation._mip import Formulation, Wish
from ..search._search import Search
from ._relaxation import solve_relaxation

_STEADY_SHARE = 0.6  # of the time left; the rest is the bound's


def run(search: Search) -> None:
    """An iteration is the LP, or one solution of the MIP."""
    if not branch_and_cut(search, search.count_iteration):
        search.end(search.stop or "time")


def branch_and_cut(search: Search, on_plan: Callable[[], None] = lambda: None, *, nodes: int | None = None) -> bool:
    """Work on the search from its best plan, whichever method found it. True if the optimum was proven."""
    model = Formulation(search.problem)
    if not (relaxed := solve_relaxation(search, model, nodes)):
        return False
    program, relaxation = relaxed
    on_plan()
    is_steady = steady_plan(search, on_plan, nodes)

    def raise_bound(bound: float) -> None:
        search.raise_bound(bound + model.constant)

    solution = _solve(search, model, program, relaxation.basis, on_plan, raise_bound, nodes)
    raise_bound(solution.bound)
    if solution.status != "optimal" or not is_steady:
        return False
    best = None if search.steadiness else search.best
    if best and search.problem.one_family_lines and gap(best.cost, search.lower_bound):
        # The optimum passes through a family that makes nothing. It stays the bound, but is no plan to hand out.
        strict = Formulation(search.problem, allows_empty=False)
        if _solve(search, strict, _as_valid_as(best, strict), None, on_plan, None, nodes).status == "stopped":
            return False
    search.end("gap")
    return True


def steady_plan(search: Search, on_plan: Callable[[], None], nodes: int | None) -> bool:
    """In a steady solve, look for the plan in a MIP of its own, which bounds nothing. False if that was cut short."""
    steadiness, best = search.steadiness, search.best
    if not (steadiness and best):
        return True
    wish = Wish(steadiness.is_near, steadiness.lots, steadiness.toll)
    model = Formulation(search.problem, allows_empty=False, wish=wish)
    program = _as_valid_as(best, model)
    return _solve(search, model, program, None, on_plan, None, nodes, _STEADY_SHARE).status != "stopped"


def _as_valid_as(plan: Evaluation, model: Formulation) -> Program:
    return model.within(plan.breach + 1e-6 * (plan.breach > 0))


def _solve(
    search: Search,
    model: Formulation,
    program: Program,
    basis: Basis | None,
    on_plan: Callable[[], None],
    on_bound: Callable[[float], None] | None,
    nodes: int | None,
    share_of_time: float = 1.0,
) -> Solution:
    def offer(x: Floats) -> None:
        search.offer(*model.plan_in(x))
        on_plan()

    start = None
    if search.best:
        fixed = model.with_campaigns(program, search.best)
        if (start := search.engine.solve_lp(fixed, search.should_stop, basis=basis).x) is not None:
            search.offer(*model.plan_in(start))
    left = share_of_time * search.remaining()
    return search.engine.solve_mip(
        program,
        search.should_stop,
        seconds=left - min(1.0, 0.03 * left),  # time for the engine to hand over what it has
        nodes=nodes,
        start=start,
        seed=search.options.seed,
        on_bound=on_bound,
        on_solution=offer,
    )

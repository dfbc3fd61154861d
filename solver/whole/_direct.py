"""The method `direct`: the whole MIP, handed to the engine."""

from collections.abc import Callable

from ...model.problem._problem import Floats
from ..engines._interface import Basis, Program, Solution
from ..formulation._mip import Formulation
from ..search._search import Search
from ._relaxation import solve_relaxation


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

    def raise_bound(bound: float) -> None:
        search.raise_bound(bound + model.constant)

    solution = _solve(search, model, program, relaxation.basis, on_plan, raise_bound, nodes)
    raise_bound(solution.bound)
    if solution.status != "optimal":
        return False
    if search.problem.one_family_lines and search.best and search.lower_bound < search.best.cost:
        # The optimum passes through a family that makes nothing. It stays the bound, but is no plan to hand out.
        strict = Formulation(search.problem, allows_empty=False)
        program = strict.within(search.best.breach + 1e-6 * (search.best.breach > 0))
        if _solve(search, strict, program, None, on_plan, None, nodes).status == "stopped":
            return False
    search.end("gap")
    return True


def _solve(
    search: Search,
    model: Formulation,
    program: Program,
    basis: Basis | None,
    on_plan: Callable[[], None],
    on_bound: Callable[[float], None] | None,
    nodes: int | None,
) -> Solution:
    def offer(x: Floats) -> None:
        search.offer(*model.plan_in(x))
        on_plan()

    start = None
    if search.best:
        fixed = model.with_campaigns(program, search.best)
        if (start := search.engine.solve_lp(fixed, search.should_stop, basis=basis).x) is not None:
            search.offer(*model.plan_in(start))
    left = search.remaining()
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

"""The method `direct`: the whole MIP, handed to the engine."""

from collections.abc import Callable

from ...model.problem._problem import Floats
from ..formulation._mip import Formulation
from ..search._search import Search
from ._relaxation import solve_relaxation


def run(search: Search) -> None:
    """An iteration is the LP, or one solution of the MIP."""
    if not branch_and_cut(search, search.count_iteration):
        search.end(search.stop or "time")


def branch_and_cut(search: Search, on_plan: Callable[[], None] | None = None, *, nodes: int | None = None) -> bool:
    """Work on the search from its best plan, whichever method found it. True if the optimum was proven."""
    model = Formulation(search.problem)
    if not (relaxed := solve_relaxation(search, model)):
        return False
    program, relaxation = relaxed
    if on_plan:
        on_plan()

    def offer(x: Floats) -> None:
        search.offer(model.lots_in(x))
        if on_plan:
            on_plan()

    start = None
    if search.best and search.least_breach_proven:
        fixed = model.with_campaigns(program, search.best)
        if (start := search.engine.solve_lp(fixed, search.should_stop, basis=relaxation.basis).x) is not None:
            search.offer(model.lots_in(start))
    left = search.remaining()
    solution = search.engine.solve_mip(
        program,
        search.should_stop,
        seconds=left - min(1.0, 0.03 * left),  # time for the engine to hand over what it has
        nodes=nodes,
        start=start,
        seed=search.options.seed,
        on_bound=lambda bound: search.raise_bound(bound + model.constant),
        on_solution=offer,
    )
    search.raise_bound(solution.bound + model.constant)
    if solution.status == "optimal":
        search.end("gap")
    return solution.status == "optimal"

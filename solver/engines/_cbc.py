"""CBC, the default engine. It is a separate program, so it can be killed at any moment."""

from collections.abc import Callable
from dataclasses import replace

from ...model.base._language import tr
from ...model.problem._problem import Floats
from ._cbc_mip import BranchAndCut
from ._cbc_run import private_folder, run_cbc
from ._clp_file import INFEASIBLE, OPTIMAL, read_model, write_model
from ._interface import Basis, EngineError, Program, Solution, solve_empty


class Cbc:
    def solve_lp(
        self, program: Program, should_stop: Callable[[], bool], *, basis: Basis | None = None, primal: bool = False
    ) -> Solution:
        if not len(program.values):
            return solve_empty(program)
        unit = program.cost_unit
        scaled = replace(program, cost=program.cost / unit, integer=None)
        simplex = "-primalS" if primal else "-dualS"
        # Only after reading a basis file without values does CBC trust a basis and not the values that come with it.
        first = f"-presolve off -basisI empty -restoreModel in {simplex}" if basis else simplex
        # Presolve and a poor basis each mislead CBC now and then, so any other verdict gets a second opinion.
        attempts = ((basis, first), (None, f"-presolve off {'-dualS' if primal else '-primalS'}"))
        statuses = []
        with private_folder() as folder:
            (folder / "empty").write_bytes(b"NAME\nENDATA\n")
            for start, solve in attempts:
                write_model(folder / "in", scaled, start)
                commands = f"-log 0 -restoreModel in {solve} -presolve off -saveModel out"
                if not run_cbc(folder, commands.split(), should_stop):
                    return Solution("stopped")
                status, x, duals, found = read_model(folder / "out")
                if status == OPTIMAL and scaled.admits(x, 1e-3):
                    return Solution("optimal", x, float(program.cost @ x), duals * unit, found)
                statuses.append(status)
        if INFEASIBLE in statuses:
            return Solution("infeasible")
        raise EngineError(tr("The CBC engine met numerical trouble. Try the HiGHS engine, or smaller penalties."))

    def solve_mip(
        self,
        program: Program,
        should_stop: Callable[[], bool],
        *,
        seconds: float,
        absolute_gap: float = 0.0,
        nodes: int | None = None,
        start: Floats | None = None,
        seed: int = 0,
        on_bound: Callable[[float], None] | None = None,
        on_solution: Callable[[Floats], None] | None = None,
    ) -> Solution:
        if program.integer is None or not program.integer.any() or not len(program.values):
            solution = self.solve_lp(program, should_stop)
            if on_solution and solution.x is not None:
                on_solution(solution.x)
            return solution
        with private_folder() as folder:
            tree = BranchAndCut(folder, program, should_stop, on_bound, on_solution)
            return tree.solve(seconds, absolute_gap, nodes, start, seed)

"""The cheapest tour by OR-Tools' CP-SAT on one core, as a peer for the benchmark of schedules.

It reads the arcs as JSON, [[from, to, whole cost], ...], and prints its cost, seconds and status. It runs in a process
of its own, because OR-Tools and highspy each bring their own HiGHS. Nothing else needs OR-Tools: `pip install ortools`.
"""

import json
import sys

from ortools.sat.python import cp_model


def solve(arcs: list[list[int]], time_limit: float) -> tuple[float | None, float, bool]:
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    used = [model.new_bool_var("") for _ in arcs]
    model.add_circuit([(tail, head, is_used) for (tail, head, _), is_used in zip(arcs, used, strict=True)])
    model.minimize(cp_model.LinearExpr.weighted_sum(used, [cost for _, _, cost in arcs]))
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    solver.parameters.max_time_in_seconds = time_limit
    status = solver.solve(model)
    cost = solver.objective_value if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
    return cost, solver.wall_time, status == cp_model.OPTIMAL


if __name__ == "__main__":
    print(json.dumps(solve(json.load(sys.stdin), float(sys.argv[1]))))

"""From a model written in PuLP to the arrays that every engine takes."""

from collections.abc import Sequence

import numpy as np
import pulp

from ._interface import Program


def program_of(model: pulp.LpProblem, variables: Sequence[pulp.LpVariable]) -> Program:
    """Columns come in the order of `variables`, rows in that of their adding. The objective's constant is left out."""
    column = {id(variable): j for j, variable in enumerate(variables)}
    constraints = model.constraints()
    cost = np.zeros(len(variables))
    for variable, price in (model.objective or {}).items():
        cost[column[id(variable)]] = price
    rows = np.repeat(np.arange(len(constraints)), [len(row.expr) for row in constraints])
    columns = np.fromiter((column[id(variable)] for row in constraints for variable in row.expr), np.int64, len(rows))
    values = np.fromiter((value for row in constraints for value in row.expr.values()), np.float64, len(rows))
    used = np.flatnonzero(values)
    by_column = used[np.argsort(columns[used], kind="stable")]
    sense = np.array([row.sense for row in constraints])
    limit = np.array([-row.constant for row in constraints], dtype=np.float64)
    return Program(
        cost=cost,
        lower=np.array([-np.inf if v.lowBound is None else v.lowBound for v in variables], dtype=np.float64),
        upper=np.array([np.inf if v.upBound is None else v.upBound for v in variables], dtype=np.float64),
        row_lower=np.where(sense == pulp.LpConstraintLE, -np.inf, limit),
        row_upper=np.where(sense == pulp.LpConstraintGE, np.inf, limit),
        starts=np.searchsorted(columns[by_column], np.arange(len(variables) + 1)),
        rows=rows[by_column],
        values=values[by_column],
        integer=np.array([v.cat == pulp.LpInteger for v in variables], dtype=bool),
    )

"""The PuLP model that every formulation is written in."""

from collections.abc import Iterable

import numpy as np
import pulp

from ...model.problem._problem import Floats, Ints

NONE = -1  # in place of a column or row that the model does not have

Terms = list[tuple[int, float]]  # each a column and its coefficient


def each(columns: Ints, weights: Floats | float) -> Terms:
    """A term for each of the columns that exist."""
    exists = columns != NONE
    return list(zip(columns[exists].tolist(), np.broadcast_to(weights, columns.shape)[exists].tolist(), strict=True))


class Model:
    """A PuLP model whose variables and constraints are known by their index, which no name of the user's can upset."""

    def __init__(self) -> None:
        self.lp = pulp.LpProblem("plan", pulp.LpMinimize)
        self.variables: list[pulp.LpVariable] = []
        self._objective = self.lp.objective = pulp.LpAffineExpression()
        self._rows = 0

    def variable(self, cost: float = 0.0, lower: float = 0.0, upper: float | None = None, whole: bool = False) -> int:
        kind = pulp.LpInteger if whole else pulp.LpContinuous
        variable = self.lp.add_variable(f"c{len(self.variables)}", lower, upper, kind)
        self.variables.append(variable)
        if cost:
            self._objective[variable] = cost
        return len(self.variables) - 1

    def constraint(self, terms: Iterable[tuple[int, float]], sense: str, limit: float) -> int:
        """Each column comes at most once; those that are `NONE` are left out."""
        expression = pulp.LpAffineExpression([(self.variables[j], value) for j, value in terms if j != NONE])
        senses = {"<=": pulp.LpConstraintLE, "==": pulp.LpConstraintEQ, ">=": pulp.LpConstraintGE}
        self.lp.addConstraint(pulp.LpConstraint(expression, senses[sense], rhs=float(limit)), f"r{self._rows}")
        self._rows += 1
        return self._rows - 1

"""What a plan leaves spare of a shared rule, for each way or item that counts towards it."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...model.plan._evaluate import Evaluation
from ...model.problem._problem import Floats, Ints
from ...model.rules._limits import Limit
from ...model.rules._rule import Measure, Sense
from ._reasons import MOST_NAMES, Cause, Reason


class Leeway:
    def __init__(self, plan: Evaluation, limit: Limit) -> None:
        self.plan, self.rule, self.bound = plan, limit.rule, limit.bound
        gauge = limit.rule.gauge
        self.is_stock = gauge.measure is Measure.STOCK
        self._terms, self._tonnes = gauge.terms(plan.problem), plan.stock if self.is_stock else plan.lots

        excess = limit.excess(plan.amount(gauge))
        self.spare: Floats = np.where(-excess > gauge.rounding, -excess, 0.0)  # (P, T) in the gauge's unit
        if not self.is_stock and self.rule.sense is Sense.AT_LEAST:
            # Where too little is made already, work that is brought forward may mend as much as it takes away.
            self.spare[(excess > gauge.rounding).any(axis=1)] = np.inf

    @cached_property
    def _tightest(self) -> tuple[Floats, Ints]:
        """For each member and day: the tonnes that it may gain or lose, and the place that sets them, or -1."""
        terms = self._terms
        tonnes, place = np.full(self._tonnes.shape, np.inf), np.full(self._tonnes.shape, -1)
        of_term = self.spare[terms.place] / terms.weight[:, None]
        np.minimum.at(tonnes, terms.member, of_term)
        term, column = np.nonzero(np.isfinite(of_term) & (of_term == tonnes[terms.member]))
        place[terms.member[term], column] = terms.place[term]
        return tonnes, place

    @property
    def tonnes(self) -> Floats:
        """(M, T) or (N, T), as the gauge's measure says."""
        return self._tightest[0]

    @property
    def place(self) -> Ints:
        return self._tightest[1]

    def reason(self, place: int, columns: list[int]) -> Reason:
        problem, terms = self.plan.problem, self._terms
        spare = self.spare[place, columns]
        reason = Reason(
            Cause.RULE,
            (self.rule.place.names(problem)[place],),
            tuple(map(problem.date, columns)),
            rule=self.rule,
            spare=float(spare.max() if self.is_stock else spare.sum()),
            tonnes=float(np.broadcast_to(terms.besides, self.spare.shape)[place, columns].max()),
        )
        if self.rule.gauge.is_in_hours:
            reason = replace(reason, changeover_hours=float(self.plan.changeover_hours[place, columns].sum()))
        here = terms.place == place
        members = terms.member[here]
        amounts = self._tonnes[members[:, None], columns].sum(axis=1) * terms.weight[here]
        items = members if self.is_stock else problem.ways.item[members]
        by_order = np.bincount(problem.items.order[items], amounts)
        orders = np.flatnonzero(by_order > self.rule.gauge.rounding)
        largest = orders[np.argsort(-by_order[orders], kind="stable")[:MOST_NAMES]]
        names = tuple(problem.orders.names[order] for order in largest)
        return replace(reason, orders=names, more_orders=len(orders) - len(names))

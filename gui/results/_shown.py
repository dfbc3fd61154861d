"""The plan that the views show, with what several of them need of it, each worked out on first use."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import QDate

from ...model.editing._edit_changeovers import LineDay, pinned_changeovers
from ...model.editing._edit_plan import pinned_places
from ...model.plan._describe import describe_changeover
from ...model.plan._evaluate import Evaluation, Violation
from ...model.plan._figures import Runs, lots_on, runs
from ...model.plan._status import OrderStatus, order_status
from ...model.plan._trace import Place
from ...model.problem._problem import Ints, Problem
from ...model.project._project import Order, Project
from ...model.rules._one_family import NOT_SET_UP
from ..base._dates import DateField, day_text, qt_date
from ..base._document import Selection


@dataclass(frozen=True, eq=False)
class Shown:
    project: Project
    plan: Evaluation

    @property
    def problem(self) -> Problem:
        return self.plan.problem

    @property
    def frozen_days(self) -> int:
        return min(self.project.settings.frozen_days or 0, self.problem.days)

    @cached_property
    def status(self) -> OrderStatus:
        return order_status(self.plan)

    @cached_property
    def runs(self) -> Runs:
        return runs(self.plan)

    @cached_property
    def pinned(self) -> set[Place]:
        return pinned_places(self.project, self.problem)

    @cached_property
    def pinned_changeovers(self) -> set[LineDay]:
        return pinned_changeovers(self.project, self.problem)

    @cached_property
    def broken_lots(self) -> dict[Place, list[Violation]]:
        """The lots to blame for an order's broken rules: those that draw missing material, or the last of too many."""
        plan, ways, blamed = self.plan, self.problem.ways, defaultdict(list)
        for broken in plan.violations:
            if not broken.rule.place.is_item:
                continue
            item, column = broken.place, broken.column
            if column is None:
                column = int(np.flatnonzero(plan.made[item])[-1])
            else:
                item = int(self.problem.items.after[item])
            for way in ways.listed(item).tolist():
                if plan.lots[way, column] > 0:
                    blamed[way, column].append(broken)
        return dict(blamed)

    @cached_property
    def faulty_lots(self) -> dict[Place, list[Violation]]:
        """The broken lots, and those for whose family the line is not set up."""
        faulty = dict(self.broken_lots)
        for broken in self.plan.violations:
            if broken.rule is NOT_SET_UP and broken.column is not None:
                ways = np.flatnonzero(self.problem.ways.family == broken.family)
                for way in lots_on(self.plan, ways, broken.column):
                    faulty[way, broken.column] = [*faulty.get((way, broken.column), ()), broken]
        return faulty

    def describe_changeovers(self, line: int, column: int) -> list[str]:
        today = (each for each in self.plan.changeovers if (each.line, each.column) == (line, column))
        return [describe_changeover(self.problem, each) for each in today]

    def selected_order(self, selection: Selection | None) -> int | None:
        return self.problem.order_index.get(selection.name) if selection and selection.kind == "order" else None

    def items_of(self, selection: Selection | None) -> Ints:
        """Those of the selected order; none if no order is selected."""
        orders, order = self.problem.orders, self.selected_order(selection)
        return np.arange(0) if order is None else np.arange(orders.first[order], orders.last[order] + 1)

    def ways_of(self, selection: Selection | None) -> Ints:
        """Those of the selected order, step by step."""
        ways = self.problem.ways.of_item[self.items_of(selection)]
        listed: Ints = ways[ways >= 0]
        return listed

    def order_of(self, way: int) -> Order:
        return self.project.orders[int(self.problem.items.order[self.problem.ways.item[way]])]

    def day(self, column: int) -> str:
        """The date with its weekday."""
        return day_text(self.problem.date(column))

    def qt_date(self, column: int) -> QDate:
        return qt_date(self.problem.date(column))

    def date_field(self, column: int) -> DateField:
        """For choosing one of the plan's days."""
        date = self.problem.date
        return DateField(date(column), date(0), date(self.problem.days - 1))

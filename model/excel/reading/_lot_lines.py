"""The Plan sheet names the line of every lot. A project names it only where the step has a choice of lines."""

from dataclasses import replace
from functools import cache

from ...checking._validate_plant import steps_of_products
from ...editing._edit_tables import speller
from ...problem._properties import products_of
from ...project._project import Lot, Project, RouteStep
from ...project._schema import OTHER_LINES, PURCHASE_WORDS

_NO_STEP = RouteStep()


class LotLines:
    def __init__(self, project: Project) -> None:
        self.products = products_of(project)
        self._steps = steps_of_products(project)
        self._choices = {(row.route, row.step) for row in project.other_lines}
        self._spelled = cache(speller(project, OTHER_LINES.column("operation")))

    def step(self, order: str, step: int | None) -> RouteStep:
        steps = self._steps.get(self.products.get(order, ""), {})
        return _NO_STEP if step is None else steps.get(step, _NO_STEP)

    def only_line(self, lot: Lot) -> str:
        """Blank where the step has a choice."""
        step = self.step(lot.order, lot.step)
        return "" if (step.route, step.step) in self._choices else step.operation

    def as_read(self, lot: Lot) -> Lot:
        if not lot.operation:
            return lot
        line = self._spelled(lot.operation)
        is_implied = line.capitalize() in PURCHASE_WORDS or line == self.only_line(lot)
        return replace(lot, operation="" if is_implied else line)

"""The evaluator against a checker that shares no rule with it, on random plans that break many rules."""

import datetime as dt
import random
from dataclasses import asdict, replace

import pytest

from coilplan.model.plan._stored import stored_plan
from coilplan.model.problem._build import build_problem
from coilplan.model.project._project import Lot, PlannedChangeover
from coilplan.model.rules._limits import shared_rules
from tests._plain_checker import Check
from tests.benchmarks._random_plant import random_lines, random_mill, random_plant

WITHIN_AN_ORDER = {"balance", "cooling", "surplus"}
OF_ONE_FAMILY = {"family not set up", "changeover"}


def with_random_plan(project, seed):
    chance, lots, changeovers = random.Random(seed), [], []
    places = [
        (order, number, line)
        for order, steps in Check(project).steps.items()
        for number, step in enumerate(steps)
        for line in step.ways or [""]
    ]
    exclusive = {line.operation for line in project.operations if line.one_family}
    families = [family for family in project.families if family.operation in exclusive]
    for day in range(project.settings.days):
        date = project.settings.start + dt.timedelta(day)
        for order, step, line in places:
            if chance.random() < 0.3:
                lots.append(Lot(date, order, step, chance.choice([4.0, 15.0, 62.5]), operation=line))
        for family in chance.choices(families, k=chance.randint(0, 3)) if families else ():
            changeovers.append(PlannedChangeover(date, family.operation, family.family))
    return replace(project, plan=tuple(lots), changeover_plan=tuple(changeovers))


def by_names(problem, violation):
    rule, place = violation.rule, violation.place
    if rule.place.is_item:
        name = problem.orders.names[problem.items.order[place]], int(problem.items.step[place])
    elif violation.family >= 0:
        name = problem.operations.names[place], problem.families.names[violation.family]
    else:
        name = rule.place.names(problem)[place]
    return rule.key, name, None if violation.column is None else violation.column + 1


def test_the_evaluator_agrees_on_every_cost_and_broken_rule():
    rules_seen, costs_seen = set(), set()
    for plant in (random_plant, random_mill, random_lines):
        for seed in range(150):
            project = with_random_plan(plant(seed), seed)
            plan, check = stored_plan(project, build_problem(project)), Check(project)
            broken = {by_names(plan.problem, each): each.tonnes for each in plan.violations}
            assert broken == pytest.approx(check.broken), (plant.__name__, seed)
            assert asdict(plan.costs) == pytest.approx(check.costs, abs=1e-6), (plant.__name__, seed)
            rules_seen |= {rule for rule, _, _ in broken}
            costs_seen |= {kind for kind, cost in check.costs.items() if cost}
    assert rules_seen == WITHIN_AN_ORDER | OF_ONE_FAMILY | {rule.key for rule in shared_rules()}
    assert costs_seen == set(check.costs)

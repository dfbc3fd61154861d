"""Planned plants for the schedule's tests. All are synthetic."""

import datetime as dt
import random
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from coilplan.model.excel._read import read_project
from coilplan.model.problem._build import build_problem
from coilplan.model.problem._lots import lots_as_rows
from coilplan.model.project._project import CalendarDay, SequenceRule
from coilplan.model.schedule._build import build_shop
from coilplan.model.schedule._stored import with_schedule
from coilplan.solver.schedule._dispatcher import dispatched
from tests.benchmarks._random_plant import random_lines

PLANNED_MILL = Path(__file__).parents[2] / "books" / "planned-mill.xlsx"


def shop_of(project):
    return build_shop(project, build_problem(project))


@cache
def planned_mill():
    return read_project(PLANNED_MILL).project


def by_order(shop, orders):
    """Each line runs what the plan gives it, day by day, with the orders in this sequence."""
    jobs = shop.jobs
    ranked = sorted(range(len(jobs)), key=lambda job: (jobs.day[job], orders.index(shop.orders[jobs.order[job]])))
    return [[job for job in ranked if jobs.planned_line[job] == line] for line in range(len(shop.lines.names))]


@cache
def scheduled_mill():
    """With its best schedule, which costs 690."""
    return with_schedule(planned_mill(), dispatched(shop_of(planned_mill())), is_best=True)


def random_planned(seed):
    """Its plan is drawn at random too, so it makes too much, too little and too early."""
    project, rng = random_lines(seed), random.Random(f"schedule {seed}")
    pick, start = rng.choice, project.settings.start
    lines = [row.operation for row in project.operations]
    settings = {"schedule_days": pick([None, 1, 9]), "day_start": pick([None, 6.5]), "delay_cost": pick([None, 3.0])}

    def line(row):
        costs = {"transition_cost": pick([None, 70.0]), "idle_cost": pick([None, 11.0])}
        return replace(row, transition_hours=pick([None, 0.4, 5.0]), longest_run=pick([None, 45.0]), **costs)

    def order(row):
        gauge = pick([(("Gauge", 0.5),), (("Gauge", 0.6),), (("Gauge", "0.9"),), (("Gauge", "thin"),), ()])
        return replace(row, coil_weight=pick([None, 7.0]), own=(*row.own, *gauge))

    def rule(name):
        limits = [pick([None, 0.2, 30.0]) for _ in "rf"]
        return SequenceRule(name, "Gauge", *limits, pick([None, 9.0]), pick([None, 2.0]), pick([None, True]))

    after_the_plan = start + dt.timedelta(project.settings.days + 2)
    project = replace(
        project,
        settings=replace(project.settings, **settings),
        operations=tuple(map(line, project.operations)),
        warehouses=tuple(replace(row, transfer_hours=pick([None, 1.5])) for row in project.warehouses),
        orders=tuple(map(order, project.orders)),
        stock=tuple(replace(row, coil=pick(["", f"C{n}"])) for n, row in enumerate(project.stock)),
        sequence_rules=tuple(rule(pick(lines)) for _ in range(3)),
        calendar=(*project.calendar, CalendarDay(pick(lines), after_the_plan, 0.0)),
    )
    problem = build_problem(project)
    lots = np.array([[pick([0, 0, 20, rng.uniform(0, 50)]) for _ in way] for way in problem.empty_plan()], dtype=float)
    return replace(project, plan=lots_as_rows(problem, lots))


def random_sequences(shop, rng):
    """Any that cannot deadlock."""
    ranks = []
    for previous in shop.jobs.previous.tolist():
        ranks.append(rng.random() + (ranks[previous] if previous >= 0 else 0))
    sequences = [[] for _ in shop.lines.names]
    for job in sorted(range(len(ranks)), key=ranks.__getitem__):
        sequences[rng.choice(shop.lines_for(job))].append(job)
    return sequences


def damaged(project, rng):
    rows = list(project.schedule)
    for _ in range(min(4, len(rows) - 1)):
        row = rows.pop(rng.randrange(len(rows)))
        shift = dt.timedelta(minutes=rng.randint(-600, 600))
        rows += rng.choice(
            [
                [],
                [row, row],
                [replace(row, start=row.start + shift, end=row.end + shift)],
                [replace(row, end=row.end + abs(shift))],
                [replace(row, operation=rng.choice(project.operations).operation)],
                [replace(row, tonnes=row.tonnes + 1)],
                [replace(row, coil="unknown")],
            ]
        )
    return replace(project, schedule=tuple(rows))

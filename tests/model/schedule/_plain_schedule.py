"""The schedule's rules once more, in plain loops over the rows. Only the plan's `Problem` is the program's."""

import datetime as dt
import math
from collections import Counter
from types import SimpleNamespace

from coilplan.model.problem._build import build_problem
from coilplan.model.problem._lots import lots_as_array

SLACK = 0.002  # hours


def day_reaching(daily, tonnes):
    for day in range(1, len(daily) + 1):
        if sum(daily[:day]) >= tonnes - 1e-6:
            return day
    return math.inf


def plain_jobs(project):
    """By coil and step."""
    problem = build_problem(project)
    made = problem.ways.by_item(lots_as_array(problem, project.plan)).tolist()
    jobs = {}
    for index, order in enumerate(project.orders):
        items = range(problem.orders.first[index], problem.orders.last[index] + 1)
        stores = [project.warehouses[problem.items.warehouse[item]] for item in items]
        wanted = [max(problem.items.make[item], sum(made[item])) for item in items]
        coils = plain_coils(project, order, stores, made[items[0]], wanted[0])
        for step in range(1, len(items)):
            daily, done = made[items[step]], 0.0
            queue = [coil for coil in coils if coil.step == step - 1]
            for coil in sorted(queue, key=lambda coil: (coil.day, coil.is_made)):
                tonnes = coil.tonnes / problem.items.ratio[items[step]]
                needed = min(tonnes, wanted[step] - done)
                day = max(coil.day, day_reaching(daily, done + needed / 2))
                done += tonnes
                if needed > 0.01 and day < math.inf:
                    job = SimpleNamespace(name=coil.name, step=step, day=day, tonnes=tonnes, is_made=True)
                    job.order, job.item, job.source, job.store = order, items[step], coil, stores[step - 1]
                    coils.append(job)
                    jobs[job.name, step] = job
    return {key: job for key, job in jobs.items() if job.day <= min(problem.days, project.settings.schedule_days or 3)}


def plain_coils(project, order, stores, bought, to_buy):
    def cut(tonnes, step):
        pieces = max(1, int(tonnes / (order.coil_weight or stores[step].coil_weight or 20) + 0.5))
        return [tonnes / pieces] * pieces if tonnes > 0.01 else []

    coils = []
    for row in project.stock:
        if row.order == order.order and not row.held:
            step = [store.warehouse for store in stores].index(row.warehouse) if row.step is None else row.step
            day = ((row.arrives or row.since or dt.date.min) - project.settings.start).days + 1
            for tonnes in [row.tonnes] if row.coil else cut(row.tonnes, step):
                coils.append(SimpleNamespace(name=row.coil, step=step, day=day, tonnes=tonnes, is_made=False))
    for place, tonnes in enumerate(cut(to_buy, 0)):
        day = day_reaching(bought, (place + 0.5) * tonnes)
        coils.append(SimpleNamespace(name="", step=0, day=day, tonnes=tonnes, is_made=False))
    coils.sort(key=lambda coil: (-coil.step, coil.day))
    for number, coil in enumerate([coil for coil in coils if not coil.name], 1):
        coil.name = f"{order.order}/{number}"
    return coils


def property_of(order, name):
    try:
        return float(dict(order.own)[name])
    except (KeyError, ValueError):
        return None


def plain_jump(project, line, earlier, later):
    """Its cost, or None if it needs a transition."""
    cost = 0.0
    for rule in (rule for rule in project.sequence_rules if rule.operation == line):
        old, new = property_of(earlier, rule.property), property_of(later, rule.property)
        if old is None or new is None:
            if old != new and (rule.largest_rise, rule.largest_fall) != (None, None):
                return None
            continue
        size = 100 * abs(new / old - 1) if rule.in_percent else abs(new - old)
        largest, price = (rule.largest_rise, rule.cost_of_rise) if new > old else (rule.largest_fall, rule.cost_of_fall)
        if largest is not None and size > largest + 1e-9:
            return None
        cost += size * (price or 0)
    return cost


def plain_check(project):
    """The costs by kind, and how often each (rule, coil, step) is broken."""
    problem, jobs, settings = build_problem(project), plain_jobs(project), project.settings
    ways, costs, broken = problem.ways, Counter(), Counter()
    midnight = dt.datetime.combine(settings.start, dt.time())
    delay_cost = next(
        cost
        for cost in (settings.delay_cost, settings.late_penalty, 10 * (problem.items.holding.max() or 1))
        if cost is not None
    )

    def hours(moment):
        return (moment - midnight).total_seconds() / 3600 - (settings.day_start or 0)

    def worked(line, time):
        stated = {(row.date - settings.start).days: row.hours for row in project.calendar if row.operation == line[0]}
        return sum(min(stated.get(day, line[1]), max(0, time - 24 * day)) for day in range(int(time / 24) + 1))

    def way_of(job, line):
        listed = ways.listed(job.item)
        return next((way for way in listed if problem.operations.names[ways.operation[way]] == line), None)

    rows = {}
    for row in project.schedule:
        key = row.coil, row.step
        if key not in jobs or key in rows:
            broken["twice" if key in rows else "not a job", *key] += 1
        elif way_of(jobs[key], row.operation) is None:
            broken["wrong line", *key] += 1
        else:
            rows[key] = row
    broken.update(("missing", *key) for key in jobs if key not in rows)

    for line, set_ups in zip(project.operations, problem.set_ups, strict=True):
        clock = line.operation, line.hours
        state, earlier, run, free, busy = set_ups.first, None, 0.0, 0.0, 0.0
        for row in sorted((row for row in rows.values() if row.operation == line.operation), key=lambda row: row.start):
            job = jobs[row.coil, row.step]
            way, gap = way_of(job, line.operation), 0.0
            family = list(set_ups.families).index(ways.family[way]) if ways.family[way] >= 0 else state
            if family != state:
                costs["changeovers"] += set_ups.cost[state, family]
                gap, state, run = set_ups.hours[state, family], family, 0.0
            elif earlier:
                jump = plain_jump(project, line.operation, earlier, job.order)
                if jump is None or run + job.tonnes > (line.longest_run or math.inf) + 1e-6:
                    costs["transitions"] += line.transition_cost or 0
                    gap, run = line.transition_hours or 0, 0.0
                else:
                    costs["jumps"] += jump
            start, end, needs = hours(row.start), hours(row.end), job.tonnes / ways.rate[way]
            cooling, release, ready = job.store.cooling_days or 0, max(0, 24 * (job.day - 2)), -math.inf
            if not job.source.is_made:
                release = max(release, 24 * (job.source.day + cooling - 1))
            elif before := rows.get((row.coil, row.step - 1)):
                cooled = 24 * (math.ceil((hours(before.end) - SLACK) / 24) + cooling - 1)
                ready = max(cooled, hours(before.end) + (job.store.transfer_hours or 0))
            faults = {
                "tonnes": abs(row.tonnes - job.tonnes) > 0.01,
                "duration": abs(worked(clock, end) - worked(clock, start) - needs) > SLACK,
                "line not free": worked(clock, start) < free + gap - SLACK,
                "too early": start < release - SLACK,
                "not ready": start < ready - SLACK,
            }
            broken.update((rule, row.coil, row.step) for rule, is_broken in faults.items() if is_broken)
            priority = 1 if job.order.priority is None else job.order.priority
            costs["delay"] += delay_cost * priority * job.tonnes * max(0, end / 24 - job.day)
            costs["other_lines"] += job.tonnes * ways.extra_cost[way]
            earlier, run, free, busy = job.order, run + job.tonnes, worked(clock, end), busy + gap + needs
        if line.continuous:
            last_day = min(settings.days, settings.schedule_days or 3)
            costs["idle"] += (line.idle_cost or 0) * max(0, max(free, worked(clock, 24 * (last_day - 1))) - busy)
    return costs, broken

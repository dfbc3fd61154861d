"""From a shop to the tables that the hot loops read."""

import numpy as np

from ...model.problem._problem import Floats, Ints
from ...model.schedule._clock import Clock
from ...model.schedule._evaluate import ready_after
from ...model.schedule._links import RUN_NOISE
from ...model.schedule._shop import DAY, Shop
from .compiled._tables import LINE, OPTION, RULE, Table, Tables

_LEAST_HOURS = 1e-7  # a deadlock shows only if its jobs take some time


def tables_of(shop: Shop) -> Tables:
    lines, options = shop.lines, shop.options
    count = len(lines.names)
    by_line = np.argsort(shop.rules.line, kind="stable")
    set_ups = [np.column_stack([line.cost.ravel(), line.hours.ravel()]) for line in lines.set_ups]
    last_step = np.zeros(count, np.int64)
    np.maximum.at(last_step, options.line, shop.jobs.step[options.job])
    return Tables(
        options=_options(shop),
        lines=_lines(shop),
        rules=_rules(shop, by_line),
        values=np.array(shop.rules.values[by_line].T, dtype=float, order="C"),
        set_ups=np.array(np.vstack(set_ups), dtype=float, order="C"),
        calendar=np.array(np.column_stack([np.zeros(count), lines.hours.cumsum(axis=1)]), order="C"),
        option_on=np.array(shop.option_on, dtype=np.int64),
        first_option=np.array(options.first, dtype=np.int64),
        upstream_first=np.argsort(last_step, kind="stable"),
    )


def surcharged(tables: Tables, days: float) -> Tables:
    """In these tables a job that is late at all pays for so many more days of delay."""
    options = tables.options.copy()
    options["late_cost"] = days * options["delay_cost"]
    return tables._replace(options=options)


def loosened(tables: Tables, jobs: Ints) -> Tables:
    """In these tables the jobs do not wait for their coils' previous jobs."""
    options = tables.options.copy()
    options["previous"][np.isin(options["job"], jobs)] = -1
    options["next"][np.isin(options["next"], jobs)] = -1
    return tables._replace(options=options)


def _table(row: np.dtype[np.void], count: int, **columns: object) -> Table:
    table = np.zeros(count, row)
    for name in row.names or ():
        table[name] = columns[name]
    return table


def _starts(counts: Ints | list[int]) -> Ints:
    starts: Ints = np.cumsum(counts) - counts
    return starts


def _options(shop: Shop) -> Table:
    jobs, options, job = shop.jobs, shop.options, shop.options.job
    clocks = [Clock(shop.lines, line) for line in range(len(shop.lines.names))]
    on_clocks = [clocks[line] for line in options.line.tolist()]
    kind = np.unique(jobs.order * (jobs.step.max() + 1) + jobs.step, return_inverse=True)[1]
    return _table(
        OPTION,
        len(job),
        hours=options.hours.clip(min=_LEAST_HOURS),
        extra_cost=options.extra_cost,
        release=list(map(Clock.worked, on_clocks, _soonest_starts(shop)[job].tolist())),
        due=list(map(Clock.worked, on_clocks, (DAY * jobs.day[job]).tolist())),
        day=jobs.day[job],
        delay_cost=jobs.delay_cost[job],
        late_cost=0.0,
        tonnes=jobs.tonnes[job] * np.isfinite(shop.lines.longest_run[options.line]),
        transfer=jobs.transfer[jobs.next[job]],
        cooling=jobs.cooling[jobs.next[job]],
        job=job,
        line=options.line,
        order=jobs.order[job],
        kind=kind[job],
        family=options.family,
        previous=jobs.previous[job],
        next=jobs.next[job],
    )


def _soonest_starts(shop: Shop) -> Floats:
    """(J,) if the coil met only free lines that never stop. No schedule is sooner, but `loosened` tables would be."""
    jobs = shop.jobs
    hours = np.minimum.reduceat(shop.options.hours, shop.options.first[:-1]).tolist()
    starts = jobs.release.tolist()
    for job, previous in enumerate(jobs.previous.tolist()):
        if previous >= 0:
            ready = ready_after(starts[previous] + hours[previous], jobs.transfer.item(job), jobs.cooling.item(job))
            starts[job] = max(starts[job], ready)
    return np.array(starts)


def _lines(shop: Shop) -> Table:
    lines, count = shop.lines, len(shop.lines.names)
    first_slot = _starts(np.bincount(shop.options.line, minlength=count))
    rules = np.bincount(shop.rules.line, minlength=count)
    return _table(
        LINE,
        count,
        transition_cost=lines.transition_cost,
        transition_hours=lines.transition_hours,
        idle_cost=lines.idle_cost,
        idle_until=[Clock(lines, line).worked(DAY * (shop.days - 1)) for line in range(count)],
        longest_run=lines.longest_run + RUN_NOISE,
        usual_hours=lines.usual_hours,
        first_slot=first_slot,
        free_slot=first_slot + [len(head) for head in shop.heads],
        first_state=[line.first for line in lines.set_ups],
        families=[len(line.families) for line in lines.set_ups],
        set_ups=_starts([line.cost.size for line in lines.set_ups]),
        first_rule=_starts(rules),
        end_rule=rules.cumsum(),
    )


def _rules(shop: Shop, by_line: Ints) -> Table:
    rules = shop.rules
    table = _table(
        RULE,
        len(by_line),
        largest_rise=rules.largest_rise,
        largest_fall=rules.largest_fall,
        cost_of_rise=rules.cost_of_rise,
        cost_of_fall=rules.cost_of_fall,
        in_percent=rules.in_percent,
        has_limit=np.minimum(rules.largest_rise, rules.largest_fall) < np.inf,
    )
    return table[by_line]

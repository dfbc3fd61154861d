"""The parts of the benchmark that measure the search for a schedule."""

import json
import subprocess
import sys
import time
import tracemalloc
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from importlib.util import find_spec
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import numpy as np

import main  # noqa: F401 - makes the checkout importable as `coilplan`, in a measured process too
from coilplan.model.excel._read import read_project
from coilplan.model.problem._build import build_problem
from coilplan.model.project._project import Project
from coilplan.model.schedule._agreement import late_causes
from coilplan.model.schedule._build import build_shop
from coilplan.model.schedule._evaluate import Schedule
from coilplan.model.schedule._shop import Shop
from coilplan.solver.running._record import with_result
from coilplan.solver.running._schedule import find_schedule
from coilplan.solver.running._solve import solve
from coilplan.solver.schedule._dispatcher import dispatched
from coilplan.solver.schedule._exact import suits_tours, tour_costs
from coilplan.solver.schedule._types import ScheduleOptions, ScheduleResult
from coilplan.solver.search._types import Options
from tests.benchmarks._books import best_known
from tests.benchmarks._mill_designs import DESIGNS
from tests.benchmarks._mills import generate_mill
from tests.benchmarks._one_line import FORBIDDEN, coil_costs, one_line_day
from tests.benchmarks._parts import _table
from tests.benchmarks._processes import watched_memory

_PLAN_SECONDS, _MILL_SECONDS, _DAY_SECONDS = 20.0, 30.0, 10.0
_MILL_COLUMNS = "Book|Jobs|Dispatcher|On plan|Search|Saving|Over best known|On plan|The rest is late for|Peak memory"
_DAY_COLUMNS = "Book|Coils|Dispatcher|Search|Time|CP-SAT|Time|Solving alone"
_GROWTH_COLUMNS = "Jobs|First schedule|Its memory|Saving by the search|Peak memory"
_TEXTS = (
    "The search has {mill:g} s, and starts from the dispatcher's rule. The late tonnes are in points of all tonnes, by "
    "[their reason](schedule.md#the-sheets-of-an-export); reasons under half a point are left out. "
    "*Other work* is that of other days or lines, as when a line finishes a campaign first.",
    "Days of one line have {day:g} s. CP-SAT gets a circuit constraint on the allowed pairs, one core and "
    "`linearization_level` 2. Each *time* is to the proof, with the start of a process. "
    "CP-SAT's columns need `pip install ortools`.",
    "The first mill again, and with each order split into ten. *First schedule* is the processor time from the plan's "
    "arrays to the dispatcher's schedule.",
)


class _Book(NamedTuple):
    name: str
    project: Project  # with its plan
    best_known: float | None = None

    def shop(self) -> Shop:
        return build_shop(self.project, build_problem(self.project))


def schedules(given: Namespace) -> str:
    """Coil schedules"""
    mill_seconds, day_seconds = given.time_limit or _MILL_SECONDS, given.time_limit or _DAY_SECONDS
    mill_rows, day_rows, growth_rows = [], [], list[Sequence[str]]()
    for book in _books(given):
        first = dispatched(book.shop())
        if len(first.sequences) == 1 and suits_tours(first):
            day_rows.append(_day_row(book, first, day_seconds))
            continue
        measured = _measure(book.name, first.shop, mill_seconds)
        mill_rows.append(_mill_row(book, first, *measured))
        growth_rows = growth_rows or _growth_rows(book, measured, mill_seconds)
    tables = zip(
        _TEXTS, (_MILL_COLUMNS, _DAY_COLUMNS, _GROWTH_COLUMNS), (mill_rows, day_rows, growth_rows), strict=True
    )
    return "\n\n".join(
        f"{text.format(mill=mill_seconds, day=day_seconds)}\n\n{_table(columns, rows)}"
        for text, columns, rows in tables
        if rows
    )


def _books(given: Namespace) -> Iterator[_Book]:
    for path in given.workbooks or ():
        yield _Book(path.stem, _planned(read_project(path).project, given), best_known(path))
    if not given.workbooks:
        for design in DESIGNS:
            yield _Book(f"{design}-14x140, seed 0", _planned(generate_mill(14, 140, design=design), given))
        for coils in (20, 60):
            yield _Book(f"one-line-{coils}, seed 0", one_line_day(coil_costs(coils, 0)))


def _planned(project: Project, given: Namespace) -> Project:
    if project.plan is not None:
        return project
    options = Options(engine=given.engine, time_limit=given.time_limit or _PLAN_SECONDS)
    return with_result(project, options, solve(build_problem(project), options))


def _measure(name: str, shop: Shop, seconds: float) -> tuple[ScheduleResult, int]:
    """With its peak memory, for which it has a process of its own."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        result, peak_bytes = pool.submit(_search, shop, seconds).result()
    if result.failure or result.schedule.broken:
        raise RuntimeError(f"{name}: {result.failure or result.schedule.broken}")
    print(f"{name}: {result.stop} after {result.seconds:.1f} s, cost {result.schedule.cost}", file=sys.stderr)
    return result, peak_bytes


def _search(shop: Shop, seconds: float) -> tuple[ScheduleResult, int]:
    with watched_memory() as samples:
        result = find_schedule(shop, ScheduleOptions(time_limit=seconds))
    return result, max(samples)


def _mill_row(book: _Book, first: Schedule, result: ScheduleResult, peak_bytes: int) -> Sequence[str]:
    best = result.schedule
    over = f"{best.cost / book.best_known - 1:+.1%}" if book.best_known else "–"
    return (
        *(book.name, f"{len(first.shop.jobs):,}", f"{first.cost:,.0f}", f"{first.on_plan:.1%}"),
        *(f"{best.cost:,.0f}", _saving(first, best), over, f"{best.on_plan:.1%}", _why_late(best), _mib(peak_bytes)),
    )


def _why_late(schedule: Schedule) -> str:
    tonnes, points = schedule.shop.jobs.tonnes, Counter[str]()
    for job, cause in late_causes(schedule).items():
        points[cause.name.lower().replace("_", " ")] += 100 * tonnes[job] / tonnes.sum()
    return ", ".join(f"{name} {share:.1f}" for name, share in points.most_common() if share >= 0.5) or "–"


def _day_row(book: _Book, first: Schedule, seconds: float) -> Sequence[str]:
    result, _ = _measure(book.name, first.shop, seconds)
    own = f"{result.schedule.cost:,.0f}", _to_the_proof(result.seconds, result.stop == "optimal")
    return (book.name, str(len(first.shop.jobs)), f"{first.cost:,.0f}", *own, *_cp_sat(first.shop, seconds))


def _cp_sat(shop: Shop, seconds: float) -> Sequence[str]:
    if not find_spec("ortools"):
        return "not installed", "–", "–"
    cost = tour_costs(shop, 0, np.arange(len(shop.jobs)))
    allowed = np.argwhere((cost < FORBIDDEN) & ~np.eye(len(cost), dtype=bool)).tolist()
    arcs = json.dumps([(tail, head, round(cost[tail, head])) for tail, head in allowed])
    command, began = [sys.executable, Path(__file__).with_name("_cp_sat.py"), str(seconds)], time.monotonic()
    answer = subprocess.run(command, input=arcs, stdout=subprocess.PIPE, text=True, check=True).stdout
    found, solving, is_proven = json.loads(answer)
    taken = _to_the_proof(time.monotonic() - began, is_proven)
    return "no tour" if found is None else f"{found:,.0f}", taken, f"{solving:.2f} s"


def _growth_rows(book: _Book, measured: tuple[ScheduleResult, int], seconds: float) -> list[Sequence[str]]:
    large = _Book(f"{book.name}, split", split_orders(book.project, 10))
    rows, figures = list[Sequence[str]](), []
    for each, (result, peak_bytes) in ((book, measured), (large, _measure(large.name, large.shop(), seconds))):
        first, taken, first_bytes = _first_schedule(each.project)
        jobs, saving = len(first.shop.jobs), _saving(first, result.schedule)
        rows.append((f"{jobs:,}", f"{taken:.2f} s", f"{first_bytes / 2**20:.1f} MiB", saving, _mib(peak_bytes)))
        figures.append((jobs, taken, first_bytes, 0, peak_bytes))
    return [*rows, [f"× {later / earlier:.1f}" if earlier else "–" for earlier, later in zip(*figures, strict=True)]]


def _first_schedule(project: Project) -> tuple[Schedule, float, int]:
    """With the least seconds of three runs, and the most bytes that it allocates."""
    problem, times = build_problem(project), []
    for _ in range(3):
        began = time.process_time()
        dispatched(build_shop(project, problem))
        times.append(time.process_time() - began)
    tracemalloc.start()
    first = dispatched(build_shop(project, problem))
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return first, min(times), peak_bytes


def split_orders(project: Project, parts: int) -> Project:
    """The same tonnes and plan in so many times the orders, coils and jobs."""

    def split(rows):
        return tuple(
            replace(row, order=f"{row.order}.{part}", tonnes=row.tonnes / parts)
            for row in rows
            for part in range(parts)
        )

    def lighter(rows):
        return tuple(replace(row, coil_weight=row.coil_weight and row.coil_weight / parts) for row in rows)

    return replace(
        project,
        warehouses=lighter(project.warehouses),
        orders=lighter(split(project.orders)),
        stock=tuple(replace(row, coil=row.coil and f"{row.coil}.{row.order}") for row in split(project.stock)),
        plan=split(project.plan),
    )


def _saving(first: Schedule, best: Schedule) -> str:
    return f"{1 - best.cost / first.cost:.1%}" if first.cost else "–"


def _to_the_proof(seconds: float, is_proven: bool) -> str:
    return f"{seconds:.2f} s" + ", not proven" * (not is_proven)


def _mib(size: int) -> str:
    return f"{size / 2**20:,.0f} MiB" if size else "–"

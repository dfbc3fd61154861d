"""The books of a benchmark: those of a folder, or else synthetic ones of the same names."""

import json
from dataclasses import dataclass, replace
from pathlib import Path

from coilplan.model.excel._read import read_project
from coilplan.model.problem._build import build_problem
from coilplan.model.problem._problem import Problem
from tests.benchmarks._generator import Kind, generate
from tests.benchmarks._lot_sizing import generate_lot_sizing
from tests.benchmarks._mills import generate_mill

# Table 1 of Liu, Zhang and Tang (2012), by days and orders: mean gap in percent, and mean seconds.
TABLE_1 = {
    (7, 60): (0.004798, 32),
    (7, 140): (0.005133, 146),
    (7, 220): (0.003459, 365),
    (14, 60): (0.000499, 3),
    (14, 140): (0.001170, 851),
    (14, 220): (0.000747, 49),
    (21, 60): (0.000090, 10),
    (21, 140): (0.000319, 72),
    (21, 220): (0.000309, 181),
    (28, 60): (0.000026, 24),
    (28, 140): (0.000114, 182),
    (28, 220): (0.000170, 414),
}


@dataclass(frozen=True)
class Book:
    name: str
    problem: Problem
    best_known: float | None = None


def synthetic(kind: Kind, days: int, orders: int, seed: int = 0, shape: str = "mill") -> Book:
    name = f"{kind}-{days}x{orders}, {shape}, seed {seed}"
    return Book(name, build_problem(generate(days, orders, seed, kind=kind, shape=shape)))


def with_blank_penalties(days: int, orders: int, seed: int = 0) -> Book:
    project = generate(days, orders, seed)
    settings = replace(project.settings, overdue_penalty=None, late_penalty=None)
    return Book(f"plant-{days}x{orders}, blank penalties", build_problem(replace(project, settings=settings)))


def synthetic_mill(design: str, days: int, orders: int, seed: int = 0) -> Book:
    project = generate_mill(days, orders, seed, design=design)
    return Book(f"{design}-{days}x{orders}, seed {seed}", build_problem(project))


def synthetic_lot_sizing(days: int, orders: int, families: int, seed: int = 0) -> Book:
    project = generate_lot_sizing(days, orders, seed, families=families)
    return Book(f"one-line-{days}x{orders}, {families} families, seed {seed}", build_problem(project))


def read_book(path: Path) -> Book:
    return Book(path.stem, build_problem(read_project(path).project), best_known(path))


def best_known(path: Path) -> float | None:
    """A `reference.json` beside it may hold best known costs, as {"books": {"plant-14x140": {"best": 1.0}}}."""
    reference = path.with_name("reference.json")
    known = json.loads(reference.read_text(encoding="utf-8"))["books"] if reference.exists() else {}
    return known.get(path.stem, {}).get("best")


def in_folder(folder: Path | None, name: str) -> Book | None:
    if folder is None or not (path := folder / f"{name}.xlsx").exists():
        return None
    return read_book(path)


def find(folder: Path | None, kind: Kind, days: int, orders: int) -> Book:
    return in_folder(folder, f"{kind}-{days}x{orders}") or synthetic(kind, days, orders)

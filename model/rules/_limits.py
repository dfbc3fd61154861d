"""The shared rules of this folder, and their bounds in a problem."""

import importlib
import pkgutil
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from ..problem._problem import Flags, Floats, Problem
from ._rule import SharedRule


@dataclass(frozen=True, eq=False)
class Limit:
    """A rule that binds somewhere in a problem."""

    rule: SharedRule
    bound: Floats  # (P, T) infinite where there is none

    def excess(self, amount: Floats) -> Floats:
        """(P, T) by how much the gauge's amount is beyond the bound; negative for what is spare."""
        excess: Floats = self.rule.sense * (amount - self.bound)
        return excess


@cache
def shared_rules() -> tuple[SharedRule, ...]:
    """Every one that a file here declares, the most basic first: the hard ones, and from the purchase onward."""
    found: set[SharedRule] = set()
    for file in pkgutil.iter_modules([str(Path(__file__).parent)]):
        module = importlib.import_module(f".{file.name}", __package__)
        found.update(value for value in vars(module).values() if isinstance(value, SharedRule))
    return tuple(sorted(found, key=lambda rule: (rule.is_soft, rule.gauge.measure, rule.place, rule.key)))


def bound_of(rule: SharedRule, problem: Problem) -> Floats:
    """(P, T)"""
    bound = problem.eased[rule.key] if rule.key in problem.eased else rule.bound(problem)
    return np.broadcast_to(bound, (len(rule.place.names(problem)), problem.days))


def limits_of(problem: Problem) -> list[Limit]:
    limits = (Limit(rule, bound_of(rule, problem)) for rule in shared_rules())
    return [limit for limit in limits if np.isfinite(limit.bound).any()]


def open_days(problem: Problem) -> Flags:
    """(M, T) no hard rule forbids the lot altogether, as a day without hours does."""
    is_open = np.ones(problem.empty_plan().shape, bool)
    for limit in limits_of(problem):
        if not limit.rule.is_soft:
            terms = limit.rule.gauge.terms(problem)
            term, column = np.nonzero((limit.bound <= 0)[terms.place])
            is_open[terms.member[term], column] = False
    return is_open

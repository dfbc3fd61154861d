"""What every method works on: the problem, the engine, the best plan and bound so far, and when to stop."""

import logging
import threading
import time
from collections.abc import Callable
from functools import cached_property

from ...model.plan._evaluate import Evaluation, as_little_breach, evaluate, gap, operating_gap
from ...model.plan._following import without_empty
from ...model.problem._problem import Changes, Floats, Problem
from ..engines._choose import make_engine
from ..engines._interface import Engine
from ._steadiness import Steadiness, steadiness_of
from ._tidy import keeps_commitments, rounding_gain, tidy
from ._types import OPERATING_GAP_TARGET, Options, Progress, Stop

Report = Callable[[Progress, Evaluation | None], None]  # the plan comes along only when it is new


class Search:
    """A method is a function `run(search)`. Any of its threads may use any of this."""

    def __init__(
        self,
        problem: Problem,
        options: Options,
        report: Report | None = None,
        cancel: threading.Event | None = None,
        *,
        began: float | None = None,
    ) -> None:
        self.problem = problem  # for the methods: its pins may be eased by rounding, so that they hold exactly
        self.options = options
        self.best: Evaluation | None = None
        self.steadiness: Steadiness | None = None
        self.iterations = 0
        self.highest_bound = 0.0  # as the method gave it; no cost is negative
        self.least_breach = 0.0  # no plan has less
        self._given, self._report, self._cancel = problem, report, cancel
        self._began = time.monotonic() if began is None else began
        self._lock = threading.RLock()
        self._least_met = float("inf")
        self._bound_refuted = False
        self._ended: Stop | None = None

    @cached_property
    def engine(self) -> Engine:
        return make_engine(self.options.engine)

    @property
    def least_breach_proven(self) -> bool:
        best = self.best
        return best is not None and as_little_breach(best.breach, self.least_breach)

    @property
    def lower_bound(self) -> float:
        """The highest bound. Only the evaluator's rounding lets a valid plan cost less, and then it is that cost."""
        with self._lock:
            if self._bound_refuted:
                return 0.0
            if self.best is None or not self.least_breach_proven:
                return self.highest_bound
            return min(self.highest_bound, self.best.cost)

    def score(self, plan: Evaluation) -> float:
        """What the search lowers: the cost, and in a steady solve the charge for changing the next days."""
        return plan.cost + (self.steadiness.charge(plan) if self.steadiness else 0.0)

    def start_from(self, lots: Floats, changes: Changes) -> None:
        """Offer the present plan, before any other."""
        if self.options.steady:
            self.steadiness = steadiness_of(evaluate(self._given, lots, changes))
        self.offer(lots, changes)

    def offer(self, lots: Floats, changes: Changes = ()) -> Evaluation:
        """Keep the plan if it is the best so far. One that breaks a hard rule, a pin or a promise never is."""
        lots = tidy(self._given, lots)
        plan = evaluate(self._given, lots, without_empty(self._given, lots, changes))
        if not (plan.keeps_hard_rules and keeps_commitments(plan)):
            return plan
        with self._lock:
            # Against the least breach met, and not the best plan's, so that rounding cannot add up.
            self._least_met = least = min(self._least_met, plan.breach)
            best = self.best
            if as_little_breach(plan.breach, least) and (
                best is None or not as_little_breach(best.breach, least) or self.score(plan) < self.score(best)
            ):
                self.best = plan
                self._changed(plan)
        return plan

    def raise_bound(self, value: float) -> None:
        """`value` is proven to be no more than the cost of any plan with the least breach."""
        with self._lock:
            if value > self.highest_bound:
                self.highest_bound = float(value)
                self._changed()

    def prove_breach(self, least: float) -> None:
        """`least` is proven to be no more than the breach of any plan."""
        with self._lock:
            if least > self.least_breach:
                self.least_breach = float(least)
                self._changed()

    def count_iteration(self) -> None:
        """Call this at the end of an iteration."""
        with self._lock:
            self.iterations += 1
            self._changed()

    def end(self, reason: Stop) -> None:
        """Stop for a reason that only the method knows. The first reason stands."""
        with self._lock:
            self._ended = self._ended or reason

    def remaining(self) -> float:
        return max(0.0, self._began + self.options.time_limit - time.monotonic())

    def should_stop(self) -> bool:
        return self.stop is not None

    @property
    def stop(self) -> Stop | None:
        if self._ended:
            return self._ended
        if self._cancel and self._cancel.is_set():
            return "cancelled"
        return None if self.remaining() else "time"

    def progress(self) -> Progress:
        with self._lock:
            best, bound, proven = self.best, self.lower_bound, self.least_breach_proven
            comparable = best if best and (proven or best.cost > bound) else None
            return Progress(
                seconds=time.monotonic() - self._began,
                iteration=self.iterations,
                cost=best.cost if best else None,
                breach=best.breach if best else None,
                lower_bound=bound,
                gap=gap(comparable.cost, bound) if comparable else None,
                operating_gap=operating_gap(comparable.costs, bound) if comparable else None,
                least_breach_proven=proven,
            )

    def _changed(self, plan: Evaluation | None = None) -> None:
        self._check_bound()
        now, options = self.progress(), self.options
        if self.best and now.least_breach_proven:
            # In a steady solve, a cheap plan that moves much is not yet a reason to stop.
            charge = self.score(self.best) - self.best.cost
            if options.gap_percent is None:
                left, target = operating_gap(self.best.costs, now.lower_bound - charge), OPERATING_GAP_TARGET
            else:
                left, target = gap(self.best.cost + charge, now.lower_bound), options.gap_percent / 100
            if left <= target:
                self.end("gap")
        if options.iterations is not None and self.iterations >= options.iterations:
            self.end("iterations")
        if self._report:
            self._report(now, plan)

    def _check_bound(self) -> None:
        """A valid plan well below the bound shows a fault in a method or an engine, so none of its bounds count."""
        best, bound = self.best, self.highest_bound
        if self._bound_refuted or best is None or bound <= best.cost or not self.least_breach_proven:
            return
        if bound > best.cost + rounding_gain(best):
            self._bound_refuted = True
            logging.getLogger(__name__).error("Dropped the bound %r: a valid plan costs %r", bound, best.cost)

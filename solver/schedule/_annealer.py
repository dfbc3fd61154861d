"""One schedule in the hands of the hot loops."""

import numpy as np

from ...model.problem._problem import Ints
from ...model.schedule._evaluate import Schedule, ready_times
from .compiled._anneal import anneal, time_all
from .compiled._tables import TIMES, TOTALS, TRACK, State, Tables
from .compiled._timing import NO_SLOT

_ALL_THE_WORK = 2**60


class Annealer:
    """`start` has every job, and no deadlock."""

    def __init__(self, tables: Tables, start: Schedule, seed: int) -> None:
        self._tables = tables
        jobs, slots = len(start.shop.jobs), len(tables.options)
        self._state = state = State(
            slots=np.zeros((2, slots), np.int64),
            slot_of=np.zeros(jobs, np.int64),
            times=np.zeros((2, jobs), TIMES),
            tracks=np.zeros((2, len(tables.lines)), TRACK),
            totals=np.zeros(2, TOTALS),
            saved_jobs=np.zeros(jobs, np.int64),
            spare=np.zeros((3, slots), np.int64),
            dice=np.array([seed, 0], np.int64),
        )
        for line, (first, sequence) in enumerate(zip(tables.lines["first_slot"], start.sequences, strict=True)):
            on_line, end = np.array(sequence, np.int64), first + len(sequence)
            state.slots[:, first:end] = tables.option_on[on_line, line]
            state.slot_of[on_line] = np.arange(first, end)
            state.tracks[:, line] = (0.0, end, NO_SLOT, 0, first, end)
        previous = start.shop.jobs.previous  # with about the right times, lines that feed each other settle at once
        state.times["leaves"][0, previous[previous >= 0]] = ready_times(start.shop, start.end)[previous >= 0]
        self.is_timed = time_all(tables, state, _ALL_THE_WORK)

    @property
    def cost(self) -> float:
        """The evaluator's, but for its rounding of times to the second."""
        totals = self._state.totals[0]
        return float(totals["link_cost"] + totals["time_cost"])

    def sequences(self) -> list[tuple[int, ...]]:
        jobs = self._tables.options["job"][self._state.slots[0]]
        bounds = zip(self._tables.lines["first_slot"], self._state.tracks["end"][0], strict=True)
        return [tuple(jobs[first:end].tolist()) for first, end in bounds]

    def work(self, focus: Ints, heat: float, work: int) -> None:
        """A move that costs `heat` more is taken about one time in three."""
        anneal(self._tables, self._state, focus, float(heat), int(work))

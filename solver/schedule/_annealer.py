"""One schedule in the hands of the hot loops."""

import math
from collections.abc import Sequence

import numpy as np

from ...model.problem._problem import Ints
from ...model.schedule._evaluate import Schedule, ready_times
from ...model.schedule._shop import Sequences
from .compiled._anneal import anneal, time_all
from .compiled._tables import TIMES, TOTALS, TRACK, State, Tables
from .compiled._timing import NO_SLOT, SLACK_HOURS

_ALL_THE_WORK = 2**60
_PASSES = 100  # sequences that need each job timed more often are taken for a deadlock


class Annealer:
    """`start` has every job, and no deadlock."""

    def __init__(self, tables: Tables, start: Schedule, seed: int) -> None:
        self._tables, self._tonnes = tables, start.shop.jobs.tonnes
        jobs, slots = len(start.shop.jobs), len(tables.options)
        self._state = state = State(
            slots=np.zeros((2, slots), np.int64),
            slot_of=np.zeros(jobs, np.int64),
            times=np.zeros((2, jobs), TIMES),
            tracks=np.zeros((2, len(tables.lines)), TRACK),
            totals=np.zeros(2, TOTALS),
            saved_jobs=np.zeros(jobs, np.int64),
            spare=np.full((2, slots), -1, np.int64),
            dice=np.array([seed, 0], np.int64),
        )
        state.tracks[:] = [(0.0, first, NO_SLOT, 0, NO_SLOT, 0) for first in tables.lines["first_slot"]]
        previous = start.shop.jobs.previous  # with about the right times, lines that feed each other settle at once
        state.times["leaves"][0, previous[previous >= 0]] = ready_times(start.shop, start.end)[previous >= 0]
        for line, sequence in enumerate(start.sequences):
            self._put(line, sequence)
        time_all(tables, state, _ALL_THE_WORK)

    @property
    def cost(self) -> float:
        """The evaluator's, but for its rounding of times to the second."""
        totals = self._state.totals[0]
        return float(totals["link_cost"] + totals["time_cost"])

    @property
    def on_plan(self) -> float:
        state = self._state
        due = self._tables.options["due"][state.slots[0, state.slot_of]]
        return float(self._tonnes[state.times["free"][0] <= due + SLACK_HOURS].sum() / self._tonnes.sum())

    def sequences(self) -> list[tuple[int, ...]]:
        jobs = self._tables.options["job"][self._state.slots[0]]
        bounds = zip(self._tables.lines["first_slot"], self._state.tracks["end"][0], strict=True)
        return [tuple(jobs[first:end].tolist()) for first, end in bounds]

    def adopt(self, sequences: Sequences) -> float:
        """Returns their cost. If no times can keep their order it is infinite, and the present ones stay."""
        for line, (sequence, present) in enumerate(zip(sequences, self.sequences(), strict=True)):
            if tuple(sequence) != present:
                self._put(line, sequence)
        most_work = _PASSES * len(self._state.slot_of)
        return self.cost if time_all(self._tables, self._state, most_work) else math.inf

    def work(self, focus: Ints, heat: float, work: int) -> None:
        """A move that costs `heat` more is taken about one time in three."""
        anneal(self._tables, self._state, focus, float(heat), int(work))

    def _put(self, line: int, sequence: Sequence[int]) -> None:
        state, jobs = self._state, np.array(sequence, np.int64)
        first = self._tables.lines["first_slot"][line]
        end, track = first + len(jobs), state.tracks[0, line]
        state.slots[0, first:end] = self._tables.option_on[jobs, line]
        state.slot_of[jobs] = np.arange(first, end)
        track["edited"], track["edited_end"] = first, max(end, track["end"])
        track["stale"], track["stale_end"], track["end"] = first, end, end

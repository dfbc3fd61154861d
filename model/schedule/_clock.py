"""A line's calendar: from the clock to its working time, and back."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from ..problem._problem import Floats
from ._shop import DAY, Lines

_NOISE = 1e-7  # hours; so little work does not wait for the next day


class Clock:
    def __init__(self, lines: Lines, line: int) -> None:
        self._hours: list[float] = lines.hours[line].tolist()
        self._usual = float(lines.usual_hours[line])
        self._before = [0.0, *accumulate(self._hours)]  # the working time at the start of each day

    def worked(self, time: float) -> float:
        """The working time at this time."""
        day, hour = divmod(max(0.0, time), DAY)
        if day < len(self._hours):
            return self._before[int(day)] + min(hour, self._hours[int(day)])
        return self._before[-1] + (day - len(self._hours)) * self._usual + min(hour, self._usual)

    def worked_all(self, times: Floats) -> Floats:
        """`worked` for many times at once."""
        day, hour = np.divmod(np.fmax(0.0, times), DAY)
        named = np.minimum(day, len(self._hours)).astype(np.int64)  # the day, or the first past the calendar
        before = np.array(self._before)[named] + (day - named) * self._usual
        worked: Floats = before + np.minimum(hour, np.array([*self._hours, self._usual])[named])
        return worked

    def start_at(self, worked: float) -> float:
        """When work goes on from this working time; infinite if it never does."""
        return self._time(worked, _NOISE, bisect_right(self._before, worked + _NOISE) - 1)

    def end_at(self, worked: float) -> float:
        """When this working time is reached; infinite if it never is."""
        return self._time(worked, -_NOISE, max(0, bisect_left(self._before, worked - _NOISE) - 1))

    def off_hours(self, days: int) -> Iterator[tuple[float, float]]:
        """From when to when the line does not work, on each of the first days."""
        for day in range(days):
            hours = self._hours[day] if day < len(self._hours) else self._usual
            if hours < DAY:
                yield day * DAY + hours, (day + 1) * DAY

    def _time(self, worked: float, nudge: float, day: int) -> float:
        hours = worked - self._before[day]
        if day < len(self._hours):
            return day * DAY + hours
        if not self._usual:
            return math.inf
        further = (hours + nudge) // self._usual
        return (day + further) * DAY + hours - further * self._usual

"""A search's progress on standard error: a bar in a terminal, and a line now and then in a log."""

import shutil
import sys

from ...model.base._language import text_width, tr
from ...model.plan._describe import format_cost, format_percent, format_tonnes
from ..search._types import Progress
from ._output import draw, warn

_CELLS = 16
_BAR_SECONDS, _LOG_SECONDS = 0.1, 2.0  # at least, between two drawings


class ProgressBar:
    def __init__(self, time_limit: float) -> None:
        self._limit = time_limit
        self._in_place = bool(sys.stderr and sys.stderr.isatty())
        self._next = 0.0
        self._figures = ""
        self._width = 0

    def show(self, progress: Progress) -> None:
        self.show_figures(progress.seconds, _figures(progress))

    def show_figures(self, seconds: float, figures: str) -> None:
        if seconds < self._next or (figures == self._figures and not self._in_place):
            return
        self._figures = figures
        self._next = seconds + (_BAR_SECONDS if self._in_place else _LOG_SECONDS)
        done = round(_CELLS * min(1.0, seconds / self._limit))
        line = f"[{'#' * done:.<{_CELLS}}] {seconds:3.0f} s  {figures}"
        if self._in_place:
            self._draw(line)
        else:
            warn(line)

    def close(self) -> None:
        if self._in_place:
            self._draw("")
            draw("\r")

    def _draw(self, line: str) -> None:
        room = shutil.get_terminal_size().columns - 1  # a line that wraps cannot be drawn over
        while line and text_width(line) > room:
            line = line[:-1]
        draw("\r" + line + " " * (self._width - text_width(line)))
        self._width = text_width(line)


def _figures(progress: Progress) -> str:
    bound = tr("bound {cost}", cost=format_cost(progress.lower_bound))
    if progress.cost is None:
        return "  ".join([tr("no plan yet"), bound])
    parts = [tr("cost {cost}", cost=format_cost(progress.cost)), bound]
    if progress.gap is not None and progress.lower_bound:
        parts.append(tr("gap {share}", share=format_percent(progress.gap)))
    if progress.breach:
        parts.append(tr("breach {tonnes} t", tonnes=format_tonnes(progress.breach)))
    return "  ".join(parts)

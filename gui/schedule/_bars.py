"""What the Gantt chart draws. Only what is in sight is drawn, and coils too narrow to tell apart as one bar."""

from functools import partial
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from ...model.base._language import tr
from ...model.plan._describe import format_tonnes
from ...model.problem._problem import Flags, Ints
from ...model.schedule._links import LinkKind
from ...model.schedule._shop import SLACK_HOURS
from ..base._theme import colours, series, text_on
from ..results import _paint as paint
from ._board import Board
from ._timeline import HEADING_WIDTH, Timeline

_OWN_BAR = 4  # pixels, from which a coil has a bar of its own
_NAMED_BAR = 44  # and from which it may be named
_NAMED_STRETCH = 16  # no family has a shorter name


def keys(board: Board) -> list[paint.Key]:
    c = colours()
    found: list[paint.Key] = [
        (paint.swatch(series(0)), tr("Coils, coloured by family")),
        (lambda painter, box: paint.changeover(painter, box.adjusted(4, 0, -4, 0)), tr("Changeover")),
        (lambda painter, box: transition_mark(painter, box.center() + QPointF(0, 4)), tr("Transition")),
        (_waiting, tr("Waiting")),
        (_off_hours, tr("Off hours")),
        (partial(_strip_key, colour=c.danger), tr("After its planned day")),
    ]
    if any(board.shop.heads):
        found.append((paint.swatch(paint.faded(c.accent, 0.25)), tr("Pinned")))
    if board.schedule.broken:
        found.append((paint.alert, tr("Broken rule")))
    return found


def family_colour(family: int) -> QColor:
    return series(family) if family >= 0 else QColor(colours().muted).lighter(135)


def transition_mark(painter: QPainter, tip: QPointF) -> None:
    paint.triangle(painter, tip, colours().warning)


def paint_line(painter: QPainter, timeline: Timeline, board: Board, line: int) -> None:
    schedule, sequence = board.schedule, board.sequences[line]
    first, last = timeline.in_sight
    jobs = sequence[(schedule.end[sequence] >= first) & (board.free[sequence] <= last)]
    band = timeline.band(line)
    if pinned := board.pinned(line):
        until = timeline.x(float(schedule.end[sequence[pinned - 1]]))
        head = QRectF(QPointF(timeline.x(0.0), band.top()), QPointF(until, band.bottom()))
        paint.fill(painter, head & band, paint.faded(colours().accent, 0.25))
    for job in jobs[schedule.waits[jobs] > SLACK_HOURS].tolist():
        _waiting(painter, timeline.bar(line, board.free[job], schedule.start[job]) & band)
    named = _paint_jobs(painter, timeline, board, line, jobs)
    _paint_links(painter, timeline, board, line, jobs)
    for start, end in board.off_hours[line]:
        if start < last and end > first:
            _off_hours(painter, timeline.bar(line, start, end) & band)
    if 2 * len(named) > len(jobs):
        for job in named:
            _name(painter, timeline, board, job)
    else:
        _name_families(painter, timeline, board, line, jobs)
    for job in jobs[board.is_broken[jobs]].tolist():
        paint.alert(painter, QRectF(timeline.x(float(schedule.start[job])), band.top() + 1, 14, 14))


def paint_heading(painter: QPainter, band: QRectF, board: Board, line: int, is_chosen: bool) -> None:
    c, box = colours(), QRectF(0, band.top(), HEADING_WIDTH, band.height())
    if is_chosen:
        paint.fill(painter, box, c.accent_soft)
        paint.fill(painter, QRectF(0, box.top(), 3, box.height()), c.accent)
    paint.fill(painter, QRectF(0, band.bottom() - 1, band.right(), 1), c.border)
    jobs, row = board.sequences[line], QRectF(10, box.center().y() - 16, HEADING_WIDTH - 16, 16)
    paint.write(painter, row, board.lines[line], c.text, paint.LEFT, 13, bold=True)
    tonnes = format_tonnes(round(board.shop.jobs.tonnes[jobs].sum()))
    note = tr("Coils: {count} · {tonnes} t", count=f"{len(jobs):,}", tonnes=tonnes)
    paint.write(painter, row.translated(0, 15), note, c.muted)


def paint_way(painter: QPainter, timeline: Timeline, board: Board, way: list[int]) -> None:
    """One coil's jobs, each joined to the next."""
    boxes = [job_box(timeline, board, job) for job in way]
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for pen in (QPen(QColor(colours().surface), 4), QPen(QColor(colours().text), 1.5)):
        painter.setPen(pen)
        for before, after in pairwise(boxes):
            painter.drawLine(QPointF(before.right(), before.center().y()), QPointF(after.left(), after.center().y()))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    for box in boxes:
        frame(painter, box, colours().text)


def paint_found(painter: QPainter, timeline: Timeline, board: Board, found: list[int]) -> None:
    """Neighbours share a mark."""
    schedule, is_found = board.schedule, board.flags(found)
    for line in timeline.lines_in_sight:
        jobs = board.sequences[line][is_found[board.sequences[line]]]
        start, end = schedule.start[jobs], schedule.end[jobs]
        for first, last in _stretches((start[1:] - end[:-1]) * timeline.hour_width >= 1) if len(jobs) else ():
            box = timeline.bar(line, start[first], end[last]).adjusted(0, -6, 0, 0)
            paint.fill(painter, box & timeline.area, paint.faded(colours().text, 0.55))


def frame(painter: QPainter, box: QRectF, colour: str) -> None:
    """With a pale edge, so that it shows on any family's colour."""
    paint.outline(painter, box.adjusted(-1, -2, 1, 2), colours().surface, 4)
    paint.outline(painter, box.adjusted(-1, -2, 1, 2), colour, 2)


def job_box(timeline: Timeline, board: Board, job: int) -> QRectF:
    schedule = board.schedule
    return timeline.bar(int(schedule.line[job]), float(schedule.start[job]), float(schedule.end[job]))


def _paint_jobs(painter: QPainter, timeline: Timeline, board: Board, line: int, jobs: Ints) -> list[int]:
    """Returns the jobs that are wide enough for a name."""
    schedule, row = board.schedule, timeline.bar(line, 0.0, 0.0)
    left, right = timeline.x(schedule.start[jobs]), timeline.x(schedule.end[jobs])
    families, is_late, width = board.family[jobs], ~schedule.is_on_plan[jobs], right - left
    is_apart = (width[1:] >= _OWN_BAR) | (width[:-1] >= _OWN_BAR) | (left[1:] - right[:-1] >= 1)
    is_apart |= (families[1:] != families[:-1]) | (is_late[1:] != is_late[:-1])
    for first, last in _stretches(is_apart) if len(jobs) else ():
        gap = 1 if width[last] >= _OWN_BAR else 0
        box = QRectF(round(left[first]), row.top(), 0, row.height())
        box.setWidth(max(1, round(right[last]) - box.left() - gap))
        painter.fillRect(box, family_colour(int(families[first])))
        if is_late[first]:
            paint.fill(painter, QRectF(box.left(), box.bottom() + 1, box.width() + gap, 3), colours().danger)
    named: list[int] = jobs[width >= _NAMED_BAR].tolist()
    return named


def _stretches(is_apart: Flags) -> list[tuple[int, int]]:
    """The first and last place of each, from whether each job is apart from the next."""
    ends = np.flatnonzero(is_apart).tolist()
    return list(zip([0, *(end + 1 for end in ends)], [*ends, len(is_apart)], strict=True))


def _paint_links(painter: QPainter, timeline: Timeline, board: Board, line: int, jobs: Ints) -> None:
    for job in jobs[board.is_after_stop[jobs]].tolist():
        box = timeline.bar(line, *board.link_times(job))
        box.setWidth(max(2.0, box.width()))
        if board.schedule.links[job].kind is LinkKind.CHANGEOVER:
            paint.changeover(painter, box.adjusted(0, -4, 0, 0))
        else:
            paint.fill(painter, box, colours().warning)
            transition_mark(painter, QPointF(box.center().x(), box.top()))


def _name(painter: QPainter, timeline: Timeline, board: Board, job: int) -> None:
    box = _worked_part(timeline, board, int(board.schedule.line[job]), job_box(timeline, board, job))
    name = board.shop.jobs.coil[job]
    if paint.text_width(name, 10) + 2 <= box.width():
        paint.write(painter, box, name, text_on(family_colour(int(board.family[job]))), paint.CENTRE, 10)


def _name_families(painter: QPainter, timeline: Timeline, board: Board, line: int, jobs: Ints) -> None:
    """Each campaign, on its longest stretch of work."""
    start, end, families = board.schedule.start[jobs], board.schedule.end[jobs], board.family[jobs]
    is_new_family = families[1:] != families[:-1]
    campaigns = np.cumsum([0, *is_new_family.tolist()])
    widest: dict[int, tuple[QRectF, int]] = {}
    for first, last in _stretches(is_new_family | (start[1:] - end[:-1] > SLACK_HOURS)) if len(jobs) else ():
        if (end[last] - start[first]) * timeline.hour_width < _NAMED_STRETCH:
            continue
        box = _worked_part(timeline, board, line, timeline.bar(line, start[first], end[last]))
        campaign = campaigns[first]
        if families[first] >= 0 and (campaign not in widest or box.width() > widest[campaign][0].width()):
            widest[campaign] = box, int(families[first])
    for box, family in widest.values():
        name, colour = board.shop.lines.families[line][family], family_colour(family)
        tag = QRectF(0, 0, paint.text_width(name, 10, bold=True) + 6, 14)
        tag.moveCenter(box.center())
        if tag.width() <= box.width():
            painter.fillRect(tag, colour)
            paint.write(painter, tag, name, text_on(colour), paint.CENTRE, 10, bold=True)


def _worked_part(timeline: Timeline, board: Board, line: int, bar: QRectF) -> QRectF:
    """The widest part of a bar that is in sight and not under off hours."""
    bar = bar & timeline.area
    edges = [bar.left()]
    for first, last in board.off_hours[line]:
        if timeline.x(last) > bar.left() and timeline.x(first) < bar.right():
            edges += [timeline.x(first), timeline.x(last)]
    edges.append(bar.right())
    left, right = max(zip(edges[::2], edges[1::2], strict=True), key=lambda part: part[1] - part[0])
    return QRectF(left, bar.top(), right - left, bar.height())


def _waiting(painter: QPainter, box: QRectF) -> None:
    paint.fill(painter, box, colours().warning_soft)
    paint.fill(painter, QRectF(box.left(), round(box.center().y()), box.width(), 1), colours().warning)


def _off_hours(painter: QPainter, box: QRectF) -> None:
    paint.fill(painter, box, colours().stripe)
    paint.hatch(painter, box, paint.faded(colours().muted, 0.45))


def _strip_key(painter: QPainter, box: QRectF, colour: str) -> None:
    paint.fill(painter, box.adjusted(0, 8, 0, -1), colour)

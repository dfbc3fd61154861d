"""The coil lists as a PDF: what each line starts on each day, in running order."""

import datetime as dt
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from ...model.base._language import tr
from ...model.plan._describe import format_column, format_tonnes
from ...model.schedule._floor import FloorList, floor_lists
from ..base._dates import day_text, weekday
from ..base._widgets import ask, tell
from ..results._floor_pdf import FloorChoice, save_lists
from ..results._paint import RIGHT
from ..results._paper import Column, Form, Paper, print_pdf
from ._board import Board


def export_coil_lists(parent: QWidget, board: Board | None, name: str) -> Path | None:
    """`name` is the plan's. Return the file, if one was written."""
    if board is None or not board.schedule.links:
        tell(parent, tr("There is no schedule to print. The Schedule page says what is missing."))
        return None
    if (warning := _warning(board)) and ask(parent, warning, [tr("Print it anyway")]) is None:
        return None
    choice = FloorChoice(parent, tr("Coil lists"), board.lines, board.shop.date(1), board.days)
    return save_lists(parent, choice, partial(coil_pdf, board, name, dt.datetime.now()))


def coil_pdf(
    board: Board, name: str, now: dt.datetime, lines: range, columns: range, progress: Callable[[float], None]
) -> bytes:
    """A day on which a line starts no coil is listed too, so that the floor knows that no page is missing."""
    lists = {(each.line, each.date): each for each in floor_lists(board.project, board.schedule)}
    places = [(line, column) for line in lines for column in columns]

    def draw(paper: Paper) -> None:
        for at, (line, column) in enumerate(places):
            progress(at / len(places))
            row, date = board.project.operations[line], board.shop.date(column + 1)
            if day := lists.get((row.operation, date)):
                total = tr("Coils: {count} · {tonnes} t", count=len(day.coils), tonnes=format_tonnes(day.tonnes))
                paper.begin_day(row, day_text(date), total, sum(1 + bool(coil.before) for coil in day.coils))
                _add_coils(paper, day)
            elif column < board.shop.days or column == columns[0]:
                paper.begin_day(row, day_text(date), tr("No coil starts"), 0)

    return print_pdf(Form(tr("Coil lists"), _columns(), _warning(board), name, now), draw)


def _columns() -> list[Column]:
    return [
        Column(tr("No."), 0.05, RIGHT),
        Column(tr("Start"), 0.11),
        Column(tr("Coil"), 0.18),
        Column(tr("Order"), 0.15),
        Column(tr("Size"), 0.15),
        Column(tr("Family"), 0.12),
        Column(tr("Tonnes"), 0.08, RIGHT),
        Column(tr("Next line"), 0.10),
        Column(tr("Done"), 0.06, RIGHT),
    ]


def _warning(board: Board) -> str:
    if board.is_out_of_date:
        return tr("This schedule is out of date: the plan or the data have changed since it was made.")
    return tr("This schedule breaks a rule and cannot be run as it is.") if board.schedule.broken else ""


def _add_coils(paper: Paper, day: FloorList) -> None:
    def clock(moment: dt.datetime) -> str:
        return f"{moment:%H:%M}" if moment.date() == day.date else f"{weekday(moment.date())} {moment:%H:%M}"

    for coil in day.coils:
        paper.make_room(2 if coil.before else 1)
        if link := coil.before:
            minutes = round(60 * link.hours)
            text = tr("{link} ({minutes} min)", link=link.text, minutes=minutes) if minutes else link.text
            paper.row(["", clock(link.start), text, *[""] * 5], bold=True, tick_box=True, framed=True)
        number, tonnes = str(coil.number), format_column(coil.tonnes)
        texts = [number, clock(coil.start), coil.coil, coil.order, coil.size, coil.family, tonnes, coil.next_line]
        paper.row(texts, tick_box=True)

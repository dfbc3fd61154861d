"""What a paste does to a table. Its cells are read as a file's are, and a block with headers is an import."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from ...model.base._language import tr
from ...model.excel.formats._grid import BadFile
from ...model.excel.formats._text import block_of_text
from ...model.excel.reading._style import style_of
from ...model.project._columns import Column, Kind
from ...model.project._dates import DAY_FIRST, MONTH_FIRST
from ...model.project._values import TYPED, Ambiguous, Style, Unreadable, parse
from ..base._tasks import Cancelled, run_with_progress
from ..base._widgets import ask, tell
from ._clipboard import pasted_text
from ._import import import_paste
from ._questions import DATE_ORDER, DECIMAL_MARK
from ._sheet import Change, EditModel

_AT_ONCE = 5000  # characters; more are read in a thread

_Cells = dict[Column, list[tuple[int, int, str]]]  # place, column and text, by what they are read as
_Styles = dict[Column, tuple[Style, str]]  # with a text that the style leaves open, or ""


def changes_of_paste(
    parent: QWidget, model: EditModel, places: Sequence[int], columns: Sequence[int]
) -> tuple[list[Change], str]:
    """The changes for the selection, and a warning if part of the block has no place. None, if it was imported."""
    text, ours = pasted_text()
    if not text:
        return [], ""

    def read(_job: object = None) -> tuple[_Cells, _Styles, int]:
        cells, lost = _placed(model, block_of_text(text) or [[""]], places, columns)
        texts = {column: [cell[2] for cell in found] for column, found in cells.items()}
        return cells, {column: (TYPED, "") if ours else style_in(column, texts[column]) for column in cells}, lost

    try:
        if model.grows and import_paste(parent, model.document, text, model.schema):
            return [], ""
        cells, styles, lost = read() if len(text) <= _AT_ONCE else run_with_progress(parent, tr("Paste"), read)
        settled = {column: settle(parent, column, *styles[column]) for column in cells}
    except Cancelled:
        return [], ""
    except BadFile as reason:
        tell(parent, str(reason))
        return [], ""
    changes = [Change(*cell, settled[column]) for column, found in cells.items() for cell in found]
    warning = tr("Cells that were not pasted, because they fall outside the table: {count}.", count=lost)
    return changes, warning if lost else ""


def _placed(
    model: EditModel, block: list[list[str]], places: Sequence[int], columns: Sequence[int]
) -> tuple[_Cells, int]:
    """As in Excel, a block is repeated over a selection that it fits a whole number of times."""
    height, width = len(block), max(1, *map(len, block))
    if len(places) % height or len(columns) % width:
        places, columns = range(places[0], places[0] + height), range(columns[0], columns[0] + width)
    elif len(places) > height:  # the empty last line is no row to fill
        places = [place for place in places if place < len(model.shown)]
    cells: _Cells = {}
    lost = 0
    for down, place in enumerate(places):
        row = block[down % height]
        if place >= len(model.shown) and not any(row):
            continue
        for across, column in enumerate(columns):
            text = row[across % width] if across % width < len(row) else ""
            if schema := model.column_at(place, column):
                cells.setdefault(schema, []).append((place, column, text))
            else:
                lost += bool(text)
    return cells, lost


def style_in(column: Column, texts: list[str]) -> tuple[Style, str]:
    style = style_of(column, texts)
    for text in () if column.is_text else dict.fromkeys(texts):
        try:
            parse(column, text, style)
        except Ambiguous:
            return style, text
        except Unreadable:
            continue  # the cell will be marked
    return style, ""


def settle(parent: QWidget, column: Column, style: Style, doubtful: str) -> Style:
    if not doubtful:
        return style
    question = DATE_ORDER if column.kind is Kind.DATE else DECIMAL_MARK
    example = tr("The column {column} holds “{text}”.", column=column.title, text=doubtful)
    answer = ask(parent, tr(question.text), [tr(each) for each in question.answers], more=example, tone="accent")
    if answer is None:
        raise Cancelled
    if question is DATE_ORDER:
        return replace(style, date_order=(DAY_FIRST, MONTH_FIRST)[answer])
    return replace(style, decimal=".,"[answer])

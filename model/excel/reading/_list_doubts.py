"""What a planner should hear about the columns that an ERP adds: those without effect, and those that mislead."""

from ...base._issue import Severity
from ...base._language import mark, tr
from ...project._headers import match_headers
from ...project._priorities import looks_like_ranks
from ...project._values import is_blank, trimmed
from ._list_columns import LIST_ONLY, amounts_and_dates, item_places
from ._list_headers import may_lessen, says_scale
from ._read_table import TableReading
from ._status import closed_in, is_status, is_word_for_closed

LOOK_LIKE_RANKS = mark(
    "These priorities look like ranks. Here a priority multiplies the cost of being late, so the highest number comes "
    "first. If the lowest is meant to, convert them in the import window."
)


def note_list_doubts(reading: TableReading) -> None:
    if reading.table.key not in LIST_ONLY:
        return
    if "priority" in reading.mapping.columns:
        _note_priorities(reading, reading.mapping.columns["priority"])
    if not reading.mapping.is_list:
        _note_no_effect(reading)
        return
    _note_scales(reading)
    if reading.table.key == "orders" and not reading.mapping.chosen:
        _note_unused(reading)
        _note_remarks(reading)


def _note_priorities(reading: TableReading, place: int) -> None:
    if reading.mapping.is_list and not reading.is_ours and looks_like_ranks(reading.rows):
        reading.note(reading.mapping.header_row, place, tr(LOOK_LIKE_RANKS))
    if zeros := [row for row in reading.rows if row.priority == 0]:
        message = tr(
            "A priority of 0 means that being late costs nothing, so the order comes last or is not made at all. For "
            "an urgent order, enter more than 1. Rows with 0: {count}.",
            count=len(zeros),
        )
        reading.note(zeros[0].origin.row - 1, place, message)


def _note_no_effect(reading: TableReading) -> None:
    """Statuses and items that close and split nothing came with an import, if Coilplan saved the workbook."""
    headers = [header if place in reading.own else "" for place, header in enumerate(reading.headers)]
    statuses = [place for place, header in enumerate(headers) if is_status(header)]
    places = [
        place for place in statuses if not reading.is_ours or any(closed_in(headers[place], reading.cells(place)))
    ]
    if reading.table.key == "orders":
        places += [place for found in amounts_and_dates(headers, reading.cells).values() for place in found]
        repeats = len({row.order for row in reading.rows}) < len(reading.rows)
        places += item_places(headers, reading.cells) if repeats or not reading.is_ours else []
    for place in sorted(set(places)):
        if not all(map(is_blank, reading.cells(place))):
            message = tr(
                "“{header}” has no effect on this sheet: each row is planned as it stands. Such a column is read only "
                "in a list that is imported.",
                header=headers[place],
            )
            reading.note(reading.mapping.header_row, place, message)


def _note_scales(reading: TableReading) -> None:
    columns, weight = reading.mapping.columns, reading.table.column("tonnes")
    for place in (columns[field] for field in ("tonnes", "open", "delivered") if field in columns):
        is_told = place == columns.get("tonnes") and (reading.mapping.unit or reading.match(weight, place))
        if says_scale(reading.header(place)) and not is_told:
            message = tr(
                "“{header}” seems to be in hundreds or thousands. Convert its numbers to t or kg, and say so in the "
                "header.",
                header=reading.header(place),
            )
            reading.note(reading.mapping.header_row, place, message, Severity.ERROR)


def _note_remarks(reading: TableReading) -> None:
    """A column that is no status closes nothing, whatever it says."""
    statuses = {reading.mapping.columns.get("status"), *reading.mapping.statuses}
    for place in (place for place in reading.own if place not in statuses and not is_status(reading.header(place))):
        cells = reading.cells(place)
        if words := set(filter(is_word_for_closed, set(cells))):
            row, word = next(pair for pair in zip(reading.body.rows, cells, strict=True) if pair[1] in words)
            message = tr(
                "This row says “{text}”, but is planned, because “{header}” is no status. If it is one, choose it as "
                "Status in the import window.",
                text=trimmed(word),
                header=reading.own[place],
            )
            reading.note(row, place, message)


def _note_unused(reading: TableReading) -> None:
    columns = reading.mapping.columns
    free = ["" if place in columns.values() else header for place, header in enumerate(reading.headers)]
    others = [place for field in ("open", "revised_due") for place in reading.rivals.get(field, ())[1:]]
    if not columns.keys() & {"open", "delivered", "coil"} and "tonnes" in columns:
        known = reading.rivals.get("tonnes", ())
        others += [place for place, header in enumerate(free) if may_lessen(header) and place not in known]
    for place in others:
        if free[place] and any(trimmed(cell).strip("0.,-") for cell in reading.cells(place)):
            message = tr(
                "“{header}” was not used. If it changes what is to be delivered, or when, choose it in the import "
                "window.",
                header=free[place],
            )
            reading.note(reading.mapping.header_row, place, message)
    for place in match_headers(free, [c for c in reading.columns if c.field == "tolerance"]).get("tolerance", ()):
        if "tolerance" not in columns and not all(map(is_blank, reading.cells(place))):
            message = tr(
                "“{header}” was not read as the tolerance of the weight, because it may be that of a size. If it is "
                "the weight's, add (%) to the header.",
                header=free[place],
            )
            reading.note(reading.mapping.header_row, place, message)

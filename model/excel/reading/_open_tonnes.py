"""What is still to be delivered, where a list also says what was ordered or what has left."""

import statistics
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ...base._issue import Severity
from ...base._language import tr
from ...project._values import trimmed
from ._list_columns import COUNT, DELIVERED, OPEN
from ._list_headers import open_rank, says_count, says_quantity, says_weight, unit_of
from ._read_table import Fields, TableReading
from ._units import UNKNOWN_UNIT

_DIGITS = 6  # of a tonne: a difference or a share is exact to the gram
_MOST_DELIVERED = 1.5  # times what was ordered: a quantity beyond that is in another unit
_LIGHTEST_PIECE = 3  # tonnes: whole numbers that stay this many times below the weights may count coils


class _Part(NamedTuple):
    """A column of open or delivered quantities."""

    place: int
    is_open: bool
    values: list[Fields]
    wholes: Sequence[float | None] | None  # what was ordered in the same unit, if that is not tonnes


def take_open_tonnes(reading: TableReading, closed: set[int]) -> set[int]:
    """Put the open tonnes in the rows, and return the `origin.row` of the further rows that have none."""
    columns = reading.mapping.columns
    is_open_already = open_rank(reading.header(columns["tonnes"])) is not None
    wanted = (OPEN,) if is_open_already else (OPEN, DELIVERED)
    found = (_part(reading, columns[c.field], c is OPEN) for c in wanted if c.field in columns)
    parts = sorted(filter(None, found), key=lambda part: part.wholes is not None)  # a weight beats a count
    if not parts and not is_open_already:
        return set()
    for each in parts:
        _check_size(reading, each)
    rows, used, done = list(reading.rows), set(), set()
    for position, row in enumerate(rows):
        if row.origin.row in closed:
            continue
        part = next((part for part in parts if _is_filled(part.values[position])), None)
        place = part.place if part else columns["tonnes"]
        if part:
            rows[position] = _reduced(reading, row, part, position)
            used.add(part.place)
        elif len(parts) == 1 and parts[0].is_open:
            message = tr(
                "“{header}” is blank, so all that was ordered is planned.", header=reading.header(parts[0].place)
            )
            reading.note(row.origin.row - 1, parts[0].place, message)
        left = rows[position].tonnes
        is_over_delivered = left is not None and left < 0 < (row.tonnes or 0)
        if left == 0 or is_over_delivered:
            reading.note(row.origin.row - 1, place, tr("This row gives no order, because nothing is left to deliver."))
            done.add(row.origin.row)
    reading.rows = tuple(rows)
    for each in parts:
        reading.forget(each.place)  # kept beside the open tonnes, it would be subtracted again
        if each.place in used:
            _note_part(reading, each)
    return done


def _part(reading: TableReading, place: int, is_open: bool) -> _Part | None:
    """A quantity is a weight by its header or its unit; else a share of the count, or in the unit of the ordered."""
    columns, weight = reading.mapping.columns, reading.table.column("tonnes")
    header, ordered = reading.header(place), reading.header(columns["tonnes"])
    plain = reading.read_at(replace(weight, weight=False), place)
    units = reading.units_at(place)
    counts = says_count(header) or any(isinstance(unit, str) and unit != UNKNOWN_UNIT for unit in units or ())
    is_weight = not counts and (says_weight(header) or units is not None or not says_weight(ordered))
    if not is_weight and COUNT.field in columns:
        wholes = [fields.get(COUNT.field) for fields in reading.read_at(COUNT, columns[COUNT.field])]
        pairs = ((fields.get("tonnes"), whole) for fields, whole in zip(plain, wholes, strict=True))
        if counts or all(part <= whole * _MOST_DELIVERED for part, whole in pairs if part and whole):
            return _Part(place, is_open, plain, wholes)
    may_count = is_open and not is_weight and says_quantity(header) and not says_quantity(ordered)
    if counts or (may_count and not reading.mapping.chosen and not _are_weights(reading, plain)):
        if any(fields.get("tonnes") for fields in plain):
            message = tr(
                "“{header}” seems to count pieces, and the list does not say how many were ordered. Add that column, "
                "or the open weight; or add (t) or (kg) to the header if these are weights.",
                header=header,
            )
            reading.note(reading.mapping.header_row, place, message, Severity.ERROR)
        return None
    if not units and says_weight(ordered) and any(fields.get("tonnes") for fields in plain):
        message = tr("“{header}” names no unit, so it was read in that of “{ordered}”.", header=header, ordered=ordered)
        reading.note(reading.mapping.header_row, place, message)
    is_chosen = reading.mapping.unit and not unit_of(header)
    return _Part(
        place, is_open, reading.read_at(weight, place, units if units and not is_chosen else reading.units), None
    )


def _are_weights(reading: TableReading, values: list[Fields]) -> bool:
    ordered = reading.read_at(replace(reading.table.column("tonnes"), weight=False), reading.mapping.columns["tonnes"])
    pairs = [(part.get("tonnes"), whole.get("tonnes")) for part, whole in zip(values, ordered, strict=True)]
    filled = [(part, whole) for part, whole in pairs if part and whole]
    return not filled or any(part % 1 or part * _LIGHTEST_PIECE > whole for part, whole in filled)


def _check_size(reading: TableReading, part: _Part) -> None:
    """Far more than was ordered, in most rows, is money or another unit."""
    pairs = ((fields.get("tonnes"), row.tonnes) for fields, row in zip(part.values, reading.rows, strict=True))
    shares = [number / ordered for number, ordered in pairs if number and ordered]
    if part.wholes is None and shares and statistics.median(shares) > _MOST_DELIVERED and not reading.mapping.chosen:
        message = tr(
            "“{header}” is mostly far more than “{ordered}”. Give each header its unit, or choose the columns in the "
            "import window.",
            header=reading.header(part.place),
            ordered=reading.header(reading.mapping.columns["tonnes"]),
        )
        severity = Severity.WARNING if part.is_open else Severity.ERROR  # subtracted, it would close the orders
        reading.note(reading.mapping.header_row, part.place, message, severity)


def _is_filled(fields: Fields) -> bool:
    return fields.get("tonnes") is not None or bool(fields["unread"])


def _reduced(reading: TableReading, row: Any, part: _Part, position: int) -> Any:
    fields = part.values[position]
    number = fields.get("tonnes")
    if number is None and not trimmed(reading.cell(row, part.place)).strip("-–—"):  # as accountants write 0
        number, fields = 0.0, {"tonnes": 0.0, "unread": ()}
    if number is None or (part.is_open and part.wholes is None):
        return reading.with_value(row, "tonnes", fields, part.place)
    if row.tonnes is None:
        return row
    if part.wholes is None:
        return replace(row, tonnes=round(row.tonnes - abs(number), _DIGITS))
    if not (whole := part.wholes[position]):
        message = tr("The ordered count is missing, so the open share of the weight is unknown. Enter it.")
        reading.note(row.origin.row - 1, reading.mapping.columns[COUNT.field], message, Severity.ERROR)
        return row
    left = number if part.is_open else whole - abs(number)
    return replace(row, tonnes=round(row.tonnes * left / whole, _DIGITS))


def _note_part(reading: TableReading, part: _Part) -> None:
    columns = reading.mapping.columns
    names = {"header": reading.header(part.place), "ordered": reading.header(columns["tonnes"])}
    if part.wholes is not None:
        message = tr(
            "The tonnes are the share of “{ordered}” that is still open, by “{header}” and “{count}”.",
            count=reading.header(columns[COUNT.field]),
            **names,
        )
    elif part.is_open:
        message = tr("The tonnes are what is still open, “{header}”, and not “{ordered}”.", **names)
    else:
        message = tr("The tonnes are “{ordered}” less “{header}”.", **names)
    reading.note(reading.mapping.header_row, part.place, message)

"""A scenario as one text: JSON under the schema's English names, compressed, in Base64.

As sheets, each would add a dozen tabs. Format 1 has all its rows too, which is all that older programs read.
"""

import base64
import datetime as dt
import json
import zlib
from dataclasses import asdict, fields, replace
from typing import Any

from ...base._sizes import MAX_UNPACKED
from ...project._columns import Kind, Table
from ...project._project import Cell, Project, Scenario, ScheduleRecord, SolveRecord
from ...project._schema import SETTINGS, TABLES

_MOMENTS: dict[str, Any] = {"datetime": dt.datetime, "date": dt.date, "time": dt.time}
_DATES: dict[Kind, Any] = {Kind.DATE: dt.date, Kind.MOMENT: dt.datetime}


def packed(scenario: Scenario, in_full: Project | None) -> str:
    project = scenario.own
    whole: dict[str, Any] = {"name": scenario.name, "solve": project.solved and asdict(project.solved)}
    if scenario.replaced is not None:
        whole |= {"own": _sheets(project), "replaced": _sheets(scenario.replaced)}
    if in_full or scenario.replaced is None:
        whole["sheets"] = _sheets(in_full or project)
    if project.scheduled:
        whole["schedule"] = asdict(project.scheduled)
    return base64.b64encode(zlib.compress(json.dumps(whole, default=_tagged, separators=(",", ":")).encode())).decode()


def unpacked(text: str) -> Scenario | None:
    """None if the text has been damaged, which the compression's checksum shows."""
    try:
        unpacker = zlib.decompressobj()
        whole = json.loads(unpacker.decompress(base64.b64decode(text), MAX_UNPACKED))
        if not unpacker.eof:
            return None
        replaced = _project(whole["replaced"]) if "replaced" in whole else None
        own = _project(whole["own" if replaced else "sheets"])
        solved, scheduled = solve_record(whole["solve"]), schedule_record(whole.get("schedule") or {})
        return Scenario(whole["name"], replace(own, solved=solved, scheduled=scheduled), replaced)
    except (ValueError, KeyError, TypeError, zlib.error):
        return None


def solve_record(entries: dict[str, Any] | None) -> SolveRecord | None:
    """None if there is no record, or no whole one: a bound that is in doubt is no bound."""
    given = {field.name: entries[field.name] for field in fields(SolveRecord) if entries and field.name in entries}
    try:
        record = SolveRecord(**given)
    except TypeError:
        return None
    numbers = (record.lower_bound, record.seconds, record.breach)
    return record if all(isinstance(number, int | float) for number in numbers) else None


def schedule_record(entries: dict[str, Any]) -> ScheduleRecord | None:
    """A proof that is in doubt is no proof."""
    fingerprint, least_cost, pins = (entries.get(name) for name in ("fingerprint", "least_cost", "pins"))
    if not isinstance(fingerprint, str):
        return None
    is_proven = isinstance(least_cost, int | float) and isinstance(pins, str)
    return ScheduleRecord(fingerprint, least_cost, str(pins)) if is_proven else ScheduleRecord(fingerprint)


def _sheets(project: Project) -> dict[str, Any]:
    return {table.sheet: _sheet(table, project) for table in TABLES if getattr(project, table.key) is not None}


def _project(sheets: dict[str, Any]) -> Project:
    tables: dict[str, Any] = {table.key: _rows(table, sheets[table.sheet]) for table in TABLES if table.sheet in sheets}
    (tables[SETTINGS.key],) = tables[SETTINGS.key]
    return Project(**tables)


def _sheet(table: Table, project: Project) -> dict[str, Any]:
    rows, headers = table.rows(project), {column.field: column.header for column in table.columns}
    columns = {}
    for column in table.columns:
        values = [getattr(row, column.field) for row in rows]
        columns[column.header] = [day and day.isoformat() for day in values] if column.kind in _DATES else values
    return {
        "columns": columns,
        "unread": [(index, headers[field], text) for index, row in enumerate(rows) for field, text in row.unread],
        "own": [(index, *entry) for index, row in enumerate(rows) for entry in row.own],
    }


def _rows(table: Table, sheet: dict[str, Any]) -> tuple[Any, ...]:
    columns, field_of = {}, {column.header: column.field for column in table.columns}
    for column in table.columns:
        if (values := sheet["columns"].get(column.header)) is not None:
            dates = _DATES.get(column.kind)
            columns[column.field] = [day and dates.fromisoformat(day) for day in values] if dates else values
    rows = [
        dict(zip(columns, values, strict=True), unread=(), own=()) for values in zip(*columns.values(), strict=True)
    ]
    for index, header, text in sheet["unread"]:
        rows[index]["unread"] += ((field_of[header], text),)
    for index, header, value in sheet["own"]:
        rows[index]["own"] += ((header, _untagged(value)),)
    return tuple(table.row(**row) for row in rows)


def _tagged(value: Any) -> Any:
    if isinstance(value, dt.timedelta):
        return {"seconds": value.total_seconds()}
    tagged = ({name: value.isoformat()} for name, kind in _MOMENTS.items() if isinstance(value, kind))
    return next(tagged, None) or value.item()  # a number from numpy


def _untagged(value: Any) -> Cell:
    cell: Cell = value
    if isinstance(value, dict):
        ((name, content),) = value.items()
        cell = dt.timedelta(seconds=content) if name == "seconds" else _MOMENTS[name].fromisoformat(content)
    return cell

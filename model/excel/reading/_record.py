"""The hidden sheet for what is no table: the last solve and schedule, scenarios, and the result sheets by name."""

import json
from collections import defaultdict
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Any

from ...editing._differences import project_of
from ...project._project import Cell, Project, Scenario, ScheduleRecord, SolveRecord
from ...project._schema import RECORD_SHEET
from ...project._values import text_of
from ...project._versions import format_of
from ..formats._source import Source
from ._packing import packed, schedule_record, solve_record, unpacked

_HEADER = ("Entry", "Name", "Value")
_SOLVE, _SCHEDULE, _RESULT, _SCENARIO = "Solve", "Schedule", "Result sheet", "Scenario"
_PIECE = 8000  # characters; every spreadsheet keeps a cell of this length


@dataclass
class Record:
    is_present: bool = False
    solved: SolveRecord | None = None
    scheduled: ScheduleRecord | None = None
    result_sheets: dict[str, int] = field(default_factory=dict)  # name -> the cells that it was written with
    scenarios: list[Scenario] = field(default_factory=list)
    damaged: list[str] = field(default_factory=list)  # the scenarios that could not be read


def record_rows(project: Project, result_sheets: dict[str, int]) -> list[tuple[Cell, ...]]:
    rows: list[tuple[Cell, ...]] = [_HEADER]
    for entry, record in ((_SOLVE, project.solved), (_SCHEDULE, project.scheduled)):
        for name, value in asdict(record).items() if record else ():
            rows.append((entry, name, json.dumps(value, default=lambda number: number.item())))  # text keeps all digits
    rows += [(_RESULT, name, cells) for name, cells in result_sheets.items()]
    for number, scenario in enumerate(project.scenarios, 1):
        in_full = project_of(project, scenario) if format_of(project) == 1 else None
        text, name = packed(scenario, in_full), f"{number} {scenario.name}"
        rows += [(_SCENARIO, name, text[start : start + _PIECE]) for start in range(0, len(text), _PIECE)]
    return rows


def read_record(source: Source) -> Record:
    if not source.is_ours or tuple(next(iter(source.head(RECORD_SHEET).rows), ()))[:3] != _HEADER:
        return Record()
    record = Record(is_present=True)
    values: dict[str, dict[str, Any]] = {_SOLVE: {}, _SCHEDULE: {}}
    pieces: dict[str, list[str]] = defaultdict(list)
    for cells in source.sheet(RECORD_SHEET).rows:
        entry, name, value = map(text_of, (*cells, None, None, None)[:3])
        with suppress(ValueError):
            if entry in values:
                values[entry][name] = json.loads(value)
            elif entry == _RESULT:
                record.result_sheets[name] = int(value)
            elif entry == _SCENARIO:
                pieces[name].append(value)
    record.solved, record.scheduled = solve_record(values[_SOLVE]), schedule_record(values[_SCHEDULE])
    for name, parts in pieces.items():
        if scenario := unpacked("".join(parts)):
            record.scenarios.append(scenario)
        else:
            record.damaged.append(name.partition(" ")[2])
    return record

"""Reading a name as the plant spells it, such as gi as GI."""

from dataclasses import replace
from typing import Any

from ...base._language import tr
from ...editing._edit_tables import speller
from ...project._project import Project
from ._read_table import TableReading


def with_known_names(project: Project, reading: TableReading) -> tuple[Any, ...]:
    """The rows of the reading, which gets a note on each spelling that was changed."""
    rows = list(reading.rows)
    for column in (column for column in reading.table.columns if column.refers):
        spelled, told = speller(project, column), set()
        spellings = {name: spelled(name) for name in {getattr(row, column.field) for row in rows}}
        for index, row in enumerate(rows):
            name = getattr(row, column.field)
            if (known := spellings[name]) != name:
                rows[index] = replace(row, **{column.field: known})
                if name not in told:
                    told.add(name)
                    message = tr("“{name}” was read as “{known}”.", name=name, known=known)
                    reading.note(row.origin.row - 1, reading.mapping.columns[column.field], message)
    return tuple(rows)

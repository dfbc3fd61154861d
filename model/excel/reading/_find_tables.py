"""Which sheet of a workbook holds which table."""

from ...base._issue import Issue, Severity, nearest
from ...base._language import tr
from ...project._columns import Table
from ...project._schema import (
    DRAWING,
    INPUTS,
    RESULTS,
    TABLES,
)
from ...project._versions import in_format
from ..formats._source import Source
from ._mapping import Mapping, guess_mapping, is_complete, is_named, required_in
from ._record import Record


def find_tables(
    source: Source, record: Record, notes: list[Issue], taken: set[str], version: int
) -> dict[Table, Mapping]:
    """Each table by its sheet's name; failing that, by its headers, where it is needed or the name is near."""
    free = [name for name in source.names if name not in taken and name not in record.result_sheets]
    found: dict[Table, Mapping] = {}

    def note(table: Table, sheet: str, message: str, severity: Severity = Severity.WARNING) -> None:
        notes.append(Issue(severity, table.key, None, "", sheet, "A1", message))

    known = {table: in_format(table, version) for table in TABLES[1:] if table.since <= version}
    for table, layout in known.items():
        exact = (table.sheet.casefold(), table.chinese)
        named = sorted((name for name in free if is_named(name, table)), key=lambda name: name.casefold() not in exact)
        for name in named:
            if source.is_ours and name.casefold() not in exact and (table in found or table not in INPUTS):
                continue
            mapping = guess_mapping(source, layout, sheet=name, is_list=False)
            fits = is_complete(mapping, layout) or (table not in DRAWING and required_in(mapping, layout) > 1)
            if fits and table not in found:
                found[table] = mapping
                free.remove(name)
            elif fits:
                note(table, name, tr("This sheet is not used in planning; “{used}” is.", used=found[table].sheet))
            elif source.head(name).rows and table not in found and table not in DRAWING:
                message = tr(
                    "This sheet was not read, because it lacks the headers {headers}. Add them, or give the sheet "
                    "another name.",
                    headers=tr(", ").join(column.title for column in layout.columns if column.required),
                )
                note(table, name, message, Severity.WARNING if table in RESULTS else Severity.ERROR)
    for table, layout in known.items():
        if table in found or table not in INPUTS or table.has_conditions:  # one header is too little to know rules by
            continue
        for name in (name for name in free if table.required or nearest(name, [table.sheet, table.chinese], 0.7)):
            mapping = guess_mapping(source, layout, sheet=name, is_list=False)
            is_telling = required_in(mapping, layout) > 2 or nearest(name, [table.sheet, table.chinese], 0.7)
            if is_complete(mapping, layout) and is_telling and found:
                found[table] = mapping
                free.remove(name)
                note(table, name, tr("There is no sheet “{sheet}”, so this one was read as it.", sheet=table.title))
                break
    return {table: found[table] for table in TABLES if table in found}

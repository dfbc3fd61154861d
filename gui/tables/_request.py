"""What the planner has chosen so far in the import dialog."""

from dataclasses import dataclass, replace

from ...model.base._language import mark, tr
from ...model.excel.formats._grid import Progress
from ...model.excel.formats._source import Source
from ...model.excel.importing._choose_names import with_headers
from ...model.excel.importing._guess_list import guess_list
from ...model.excel.importing._lists import Use, list_table
from ...model.excel.reading._list_columns import STATUS, list_columns
from ...model.excel.reading._mapping import Mapping, Remembered, guess_mapping, remember
from ...model.project._columns import Column, Table
from ...model.project._project import Project

_OF_A_COIL_LIST = {"coil", "next_operation", "held", "status"}
_SECOND_STATUS = replace(
    STATUS,
    field="second_status",
    header="Second status",
    chinese="第二状态",
    help=mark("Another column in which a row can be closed."),
)


def places_of(mapping: Mapping) -> dict[str, int]:
    """The column of the file for each field that the dialog offers."""
    return mapping.columns | dict(zip([_SECOND_STATUS.field], mapping.statuses, strict=False))


def with_places(mapping: Mapping, places: dict[str, int]) -> Mapping:
    columns = {field: place for field, place in places.items() if field != _SECOND_STATUS.field}
    second = [place for field, place in places.items() if field == _SECOND_STATUS.field]
    statuses = (place for place in (*second, *mapping.statuses[1:]) if place not in columns.values())
    return replace(mapping, columns=columns, statuses=tuple(statuses))


def use_title(use: Use) -> str:
    return tr("Orders and stock") if use is Use.BOTH else use.tables[0].title


@dataclass(frozen=True)
class Request:
    project: Project  # with the Import names that were chosen in the dialog
    source: Source
    remembered: Remembered
    table: Table  # the one that the planner set out to fill
    mapping: Mapping
    use: Use | None  # None for a table of the plant
    use_is_chosen: bool = False
    converts_ranks: bool = False

    @classmethod
    def guessed(
        cls, project: Project, source: Source, remembered: Remembered, table: Table, progress: Progress
    ) -> "Request":
        use = next((use for use in Use if use.tables == (table,)), None)
        request = cls(project, source, remembered, table, Mapping("", -1), use)
        return request.mapped(request._guess(None, None, progress))

    @property
    def tables(self) -> tuple[Table, ...]:
        return self.use.tables if self.use else (self.table,)

    @property
    def title(self) -> str:
        return tr("Import: {table}", table=use_title(self.use) if self.use else self.table.title)

    @property
    def columns(self) -> tuple[Column, ...]:
        """All that can be mapped."""
        if self.use is None:
            return self.table.columns
        columns = list_columns(list_table(self.use))
        after_status = columns.index(STATUS) + 1
        return (*columns[:after_status], _SECOND_STATUS, *columns[after_status:])

    @property
    def usual_fields(self) -> set[str]:
        """What this list has, and what most lists of its kind have."""
        fields = {column.field for table in self.tables for column in table.columns if column.since == 1}
        if self.use is Use.BOTH or "coil" in self.mapping.columns:
            fields = fields - {"step"} | _OF_A_COIL_LIST
        return fields | set(places_of(self.mapping))

    def mapped(self, mapping: Mapping) -> "Request":
        """A list of orders that turns out to be one of coils is the stock too, unless the planner has said no."""
        request = replace(self, mapping=mapping)
        if self.use is Use.ORDERS and "coil" in mapping.columns and not self.use_is_chosen:
            return request.used_as(Use.BOTH)
        return request

    def placed(self, sheet: str, header_row: int | None) -> "Request":
        """On another sheet or row, where the columns are guessed anew."""
        old, new = self.mapping, self._guess(sheet, header_row)
        if sheet != old.sheet:
            return self.mapped(new)
        if not new.columns:
            return replace(self, mapping=replace(old, header_row=new.header_row))
        return self.mapped(replace(new, unit=old.unit, day_first=old.day_first, decimal=old.decimal))

    def used_as(self, use: Use) -> "Request":
        """The columns that the planner has chosen stay, and those that the new use adds are guessed."""
        old, request = self.mapping, replace(self, use=use, use_is_chosen=True)
        if not old.chosen:
            new = request._guess(old.sheet, old.header_row if old.columns else None)
            return replace(request, mapping=new)
        before, after = ({column.field for column in each.columns} for each in (self, request))
        kept = {field: place for field, place in old.columns.items() if field in after}
        guessed = request._guess(old.sheet, old.header_row).columns
        added = {field: place for field, place in guessed.items() if field not in before and place not in kept.values()}
        return replace(request, mapping=replace(old, columns=kept | added))

    def with_names(self) -> Project:
        """The project, whose Import names holds all that the planner has mapped."""
        return with_headers(self.project, self.source, self.mapping, self.use) if self.use else self.project

    def to_remember(self) -> Remembered:
        return remember(self.remembered, self.source, self.mapping, list_table(self.use) if self.use else self.table)

    def _guess(self, sheet: str | None, header_row: int | None, progress: Progress | None = None) -> Mapping:
        if self.use:
            return guess_list(self.project, self.source, self.use, self.remembered, sheet, header_row, progress)
        return guess_mapping(self.source, self.table, self.remembered, sheet, header_row, progress)

"""The calendar as a grid of lines by days."""

import datetime as dt
from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from ...model.base._issue import Issue
from ...model.base._language import tr
from ...model.base._sizes import MAX_DAYS
from ...model.editing._edit_tables import set_hours
from ...model.project._columns import Column
from ...model.project._project import CalendarDay, Operation, Project
from ...model.project._schema import CALENDAR
from ..base._dates import weekday
from ..base._document import Document
from ..base._theme import colours, icon
from ..base._widgets import tooltip
from ._model import Field, Index, Note
from ._sheet import Change, EditModel, cell_value

_ROLE = Qt.ItemDataRole
_HOURS = CALENDAR.column("hours")
_LONGEST_NAME = 40
_DAYS_AFTER = 7  # feed cover looks one day past the plan, and rolling forward needs the next ones


class CalendarModel(EditModel):
    def __init__(self, document: Document) -> None:
        super().__init__(document, CALENDAR)
        self.dates: list[dt.date] = []
        self._planned = 0
        self._entries: dict[tuple[str, dt.date | None], CalendarDay] = {}

    def refresh(self) -> None:
        project = self.document.project
        start, self._planned = project.settings.start, min(project.settings.days or 0, MAX_DAYS)
        count = self._planned + _DAYS_AFTER if self._planned > 0 else 0
        dates = [start + dt.timedelta(days=day) for day in range(count)] if start else []
        lines = [row for row in project.operations if row.operation]
        self._entries = {(row.operation, row.date): row for row in project.calendar}
        if dates == self.dates and len(lines) == len(self.rows):
            self.replace_rows(lines)
        else:
            self.dates = dates
            self.set_rows(lines, [self._field(date) for date in dates])

    def column_at(self, place: int, column: int) -> Column | None:
        return _HOURS if 0 <= place < len(self.shown) and 0 <= column < len(self.dates) else None

    def changed(self, project: Project, changes: Iterable[Change]) -> Project:
        cells = (
            (self.row_at(each.place).operation, self.dates[each.column], each.text, each.style) for each in changes
        )
        return set_hours(project, cells)

    def cell_of(self, issue: Issue) -> tuple[int, int] | None:
        if issue.index is None or issue.field != _HOURS.field:
            return None
        entry, lines = self.document.project.calendar[issue.index], [row.operation for row in self.rows]
        if entry.operation in lines and entry.date in self.dates:
            return lines.index(entry.operation), self.dates.index(entry.date)
        return None

    def note(self, source: int, column: int) -> Note | None:
        line = self.rows[source]
        if (entry := self._entry(line, column)) is None:
            return None
        if fault := self.fault(entry, _HOURS) or self.fault(entry, CALENDAR.column("date"), first=True):
            return fault
        if entry.hours == 0:
            return "warning", tr("Maintenance: the line stands still.")
        return "accent", tr("Other hours than the usual {hours}.", hours=f"{line.hours or 0:g}")

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        if role == _ROLE.DecorationRole and (note := self.note(self.shown[index.row()], index.column())):
            tone = note[0]
            if tone != "danger":
                return icon("wrench" if tone == "warning" else "clock-outline", getattr(colours(), tone))
        if role == _ROLE.ForegroundRole and index.column() >= self._planned:
            return QColor(colours().muted)
        return super().data(index, role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            line = self.row_at(section)
            if line is None or role != _ROLE.DisplayRole:
                return None
            name = f"{line.operation}  {line.name}".strip()
            return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
        if role == _ROLE.ToolTipRole and self._planned <= section < len(self.dates):
            return tooltip(tr("{date} is after the last day of the plan.", date=self.dates[section].isoformat()))
        if role == _ROLE.DisplayRole and section < len(self.dates):
            date = self.dates[section]
            return f"{weekday(date)}\n{date:%m-%d}"
        return super().headerData(section, orientation, role)

    def _entry(self, line: Operation, column: int) -> CalendarDay | None:
        return self._entries.get((line.operation, self.dates[column]))

    def _field(self, date: dt.date) -> Field:
        def hours(line: Operation) -> object:
            entry = self._entries.get((line.operation, date))
            return cell_value(entry, _HOURS) if entry else line.hours

        return Field(date.isoformat(), hours, help=date.isoformat(), numeric=True)

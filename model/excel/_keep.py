"""What a planner has added to Coilplan's own sheets: kept with its row where that can be done, and else named."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from coilplan.model._issue import column_letter
from coilplan.model._language import tr
from coilplan.model._project import Cell, ColumnKey, Extra, Row, Settings
from coilplan.model.excel._formulas import tables_in
from coilplan.model.excel._grid import Place, Sheet
from coilplan.model.excel._headers import match_headers
from coilplan.model.excel._read_settings import SettingsReading
from coilplan.model.excel._read_table import TableReading


class Keeper:
    """Gathers, sheet by sheet, what a save must put back and what it cannot."""

    def __init__(self) -> None:
        self.lost: list[str] = []
        self.layouts: dict[str, tuple[ColumnKey, ...]] = {}
        self.formulas: list[str] = []
        self.shifted: list[str] = []  # the sheets whose cells a save puts in other places

    def keep_table(self, reading: TableReading) -> tuple[Any, ...]:
        """The rows with their formulas, notes and colours."""
        sheet, table = reading.sheet, reading.table
        keys: dict[int, ColumnKey] = {place: (field, "") for field, place in reading.mapping.columns.items()}
        keys |= {places[0]: (field, "") for field, places in match_headers(reading.headers, table.derived).items()}
        keys |= {place: ("", header) for place, header in reading.own.items()}
        self.layouts[table.key] = tuple(keys.get(place, ("", "")) for place in range(max(keys, default=-1) + 1))
        if reading.converted or list(reading.body.rows) != list(range(1, len(reading.rows) + 1)):
            self.shifted.append(sheet.name)
        titles = [row for row in range(max(reading.mapping.header_row, 0)) if sheet.rows[row]]
        self._note_rest(sheet, [*titles, *reading.body.left_out])

        fields = {column.field for column in table.columns}
        by_row: dict[int, dict[Place, ColumnKey]] = defaultdict(dict)
        for place in (*sheet.formulas, *sheet.notes, *sheet.looks):
            key = keys.get(place[1])
            if place[0] in reading.body.rows and key and (key[1] or key[0] in fields):
                by_row[place[0]][place] = key
        kept = {place for places in by_row.values() for place in places}
        ours = {(reading.mapping.header_row, place) for place, key in keys.items() if key[0] and reading.is_ours}
        self._note_notes(sheet, sorted(sheet.notes.keys() - kept - ours))
        # A formula's references hold only if the header stays in row 1 and the numbers stay in their unit.
        formulas = self._keep_formulas(sheet, kept, reading.first == 1 and not reading.converted)
        rows = zip(reading.body.rows, reading.rows, strict=True)
        return tuple(_with_extras(row, sheet, by_row[at], formulas) if at in by_row else row for at, row in rows)

    def keep_settings(self, reading: SettingsReading, is_ours: bool) -> Settings:
        sheet, places = reading.sheet, {place: key for key, place in reading.places.items()}
        self.layouts["settings"] = tuple(reading.places)
        in_place = list(places) == [(row, 1) for row in range(len(places))]
        if not in_place:
            self.shifted.append(sheet.name)
        self._note_rest(sheet, reading.left_out)
        values = {place: key for place, key in places.items() if key[1] or hasattr(reading.settings, key[0])}
        ours = {(row, 0) for row, _ in places} | {(0, 1)} if is_ours else set()
        self._note_notes(sheet, sorted(sheet.notes.keys() - values.keys() - ours))
        formulas = self._keep_formulas(sheet, values, in_place)
        settings: Settings = _with_extras(reading.settings, sheet, values, formulas)
        return settings

    def _note_rest(self, sheet: Sheet, rows: list[int]) -> None:
        if rows:
            listed = _listed([str(row + 1) for row in rows])
            self.lost.append(
                tr("The titles, totals or remarks on “{sheet}”: rows {rows}.", sheet=sheet.name, rows=listed)
            )
        if sheet.has_more:
            self.lost.append(tr("The links, conditional formats or array formulas on “{sheet}”.", sheet=sheet.name))

    def _note_notes(self, sheet: Sheet, places: list[Place]) -> None:
        if places:
            self.lost.append(tr("The notes on “{sheet}” in {cells}.", sheet=sheet.name, cells=_cells(places)))

    def _keep_formulas(self, sheet: Sheet, places: Collection[Place], in_place: bool) -> dict[Place, str]:
        kept = {at: text for at, text in sheet.formulas.items() if in_place and at in places and not tables_in(text)}
        self.formulas += kept.values()
        if others := sorted(sheet.formulas.keys() - kept.keys()):
            self.lost.append(formulas_lost(sheet.name, others))
        return kept


def _with_extras(row: Any, sheet: Sheet, places: dict[Place, ColumnKey], formulas: dict[Place, str]) -> Any:
    extras = (
        Extra(key, at[0], held(row, key), formulas.get(at, ""), sheet.notes.get(at, ""), sheet.looks.get(at))
        for at, key in places.items()
    )
    return replace(row, extras=tuple(extra for extra in extras if extra.formula or extra.note or extra.look))


def formulas_lost(sheet: str, places: list[Place]) -> str:
    return tr(
        "The formulas on “{sheet}” in {cells}, which a save turns into values.", sheet=sheet, cells=_cells(places)
    )


def held(row: Row, key: ColumnKey) -> Cell:
    """What a row has for a column: its value, its unread text or the planner's own cell."""
    field, header = key
    if not field:
        return next((value for name, value in row.own if name == header), None)
    value: Cell = next((text for name, text in row.unread if name == field), getattr(row, field))
    return None if value == "" else value


def _cells(places: list[Place]) -> str:
    return _listed([f"{column_letter(column)}{row + 1}" for row, column in places[:6]])


def _listed(names: list[str]) -> str:
    return ", ".join(names[:5]) + (" …" if len(names) > 5 else "")

"""Which column of an imported list is which, by the usual headers, the plant's names and Import names."""

from dataclasses import replace

from ...editing._edit_tables import speller
from ...project import _aliases as aliases
from ...project._columns import Column
from ...project._headers import match_header, match_headers
from ...project._project import Project
from ...project._schema import BY_KEY, STOCK
from ...project._values import trimmed
from ..formats._grid import Progress
from ..formats._source import Source
from ..reading._list_columns import COUNT, DELIVERED, OPEN, STATUS, list_columns
from ..reading._list_headers import plain_header
from ..reading._mapping import Mapping, Remembered, guess_mapping, header_of
from ._import_names import field_of, named_headers, translator, value_names
from ._lists import NEXT_OPERATION, Use, list_table, missing_columns

_SEARCHED_ROWS = 100
_OF_WHOLE_ORDERS = (OPEN, DELIVERED, COUNT)  # what a coil list repeats on each coil of an order
_WEIGHTS_OF_A_COIL = tuple(
    replace(STOCK.column("tonnes"), aliases=names) for names in (aliases.COIL_WEIGHT, aliases.PLAIN_WEIGHT)
)


def guess_list(
    project: Project,
    source: Source,
    use: Use,
    remembered: Remembered | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    progress: Progress | None = None,
) -> Mapping:
    """The likeliest mapping, on the given sheet and row if any."""
    table = list_table(use)

    def guess(name: str | None, row: int | None) -> Mapping:
        mapping = guess_mapping(source, table, None, name, row, progress)
        return _Guess(project, source, use, mapping).doubted().named()

    if remembered:
        known = guess_mapping(source, table, remembered, sheet, header_row)
        if known != guess_mapping(source, table, None, sheet, header_row):
            known = _Guess(project, source, use, known).named()
            if not missing_columns(project, known, use):
                return known
    found = [guess(sheet, header_row)]
    if missing_columns(project, found[0], use) and header_row is None:
        names = source.names if sheet is None else [sheet]
        found += [guess(name, _named_row(project, source, name)) for name in names]
    return min(found, key=lambda mapping: len(missing_columns(project, mapping, use)))


def headers_in(source: Source, mapping: Mapping, use: Use) -> list[str]:
    """The headers as the reader sees them."""
    if mapping.sheet not in source.names:
        return []
    return header_of(source.head(mapping.sheet), mapping.header_row, list_table(use), source.is_ours)[0]


def _named_row(project: Project, source: Source, sheet: str) -> int | None:
    """The row in which Import names knows the most headers, if there is one."""
    rows = source.head(sheet).rows[:_SEARCHED_ROWS]
    counts = [len(named_headers(project, list(map(trimmed, cells)))) for cells in rows]
    return counts.index(max(counts)) if any(counts) else None


class _Guess:
    def __init__(self, project: Project, source: Source, use: Use, mapping: Mapping) -> None:
        self._project, self._source, self._mapping = project, source, mapping
        self._offered = {column.field: column for column in list_columns(list_table(use))}
        self._headers = headers_in(source, mapping, use)
        self._plain = list(map(plain_header, self._headers))
        self._columns = {field: place for field, place in mapping.columns.items() if field in self._offered}
        self._named = named_headers(project, self._headers)

    def doubted(self) -> "_Guess":
        """Drop the guesses that the cells below the header speak against. Those columns stay properties."""
        columns, named = self._columns, {field_of(name) for name in self._named.values()}
        if self._is_guessed("coil") and 2 * len(set(coils := self._texts(columns["coil"]))) <= len(coils):
            del columns["coil"]
        if self._project.product_rules and self._is_guessed("product"):
            self._keep_if_known(self._offered["product"])
        if NEXT_OPERATION.field in {*columns, *named} and "warehouse" in columns:
            self._keep_if_known(self._offered["warehouse"])
        if "coil" in {*columns, *named}:
            self._take_coil_weight()
        return self

    def named(self) -> Mapping:
        """The mapping, in which Import names overrules every guess."""
        columns = {field: place for field, place in self._columns.items() if place not in self._named}
        chosen: dict[str, int] = {}
        for place, name in self._named.items():
            if field_of(name) in self._offered:
                chosen.setdefault(field_of(name), place)
        statuses = [place for place, name in self._named.items() if field_of(name) == STATUS.field]
        further = tuple(statuses[1:]) or self._mapping.statuses
        return replace(self._mapping, columns=columns | chosen, statuses=further)

    def _is_guessed(self, field: str) -> bool:
        if field not in self._columns:
            return False
        match = match_header(self._plain[self._columns[field]], self._offered[field])
        return match is None or match.rank > 0

    def _texts(self, place: int) -> list[str]:
        sheet = self._source.head(self._mapping.sheet)
        rows = range(self._mapping.header_row + 1, len(sheet.rows))
        return [text for row in rows if (text := trimmed(sheet.at(row, place)))]

    def _keep_if_known(self, column: Column) -> None:
        """Take the likeliest column that holds one of the plant's names, or none."""
        known, spelled = set(BY_KEY[column.refers].names(self._project)), speller(self._project, column)
        translate = translator(value_names(self._project, column.field))
        del self._columns[column.field]
        for place in match_headers(self._plain, [column]).get(column.field, ()):
            names = {spelled(translate(text) or text) for text in self._texts(place)}
            if names & known and place not in self._columns.values():
                self._columns[column.field] = place
                return

    def _take_coil_weight(self) -> None:
        """The weight of the coil counts, and not that of its order."""
        for column in _OF_WHOLE_ORDERS:
            self._columns.pop(column.field, None)
        for column in _WEIGHTS_OF_A_COIL:
            if places := match_headers(self._plain, [column]).get("tonnes"):
                self._columns = {field: place for field, place in self._columns.items() if place != places[0]}
                self._columns["tonnes"] = places[0]
                return

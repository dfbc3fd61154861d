"""Keeping a planner's formulas alive when their rows move, and their sheets and columns are renamed or absent."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from openpyxl.utils import quote_sheetname

_SHEET = r"'(?:[^']|'')+'|(?:\[\d+\])?[\w.]+(?:(?<![\d$]):[\w.]+)?|\[\d+\]"  # or a run of sheets, as in Jan:Mar!A1
_COLUMN = r"\[((?:'.|[^\[\]'])*)\]"  # of an Excel table; an apostrophe escapes the character after it
_COLUMNS = rf"\[(?:'.|[^\[\]']|{_COLUMN})*\]"
_PART = re.compile(
    r'(?P<text>"(?:[^"]|"")*")'
    r"|#[A-Z/0]+!"  # an error
    rf"|(?P<sheet>{_SHEET})!(?P<range>[$\w.]*(?::[$\w]++(?![!(]))?(?:{_COLUMNS})?)"
    rf"|(?P<table>[^\W\d][\w.]*)(?P<columns>{_COLUMNS})"
    r"|(?<![\w.$])(?P<column>\$?[A-Z]{1,3})(?P<row>\d+)(?![\w(!])"  # a reference whose row is not fixed with $
)
_TAKES_ADDRESS = re.compile(r"\b(?:INDIRECT|HYPERLINK)\(", re.IGNORECASE)
_ADDRESS = re.compile(r"""("#?)('(?:[^']|'')+'|[^'!"]+)(!.*"|")""")  # a text that starts with, or is, a sheet's name


@dataclass(frozen=True)
class Renaming:
    """The new names, by the old ones in lower case."""

    sheets: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # by Excel table

    def formula(self, formula: str) -> str:
        if not self.sheets and not self.columns:
            return formula
        addresses = {text.start() for text in _address_texts(formula)}

        def rename(part: re.Match[str]) -> str:
            if part["sheet"]:
                return f"{self._sheet(part['sheet'])}!{part['range']}"
            if part["table"]:
                return part["table"] + self._columns(part["table"], part["columns"])
            return self._address(part[0]) if part.start() in addresses else part[0]

        return _PART.sub(rename, formula)

    def optional(self, formula: str | None) -> str | None:
        return formula and self.formula(formula)

    def condition(self, rule: Any) -> None:
        """Change a rule of a conditional format."""
        rule.formula = [self.formula(formula) for formula in rule.formula]
        for limit in _limits(rule):
            if isinstance(limit.val, str):
                limit.val = self.formula(limit.val)

    def validation(self, rule: Any) -> None:
        rule.formula1, rule.formula2 = self.optional(rule.formula1), self.optional(rule.formula2)

    def link(self, link: Any) -> None:
        """Change a link, if it leads to a place in this workbook."""
        if not link.target:
            link.location = self.optional(link.location)
        elif link.target.startswith("#"):
            link.target = self.formula(link.target)

    def _sheet(self, written: str) -> str:
        old = _unquoted(written).split(":")
        new = [self.sheets.get(name.casefold(), name) for name in old]
        return written if new == old else quote_sheetname(":".join(new))

    def _columns(self, table: str, written: str) -> str:
        names = self.columns.get(table.casefold(), {})

        def rename(column: re.Match[str]) -> str:
            new = names.get(re.sub("'(.)", r"\1", column[1]).casefold())
            return "[" + re.sub(r"[\[\]#'@]", r"'\g<0>", new) + "]" if new else column[0]

        return re.sub(_COLUMN, rename, written)

    def _address(self, text: str) -> str:
        if text.endswith(']"'):  # the columns of an Excel table
            return f'"{self.formula(text[1:-1])}"'
        if not (address := _ADDRESS.fullmatch(text)):
            return text
        start, sheet, rest = address.groups()
        if rest == '"' and not sheet.startswith("'"):  # the formula adds any quotation marks itself
            return start + self.sheets.get(sheet.casefold(), sheet) + rest
        return start + self._sheet(sheet) + rest


def formulas_of_rules(conditions: Collection[Any], validations: Collection[Any]) -> list[str]:
    """Those of conditional formats and of drop-downs."""
    formulas = [formula for condition in conditions for rule in condition.rules for formula in rule.formula]
    return formulas + [formula for rule in validations for formula in (rule.formula1, rule.formula2) if formula]


def moved(formula: str, rows: int) -> str:
    """The formula for a row that lies this much further down, as a sort in a spreadsheet would leave it."""

    def move(part: re.Match[str]) -> str:
        if not part["row"]:
            return part[0]
        return f"{part['column']}{int(part['row']) + rows}" if int(part["row"]) + rows > 0 else "#REF!"

    return _PART.sub(move, formula) if rows else formula


def tables_in(formula: str) -> set[str]:
    """The Excel tables that a formula refers to, as in Table1[Tonnes], in lower case."""
    if "[" not in formula:
        return set()
    return {part["table"].casefold() for part in _PART.finditer(formula) if part["table"]}


def refers_to(formulas: Collection[str], sheet: str) -> bool:
    """Whether any of the formulas would change if the sheet had another name."""
    renaming = Renaming({sheet.casefold(): f"{sheet}?"})
    return any(renaming.formula(formula) != formula for formula in formulas if "!" in formula)


def without_absent(formula: str, sheets: Collection[str], tables: Collection[str], stand_in: str = "") -> str:
    """The formula with no direct reference but to these sheets and Excel tables, whose names are in lower case.

    Excel takes an absent sheet for another file, and rejects a workbook that lacks a table. Through INDIRECT the
    reference is an error only until its sheet is back, as Plan is after the next solve.
    """

    def defer(part: re.Match[str]) -> str:
        names = _unquoted(part["sheet"] or "").casefold()
        lacks_sheet = names and "[" not in names and any(name not in sheets for name in names.split(":"))
        if lacks_sheet or (part["table"] and part["table"].casefold() not in tables):
            return stand_in or 'INDIRECT("{}")'.format(part[0].replace('"', '""'))
        return part[0]

    return _PART.sub(defer, formula)


def _address_texts(formula: str) -> Iterator[re.Match[str]]:
    """The texts in the first argument of each INDIRECT and HYPERLINK."""
    for call in _TAKES_ADDRESS.finditer(formula):
        depth = 0
        for token in re.compile(r""""(?:[^"]|"")*"|'(?:[^']|'')+'|[(),]""").finditer(formula, call.end()):
            if depth == 0 and token[0] in (",", ")"):
                break
            depth += (token[0] == "(") - (token[0] == ")")
            if token[0].startswith('"'):
                yield token


def _limits(rule: Any) -> list[Any]:
    return [limit for scale in (rule.colorScale, rule.dataBar, rule.iconSet) if scale for limit in scale.cfvo]


def _unquoted(name: str) -> str:
    return name[1:-1].replace("''", "'") if name.startswith("'") else name

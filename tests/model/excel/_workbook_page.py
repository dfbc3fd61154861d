"""Write the reference in docs/workbook.md from the schema: python -m tests.model.excel._workbook_page"""

from pathlib import Path

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.model.project._columns import Column, Kind, Table
from coilplan.model.project._schema import SETTINGS, TABLES, VERSION

PAGE = Path(__file__).parents[3] / "docs" / "workbook.md"
_START = "## The sheets\n"
_KINDS = {Kind.WHOLE: "whole number", Kind.FLAG: "yes or no", Kind.MOMENT: "date and time"}


def current() -> str:
    """The page as it should be: its own text down to the heading of the reference, and then the schema."""
    text = PAGE.read_text(encoding="utf-8").partition(_START)[0]
    return text + _START + "".join(map(_section, TABLES))


def _section(table: Table) -> str:
    first, columns = ("Setting", (VERSION, *table.columns)) if table is SETTINGS else ("Column", table.columns)
    about = table.help + " Optional." * (not table.required) + f" Format {table.since}." * (table.since > 1)
    lines = [f"\n### {table.sheet} ({table.chinese})\n", about + "\n"]
    lines += [f"| {first} | In Chinese | Holds | If blank | Meaning |", "|---|---|---|---|---|"]
    return "\n".join([*lines, *map(_line, (*columns, *table.derived))]) + "\n"


def _line(column: Column) -> str:
    holds = ", ".join(filter(None, [_KINDS.get(column.kind, column.kind), column.unit]))
    blank = "**required**" if column.required else column.blank
    header = column.header + f" ({column.since})" * (column.since > 1)
    return f"| {header} | {column.chinese} | {holds} | {blank} | {column.help} |"


if __name__ == "__main__":
    PAGE.write_text(current(), encoding="utf-8", newline="\n")

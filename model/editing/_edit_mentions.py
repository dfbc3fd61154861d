"""Names that stand inside other cells: in a rule's condition, in the mill's own words and in a coil's name."""

from dataclasses import replace
from typing import Any

from ..base._issue import loosely
from ..project._project import Cell, ImportName, Project, ScheduledJob
from ..project._rows import mapped
from ..project._schema import ORDERS, STOCK
from ..project._values import text_of

_COLUMNS = {
    "product": ORDERS.column("product"),
    "order": ORDERS.column("order"),
    "warehouse": STOCK.column("warehouse"),
}
_HEADERS = {kind: (column.header, column.chinese) for kind, column in _COLUMNS.items()}
_HEADERS["operation"] = ("Next operation", "下道工序")


def rename_mentions(project: Project, kind: str, old: str, new: str) -> Project:
    headers = {loosely(header) for header in _HEADERS.get(kind, ())}

    def rule(row: Any) -> Any:
        own = tuple((name, _listing(cell, old, new) if loosely(name) in headers else cell) for name, cell in row.own)
        return row if own == row.own else replace(row, own=own)

    def word(row: ImportName) -> ImportName:
        is_meant = loosely(row.column) in headers and loosely(row.ours) == loosely(old)
        return replace(row, ours=new) if is_meant else row

    project = replace(project, import_names=mapped(project.import_names, word))
    if kind in ("product", "order"):
        product_rules, line_rules = mapped(project.product_rules, rule), mapped(project.line_rules, rule)
        project = replace(project, product_rules=product_rules, line_rules=line_rules)
    return _rename_coils(project, old, new) if kind == "order" else project


def _listing(condition: Cell, old: str, new: str) -> Cell:
    """The condition with one of its values changed. A comma would end the value, so a wildcard stands for it."""
    entries = text_of(condition).split(",")
    changed = [new.replace(",", "?") if entry.strip().lower() == old.lower() else entry for entry in entries]
    return condition if changed == entries else ",".join(changed)


def _rename_coils(project: Project, old: str, new: str) -> Project:
    """The schedule names a coil after its order, as in A/1, unless Stock has a name for it."""
    named = {row.coil for row in project.stock}

    def job(row: ScheduledJob) -> ScheduledJob:
        order, _, number = row.coil.rpartition("/")
        return replace(row, coil=f"{new}/{number}") if order == old and row.coil not in named else row

    return replace(project, schedule=mapped(project.schedule, job))

"""The orders of a coil list, each summed from its coils."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from ...base._issue import loosely
from ...base._language import tr
from ...project._project import Order, Project
from ...project._schema import ORDERS
from ...project._values import text_of, trimmed
from ..reading._read_table import TableReading

_SHARED = [column for column in ORDERS.columns if column.field not in ("order", "tonnes")]
_PLANNED = ("product", "due", "priority", "tolerance", "promised")  # what the model's own rules read


def read_by_rules(project: Project) -> set[str]:
    """The properties that some rule reads, each written `loosely`."""
    names = [name for rule in (*project.product_rules, *project.line_rules) for name, _ in rule.own]
    return {loosely(name) for name in (*names, *(rule.property for rule in project.sequence_rules))}


def summed_orders(project: Project, reading: TableReading, coils: Iterable[Order]) -> tuple[Order, ...]:
    """One order for each order number. `coils` are rows of the reading."""
    coils_of: dict[str, list[Order]] = defaultdict(list)
    for coil in coils:
        if coil.order or "order" in dict(coil.unread):
            coils_of[coil.order].append(coil)
    summer = _Summer(reading, read_by_rules(project))
    return tuple(map(summer.order, coils_of.values()))


class _Summer:
    def __init__(self, reading: TableReading, read: set[str]) -> None:
        self._reading, self._read = reading, read
        self._places = {name: place for place, name in reading.own.items()}

    def order(self, coils: Sequence[Order]) -> Order:
        """If a coil has a faulty cell, the order takes that row's place and fault, for validation to name."""
        faulty = next((coil for coil in coils if coil.unread or coil.tonnes is None or coil.tonnes < 0), None)
        if faulty or len(coils) == 1:
            return faulty or coils[0]
        fields: dict[str, Any] = {}
        for column in _SHARED:
            if (place := self._reading.mapping.columns.get(column.field)) is not None:
                matters = column.field in _PLANNED or bool({loosely(column.header), column.chinese} & self._read)
                values = [(coil, getattr(coil, column.field)) for coil in coils]
                fields[column.field] = self._most(values, column.title, place if matters else None, column.empty)
        by_name: dict[str, list[tuple[Order, Any]]] = defaultdict(list)
        for coil in coils:
            for name, value in coil.own:
                by_name[name].append((coil, value))
        own = tuple(
            (name, self._most(by_name[name], name, place if loosely(name) in self._read else None, None))
            for name, place in self._places.items()
            if name in by_name
        )
        return replace(coils[0], **fields, tonnes=round(sum(coil.tonnes or 0 for coil in coils), 9), own=own)

    def _most(self, values: Iterable[tuple[Order, Any]], name: str, warn_at: int | None, blank: Any) -> Any:
        """The value of most of the tonnes. A blank is no value."""
        tonnes: dict[Hashable, float] = defaultdict(float)
        first: dict[Hashable, tuple[Order, Any]] = {}
        for coil, value in values:
            if value is not None and value != "":
                key = trimmed(value).casefold() if isinstance(value, str) else value
                tonnes[key] += coil.tonnes or 0
                first.setdefault(key, (coil, value))
        if not tonnes:
            return blank
        _, most = first.pop(max(tonnes, key=tonnes.__getitem__))
        if first and warn_at is not None:
            coil, _ = next(iter(first.values()))
            message = tr(
                "The coils of order “{order}” differ in {name}. The order takes “{value}”, which most of its tonnes "
                "have.",
                order=coil.order,
                name=name,
                value=text_of(most),
            )
            self._reading.note(coil.origin.row - 1 if coil.origin else 0, warn_at, message)
        return most

"""Taking a project's orders and stock from other files, with nobody to ask: the command line's way."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from filecmp import cmp
from pathlib import Path

from ..base._issue import Issue, Severity
from ..base._language import tr
from ..project._schema import ORDERS
from ._read import read_project
from .formats._grid import BadFile
from .formats._source import Source, open_source
from .importing._guess_list import guess_list
from .importing._import import apply_list, import_list, no_headers, without_repeats
from .importing._lists import Use, list_table
from .reading._mapping import required_in
from .reading._opened import Opened, validated


def read_with_lists(
    book: Path, orders: Path | None = None, stock: Path | None = None, *, day_first: bool | None = None
) -> Opened:
    """A project, with the orders and the stock of other files if any. The message of a `BadFile` names the file."""
    with _naming(book):
        opened = read_project(book, day_first=day_first)
    if orders is None and stock is None:
        return opened
    if orders is not None:
        with _naming(orders):
            source = open_source(orders)
            is_shared = stock is not None and _is_same(orders, stock)
            if is_shared and "coil" in guess_list(opened.project, source, Use.ORDERS).columns:
                opened, stock = import_source(opened, source, Use.BOTH, day_first), None
            else:
                opened = import_source(opened, source, Use.ORDERS, day_first)
    if stock is not None and (orders is None or opened.project.orders):
        with _naming(stock):
            opened = import_source(opened, open_source(stock), Use.STOCK, day_first)
    # An old plan is expected to have lots of orders that are gone.
    return replace(opened, issues=tuple(issue for issue in opened.issues if not issue.is_bad_plan_row))


def import_source(opened: Opened, source: Source, use: Use, day_first: bool | None = None) -> Opened:
    """The project with the rows of a list in place of its own. Raises `BadFile`."""
    mapping = replace(guess_list(opened.project, source, use), day_first=day_first)
    least = 1 if use is Use.STOCK else 2
    if required_in(mapping, list_table(use)) + ("product" in mapping.columns) < least:
        raise BadFile(no_headers(source, use.tables[0]))
    imported = import_list(opened.project, source, mapping, use)
    replaced = {table.key for table in use.tables}
    notes = [*(issue for issue in opened.notes if issue.table not in replaced), *imported.notes]
    if not (imported.orders or imported.stock):  # without orders, all stock and every lot would draw a warning as well
        others = [issue for issue in opened.issues if issue.table not in replaced and issue not in opened.notes]
        project = opened.project
        for table in use.tables:
            project = table.filled(project, ())
        return replace(opened, project=project, issues=(*notes, *others), notes=tuple(notes))
    project = apply_list(opened.project, imported)
    has_kept = ORDERS in use.tables and any(order.priority is not None for order in project.orders)
    if has_kept and "priority" not in mapping.columns:
        message = tr("The list has no priorities, so the orders that the workbook had before keep theirs.")
        notes.append(Issue(Severity.WARNING, ORDERS.key, None, "", mapping.sheet, "A1", message))
    checked = validated(project, notes, opened.lost, opened.asks_date_order or imported.asks_date_order)
    return replace(checked, issues=without_repeats(checked.issues))


def _is_same(one: Path, other: Path) -> bool:
    with suppress(OSError):
        return one == other or cmp(one, other, shallow=False)
    return False


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except BadFile as reason:
        raise BadFile(str(reason) if path.name in str(reason) else f"{path}: {reason}") from None

"""A problem renumbered by what its rows hold, so that neither the order of a table nor a name makes a difference.

Names decide only between rows that are alike. The result is always the same problem: it is only numbered anew.
"""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._problem import Floats, Ints, Problem, SetUps

_Table = TypeVar("_Table")
_GRAIN = 2.0**-20  # tonnes; a binary fraction, so that no decimal figure lies on the edge between two


def in_standard_order(problem: Problem) -> Problem:
    # A sum of stock or orders differs in its last bits with the order of its rows.
    items = replace(problem.items, make=_coarse(problem.items.make))
    lines = replace(problem.operations, cover=_coarse(problem.operations.cover))
    problem = replace(problem, items=items, operations=lines)
    for renumber in (_lines, _warehouses, _families, _orders):
        problem = renumber(problem)
    return problem


def key_of(*figures: ArrayLike) -> bytes:
    """In single precision, because a spreadsheet keeps only 15 digits of a number."""
    return b"".join(np.asarray(each, dtype="<f4").tobytes() for each in figures)


def by_keys(keys: Sequence[Any]) -> Ints:
    """The old number of each new one."""
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.int64)


def new_numbers(order: Ints) -> Ints:
    """The new number of each old one, in which -1 stays -1."""
    return np.append(np.argsort(order), -1)


def _coarse(tonnes: Floats) -> Floats:
    return np.round(tonnes / _GRAIN) * _GRAIN


def _taken(table: _Table, order: Ints, /, **changed: Any) -> _Table:
    """Every field has a row for each member, but for those that are `changed`."""
    untyped: Any = table
    for field in fields(untyped):
        if field.name not in changed:
            rows = getattr(table, field.name)
            changed[field.name] = tuple(rows[at] for at in order) if isinstance(rows, tuple) else rows[order]
    taken: _Table = replace(untyped, **changed)
    return taken


def _lines(problem: Problem) -> Problem:
    lines, ways, families = problem.operations, problem.ways, problem.families
    work = problem.items.make[ways.item]
    keys = [
        (key_of(lines.rate[k], lines.hours[k], lines.continuous[k], np.sort(work[ways.operation == k])), name)
        for k, name in enumerate(lines.names)
    ]
    order = by_keys(keys)
    new = new_numbers(order)
    return replace(
        problem,
        operations=_taken(lines, order),
        set_ups=tuple(problem.set_ups[k] for k in order),
        families=replace(families, operation=new[families.operation]),
        ways=replace(ways, operation=new[ways.operation]),
        fixed_days={(int(new[line]), column): fixed for (line, column), fixed in problem.fixed_days.items()},
    )


def _warehouses(problem: Problem) -> Problem:
    stores, items = problem.warehouses, problem.items
    keys = []
    for w, name in enumerate(stores.names):
        here = items.warehouse == w
        contents = (np.sort(column[here]) for column in (items.make, items.step, items.holding))
        keys.append((key_of(stores.room[w], stores.set_aside[w], *contents), name))
    order = by_keys(keys)
    items = replace(items, warehouse=new_numbers(order)[items.warehouse])
    return replace(problem, warehouses=_taken(stores, order), items=items)


def _families(problem: Problem) -> Problem:
    families, ways = problem.families, problem.ways
    work = problem.items.make[ways.item]
    keys = []
    for f, name in enumerate(families.names):
        line, position = int(families.operation[f]), families.position[f]
        costs = problem.set_ups[line].cost * problem.is_exclusive[f]
        own = families.start_up_cost[f], families.minimum[f], families.running[f]
        shares = work[ways.family == f], costs[position], costs[:, position]
        keys.append((line, key_of(own, *map(np.sort, shares)), name))
    order = by_keys(keys)
    new = new_numbers(order)
    return replace(
        problem,
        families=_taken(families, order),
        set_ups=tuple(_set_ups(each, new) for each in problem.set_ups),
        ways=replace(ways, family=new[ways.family]),
        fixed_days={day: tuple(new[list(fixed)].tolist()) for day, fixed in problem.fixed_days.items()},
    )


def _set_ups(set_ups: SetUps, new_family: Ints) -> SetUps:
    families = new_family[set_ups.families]
    targets = np.argsort(families)
    states = np.append(targets, len(targets))
    cells = np.ix_(states, targets)
    return SetUps(families[targets], set_ups.cost[cells], set_ups.hours[cells], states.tolist().index(set_ups.first))


def _orders(problem: Problem) -> Problem:
    orders, items, ways = problem.orders, problem.items, problem.ways
    by_item = np.lexsort((ways.operation, ways.item))
    order = by_keys(_order_keys(problem, by_item))
    item_order = np.argsort(new_numbers(order)[items.order], kind="stable")
    new_item = new_numbers(item_order)

    by_item = np.lexsort((ways.operation, new_item[ways.item]))
    is_further = np.diff(new_item[ways.item[by_item]], prepend=-1) == 0
    way_order = by_item[np.argsort(is_further, kind="stable")]
    return replace(
        problem,
        orders=_taken(orders, order, first=new_item[orders.first[order]], last=new_item[orders.last[order]]),
        items=_taken(items, item_order, order=np.sort(new_numbers(order)[items.order])),
        ways=_taken(ways, way_order, item=new_item[ways.item[way_order]], barred=ways.barred[:0]),
        pinned=None if problem.pinned is None else problem.pinned[way_order],
        promised=None if problem.promised is None else problem.promised[order],
    )


def _order_keys(problem: Problem, by_item: Ints) -> list[tuple[bytes, ...]]:
    """Pins and promises come last: they may only decide between orders that are otherwise the same."""
    orders, items, ways = problem.orders, problem.items, problem.ways
    of_orders = np.column_stack([orders.tonnes, orders.due, orders.penalty])
    of_items = np.column_stack([items.warehouse, items.ratio, items.holding, items.cooling, items.opening, items.make])
    of_ways = np.column_stack([items.step[ways.item], ways.operation, ways.family, ways.rate, ways.extra_cost])[by_item]
    pins = of_ways[:, :0] if problem.pinned is None else np.nan_to_num(problem.pinned[by_item], nan=-1.0)
    promises = of_orders[:, :0] if problem.promised is None else problem.promised
    edges = np.searchsorted(items.order[ways.item[by_item]], np.arange(len(orders.names) + 1)).tolist()
    keys: list[tuple[bytes, ...]] = []
    for order in range(len(orders.names)):
        steps, its_ways = orders.items(order), slice(*edges[order : order + 2])
        own = key_of(of_orders[order], of_items[steps], items.hot[steps], items.arriving[steps])
        keys.append((own, key_of(of_ways[its_ways]), key_of(pins[its_ways], promises[order])))
    return keys

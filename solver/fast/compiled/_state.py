"""Where the parcels are during annealing, what the limits charge for that, and how a trial is undone.

A limit is an augmented Lagrangian term: its price is a multiplier, plus a stiffness times the tonnes past it.
"""

from typing import NamedTuple

from ....model.problem._problem import Floats, Ints
from ...jit._jit import inner, tiny

LAYERS = 9  # of `Whereabouts.cells`
USE, PRICE, AHEAD, LOWER, UPPER, MULTIPLIER, TOLL, STIFFNESS, CHANGE = range(LAYERS)
_CHANGING_LAYERS = 8  # the first ones, which an undo restores


class Scratch(NamedTuple):
    """Where one parcel is priced."""

    stops: Floats  # (S, W × (T + 1)) the cost of each leg at each stop
    onward: Floats  # (S + 1, T + 1) the least cost from each leg and day on


class Whereabouts(NamedTuple):
    """Where the parcels are. K is the number of paths that one can be spread over."""

    cells: Floats  # (2, R, layers, T + 1); the second half is for undoing
    path_count: Ints  # (2, P) paths in use
    stops: Ints  # (2, P, K, S)
    shares: Floats  # (2, P, K)
    saved_rows: Ints  # (2, R + 1) a flag for each, and a list that begins with its length
    saved_parcels: Ints  # (2, P + 1) likewise
    scratch: Scratch
    best: Ints  # (S,) the cheapest path
    touched: Ints  # (3, any) row and day of each cell that a shift changes; which of them bend its cost
    deltas: Floats  # (any,) the change in each
    bends: Floats  # (4, any) of the bending ones: tonnes over, tonnes above the lower limit, change, stiffness
    trifle: float  # a gain too small to work for


@tiny
def _excess(row: Floats, t: int) -> float:
    """How far the cell is past its limits, as the multiplier shifts them."""
    amount = row[USE, t] + row[MULTIPLIER, t] / row[STIFFNESS, t]
    return float(max(0.0, amount - row[UPPER, t]) + min(0.0, amount - row[LOWER, t]))


@tiny
def cell_cost(row: Floats, t: int) -> float:
    stiffness = row[STIFFNESS, t]
    penalty = (stiffness * _excess(row, t) ** 2 - row[MULTIPLIER, t] ** 2 / stiffness) / 2
    return float(penalty + row[TOLL, t] * row[USE, t])


@tiny
def cell_strain(row: Floats, t: int) -> float:
    """How far its price is from its multiplier, in money. That lasts only where the limit cannot be kept."""
    pressure = row[PRICE, t] - row[TOLL, t] - row[MULTIPLIER, t]
    return float(pressure * pressure / (2 * row[STIFFNESS, t]))


@tiny
def set_price(row: Floats, t: int, is_level: bool, pressure: float) -> None:
    price = pressure + row[TOLL, t]
    if not is_level:
        row[AHEAD, t] = price
    elif price != row[PRICE, t]:
        rise = price - row[PRICE, t]
        for u in range(t + 1):
            row[AHEAD, u] += rise
    row[PRICE, t] = price


@inner
def reprice(row: Floats, t: int, is_level: bool) -> None:
    set_price(row, t, is_level, row[STIFFNESS, t] * _excess(row, t))


@tiny
def _overload(row: Floats, t: int) -> float:
    """The strain, where it is due to tonnes past a limit and not to room left under it."""
    price = row[PRICE, t] - row[TOLL, t]
    return cell_strain(row, t) if (price - row[MULTIPLIER, t]) * price > 0.0 else 0.0


@inner
def added_strain(state: Whereabouts) -> float:
    """Since the last `settle`."""
    strain = 0.0
    for i in range(state.saved_rows[1, 0]):
        r = state.saved_rows[1, i + 1]
        for t in range(state.cells.shape[3] - 1):
            if state.cells[0, r, PRICE, t] != state.cells[1, r, PRICE, t]:
                strain += _overload(state.cells[0, r], t) - _overload(state.cells[1, r], t)
    return strain


@tiny
def save_row(state: Whereabouts, r: int) -> None:
    if _is_new(state.saved_rows, r):
        _copy_row(state.cells[0, r], state.cells[1, r])


@tiny
def save_parcel(state: Whereabouts, p: int) -> None:
    if _is_new(state.saved_parcels, p):
        _copy_paths(state, p, 0)


@tiny
def _is_new(saved: Ints, index: int) -> bool:
    if saved[0, index]:
        return False
    saved[0, index] = 1
    saved[1, 0] += 1
    saved[1, saved[1, 0]] = index
    return True


@inner
def _copy_row(source: Floats, target: Floats) -> None:
    for layer in range(_CHANGING_LAYERS):
        for t in range(source.shape[1]):
            target[layer, t] = source[layer, t]


@tiny
def _copy_paths(state: Whereabouts, p: int, source: int) -> None:
    state.path_count[1 - source, p] = state.path_count[source, p]
    for k in range(state.path_count[source, p]):
        state.shares[1 - source, p, k] = state.shares[source, p, k]
        for s in range(state.stops.shape[3]):
            state.stops[1 - source, p, k, s] = state.stops[source, p, k, s]


@inner
def settle(state: Whereabouts, undo: bool) -> None:
    """Keep or undo all changes since the last call."""
    for i in range(state.saved_rows[1, 0]):
        r = state.saved_rows[1, i + 1]
        state.saved_rows[0, r] = 0
        if undo:
            _copy_row(state.cells[1, r], state.cells[0, r])
    for i in range(state.saved_parcels[1, 0]):
        p = state.saved_parcels[1, i + 1]
        state.saved_parcels[0, p] = 0
        if undo:
            _copy_paths(state, p, 1)
    state.saved_rows[1, 0] = state.saved_parcels[1, 0] = 0

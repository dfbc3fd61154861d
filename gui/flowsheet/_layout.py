"""Where each shape stands: at its saved place, near its neighbours, or where the automatic layout puts it."""

from collections.abc import Collection, Mapping, Sequence
from graphlib import TopologicalSorter
from itertools import accumulate, pairwise

from ...model.editing._drawing import START, Arrow, Drawing, Key
from ...model.editing._edit_drawing import Point
from ._columns import Columns, columns_of
from ._geometry import CLEARANCE, GRID, Box, free_spot, snapped, snapped_up
from ._wires import related

_LANE = Box(0, -GRID, 0, 0)
_WINDOW = (940, 520)  # about what a laptop has left for the drawing
_SMALLEST_ZOOM = 0.62  # a drawing that would have to shrink further is broken into rows, like a text
_JOG = 30  # an arrow that is off straight by less than this looks like a mistake


def arrange(drawing: Drawing, rooms: Mapping[Key, Box], saved: Mapping[Key, Point]) -> dict[Key, Point]:
    """The centre of every shape. `rooms` are the boxes that they need around (0, 0); no two of them will overlap."""
    if 2 * sum(key in saved for key in rooms if not key.is_end) <= sum(not key.is_end for key in rooms):
        return automatic(drawing, rooms)
    centres: dict[Key, Point] = {}
    taken: list[Box] = []
    in_flow = [key for arrow in _in_flow_order(drawing) for key in arrow]
    for key in dict.fromkeys([*(key for key in rooms if key in saved), *in_flow, *rooms]):
        wish = saved.get(key) or _inherited(key, drawing, saved) or _beside(key, drawing, rooms, centres)
        centres[key] = free_spot(rooms[key], wish, taken)
        taken.append(rooms[key].at(centres[key]))
    return centres


def _inherited(key: Key, drawing: Drawing, saved: Mapping[Key, Point]) -> Point | None:
    """A route's ellipse and those of its products stand in for each other."""
    pairs = ((Key("product", product), Key("route", route)) for product, route in drawing.routes.items())
    others = (other for pair in pairs if key in pair for other in pair if other not in drawing.shapes)
    return next((saved[other] for other in others if other in saved), None)


def _beside(key: Key, drawing: Drawing, rooms: Mapping[Key, Box], centres: Mapping[Key, Point]) -> Point:
    if key.is_end and (ellipses := [(y, x) for other, (x, y) in centres.items() if other.is_end]):
        y, x = max(ellipses)
        return x, y + rooms[key].height
    for bypass in drawing.bypasses:
        if bypass.line == key and bypass.own.key in centres:
            return under(bypass.own.key, key, rooms, centres)
    for source, target in drawing.arrows:
        other, side = (source, 1) if target == key else (target, -1)
        if key in (source, target) and other in centres:
            x, y = centres[other]
            return x + side * (rooms[other].right + rooms[key].right + 2 * CLEARANCE), y
    return min(x for x, _ in centres.values()), max(rooms[k].at(at).bottom for k, at in centres.items()) - rooms[
        key
    ].top


def under(above: Key, key: Key, rooms: Mapping[Key, Box], centres: Mapping[Key, Point]) -> Point:
    x, y = centres[above]
    return x, y + rooms[above].bottom - rooms[key].top


def automatic(drawing: Drawing, rooms: Mapping[Key, Box]) -> dict[Key, Point]:
    keys = list(rooms)
    columns = columns_of(keys, _in_flow_order(drawing))
    boxes = [*rooms.values(), *[_LANE] * (len(columns.before) - len(keys))]
    ys = _heights(columns, boxes, _straight_runs(columns, keys, drawing.other_arrows))
    widths = [max((boxes[place].width for place in column), default=0) for column in columns.order]
    gaps = [
        _gap(columns, column, ys, keys) + GRID * columns.returns.count(at) for at, column in enumerate(columns.order)
    ]
    centres: dict[Key, Point] = {}
    top = 0.0
    for band in _bands(columns, boxes, ys, [width + gap for width, gap in zip(widths, gaps, strict=True)]):
        upper, lower = _extent(columns, boxes, ys, band)
        x = 0.0
        for at in band:
            for place in columns.order[at]:
                if place < len(keys):
                    centres[keys[place]] = (x + widths[at] / 2, top + ys[place] - upper)
            x += widths[at] + gaps[at]
        top += lower - upper + 3 * GRID
    return centres


def _in_flow_order(drawing: Drawing) -> list[Arrow]:
    """Arrows by how far they lie from the purchase. Those that lead to a nearer shape come last."""
    far, ring = {START: 0}, {START}
    while ring := {target for source, target in drawing.arrows if source in ring and target not in far}:
        far.update(dict.fromkeys(ring, len(far)))

    def lateness(arrow: Arrow) -> tuple[bool, int, int]:
        source, target = (far.get(key, len(far)) for key in arrow)
        return target < source, -len(drawing.arrows[arrow]) * (target < source), source

    return sorted(drawing.arrows, key=lateness)


def _straight_runs(columns: Columns, keys: Sequence[Key], other_arrows: Collection[Arrow]) -> list[int]:
    """For each place, the first of its run on one level.

    Plain chains go first, then the middles of fans, and the ways over other lines last.
    """
    row = {place: at for column in columns.order for at, place in enumerate(column)}

    def off_centre(place: int, among: list[int]) -> float:
        return abs(sorted(among, key=row.__getitem__).index(place) - (len(among) - 1) / 2)

    def rank(joint: tuple[int, int]) -> tuple[bool, int, float]:
        a, b = joint
        fans = (len(columns.after[a]) > 1) + (len(columns.before[b]) > 1)
        lanes = (a >= len(keys)) + (b >= len(keys))
        off = off_centre(b, columns.after[a]) + off_centre(a, columns.before[b])
        is_other = not lanes and (keys[a], keys[b]) in other_arrows
        return is_other, (-1 if lanes == 2 else fans + 2 * lanes * bool(fans)), off

    run = list(range(len(row)))
    for column in columns.order:
        level: list[tuple[int, int]] = []
        joints = [(place, other) for place in column for other in columns.after[place]]
        for a, b in sorted(joints, key=rank):
            centred_fan = b < len(keys) and keys[b].is_end and off_centre(b, columns.after[a]) > 0
            if not centred_fan and all((row[a] - row[c]) * (row[b] - row[d]) > 0 for c, d in level):
                level.append((a, b))
                run[b] = run[a]
    return run


def _heights(columns: Columns, boxes: Sequence[Box], run: Sequence[int]) -> list[float]:
    """Pull each level run towards its neighbours, while those in one column keep their order and their distance."""
    above: dict[int, dict[int, float]] = {first: {} for first in run}
    below: dict[int, dict[int, float]] = {first: {} for first in run}
    for column in columns.order:
        for a, b in pairwise(column):
            together = a in columns.lanes and b in columns.lanes and related(columns.lanes[a], columns.lanes[b])
            distance = max(0 if together else boxes[a].bottom - boxes[b].top, above[run[b]].get(run[a], 0))
            above[run[b]][run[a]] = below[run[a]][run[b]] = distance
    pulls: dict[int, list[int]] = {first: [] for first in run}
    for place, first in enumerate(run):
        pulls[first] += [run[other] for other in (*columns.before[place], *columns.after[place]) if run[other] != first]
    downwards = list(TopologicalSorter(above).static_order())

    def pushed(wish: dict[int, float], sign: int) -> dict[int, float]:
        y, fixed = dict(wish), above if sign > 0 else below
        for first in downwards[::sign]:
            y[first] = sign * max([sign * y[first], *(sign * y[other] + gap for other, gap in fixed[first].items())])
        return y

    y = dict.fromkeys(run, 0.0)
    for _ in range(30):
        wish = {first: (y[first] + sum(y[o] for o in others)) / (1 + len(others)) for first, others in pulls.items()}
        down, up = pushed(wish, 1), pushed(wish, -1)
        y = {first: (down[first] + up[first]) / 2 for first in y}
    y = pushed({first: snapped(value - y[run[0]]) for first, value in y.items()}, 1)
    for first in (downwards + downwards[::-1]) * 3:  # close up
        if levels := sorted(y[other] for other in pulls[first]):
            wished = min(max(y[first], levels[(len(levels) - 1) // 2]), levels[len(levels) // 2])
            lowest = min([wished, *(y[other] - gap for other, gap in below[first].items())])
            y[first] = max([lowest, *(y[other] + gap for other, gap in above[first].items())])

    def jogs(y: dict[int, float]) -> int:
        return sum(0 < abs(y[first] - y[other]) < _JOG for first, others in pulls.items() for other in others)

    for first, others in pulls.items():
        for other in others:
            if 0 < abs(off := y[first] - y[other]) < _JOG:
                sign = 1 if off > 0 else -1
                level, apart = pushed({**y, first: y[other]}, -sign), pushed({**y, first: y[other] + sign * _JOG}, sign)
                y = min(y, level, apart, key=jogs)
    return [y[first] for first in run]


def _gap(columns: Columns, column: list[int], ys: Sequence[float], keys: Sequence[Key]) -> float:
    """The room to the right of a column: one more track for each bundle of arrows that turns beside another."""
    spans: dict[int, tuple[float, float]] = {}
    into_line = False  # a rectangle fills its room, and leaves none for the head of an arrow
    for a in column:
        for b in columns.after[a]:
            if ys[a] != ys[b]:
                into_line |= b < len(keys) and keys[b].kind == "operation"
                bundle = b if len(columns.before[b]) > len(columns.after[a]) else a
                low, high = spans.get(bundle, (ys[a], ys[a]))
                spans[bundle] = min(low, ys[a], ys[b]), max(high, ys[a], ys[b])
    tracks = max((sum(a <= low <= b for a, b in spans.values()) for low, _ in spans.values()), default=1)
    return CLEARANCE + GRID * (tracks - 1 + into_line)


def _extent(columns: Columns, boxes: Sequence[Box], ys: Sequence[float], band: range) -> tuple[float, float]:
    spans = [(ys[p] + boxes[p].top, ys[p] + boxes[p].bottom) for at in band for p in columns.order[at]]
    return min((top for top, _ in spans), default=0), max((bottom for _, bottom in spans), default=0)


def _bands(columns: Columns, boxes: Sequence[Box], ys: Sequence[float], widths: Sequence[float]) -> list[range]:
    """The columns of each row of the drawing. A row ends only where a single arrow goes on."""
    lefts = [0.0, *accumulate(widths)]
    cuts = [
        at + 1
        for at, column in enumerate(columns.order[:-2])
        if sum(len(columns.after[place]) for place in column) == 1
    ]

    def split(rows: int) -> list[range]:
        chosen = {min(cuts, key=lambda cut: abs(lefts[cut] - lefts[-1] * row / rows)) for row in range(1, rows)}
        return [range(*ends) for ends in pairwise([0, *sorted(chosen), len(widths)])]

    def zoom(bands: list[range]) -> float:
        extents = [_extent(columns, boxes, ys, band) for band in bands]
        height = sum(snapped_up(bottom - top) + 3 * GRID for top, bottom in extents)
        return min(1.0, _WINDOW[0] / max(lefts[b.stop] - lefts[b.start] for b in bands), _WINDOW[1] / height)

    whole = split(1)
    if not cuts or zoom(whole) >= _SMALLEST_ZOOM:
        return whole
    best = max((split(rows) for rows in range(1, 2 + int(lefts[-1] / _WINDOW[0]))), key=zoom)
    return best if zoom(best) > 1.3 * zoom(whole) else whole

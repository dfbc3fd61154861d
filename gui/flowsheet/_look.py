"""What is shown on top of the bare drawing: the selection, a lit route, problems and a day of the plan."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from ...model.editing._drawing import Arrow, Bypass, Key, Stop
from ._day import Day
from ._geometry import Box
from ._outline import STRIP
from ._sheet import Sheet
from ._wires import Wire

_BADGE = 18


@dataclass(frozen=True)
class Light:
    """A route that is lit up, or as much of one as has been clicked."""

    stops: Sequence[Stop]
    ends: Sequence[Key] = ()
    bypasses: Sequence[Bypass] = ()
    passed_by: Collection[Stop] = ()  # the route's own lines that an order does not run on

    @cached_property
    def visits(self) -> list[Stop]:
        own = [stop for stop in self.stops if stop not in self.passed_by]
        return own + [bypass.own._replace(key=bypass.line) for bypass in self.bypasses]

    @cached_property
    def shapes(self) -> set[Key]:
        return {*(stop.key for stop in self.visits), *self.ends}

    @cached_property
    def arrows(self) -> list[Arrow]:
        own = [(a.key, b.key) for a, b in pairwise(self.stops) if a not in self.passed_by and b not in self.passed_by]
        others = [arrow for bypass in self.bypasses for arrow in bypass.arrows]
        return [*own, *others, *((last.key, end) for last in self.stops[-1:] for end in self.ends)]

    def badges(self, sheet: Sheet) -> Iterable[tuple[Stop, Box]]:
        """The step numbers, side by side above a shape that is visited twice."""
        visits = defaultdict(list)
        for stop in self.visits:
            visits[stop.key].append(stop)
        for key, stops in visits.items():
            if key in sheet.centres:
                x, y = sheet.centres[key][0], sheet.body(key).top - STRIP / 2 - 1
                for at, stop in enumerate(stops):
                    centre = (x + (at - (len(stops) - 1) / 2) * (_BADGE + 2), y)
                    yield stop, Box(0, 0, 0, 0).grown(_BADGE / 2, _BADGE / 2).at(centre)


@dataclass(frozen=True)
class Look:
    selected: frozenset[Key] = frozenset()
    arrow: Arrow | None = None  # the selected one
    light: Light | None = None
    offered: frozenset[Key] | None = None  # in the middle of a gesture, the shapes that can come next
    problems: dict[Key, list[str]] = field(default_factory=dict)
    day: Day | None = None
    drafts: Sequence[Wire] = ()  # where a route that is being clicked goes, but no arrow is yet

    def is_dim(self, key: Key) -> bool:
        if key in self.selected or (self.light and key in self.light.shapes):
            return False
        return self.light is not None if self.offered is None else key not in self.offered

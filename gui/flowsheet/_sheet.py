"""A drawing with every shape and arrow in its place, and what lies under a point of it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from ...model.editing._drawing import START, Arrow, Drawing, Key, drawing_of
from ...model.editing._edit_drawing import Point, positions
from ...model.project._project import Project
from ._geometry import Box, around, free_spot
from ._layout import arrange
from ._outline import Outline, outlines_of
from ._wires import Router, Wire


@dataclass(frozen=True, eq=False)
class Sheet:
    drawing: Drawing
    outlines: dict[Key, Outline]
    centres: dict[Key, Point]
    wires: dict[Arrow, Wire]  # from port to port

    @cached_property
    def bounds(self) -> Box:
        corners = [corner for key in self.centres for corner in (self.room(key)[:2], self.room(key)[2:])]
        return around([*corners, *(point for wire in self.wires.values() for point in wire)])

    def room(self, key: Key) -> Box:
        return self.outlines[key].room.at(self.centres[key])

    def body(self, key: Key) -> Box:
        return self.outlines[key].body.at(self.centres[key])

    def port(self, key: Key, side: int) -> Point:
        """Where arrows leave (side 1) or arrive (side -1)."""
        x, y = self.centres[key]
        return x + side * self.outlines[key].port, y

    def ports(self, key: Key) -> tuple[int, ...]:
        return (1,) if key == START else (-1,) if key.is_end else (-1, 1)

    def shape_at(self, point: Point) -> Key | None:
        return next((key for key in self.centres if self.room(key).holds(point)), None)

    def port_at(self, point: Point, reach: float) -> tuple[Key, int] | None:
        near = around([point]).grown(reach, reach)
        return next(((key, s) for key in self.centres for s in self.ports(key) if near.holds(self.port(key, s))), None)

    def arrow_at(self, point: Point, reach: float) -> Arrow | None:
        """Where several run together, one that no route uses comes first: only that can be deleted."""
        hits = (
            arrow
            for arrow, wire in self.wires.items()
            if any(around(stretch).grown(reach, reach).holds(point) for stretch in pairwise(wire))
        )
        return min(hits, key=lambda arrow: len(self.drawing.arrows[arrow]), default=None)

    def settled(self, wishes: Mapping[Key, Point]) -> dict[Key, Point]:
        """All centres, with some shapes as near to a wished place as the others allow."""
        centres = dict(self.centres)
        taken = [self.room(key) for key in centres if key not in wishes]
        for key, wish in wishes.items():
            centres[key] = free_spot(self.outlines[key].room, wish, taken)
            taken.append(self.outlines[key].room.at(centres[key]))
        return centres

    def courses(self, arrows: list[Arrow]) -> dict[Arrow, Wire]:
        router = Router({key: outline.room for key, outline in self.outlines.items()}, self.centres)
        return {
            arrow: [self.port(arrow[0], 1), *wire[1:-1], self.port(arrow[1], -1)]
            for arrow, wire in router.wires(arrows).items()
        }

    def dragged(self, wishes: Mapping[Key, Point]) -> "Sheet":
        """The look in the middle of a drag. Only the arrows that are touched find a new course."""
        moved = replace(self, centres=self.settled(wishes))
        rooms = [moved.room(key) for key in wishes]

        def is_touched(arrow: Arrow) -> bool:
            if any(end in wishes for end in arrow):
                return True
            stretches = map(around, pairwise(self.wires[arrow]))
            return any(stretch.meets(room) for stretch in stretches for room in rooms)

        touched = list(filter(is_touched, self.wires))
        return replace(moved, wires={**self.wires, **moved.courses(touched)})


def sheet_of(project: Project, before: Sheet | None = None) -> Sheet:
    """The arrows keep their courses from `before` if nothing has moved."""
    drawing = drawing_of(project)
    outlines = outlines_of(drawing.shapes.values())
    centres = arrange(drawing, {key: outline.room for key, outline in outlines.items()}, positions(project))
    sheet = Sheet(drawing, outlines, centres, {})
    if before and (centres, outlines, set(drawing.arrows)) == (before.centres, before.outlines, set(before.wires)):
        return replace(sheet, wires=before.wires)
    return replace(sheet, wires=sheet.courses(list(drawing.arrows)))

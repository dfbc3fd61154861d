"""What a drag on the canvas does. A gesture changes nothing in the project until the button is let go."""

import math
from dataclasses import replace

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from ...model.base._language import tr
from ...model.editing._connect import steps_beside, why_not_connect
from ...model.editing._drawing import Arrow, Key, Shape
from ...model.editing._edit_drawing import Point
from ...model.editing._edit_other_lines import open_steps
from ...model.project._project import RouteStep
from ..base._theme import colours
from ._board import MAGNET, Board
from ._geometry import around
from ._outline import body_path, outlines_of, rect
from ._paint import inks
from ._paint_arrows import paint_arrow


class Gesture:
    """`sheet` and `look` are what the canvas shows meanwhile."""

    def __init__(self, board: Board, start: Point) -> None:
        self.board, self.state = board, board.state
        self.start = self.at = start
        self.sheet, self.look = self.state.sheet, self.state.look

    def drag(self, point: Point) -> None:
        self.at = point

    def drop(self) -> None:
        """The button is let go after a drag."""

    def click(self) -> None:
        """The button is let go where it was pressed."""

    def paint(self, painter: QPainter) -> None:
        """Add to the picture."""


class Pan(Gesture):
    def __init__(self, board: Board, start: Point, selects: bool) -> None:
        super().__init__(board, start)
        self._selects = selects

    def drag(self, point: Point) -> None:
        self.board.setCursor(Qt.CursorShape.ClosedHandCursor)
        self.board.pan((QPointF(*point) - QPointF(*self.start)) * self.board.zoom)

    def click(self) -> None:
        if self._selects:
            self.state.pick([], self.sheet.arrow_at(self.start, 5 / self.board.zoom))


class Frame(Gesture):
    def drag(self, point: Point) -> None:
        self.at = point
        self.look = replace(self.look, selected=frozenset(self._caught()), light=None)

    def drop(self) -> None:
        self.state.pick(self._caught())

    def paint(self, painter: QPainter) -> None:
        fill = QColor(colours().accent)
        painter.setPen(QPen(fill, 0))
        fill.setAlpha(30)
        painter.setBrush(fill)
        painter.drawRect(rect(around([self.start, self.at])))

    def _caught(self) -> list[Key]:
        frame = around([self.start, self.at])
        return [key for key in self.sheet.centres if key in self.state.picked or frame.meets(self.sheet.body(key))]


class MoveShapes(Gesture):
    def __init__(self, board: Board, start: Point, held: Key) -> None:
        super().__init__(board, start)
        self._held = held
        self._keys = [key for key in self.state.picked if key in self.sheet.centres]
        self._wishes: dict[Key, Point] = {}
        self._steps: list[RouteStep] = []  # of the line under the mouse, which the one that is held could run too

    def drag(self, point: Point) -> None:
        self.at = point
        self._aim()
        centres = self.state.sheet.centres
        x, y = centres[self._held]
        new_x, new_y = self.board.snap((x + point[0] - self.start[0], y + point[1] - self.start[1]))
        neighbours = (
            key for arrow in self.sheet.wires if self._held in arrow for key in arrow if key not in self._keys
        )
        if self.board.snaps:
            new_y = next((centres[key][1] for key in neighbours if abs(centres[key][1] - new_y) <= MAGNET), new_y)
        wishes = {key: (centres[key][0] + new_x - x, centres[key][1] + new_y - y) for key in self._keys}
        if wishes != self._wishes:
            self._wishes, self.sheet = wishes, self.state.sheet.dragged(wishes)

    def drop(self) -> None:
        if self._steps:
            self.board.offer_other_line(self._held.name, self._steps, self.at, tr("Cancel"))
        else:
            self.board.commands.move(self._wishes)

    def click(self) -> None:
        self.state.pick([self._held])

    def _aim(self) -> None:
        sheet, held = self.state.sheet, self._held
        over, steps = sheet.shape_at(self.at), []
        is_one_line = self._keys == [held] and held.kind == "operation"
        if is_one_line and over and over.kind == "operation" and sheet.body(over).holds(self.at):
            steps = [step for step in open_steps(self.state.project, held.name) if step.operation == over.name]
        if steps == self._steps:
            return
        self._steps, told, lit = steps, "", {*self._keys}
        if steps:
            told = tr(
                "Let go to have {line} run in place of {own} where needed.", line=held.name, own=steps[0].operation
            )
            lit.add(Key("operation", steps[0].operation))
        self.look = replace(self.look, selected=frozenset(lit))
        self.state.said.emit(told, "accent")


class Connect(Gesture):
    """From a port to a shape, or to an empty place, where it adds the shape that can come next."""

    def __init__(self, board: Board, key: Key, side: int) -> None:
        super().__init__(board, board.state.sheet.port(key, side))
        self._key, self._side = key, side
        self._over: Key | None = None

    def drag(self, point: Point) -> None:
        self.at = point
        offered = frozenset(key for key in self.sheet.centres if not self._why_not(key))
        self.look = replace(self.look, selected=frozenset({self._key}), light=None, offered=offered)
        if (over := self.sheet.shape_at(point)) != self._over:
            self._over = over
            reason = self._why_not(over) if over and over != self._key else None
            self.state.said.emit(reason or "", "warning")
            self.board.setCursor(Qt.CursorShape.ForbiddenCursor if reason else Qt.CursorShape.CrossCursor)

    def drop(self) -> None:
        if self._over is None and self.board.seen().holds(self.at):
            after = ["operation", "product"] if self._side > 0 else ["operation"]
            kinds = after if self._key.kind == "warehouse" else ["warehouse"]
            self.board.offer(kinds, self.board.level_with_others(self.at), (self._key, self._side))
        elif self._over and self._over != self._key:
            arrow = self._arrow(self._over)
            self.board.commands.connect(*arrow)
            line, steps = steps_beside(self.state.project, arrow)
            if steps:
                self.board.offer_other_line(line, steps, self.at, tr("Keep the arrows for a new route"))

    def click(self) -> None:
        self.state.pick([self._key])

    def paint(self, painter: QPainter) -> None:
        end, colour = self.at, colours().accent
        if self._over and self._over != self._key:
            refused = self._why_not(self._over)
            end, colour = (end, colours().danger) if refused else (self.sheet.port(self._over, -self._side), colour)
        if math.dist(self.start, end) > 12:
            paint_arrow(painter, [self.start, end][:: self._side], QPen(QColor(colour), 2.5))

    def _arrow(self, other: Key) -> Arrow:
        return (self._key, other) if self._side > 0 else (other, self._key)

    def _why_not(self, other: Key) -> str | None:
        return why_not_connect(self.sheet.drawing, *self._arrow(other))


class AddShape(Gesture):
    """A new shape on its way from the palette."""

    def __init__(self, board: Board, start: Point, kind: str) -> None:
        super().__init__(board, start)
        self._key = Key(kind, "?")

    def drop(self) -> None:
        if self.board.seen().holds(self.at):
            self.board.add(self._key.kind, self.board.level_with_others(self.at))

    def paint(self, painter: QPainter) -> None:
        body = outlines_of([Shape(self._key, "?")])[self._key].body.at(self.board.level_with_others(self.at))
        edge, inside = inks(self._key.kind, colours())
        painter.setPen(QPen(QColor(edge), 1.6, Qt.PenStyle.DashLine))
        painter.setBrush(QColor(inside))
        painter.drawPath(body_path(self._key.kind, body))

"""The part of the canvas that gestures act on: where a shape lands, and how it is added and named."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from ...model.base._language import tr
from ...model.editing._drawing import Key
from ...model.editing._edit_drawing import STEMS, Point
from ...model.project._project import RouteStep
from ._commands import Commands, is_editable
from ._geometry import snapped
from ._name_editor import NameEditor
from ._other_lines import add_steps
from ._paint import shape_icon
from ._viewport import Viewport

MAGNET = 14  # a shape this near to another's level is put on it, so that the arrow between them is straight


class Board(Viewport):
    def __init__(self, commands: Commands) -> None:
        super().__init__()
        self.commands, self.state = commands, commands.state
        self.snaps = True
        self.name_editor = NameEditor(self)
        self.name_editor.named.connect(commands.rename)
        self.moved.connect(self.name_editor.finish)

    def level_with_others(self, point: Point) -> Point:
        """Where a new shape goes: on the grid, and on the level of the nearest shape that is almost level with it."""
        x, y = self.snap(point)
        almost_level = [centre for centre in self.state.sheet.centres.values() if abs(centre[1] - point[1]) <= MAGNET]
        if almost_level and self.snaps:
            _, y = min(almost_level, key=lambda centre: abs(centre[0] - x))
        return x, y

    def snap(self, point: Point) -> Point:
        x, y = point
        return (snapped(x), snapped(y)) if self.snaps else (round(x), round(y))

    def add(self, kind: str, at: Point, joined: tuple[Key, int] | None = None) -> None:
        self.commands.add(kind, at, joined)
        if not self.state.trace:
            self.rename()

    def offer(self, kinds: Sequence[str], at: Point, joined: tuple[Key, int] | None = None) -> None:
        """Add a shape, after asking which if there is a choice."""
        if len(kinds) == 1:
            self.add(kinds[0], at, joined)
            return
        menu = self.new_menu()
        for kind in kinds:
            menu.addAction(shape_icon(kind), tr(STEMS[kind]), lambda kind=kind: self.add(kind, at, joined))
        menu.popup(self.mapToGlobal(self.pixel_at(at).toPoint()))

    def offer_other_line(self, line: str, steps: Sequence[RouteStep], at: Point, declining: str) -> None:
        """Ask for which of these steps the line is to be another."""
        menu = self.new_menu()
        add_steps(menu, self.commands, line, steps)
        menu.addSeparator()
        menu.addAction(declining)
        menu.popup(self.mapToGlobal(self.pixel_at(at).toPoint()))

    def new_menu(self) -> QMenu:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return menu

    def rename(self) -> None:
        key, sheet = self.state.thing, self.state.sheet
        if key and is_editable(key) and (shapes := sheet.drawing.shapes_of(key)):
            x, y = sheet.centres[shapes[0]]
            self.reveal(sheet.room(shapes[0]))
            if key.kind == "warehouse":  # its name stands below it
                y = sheet.body(key).bottom + 12
            self.name_editor.open(key, self.pixel_at((x, y)))

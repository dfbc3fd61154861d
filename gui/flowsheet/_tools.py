"""The flowsheet's toolbar, with the actions that its shortcuts and its context menu share."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QPointF, QSize, Qt, Slot
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget

from ...model.base._language import tr
from ...model.editing._edit_drawing import STEMS
from ..base._dialogs import choose_picture, write_file
from ..base._places import settings
from ..base._theme import icon
from ..base._widgets import tooltip
from ._canvas import Canvas
from ._commands import is_editable
from ._export import drawing_file, picture
from ._look import Look
from ._paint import shape_icon
from ._palette import PaletteButton
from ._tracing import Walk

_SNAP = "flowsheet/snap"


class Tools(QToolBar):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas, self._state, commands = canvas, canvas.state, canvas.commands
        self.setIconSize(QSize(20, 20))
        make = self._action
        self.new_route = make(tr("New route"), "vector-polyline-plus", self._new_route, ["R"])
        self.rename = make(tr("Rename"), "rename-box", canvas.rename, ["F2"])
        self.duplicate = make(tr("Duplicate"), "content-duplicate", commands.duplicate, ["Ctrl+D"])
        self.delete = make(tr("Delete"), "trash-can-outline", commands.delete, ["Del"])
        self.select_all = make(tr("Select all"), "select-all", self._select_all, ["Ctrl+A"])
        self.arrange = make(tr("Arrange"), "auto-fix", self._arrange)
        self.snap = make(tr("Snap to grid"), "grid", self._snap)
        self.zoom_out = make(tr("Zoom out"), "magnify-minus-outline", lambda: canvas.zoom_by(0.8), ["Ctrl+-", "-"])
        self.zoom_in = make(
            tr("Zoom in"), "magnify-plus-outline", lambda: canvas.zoom_by(1.25), ["Ctrl++", "Ctrl+=", "+"]
        )
        self.fit = make(tr("Fit to window"), "fit-to-screen-outline", canvas.fit, ["Ctrl+0"])
        self.copy = make(tr("Copy picture"), "content-copy", self._copy, ["Ctrl+C"])
        self.export = make(tr("Save picture…"), "image-outline", self._export)
        self.new_route.setToolTip(tooltip(tr("Make a route by clicking its warehouses and lines in turn.")))
        self.arrange.setToolTip(tooltip(tr("Lay the whole drawing out automatically, from left to right.")))
        self.export.setToolTip(tooltip(tr("Save the drawing as PNG, SVG or PDF.")))
        self.snap.setCheckable(True)
        canvas.snaps = bool(settings().value(_SNAP, True, bool))
        self.snap.setChecked(canvas.snaps)

        for kind in STEMS:
            self.addWidget(PaletteButton(kind, canvas))
        self.addActions([self.new_route])
        self.addSeparator()
        self.addActions([self.duplicate, self.delete])
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(spacer)
        self.addActions([self.arrange, self.snap, self.zoom_out, self.zoom_in, self.fit, self.export])
        worded = (self.widgetForAction(action) for action in (self.new_route, self.arrange))
        self._worded = [*self.findChildren(PaletteButton), *(each for each in worded if isinstance(each, QToolButton))]
        self._show_words(True)
        self._full_width = self.sizeHint().width()
        self._state.updated.connect(self._follow_state)
        canvas.menu_wanted.connect(self._show_menu)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_words(self.width() >= self._full_width)  # in a narrow window, every tool stays in sight

    def _show_words(self, shown: bool) -> None:
        styles = Qt.ToolButtonStyle
        for each in self._worded:
            each.setToolButtonStyle(styles.ToolButtonTextBesideIcon if shown else styles.ToolButtonIconOnly)

    def _action(self, text: str, icon_name: str, run: Callable[[], object], keys: Sequence[str] = ()) -> QAction:
        action = QAction(icon(icon_name), text, self)
        action.triggered.connect(lambda: run())
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        if keys:
            action.setToolTip(f"{text} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
        self._canvas.addAction(action)
        return action

    @Slot()
    def _follow_state(self) -> None:
        state = self._state
        free = state.trace is None
        self.rename.setEnabled(free and is_editable(state.thing))
        self.duplicate.setEnabled(free and any(map(is_editable, state.picked)))
        self.delete.setEnabled(free and bool(state.picked or state.arrow))
        self.new_route.setEnabled(any(key.kind == "warehouse" for key in state.sheet.centres))

    @Slot(QPointF)
    def _show_menu(self, pixel: QPointF) -> None:
        canvas, menu = self._canvas, self._canvas.new_menu()
        if self._state.picked or self._state.arrow:
            menu.addActions([self.rename, self.duplicate, self.delete])
        else:
            at = canvas.level_with_others(canvas.point_at(pixel))
            for kind, text in STEMS.items():
                menu.addAction(shape_icon(kind), tr(text), lambda kind=kind: canvas.add(kind, at))
            menu.addAction(self.new_route)
        menu.addSeparator()
        menu.addActions([self.select_all, self.arrange, self.fit, self.copy, self.export])
        menu.popup(canvas.mapToGlobal(pixel.toPoint()))

    def _new_route(self) -> None:
        self._state.pick([])
        self._canvas.commands.start(Walk, None)

    def _select_all(self) -> None:
        self._state.pick(list(self._state.sheet.centres))

    def _arrange(self) -> None:
        self._canvas.commands.arrange()
        self._canvas.fit()

    def _snap(self) -> None:
        self._canvas.snaps = self.snap.isChecked()
        settings().setValue(_SNAP, self._canvas.snaps)
        self._canvas.update()

    def _printed(self) -> Look:
        """A lit route and the plan's day belong in a picture; the marks of editing do not."""
        return Look(light=self._state.look.light, day=self._state.day)

    def _copy(self) -> None:
        QGuiApplication.clipboard().setImage(picture(self._state.sheet, self._printed()))
        self._state.said.emit(tr("The picture is on the clipboard."), "good")

    def _export(self) -> None:
        path = choose_picture(self, tr("Save the drawing"), tr("Flowsheet"))
        if path and write_file(self, path, drawing_file(self._state.sheet, self._printed(), path)):
            self._state.said.emit(tr("The drawing is saved as {name}.", name=path.name), "good")

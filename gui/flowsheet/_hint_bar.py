"""The strip above the canvas: a hint, a refusal or the next click of a route, with the buttons that go with it."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QPushButton, QSizePolicy

from ...model.base._language import tr
from ...model.editing._drawing import Key
from ..base._widgets import Banner, Tone, button, set_role, tooltip
from ._commands import Commands
from ._tracing import Change, Insert, Remove, Trace, Walk
from ._words import hint


class HintBar(Banner):
    def __init__(self, commands: Commands) -> None:
        state = commands.state

        def starter(kind: Callable[..., Trace], text: str, icon_name: str, tip: str) -> QPushButton:
            made = button(text, lambda: commands.start(kind, Key("route", state.route)), icon_name)
            made.setToolTip(tooltip(tip))
            return made

        route_buttons = [
            starter(
                Insert, tr("Insert step"), "plus", tr("Click where the new step comes, its line and its warehouse.")
            ),
            starter(Change, tr("Change step"), "swap-horizontal", tr("Click a line or warehouse, then another.")),
            starter(Remove, tr("Remove step"), "minus", tr("Click the line of the step.")),
            starter(Walk, tr("Redraw"), "vector-polyline-edit", tr("Click through all the route's steps anew.")),
        ]
        finish = button(tr("Finish"), commands.finish, primary=True)
        back, cancel = button(tr("Back"), commands.back), button(tr("Cancel"), commands.cancel)
        super().__init__([*route_buttons, finish, back, cancel])
        self._state, self._route_buttons = state, route_buttons
        self._finish, self._back, self._cancel = finish, back, cancel
        for each in (finish, back, cancel):
            each.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # Enter, Backspace and Esc do the same on the canvas
        # A fixed size, or the canvas would shift under the mouse whenever the text changes.
        if layout := self.layout():
            layout.setContentsMargins(10, 2, 6, 2)
        self.setFixedHeight(max(2 * self.fontMetrics().lineSpacing(), back.sizeHint().height()) + 8)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        state.updated.connect(self._follow_state)
        state.said.connect(self._tell)

    @Slot()
    def _follow_state(self) -> None:
        self._tell("", "accent")

    @Slot(str, str)
    def _tell(self, text: str, tone: Tone) -> None:
        state, trace = self._state, self._state.trace
        for each in self._route_buttons:
            each.setVisible(bool(state.route) and not trace and not (text and tone == "warning"))
        self._finish.setVisible(isinstance(trace, Walk))
        self._finish.setEnabled(isinstance(trace, Walk) and trace.can_finish)
        self._back.setVisible(trace is not None)
        self._back.setEnabled(bool(trace and trace.clicked))
        self._cancel.setVisible(trace is not None)
        self.say(text or hint(state), tone if text else "accent")
        if not text and not trace and state.project.orders:
            set_role(self, "")  # a finished plant needs no prodding

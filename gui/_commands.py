"""Everything that the menus and toolbars offer, declared once. The window says what each command does."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence

from ..model.base._language import mark, tr
from ._pages import PAGES
from .base._document import Document
from .base._theme import icon
from .base._widgets import menu_text, tooltip


@dataclass(frozen=True)
class _Command:
    text: str
    icon: str = ""
    keys: str = ""  # several are parted by "; "
    short: str = ""  # its text in the toolbar


_COMMANDS = {
    "new": _Command(mark("New project"), "file-outline", "Ctrl+N"),
    "open": _Command(mark("Open…"), "folder-open-outline", "Ctrl+O"),
    "sample": _Command(mark("Open the sample plant")),
    "reload": _Command(mark("Load the file again")),
    "save": _Command(mark("Save"), "content-save-outline", "Ctrl+S"),
    "save_as": _Command(mark("Save as…"), keys="Ctrl+Shift+S"),
    "template": _Command(mark("Save a blank template…")),
    "import_orders": _Command(mark("Import orders…"), "tray-arrow-down", "Ctrl+I", mark("Import orders")),
    "import_stock": _Command(mark("Import opening stock…")),
    "export": _Command(mark("Export the plan to Excel…"), "microsoft-excel", "Ctrl+E", mark("Export plan")),
    "floor_lists": _Command(mark("Floor lists as PDF…"), "printer-outline"),
    "coil_lists": _Command(mark("Coil lists as PDF…")),
    "quit": _Command(mark("Quit"), keys="Ctrl+Q"),
    "undo": _Command(mark("Undo"), "undo", "Ctrl+Z"),
    "redo": _Command(mark("Redo"), "redo", "Ctrl+Y; Ctrl+Shift+Z"),
    "solve": _Command(mark("Solve"), "play", "F5"),
    "make_schedule": _Command(mark("Schedule the coils"), keys="F6"),
    "stop": _Command(mark("Stop"), "stop", "Shift+F5"),
    "toggle_problems": _Command(mark("Problems"), "alert-circle-outline", "F8"),
    "manual": _Command(mark("Manual"), "help-circle-outline", "F1"),
    "first_plan": _Command(mark("A first plan in ten minutes")),
    "log": _Command(mark("Error log")),
    "about": _Command(mark("About Coilplan")),
    **{name: _Command(page.title, page.icon, page.keys) for name, page in PAGES.items()},
}


def make_actions(owner: QObject, document: Document, run: Callable[[str], object]) -> dict[str, QAction]:
    """An action for each command, which calls `run` with its name."""
    actions, pages = {}, QActionGroup(owner)
    for name, command in _COMMANDS.items():
        action = actions[name] = QAction(tr(command.text), owner)
        action.setShortcuts(QKeySequence.listFromString(command.keys) if command.keys else [])
        if command.icon:
            action.setIcon(icon(command.icon))
        if command.short:
            action.setIconText(tr(command.short))
        if name in PAGES:
            action.setCheckable(True)
            pages.addAction(action)
        _set_tip(action, tr(command.text))
        action.triggered.connect(lambda _checked=False, name=name: run(name))
    name_history(actions, document)
    return actions


def name_history(actions: dict[str, QAction], document: Document) -> None:
    """Let Undo and Redo say which step they would take."""
    history = document.history
    undo = tr("Undo: {step}", step=history.undoText()) if history.canUndo() else tr("Undo")
    redo = tr("Redo: {step}", step=history.redoText()) if history.canRedo() else tr("Redo")
    for action, text, possible in (
        (actions["undo"], undo, history.canUndo()),
        (actions["redo"], redo, history.canRedo()),
    ):
        action.setText(menu_text(text))
        action.setEnabled(possible)
        _set_tip(action, text)


def _set_tip(action: QAction, text: str) -> None:
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setToolTip(tooltip(f"{text} ({keys})" if keys else text).replace("pre-wrap", "pre"))

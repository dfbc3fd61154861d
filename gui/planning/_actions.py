"""The daily tasks in the window's menu. Their dialogs are imported when they are first needed."""

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from ...model.base._language import tr
from ..base._document import Document
from ..base._theme import icon
from ..base._widgets import ask, commit_typing


def planning_actions(parent: QWidget, document: Document) -> list[QAction]:
    tasks = (
        (roll_forward, tr("Roll forward…"), tr("Roll forward"), "calendar-arrow-right", "Ctrl+R"),
        (promise_a_date, tr("Promise a date…"), tr("Promise a date"), "calendar-check-outline", "Ctrl+Shift+P"),
        (show_what_would_help, tr("What would help?"), "", "", ""),
    )
    actions = []
    for task, text, short, icon_name, keys in tasks:
        action = QAction(text, parent)
        action.setObjectName(task.__name__)
        action.setShortcut(QKeySequence(keys))
        if icon_name:
            action.setIcon(icon(icon_name))
            action.setIconText(short)
        action.triggered.connect(lambda _checked=False, task=task: task(parent, document))
        actions.append(action)
    return actions


def is_ready(parent: QWidget, document: Document, *, needs_plan: bool = True) -> bool:
    """If not, say what is missing and offer the way to it."""
    commit_typing()
    analysis = document.analysis_now()
    if analysis.problem is None:
        if ask(parent, tr("The data have errors that must be mended first."), [tr("Show the problems")]) == 0:
            document.requested.emit("problems")
        return False
    if needs_plan and analysis.plan is None:
        if ask(parent, tr("This works on a plan, and there is none yet."), [tr("Solve")], tone="accent") == 0:
            document.requested.emit("solve")
        return False
    return True


def roll_forward(parent: QWidget, document: Document) -> None:
    from ._roll import RollDialog

    if is_ready(parent, document):
        RollDialog(parent, document).run()


def promise_a_date(parent: QWidget, document: Document) -> None:
    from ._quote import QuoteDialog

    if is_ready(parent, document):
        QuoteDialog(parent, document).run()


def show_what_would_help(parent: QWidget, document: Document) -> None:
    from ._help import offer_help

    if is_ready(parent, document):
        offer_help(parent, document)

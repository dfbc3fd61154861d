"""Small widgets that every view uses. None of them reads a planner's text as mark-up."""

import html
from collections.abc import Callable, Sequence
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFrame, QHBoxLayout, QLabel, QMessageBox, QPushButton, QVBoxLayout, QWidget

from ...model.base._issue import Issue
from ...model.base._language import tr
from ._theme import colours, icon

Role = Literal["", "title", "heading", "strong", "figure", "muted", "good", "warning", "danger"]
Tone = Literal["accent", "good", "warning", "danger"]

TONE_ICONS = {
    "accent": "information-outline",
    "good": "check-circle-outline",
    "warning": "alert-outline",
    "danger": "alert-octagon-outline",
}


def label(text: str = "", role: Role = "", *, wrap: bool = False) -> QLabel:
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setWordWrap(wrap)
    made.setProperty("role", role)
    return made


def tooltip(text: str) -> str:
    """What to give `setToolTip` so that the text shows as it is, and long lines wrap."""
    return f'<p style="white-space: pre-wrap">{html.escape(text)}</p>' if text else ""


def menu_text(text: str) -> str:
    """A planner's text for a menu, tab or button, where `&` would mark a shortcut."""
    return text.replace("&", "&&")


def set_role(widget: QWidget, role: str) -> None:
    """Give a widget another of the style sheet's looks."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def commit_typing() -> None:
    """Have a half-typed cell or field enter its text. A shortcut or menu leaves the focus there, so it would not."""
    widget = QApplication.focusWidget()
    if widget:
        widget.clearFocus()
    while widget and not widget.isVisible():  # a cell's editor has closed
        widget = widget.parentWidget()
    if widget:
        widget.setFocus()


def issue_text(issue: Issue) -> str:
    place = f"{issue.sheet} {issue.cell}".strip()
    return tr("{place}: {message}", place=place, message=issue.message) if place else issue.message


def button(text: str, on_click: Callable[[], object], icon_name: str = "", *, primary: bool = False) -> QPushButton:
    made = QPushButton(text)
    if primary:
        made.setProperty("role", "primary")
    if icon_name:
        made.setIcon(icon(icon_name, colours().on_accent if primary else None))
    made.clicked.connect(lambda: on_click())
    return made


def card() -> QFrame:
    """A rounded panel, without a layout."""
    made = QFrame()
    made.setProperty("role", "card")
    return made


class EmptyState(QWidget):
    """Stands in for a view that has nothing to show, and says what to do next."""

    def __init__(self, icon_name: str, title: str, text: str, buttons: Sequence[QPushButton] = ()) -> None:
        super().__init__()
        picture = QLabel()
        picture.setPixmap(icon(icon_name, colours().muted).pixmap(56, 56))
        self.title, self.text = label(title, "title"), label(text, "muted", wrap=True)
        column = QVBoxLayout()
        column.setSpacing(10)
        column.addStretch(2)
        for part in (picture, self.title, self.text):
            part.setAlignment(Qt.AlignmentFlag.AlignCenter)
            column.addWidget(part)
        row = QHBoxLayout()
        row.addStretch()
        for each in buttons:
            row.addWidget(each)
        row.addStretch()
        column.addLayout(row)
        column.addStretch(3)
        layout = QHBoxLayout(self)
        layout.addStretch(1)
        layout.addLayout(column, 2)
        layout.addStretch(1)

    def say(self, title: str, text: str) -> None:
        self.title.setText(title)
        self.text.setText(text)


class Banner(QFrame):
    """A strip with an icon, a sentence and perhaps buttons. It is hidden until it has something to say."""

    def __init__(self, buttons: Sequence[QPushButton] = ()) -> None:
        super().__init__()
        self._picture, self.text = QLabel(), label(wrap=True)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 6, 8, 6)
        layout.addWidget(self._picture)
        layout.addWidget(self.text, 1)
        for each in buttons:
            layout.addWidget(each)
        self.hide()

    def say(self, text: str, tone: Tone = "accent") -> None:
        """An empty text hides the banner."""
        self._picture.setPixmap(icon(TONE_ICONS[tone], getattr(colours(), tone)).pixmap(20, 20))
        self.text.setText(text)
        set_role(self, f"banner-{tone}")
        self.setVisible(bool(text))


def ask(
    parent: QWidget | None,
    text: str,
    choices: Sequence[str],
    *,
    more: str = "",
    details: str = "",
    tone: Tone = "warning",
    cancel: bool = True,
) -> int | None:
    """Return the index of the chosen button, or None for Cancel. The first choice is the default."""
    box = QMessageBox(parent)
    box.setWindowTitle("Coilplan")
    box.setIconPixmap(icon(TONE_ICONS[tone], getattr(colours(), tone)).pixmap(40, 40))
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{text}\n\n{more}" if more else text)
    box.setDetailedText(details)
    buttons = [box.addButton(choice, QMessageBox.ButtonRole.AcceptRole) for choice in choices]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(box.addButton(tr("Cancel"), QMessageBox.ButtonRole.RejectRole) if cancel else buttons[-1])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((index for index, each in enumerate(buttons) if each is clicked), None)


def listed(lines: Sequence[str], most: int = 5) -> tuple[str, str]:
    """The `more` and `details` of a message: the first few lines, and all of them if there are more."""
    shown = "\n".join(f"• {line}" for line in lines[:most])
    if len(lines) <= most:
        return shown, ""
    return shown + "\n" + tr("… and {count} more.", count=len(lines) - most), "\n".join(lines[:1000])


def tell(parent: QWidget | None, text: str, *, more: str = "", details: str = "", tone: Tone = "warning") -> None:
    ask(parent, text, [tr("OK")], more=more, details=details, tone=tone, cancel=False)

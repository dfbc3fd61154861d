"""The Help menu's manual and About box."""

import platform

from PySide6.QtCore import qVersion
from PySide6.QtWidgets import QWidget

from ..model.base._language import language, tr
from ..solver.console._versions import own_version
from ._manual import CONTENTS, MANUAL, Manual
from .base._widgets import tell


class Help:
    def __init__(self, parent: QWidget) -> None:
        self._parent = parent
        self.manual: Manual | None = None

    def contents(self) -> None:
        self._open(CONTENTS)

    def first_plan(self) -> None:
        self._open("first-plan.md")

    def close(self) -> None:
        if self.manual:
            self.manual.close()
            self.manual.deleteLater()
            self.manual = None

    def about(self) -> None:
        lines = (
            tr("Production and inventory planning for a steel cold-rolling mill."),
            tr("The planning model is that of Liu, Zhang and Tang (2012). The icons are Material Design Icons."),
            f"Python {platform.python_version()}, Qt {qVersion()}",
        )
        tell(self._parent, f"Coilplan {own_version()}", more="\n\n".join(lines), tone="accent")

    def _open(self, page: str) -> None:
        translated = MANUAL / language()
        self.manual = self.manual or Manual(self._parent, translated if translated.is_dir() else MANUAL)
        self.manual.open_page(page)

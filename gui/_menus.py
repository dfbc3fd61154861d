"""The menu bar, the toolbar and the column of pages."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal, Slot
from PySide6.QtGui import QAction, QActionGroup, QResizeEvent
from PySide6.QtWidgets import QMenu, QMenuBar, QSizePolicy, QToolBar, QToolButton, QWidget

from ..model.base._language import LANGUAGES, tr
from ._pages import PAGES
from .base._preferences import SYSTEM, prefer, preference, recent_files
from .base._theme import colours, icon
from .base._widgets import menu_text

_WIDE = 1180  # pixels


def _fill(bar: QMenu | QToolBar, actions: dict[str, QAction], names: str) -> None:
    """`names` are parted by spaces, and "|" is a separator."""
    for name in names.split():
        if name == "|":
            bar.addSeparator()
        else:
            bar.addAction(actions[name])


class MenuBar(QMenuBar):
    file_chosen = Signal(Path)
    look_chosen = Signal()  # another language or colour scheme

    def __init__(self, actions: dict[str, QAction], planning: Sequence[QAction]) -> None:
        super().__init__()
        file = self.addMenu(tr("&File"))
        _fill(file, actions, "new open")
        self.recent = file.addMenu(tr("Open recent"))
        self.recent.triggered.connect(self._open_recent)
        file.aboutToShow.connect(self._list_recent)
        _fill(
            file,
            actions,
            "sample reload | save save_as template | import_orders import_stock | export floor_lists coil_lists | quit",
        )
        _fill(self.addMenu(tr("&Edit")), actions, "undo redo")
        view = self.addMenu(tr("&View"))
        _fill(view, actions, " ".join(PAGES) + " | toggle_problems |")
        system = (SYSTEM, tr("Follow the system"))
        # In both languages, so that whoever cannot read the present one still finds it.
        self._choice(view.addMenu(icon("translate"), "Language / 语言"), "language", (system, *LANGUAGES.items()))
        schemes = (system, ("light", tr("Light")), ("dark", tr("Dark")))
        self._choice(view.addMenu(icon("theme-light-dark"), tr("Colours")), "scheme", schemes)
        plan = self.addMenu(tr("&Plan"))
        _fill(plan, actions, "solve make_schedule stop |")
        plan.addActions(planning)
        _fill(self.addMenu(tr("&Help")), actions, "manual first_plan | log about")

    def _choice(self, menu: QMenu, key: str, choices: Iterable[tuple[str, str]]) -> None:
        group = QActionGroup(menu)
        for value, text in choices:
            action = QAction(text, group, checkable=True, checked=preference(key) == value)
            action.setObjectName(f"{key}={value}")
            menu.addAction(action)
        group.triggered.connect(self._prefer)

    @Slot(QAction)
    def _prefer(self, action: QAction) -> None:
        prefer(*action.objectName().split("="))
        self.look_chosen.emit()

    @Slot()
    def _list_recent(self) -> None:
        self.recent.clear()
        for path in recent_files():
            self.recent.addAction(menu_text(f"{path.name}   ({path.parent})")).setData(str(path))
        self.recent.setEnabled(not self.recent.isEmpty())

    @Slot(QAction)
    def _open_recent(self, action: QAction) -> None:
        self.file_chosen.emit(Path(action.data()))


class _Bar(QToolBar):
    def __init__(self, name: str, style: Qt.ToolButtonStyle, size: int) -> None:
        super().__init__(movable=False, toolButtonStyle=style, iconSize=QSize(size, size))
        self.setObjectName(name)
        self.toggleViewAction().setVisible(False)

    def _show_texts(self, actions: Iterable[QAction], shown: bool) -> None:
        for action in actions:
            if isinstance(tool := self.widgetForAction(action), QToolButton):
                tool.setToolButtonStyle(self.toolButtonStyle() if shown else Qt.ToolButtonStyle.ToolButtonIconOnly)


class MainBar(_Bar):
    def __init__(self, actions: dict[str, QAction], planning: Sequence[QAction], plan_state: QWidget) -> None:
        super().__init__("main", Qt.ToolButtonStyle.ToolButtonTextBesideIcon, 20)
        _fill(self, actions, "new open save | undo redo |")
        self._show_texts(self.actions(), False)
        _fill(self, actions, "import_orders export |")
        self._tasks = [action for action in planning if not action.icon().isNull()]
        self.addActions(self._tasks)
        plan_state.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.addWidget(plan_state)
        _fill(self, actions, "solve stop")
        actions["solve"].setIcon(icon("play", colours().on_accent))
        actions["solve"].setIconVisibleInMenu(False)
        self.widgetForAction(actions["solve"]).setProperty("role", "primary")

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the daily tasks give up their texts, to leave room for the plan's state and Solve."""
        self._show_texts(self._tasks, self.width() >= _WIDE)
        super().resizeEvent(event)


class PageBar(_Bar):
    def __init__(self, actions: dict[str, QAction]) -> None:
        super().__init__("pages", Qt.ToolButtonStyle.ToolButtonTextUnderIcon, 24)
        _fill(self, actions, " ".join(PAGES))
        for action in self.actions():
            self.widgetForAction(action).setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

"""The page of the input tables: a tab for each, like the sheets of the workbook."""

from functools import partial

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QIcon, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTabBar, QVBoxLayout, QWidget

from coilplan.gui._document import Document
from coilplan.gui._theme import colours, icon
from coilplan.gui._widgets import TONE_ICONS, tooltip
from coilplan.gui.tables._editor import Editor
from coilplan.gui.tables._editors import CalendarEditor, RowsEditor, SettingsEditor
from coilplan.model._issue import Issue
from coilplan.model._language import tr
from coilplan.model.excel._schema import BY_KEY, CALENDAR

CALENDAR_LIST = "calendar_list"  # the calendar's own rows, which may lie outside the grid
_KEYS = (
    *("orders", "stock", "calendar", "settings"),
    *("products", "product_steps", "families", "operations", "warehouses", "routes", CALENDAR_LIST),
)


class TablesPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._editors: dict[str, Editor] = {}  # each is built when it is first shown
        self.tabs, self._stack = QTabBar(expanding=False), QStackedWidget()
        for place, key in enumerate(_KEYS):
            self.tabs.addTab(tr("Calendar list") if key == CALENDAR_LIST else BY_KEY[key].title)
            self.tabs.setTabToolTip(place, tooltip(tr(BY_KEY.get(key, CALENDAR).help)))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.tabs)
        layout.addWidget(self._stack, 1)
        for keys, step in (("Ctrl+PgDown", 1), ("Ctrl+PgUp", -1)):
            shortcut = QShortcut(QKeySequence(keys), self, context=Qt.ShortcutContext.WidgetWithChildrenShortcut)
            shortcut.activated.connect(partial(self._turn, step))
        self.tabs.currentChanged.connect(self._show_current)
        document.analysed.connect(self._flag_tabs)

    @property
    def editor(self) -> Editor:
        """The one that is shown."""
        key = _KEYS[self.tabs.currentIndex()]
        if key not in self._editors:
            self._editors[key] = self._build(key)
            self._editors[key].view.left.connect(self.tabs.setFocus)
            self._stack.addWidget(self._editors[key])
        return self._editors[key]

    def show_table(self, key: str) -> Editor:
        self.tabs.setCurrentIndex(_KEYS.index(key))
        self._show_current()
        self.editor.setFocus()
        return self.editor

    def show_issue(self, issue: Issue) -> bool:
        """Go to the issue's cell, or to its table if it is about no row. False if it has no table here."""
        if issue.table not in _KEYS:
            return False
        if not self.show_table(issue.table).show_issue(issue) and issue.table == CALENDAR.key:
            self.show_table(CALENDAR_LIST).show_issue(issue)
        return True

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_current()
        self._flag_tabs()

    def _build(self, key: str) -> Editor:
        if key == "settings":
            return SettingsEditor(self._document)
        if key == CALENDAR.key:
            return CalendarEditor(self._document)
        return RowsEditor(self._document, BY_KEY.get(key, CALENDAR))

    def _turn(self, step: int) -> None:
        self.show_table(_KEYS[(self.tabs.currentIndex() + step) % len(_KEYS)])

    @Slot()
    def _show_current(self) -> None:
        self._stack.setCurrentWidget(self.editor)
        self.setFocusProxy(self.editor)

    @Slot()
    def _flag_tabs(self) -> None:
        if self.isVisible():
            wrong = {issue.table for issue in self._document.analysis.errors}
            flag = icon(TONE_ICONS["danger"], colours().danger)
            for place, key in enumerate(_KEYS):
                self.tabs.setTabIcon(place, flag if BY_KEY.get(key, CALENDAR).key in wrong else QIcon())

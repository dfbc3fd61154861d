"""The page of the input tables: a tab for each, like the sheets of the workbook."""

from functools import partial

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QIcon, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QStackedWidget, QTabBar, QToolButton, QVBoxLayout, QWidget

from ...model.base._issue import Issue
from ...model.base._language import mark, tr
from ...model.editing._edit_families import one_family_lines
from ...model.project._in_use import is_in_use
from ...model.project._schema import BY_KEY, CALENDAR, CHANGEOVERS, FAMILIES, INPUTS, ORDERS, SEQUENCE_RULES
from ..base._document import Document
from ..base._theme import colours, icon
from ..base._widgets import TONE_ICONS, tooltip
from ._editor import Editor
from ._editors import CalendarEditor, RowsEditor, SettingsEditor
from ._families import FamiliesEditor
from ._matrix_editor import CHANGEOVER_LIST, MatrixEditor
from ._orders_editor import OrdersEditor
from ._rules_editor import RulesEditor
from ._rules_model import SequenceRulesModel
from ._sheet import SheetModel

CALENDAR_LIST = "calendar_list"  # the calendar's own rows, which may lie outside the grid
_LISTS = {CALENDAR_LIST: mark("Calendar list"), CHANGEOVER_LIST: mark("Changeover list")}
_LIST_OF = {CALENDAR.key: CALENDAR_LIST, CHANGEOVERS.key: CHANGEOVER_LIST}
_TABLES = BY_KEY | {key: BY_KEY[table] for table, key in _LIST_OF.items()}
_KEYS = (
    *("orders", "stock", "calendar", "settings"),
    *("products", "product_rules", "line_rules", "product_steps", "families", "changeovers"),
    *("operations", "warehouses", "routes", "other_lines", "sequence_rules", "import_names", *_LISTS),
)


class TablesPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._editors: dict[str, Editor] = {}  # each is built when it is first shown
        self.tabs, self._stack = QTabBar(expanding=False), QStackedWidget()
        for place, key in enumerate(_KEYS):
            self.tabs.addTab(tr(_LISTS[key]) if key in _LISTS else BY_KEY[key].title)
            self.tabs.setTabToolTip(place, tooltip(tr(_TABLES[key].help)))
        self._asked_for: set[str] = set()  # tables that have a tab even while they are empty
        top = QHBoxLayout()
        top.setContentsMargins(0, 0, 6, 0)
        top.addWidget(self.tabs, 1)
        top.addWidget(self._more_tables())
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(top)
        layout.addWidget(self._stack, 1)
        for keys, step in (("Ctrl+PgDown", 1), ("Ctrl+PgUp", -1)):
            shortcut = QShortcut(QKeySequence(keys), self, context=Qt.ShortcutContext.WidgetWithChildrenShortcut)
            shortcut.activated.connect(partial(self._turn, step))
        self.tabs.currentChanged.connect(self._show_current)
        document.analysed.connect(self._flag_tabs)
        document.changed.connect(self._fold_tabs)
        document.replaced.connect(self._asked_for.clear)
        self._fold_tabs()

    @property
    def editor(self) -> Editor:
        """The one that is shown."""
        key = _KEYS[self.tabs.currentIndex()]
        if key not in self._editors:
            self._editors[key] = self._build(key)
            self._editors[key].view.left.connect(self.tabs.setFocus)
            self._editors[key].cell_wanted.connect(self._show_row)
            self._editors[key].table_wanted.connect(self.show_table)
            self._stack.addWidget(self._editors[key])
        return self._editors[key]

    @Slot(str)
    def show_table(self, key: str) -> Editor:
        self._asked_for.add(key)
        self._fold_tabs()
        self.tabs.setCurrentIndex(_KEYS.index(key))
        self._show_current()
        self.editor.setFocus()
        return self.editor

    def show_issue(self, issue: Issue) -> bool:
        """Go to the issue's cell, or to its table if it is about no row. False if it has no table here."""
        if issue.table not in _KEYS:
            return False
        if not self.show_table(issue.table).show_issue(issue) and issue.table in _LIST_OF:
            self.show_table(_LIST_OF[issue.table]).show_issue(issue)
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
        if key == CHANGEOVERS.key:
            return MatrixEditor(self._document)
        table = _TABLES[key]
        if table is FAMILIES:
            return FamiliesEditor(self._document)
        if table is ORDERS:
            return OrdersEditor(self._document)
        if table.has_conditions:
            return RulesEditor(self._document, table)
        model = SequenceRulesModel if table is SEQUENCE_RULES else SheetModel
        return RowsEditor(model(self._document, table))

    def _more_tables(self) -> QToolButton:
        more = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        more.setText(tr("More tables"))
        menu = QMenu(more, toolTipsVisible=True)
        for table in INPUTS:
            if table.since > 1:
                action = menu.addAction(table.title, partial(self.show_table, table.key))
                action.setToolTip(tooltip(tr(table.help)))
        more.setMenu(menu)
        return more

    def _turn(self, step: int) -> None:
        shown = [key for place, key in enumerate(_KEYS) if self.tabs.isTabVisible(place)]
        place = shown.index(_KEYS[self.tabs.currentIndex()])
        self.show_table(shown[(place + step) % len(shown)])

    @Slot(str, int)
    def _show_row(self, key: str, source: int) -> None:
        self.show_table(key).view.go_to(source)

    @Slot()
    def _fold_tabs(self) -> None:
        project = self._document.project
        for place, key in enumerate(_KEYS):
            is_used = is_in_use(project, _TABLES[key])
            if key == CHANGEOVERS.key:
                is_used = is_used or bool(one_family_lines(project))
            elif key == CHANGEOVER_LIST:  # the matrix has a button for it
                is_used = False
            is_wanted = is_used or key in self._asked_for or place == self.tabs.currentIndex()
            if is_wanted != self.tabs.isTabVisible(place):
                self.tabs.setTabVisible(place, is_wanted)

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
                self.tabs.setTabIcon(place, flag if _TABLES[key].key in wrong else QIcon())

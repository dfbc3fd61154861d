"""The list under a table of rules: the orders that no rule catches, or those that the current rule does."""

from collections.abc import Callable

from PySide6.QtCore import Signal, Slot
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QHBoxLayout, QTabBar, QVBoxLayout, QWidget

from ...model.base._language import tr
from ...model.editing._own_columns import own_headers
from ...model.plan._describe import format_tonnes
from ...model.problem._catches import tonnes_of
from ...model.problem._properties import Rules, properties_of
from ...model.project._project import Cell, Project
from ...model.project._schema import ORDERS, PRODUCT_RULES
from ..base._theme import colours, icon
from ..base._widgets import TONE_ICONS, label, menu_text
from ._model import Field, RowsModel
from ._rules_model import RulesModel
from ._view import TableView

TABS = UNCAUGHT, WITHOUT_FAMILY, CAUGHT = range(3)


class CaughtOrders(QWidget):
    wanted = Signal(int)  # an order's row, to be shown in the Orders table

    def __init__(self, rules: RulesModel) -> None:
        super().__init__()
        self._rules = rules
        self._source: int | None = None  # the current rule
        self._listed: Project | None = None
        self._line = ""
        self.tabs = QTabBar(expanding=False)
        for _ in TABS:
            self.tabs.addTab("")
        self.model = RowsModel([])
        self.view = TableView(self.model, whole_rows=True)
        self.view.setAccessibleName(tr("Orders"))
        self._remark = label(role="muted")
        self._remark.setMinimumWidth(1)
        top = QHBoxLayout()
        top.addWidget(self.tabs)
        top.addWidget(self._remark, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(top)
        layout.addWidget(self.view, 1)
        self.tabs.currentChanged.connect(self._list)
        self.view.activated.connect(self._ask_for_order)

    def follow(self, source: int | None) -> None:
        """Take up the current rule, and any change of the project."""
        self._source = source
        self._list()

    @Slot()
    def _list(self) -> None:
        project, catches, source = self._rules.counted, self._rules.catches, self._source
        if project is None:
            return
        if source is not None and source >= len(catches.rules):  # the table is about to be shown anew
            source = None
        if source is not None:
            self._line = getattr(self._rules.rows[source], "operation", "")
        if self._line not in catches.uncaught:
            self._line = next(iter(catches.uncaught), "")
        uncaught = catches.uncaught.get(self._line, [])
        caught = [] if source is None else sorted(catches.rules[source].caught)
        without_family = catches.without_family.get(self._line, [])
        none = tr("Caught by no rule of {line}", line=self._line) if self._line else tr("Caught by no rule")
        titles = (none, tr("Without a family there"), tr("Caught by this rule"))
        lists = (uncaught, without_family, caught)
        for tab, title, places in zip(TABS, titles, lists, strict=True):
            tonnes = format_tonnes(tonnes_of(project.orders[place] for place in places))
            text = tr("{title}: {count} ({tonnes} t)", title=title, count=len(places), tonnes=tonnes)
            self.tabs.setTabText(tab, menu_text(text))
        is_wrong = uncaught and self._rules.schema is PRODUCT_RULES
        self.tabs.setTabIcon(UNCAUGHT, icon(TONE_ICONS["danger"], colours().danger) if is_wrong else QIcon())
        self._remark.setText("" if source is None else self._rules.remark(source))
        self.tabs.setTabVisible(WITHOUT_FAMILY, self._line in catches.without_family)
        places = lists[self.tabs.currentIndex()]
        if project is not self._listed:
            self._listed = project
            self.model.set_rows(places, self._fields(project))
        elif places != self.model.rows:
            self.model.set_rows(places)

    def _fields(self, project: Project) -> list[Field]:
        """The properties that the rules read come first."""
        rules = Rules(project)

        def reader(name: str) -> Callable[[int], Cell]:
            def read(place: int) -> Cell:
                order = project.orders[place]
                return properties_of(order, rules.product(order) if name == product else "").get(name)

            return read

        order, tonnes, product = (ORDERS.column(field).title for field in ("order", "tonnes", "product"))
        given = [] if self._rules.schema is PRODUCT_RULES else [product]
        names = dict.fromkeys([order, tonnes, *given, *self._rules.own_headers, *own_headers(project, ORDERS)])
        return [Field(name, reader(name), numeric=name == tonnes) for name in names]

    @Slot()
    def _ask_for_order(self) -> None:
        if (place := self.view.current_row()) is not None:
            self.wanted.emit(place)

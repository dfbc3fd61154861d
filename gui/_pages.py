"""The window's pages. Each is imported and built when it is first shown, so that the window is up at once."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QByteArray, Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from coilplan.gui._document import Document
from coilplan.gui._places import settings
from coilplan.gui._welcome import WelcomePage
from coilplan.gui.solving._run import SolveRun
from coilplan.model._language import mark


def _welcome() -> type[QWidget]:
    return WelcomePage


def _plant() -> type[QWidget]:
    from coilplan.gui.flowsheet._page import FlowsheetPage

    return FlowsheetPage


def _tables() -> type[QWidget]:
    from coilplan.gui.tables._page import TablesPage

    return TablesPage


def _solver() -> type[QWidget]:
    from coilplan.gui.solving._page import SolvePage

    return SolvePage


def _plan() -> type[QWidget]:
    from coilplan.gui.results._page import ResultsPage

    return ResultsPage


def _scenarios() -> type[QWidget]:
    from coilplan.gui.planning._page import ScenariosPage

    return ScenariosPage


@dataclass(frozen=True)
class Page:
    title: str
    icon: str
    keys: str
    load: Callable[[], Callable[..., QWidget]]  # imports the page's class


PAGES = {
    "welcome": Page(mark("Home"), "home-outline", "Alt+Home", _welcome),
    "plant": Page(mark("Plant"), "factory", "Ctrl+1", _plant),
    "tables": Page(mark("Data"), "table-large", "Ctrl+2", _tables),
    "solver": Page(mark("Solver"), "chart-timeline-variant", "Ctrl+3", _solver),
    "plan": Page(mark("Plan"), "chart-gantt", "Ctrl+4", _plan),
    "scenarios": Page(mark("Scenarios"), "compare-horizontal", "Ctrl+5", _scenarios),
}


class Pages(QStackedWidget):
    turned = Signal(str)

    def __init__(self, document: Document, run: SolveRun) -> None:
        super().__init__()
        self._document, self._run = document, run
        self._built: dict[str, QWidget] = {}
        self.current = ""
        self.setMinimumSize(640, 300)  # in place of the largest page's, which could push the window off a small screen

    def turn_to(self, name: str) -> QWidget:
        page = self._built.get(name) or self._build(name)
        self.current = name
        self.setCurrentWidget(page)
        self.setFocusProxy(page)
        page.setFocus()
        self.turned.emit(name)
        return page

    def remember_layout(self) -> None:
        store = settings()
        for name, page in self._built.items():
            for index, splitter in enumerate(page.findChildren(QSplitter)):
                if all(splitter.sizes()):  # else it was never laid out
                    store.setValue(f"layout/{name}-{index}", splitter.saveState())

    def _build(self, name: str) -> QWidget:
        arguments = (self._document, self._run) if name == "solver" else (self._document,)
        page = self._built[name] = PAGES[name].load()(*arguments)
        self.addWidget(page)
        for index, splitter in enumerate(page.findChildren(QSplitter)):
            if isinstance(state := settings().value(f"layout/{name}-{index}"), QByteArray):
                splitter.restoreState(state)
        return page

"""The window's pages. None is imported or built before the window is up."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QByteArray, QObject, QTimer, Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from ..model.base._language import mark
from ._welcome import WelcomePage
from .base._document import Document
from .base._places import settings
from .schedule._run import ScheduleRun
from .solving._run import SolveRun


def _welcome() -> type[QWidget]:
    return WelcomePage


def _plant() -> type[QWidget]:
    from .flowsheet._page import FlowsheetPage

    return FlowsheetPage


def _tables() -> type[QWidget]:
    from .tables._page import TablesPage

    return TablesPage


def _solver() -> type[QWidget]:
    from .solving._page import SolvePage

    return SolvePage


def _plan() -> type[QWidget]:
    from .results._page import ResultsPage

    return ResultsPage


def _schedule() -> type[QWidget]:
    from .schedule._page import SchedulePage

    return SchedulePage


def _scenarios() -> type[QWidget]:
    from .planning._page import ScenariosPage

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
    "schedule": Page(mark("Schedule"), "timetable", "Ctrl+5", _schedule),
    "scenarios": Page(mark("Scenarios"), "compare-horizontal", "Ctrl+6", _scenarios),
}


class Pages(QStackedWidget):
    turned = Signal(str)

    def __init__(self, document: Document, run: SolveRun, scheduling: ScheduleRun) -> None:
        super().__init__()
        self._document = document
        self._runs: dict[str, tuple[QObject, ...]] = {"solver": (run, scheduling), "schedule": (scheduling,)}
        self._built: dict[str, QWidget] = {}
        self.current = ""
        self.setMinimumSize(640, 300)  # in place of the largest page's, which could push the window off a small screen

    def page(self, name: str) -> QWidget:
        return self._built.get(name) or self._build(name)

    def prepare(self) -> None:
        """Import and build the pages between events, a little at a time, so that the first visit to each is quick."""
        self._prepare([step for name, page in PAGES.items() for step in (page.load, partial(self.page, name))])

    def turn_to(self, name: str) -> QWidget:
        page = self.page(name)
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

    def _prepare(self, steps: list[Callable[[], object]]) -> None:
        if steps:
            QTimer.singleShot(15, self, lambda: self._prepare(steps[1:]))
            steps[0]()

    def _build(self, name: str) -> QWidget:
        page = self._built[name] = PAGES[name].load()(self._document, *self._runs.get(name, ()))
        self.addWidget(page)
        for index, splitter in enumerate(page.findChildren(QSplitter)):
            if isinstance(state := settings().value(f"layout/{name}-{index}"), QByteArray):
                splitter.restoreState(state)
        return page

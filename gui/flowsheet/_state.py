"""What the flowsheet page shows: the sheet, the selection, the day of the plan and any route being clicked."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import cast

from PySide6.QtCore import QObject, Signal, Slot
from PySide6.QtWidgets import QWidget

from ...model.base._issue import Issue
from ...model.editing._drawing import Arrow, Key
from ...model.editing._edit_drawing import find, renamed
from ...model.plan._describe import line_name
from ...model.plan._evaluate import KILOGRAM
from ...model.problem._properties import Rules
from ...model.project._project import Project
from ..base._analysis import Analysis
from ..base._document import Document, Kind, Selection
from ._day import Day, PlanDays
from ._look import Light, Look
from ._problems import issues_by_thing
from ._sheet import sheet_of
from ._tracing import Trace


class State(QObject):
    updated = Signal()  # anything below is another
    followed = Signal()  # the selection is one that another view made
    said = Signal(str, str)  # a sentence for the planner, and its tone
    field_wanted = Signal(str)  # the keyboard should go to the side panel's last field of this name

    def __init__(self, document: Document, page: QWidget) -> None:
        super().__init__(page)
        self.document, self.page = document, page
        self.project = Project()  # the one that is drawn; it lags behind while the page is hidden
        self.sheet = sheet_of(self.project)
        self.look = Look()
        self.picked: list[Key] = []  # a product or route need not have a shape of its own
        self.arrow: Arrow | None = None
        self.order: str | None = None
        self.trace: Trace | None = None
        self.issues: dict[Key, list[Issue]] = {}
        self.days: PlanDays | None = None
        self.column, self.shows_plan = 0, True
        self._analysis: Analysis | None = None
        self._selection: Selection | None = None
        self._holding = False
        for signal in (document.changed, document.analysed, document.selected):
            signal.connect(self._refresh_if_seen)
        document.replaced.connect(self._start_over)

    @property
    def thing(self) -> Key | None:
        return self.picked[0] if len(self.picked) == 1 else None

    @property
    def route(self) -> str:
        """The route that the selection lights up, or ""."""
        if self.order is not None:
            return self.sheet.drawing.routes.get(self.product_of_order, "")
        return self.sheet.drawing.route_of(self.thing)

    @property
    def product_of_order(self) -> str:
        """That of the selected order, or ""."""
        order = None if self.order is None else find(self.project, "orders", {"order": self.order})
        return Rules(self.project).product(order) if order else ""

    @property
    def day(self) -> Day | None:
        return self.look.day

    def pick(self, things: Sequence[Key], arrow: Arrow | None = None) -> None:
        self.picked, self.arrow, self.order, self.trace = list(things), arrow, None, None
        last = things[-1] if things else None
        self._share(last and Selection(cast(Kind, last.kind), last.name, self.column if self.day else None))

    def go_to_day(self, column: int) -> None:
        self.column = column
        self._share(self._selection and Selection(self._selection.kind, self._selection.name, column))

    def show_plan(self, shown: bool) -> None:
        self.shows_plan = shown
        self.refresh()

    @contextmanager
    def in_one_go(self) -> Iterator[None]:
        """Show only the outcome of an edit and the selection that goes with it."""
        held, self._holding = self._holding, True
        try:
            yield
        finally:
            self._holding = held
            self.refresh()

    def refresh(self) -> None:
        if self._holding:
            return
        document = self.document
        if document.project is not self.project:
            before, self.project, self.trace = self.project, document.project, None
            self.sheet = sheet_of(self.project, self.sheet)
            if (
                self.thing
                and document.selection == self._selection
                and (now := renamed(before, self.project, self.thing))
            ):
                self.pick([now])
                return
        if document.analysis is not self._analysis and document.is_analysed:
            analysis = self._analysis = document.analysis
            self.issues = issues_by_thing(analysis)
            self.days = PlanDays(analysis.plan, self.sheet.drawing) if analysis.plan else None
        if is_foreign := document.selection != self._selection:
            self._follow(document.selection)
        drawing = self.sheet.drawing
        self.picked = [thing for thing in self.picked if thing in drawing.shapes or drawing.shapes_of(thing)]
        self.arrow = self.arrow if self.arrow in drawing.arrows else None
        self.column = max(0, min(self.column, self.days.plan.problem.days - 1)) if self.days else self.column
        self.look = self._look()
        self.updated.emit()
        if is_foreign:
            self.followed.emit()

    @Slot()
    def _refresh_if_seen(self) -> None:
        if self.page.isVisible():
            self.refresh()

    @Slot()
    def _start_over(self) -> None:
        self.picked, self.arrow, self.column, self.shows_plan = [], None, 0, True

    def _share(self, selection: Selection | None) -> None:
        with self.in_one_go():
            self._selection = selection
            self.document.select(selection)

    def _follow(self, selection: Selection | None) -> None:
        """Take up a selection that another view made."""
        self._selection, self.picked, self.arrow, self.order, self.trace = selection, [], None, None, None
        if selection is None:
            return
        if selection.kind == "order":
            self.order = selection.name
        else:
            self.picked = [Key(selection.kind, selection.name if selection.kind != "purchase" else "")]
        if selection.column is not None:
            self.column = selection.column

    def _look(self) -> Look:
        drawing = self.sheet.drawing
        problems: dict[Key, list[str]] = {}
        for thing, issues in self.issues.items():
            for key in drawing.shapes_of(thing):
                if errors := [issue.message for issue in issues if issue.is_error]:
                    problems.setdefault(key, []).extend(errors)
        day = self.days.day(self.column) if self.days and self.shows_plan else None
        if trace := self.trace:
            offered = frozenset(filter(trace.offers, drawing.shapes))
            so_far, last = trace.light(), frozenset(stop.key for stop in trace.clicked[-1:])
            drafts = self.sheet.courses(
                [arrow for arrow in dict.fromkeys(so_far.arrows) if arrow not in drawing.arrows]
            )
            return Look(last, None, so_far, offered, problems, None, list(drafts.values()))
        things = self.picked
        if product := self.product_of_order:
            things = [Key("product", product)]
        shapes = [key for thing in things for key in drawing.shapes_of(thing)]
        light = self._light(shapes) if self.route else None
        return Look(frozenset(shapes), self.arrow, light, None, problems, day)

    def _light(self, ends: list[Key]) -> Light:
        """A route lights all its lines, and an order those that it runs on."""
        stops = self.sheet.drawing.stops[self.route]
        bypasses = [bypass for bypass in self.sheet.drawing.bypasses if bypass.row.route == self.route]
        lines = self._lines_of_order() if bypasses else {}

        def runs(step: int, line: Key) -> bool:
            return step not in lines or line.name in lines[step]

        passed_by = {bypass.own for bypass in bypasses if not runs(bypass.own.step, bypass.own.key)}
        return Light(stops, ends, [bypass for bypass in bypasses if runs(bypass.own.step, bypass.line)], passed_by)

    def _lines_of_order(self) -> dict[int, set[str]]:
        """For each step of the selected order, the lines of its lots; those that are allowed if none is shown."""
        problem = self._analysis.problem if self._analysis else None
        order = problem.order_index.get(self.order or "") if problem else None
        if problem is None or order is None:
            return {}
        lines = {}
        for item in range(problem.orders.first[order], problem.orders.last[order] + 1):
            ways = problem.ways.listed(item).tolist()
            if self.days and self.shows_plan:
                ways = [way for way in ways if self.days.plan.lots[way].sum() > KILOGRAM] or ways
            lines[int(problem.items.step[item])] = {line_name(problem, way) for way in ways}
        return lines

"""The planner's edits on the flowsheet. Each is one undo step, or is refused with its reason."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from ...model.base._language import list_names, tr
from ...model.editing import _connect, _edit_drawing, _edit_other_lines, _edit_plant
from ...model.editing._drawing import ROUTELESS, START, Key, drawing_of
from ...model.editing._edit_drawing import Point
from ...model.editing._edit_plant import dependents, losses
from ...model.editing._edit_routes import assign_route
from ...model.project._project import Project, RouteStep
from ...model.project._rows import Refused
from ..base._widgets import ask
from ._geometry import free_spot
from ._layout import under
from ._outline import outlines_of
from ._state import State
from ._tracing import Trace, Walk


class Commands:
    def __init__(self, state: State) -> None:
        self.state = state

    def edit(self, description: str, project: Project, pick: Sequence[Key] | None = None) -> None:
        with self.state.in_one_go():
            self.state.document.edit(description, _connect.tidy(project))
            if pick is not None:
                self.state.pick(pick)

    def reroute(self, description: str, project: Project, pick: Sequence[Key] | None = None) -> bool:
        """An edit of routes, which asks first if rows would go with a step."""
        lost = losses(self.state.project, project)
        question = tr("Other data belong to the steps that go. Change the route?")
        if lost and ask(self.state.page, question, [tr("Change the route")], more="\n".join(lost)) is None:
            self.state.refresh()
            return False
        self.edit(description, self._in_place(project), pick)
        return True

    def add(self, kind: str, at: Point, joined: tuple[Key, int] | None = None, name: str = "") -> Key:
        """`joined` is a port to connect the new shape to."""
        project, key = _edit_drawing.add(self.state.project, kind, name)
        project = self._in_place(project, {key: at})
        if joined:
            project = _connect.connect(project, *(joined[0], key)[:: joined[1]])
        self.edit(tr("Add {name}", name=key.name), project, [key])
        return key

    def add_product(self, route: str) -> None:
        project, key = _edit_drawing.add(self.state.project, "product")
        self.edit(tr("Add {name}", name=key.name), self._in_place(assign_route(project, key.name, route)), [key])
        self.state.field_wanted.emit("products.product")

    def connect(self, source: Key, target: Key) -> None:
        state = self.state
        with self._refusals():
            try:
                project = _connect.connect(state.project, source, target)
            except _connect.SeveralWays:
                self._ask_the_way(source, target)
                return
            routes = state.sheet.drawing.routes
            if not self.reroute(tr("Connect"), project, []):
                return
            drawing = state.sheet.drawing
            if routed := [product for product, route in drawing.routes.items() if routes.get(product) != route]:
                state.pick([Key("product", routed[0])])
                told = tr("{product} is now made on {route}.", product=routed[0], route=drawing.routes[routed[0]])
                state.said.emit(told, "good")
            elif target.is_end and drawing.arrows.get((source, target)) == () and _connect.leads_to(drawing, source):
                self._ask_the_way(source, target)

    def add_other_line(self, line: str, steps: Sequence[RouteStep]) -> None:
        """A line that no arrow reaches yet moves under the steps' own."""
        sheet, key, own = self.state.sheet, Key("operation", line), Key("operation", steps[0].operation)
        is_loose = not any(key in arrow for arrow in sheet.wires)
        rooms = {each: outline.room for each, outline in sheet.outlines.items()}
        wishes = {key: under(own, key, rooms, sheet.centres)} if is_loose else {}
        project = _edit_other_lines.add_other_line(self.state.project, line, steps)
        self.edit(tr("Add other line"), self._in_place(project, wishes))
        owns = list_names(dict.fromkeys(step.operation for step in steps))
        told = tr("{line} may now run in place of {own}. Enter any extra cost in the side panel.", line=line, own=owns)
        self.state.said.emit(told, "good")

    def remove_other_lines(self, project: Project) -> None:
        """Take the project that lacks them, but ask first if lots go too."""
        lost = losses(replace(self.state.project, other_lines=project.other_lines), project)
        question = tr("The plan uses this other line. Remove it all the same?")
        if not lost or ask(self.state.page, question, [tr("Remove")], more="\n".join(lost)) is not None:
            self.edit(tr("Remove other line"), self._in_place(project))

    def move(self, wishes: Mapping[Key, Point]) -> None:
        sheet = self.state.sheet
        if (centres := sheet.settled(wishes)) != sheet.centres:
            self.edit(tr("Move"), _edit_drawing.place(self.state.project, centres))

    def arrange(self) -> None:
        self.edit(tr("Arrange the drawing"), replace(self.state.project, nodes=()))

    def rename(self, thing: Key, name: str, operation: str = "") -> None:
        """For a family, `operation` is its line."""
        with self._refusals():
            project = _edit_plant.rename(self.state.project, *thing, name, operation=operation)
            self.edit(tr("Rename {name}", name=thing.name), project)

    def duplicate(self) -> None:
        state, copies, wishes = self.state, [], {}
        project = state.project
        with self._refusals():
            for thing in state.picked if state.thing else filter(is_editable, state.picked):
                project, copy = _edit_drawing.duplicate(project, thing)
                copies.append(copy)
                if thing in state.sheet.centres:
                    x, y = state.sheet.centres[thing]
                    wishes[copy] = x, y + state.sheet.room(thing).height
            if copies:
                self.edit(tr("Duplicate"), self._in_place(project, wishes), copies)

    def delete(self) -> None:
        state = self.state
        with self._refusals():
            if state.arrow and state.arrow in state.sheet.drawing.other_arrows:
                self.remove_other_lines(_connect.disconnect(state.project, state.arrow))
            elif state.arrow:
                self.edit(tr("Delete an arrow"), _connect.disconnect(state.project, state.arrow))
            elif state.thing == START:
                raise Refused(tr("Every route starts with the purchase, so it cannot be deleted."))
            elif things := [thing for thing in state.picked if is_editable(thing)]:
                self.remove(things)

    def remove(self, things: Sequence[Key], operation: str = "") -> None:
        """Say first what depends on them. For a family, `operation` is its line."""
        project, told = self.state.project, []
        for thing in things:
            if found := dependents(project, *thing, operation=operation):
                told.append("\n".join([tr("“{name}” is in use.", name=thing.name), *found]))
            project = _edit_plant.remove(project, *thing, operation=operation)
        names = list_names(thing.name for thing in things)
        question, more = tr("Delete {names}?", names=names), "\n\n".join(told[:4])
        details = "\n\n".join(told) if len(told) > 4 else ""
        if not told or ask(self.state.page, question, [tr("Delete")], more=more, details=details) is not None:
            self.edit(tr("Delete {names}", names=names), self._in_place(project), None if operation else [])

    def start(self, kind: Callable[..., Trace], subject: Key | None) -> None:
        """Begin to make or change a route by clicks."""
        self.state.trace = kind(self.state.project, self.state.sheet.drawing, subject)
        self.state.page.setFocus()
        self.state.refresh()

    def click(self, key: Key, place: int | None = None) -> None:
        if trace := self.state.trace:
            with self._refusals():
                self._conclude(trace, trace.click(key, place))

    def finish(self) -> None:
        if isinstance(trace := self.state.trace, Walk):
            with self._refusals():
                self._conclude(trace, trace.finish())

    def back(self) -> None:
        if (trace := self.state.trace) and trace.clicked:
            trace.clicked.pop()
            self.state.refresh()

    def cancel(self) -> None:
        self.state.trace = None
        self.state.refresh()

    def _conclude(self, trace: Trace, project: Project | None) -> None:
        if project is None or trace.subject is None:
            self.state.refresh()
        else:
            self.state.trace = None
            self.reroute(tr(trace.description), project, None if trace.route else [trace.subject])

    def _ask_the_way(self, store: Key, end: Key) -> None:
        self.state.pick([end])
        self.start(Walk, end)
        told = tr(
            "Several ways lead to {name}. Click the steps in turn, from the hot coil's warehouse on.", name=store.name
        )
        self.state.said.emit(told, "accent")

    def _in_place(self, project: Project, wishes: Mapping[Key, Point] | None = None) -> Project:
        """Save where the shapes stand, so that an edit on the canvas makes nothing jump."""
        sheet, shapes = self.state.sheet, drawing_of(project).shapes
        outlines = outlines_of(shapes.values())
        centres = {key: centre for key, centre in sheet.centres.items() if key in shapes}
        for key, wish in (wishes or {}).items():
            if key in shapes:
                taken = [outlines[other].room.at(centre) for other, centre in centres.items() if other != key]
                centres[key] = free_spot(outlines[key].room, wish, taken)
        return _edit_drawing.place(project, centres)

    @contextmanager
    def _refusals(self) -> Iterator[None]:
        try:
            yield
        except Refused as reason:
            self.state.refresh()
            self.state.said.emit(str(reason), "warning")


def is_editable(thing: Key | None) -> bool:
    """Whether it has a name of the planner's own."""
    return thing not in (None, START, ROUTELESS)

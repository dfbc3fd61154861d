"""Making and changing a route by clicks on the drawing. Each kind of change asks for its clicks one by one."""

from abc import ABC, abstractmethod

from ...model.base._language import mark, tr
from ...model.editing._connect import give_route, legs_along, new_route_name, why_not_next
from ...model.editing._drawing import START, Drawing, Key, Stop
from ...model.editing._edit_routes import change_step, insert_step, legs_of, remove_steps, set_route
from ...model.project._project import Project
from ...model.project._rows import Refused
from ._look import Light


class Trace(ABC):
    description = ""  # of the undo step

    def __init__(self, project: Project, drawing: Drawing, subject: Key | None) -> None:
        self.project, self.drawing = project, drawing
        self.subject = subject  # the product or route that is being worked on
        self.route = drawing.route_of(subject)
        self.clicked: list[Stop] = []

    @abstractmethod
    def prompt(self) -> str: ...

    @abstractmethod
    def offers(self, key: Key) -> bool:
        """Whether a shape can be clicked next."""

    @abstractmethod
    def click(self, key: Key, place: int | None) -> Project | None:
        """Gives the new project after the last click. `place` is the step whose number was clicked, if any."""

    def light(self) -> Light:
        return Light(self.drawing.stops[self.route], self.drawing.ends[self.route])

    def _on_route(self, key: Key) -> list[Stop]:
        return [stop for stop in self.drawing.stops[self.route] if stop.key == key]

    def _stop(self, key: Key, place: int | None) -> Stop:
        stops = [stop for stop in self._on_route(key) if place in (None, stop.place)]
        if len(stops) > 1:
            raise Refused(tr("The route visits {name} more than once. Click the number of the step.", name=key.name))
        return stops[0]


class Walk(Trace):
    """Through all the steps, for a new route or to draw one anew."""

    description = mark("Draw a route")

    def prompt(self) -> str:
        if not self.clicked:
            return tr("Click the warehouse that takes the hot coil. That is step 0.")
        last = self.clicked[-1]
        if last.key.kind == "operation":
            return tr(
                "Step {step}: click the warehouse that takes the output of {name}.", step=last.step, name=last.key.name
            )
        return tr("Click the line of step {step}, or press Finish if the route ends here.", step=last.step + 1)

    def light(self) -> Light:
        return Light([Stop(START, 0, 0), *self.clicked])

    def offers(self, key: Key) -> bool:
        return not self._why_not(key)

    def click(self, key: Key, place: int | None) -> Project | None:
        if key == START and not self.clicked:
            return None
        if reason := self._why_not(key):
            raise Refused(reason)
        if key.is_end:
            self.subject = self.subject or key
            return self.finish()
        step = (len(self.clicked) + 1) // 2
        self.clicked.append(Stop(key, step, step))
        return None

    @property
    def can_finish(self) -> bool:
        return len(self.clicked) % 2 == 1

    def finish(self) -> Project:
        if not self.can_finish:
            raise Refused(tr("A route ends in a warehouse. Click one first."))
        legs = legs_along([stop.key for stop in self.light().stops])
        if self.subject is None:
            self.subject = Key("route", new_route_name(self.project))
            return set_route(self.project, self.subject.name, legs)
        return give_route(self.project, self.subject, legs)

    def _why_not(self, key: Key) -> str | None:
        reason = why_not_next(self.clicked[-1].key if self.clicked else START, key)
        if reason or not key.is_end or (self.subject is None and key.kind == "product"):
            return reason
        if key == self.subject or key in self.drawing.ends.get(self.route, ()):
            return None
        return tr("{name} belongs to another route. Press Finish to end this one.", name=key.name)


class Insert(Trace):
    description = mark("Insert a step")

    def prompt(self) -> str:
        return (
            tr("Click the warehouse of the route after which the new step comes."),
            tr("Click the line of the new step."),
            tr("Click the warehouse that takes the output of the new step."),
        )[len(self.clicked)]

    def offers(self, key: Key) -> bool:
        if not self.clicked:
            return key.kind == "warehouse" and bool(self._on_route(key))
        return key.kind == ("operation" if len(self.clicked) == 1 else "warehouse")

    def light(self) -> Light:
        if not self.clicked:
            return super().light()
        before = [stop for stop in self.drawing.stops[self.route] if stop.place <= self.clicked[0].place]
        return Light([*before, *self.clicked[1:]])

    def click(self, key: Key, place: int | None) -> Project | None:
        if not self.offers(key):
            raise Refused(self.prompt())
        if not self.clicked:
            self.clicked.append(self._stop(key, place))
            return None
        after = self.clicked[0]
        if len(self.clicked) == 1:
            self.clicked.append(Stop(key, after.place + 1, after.step + 1))
            return None
        return insert_step(self.project, self.route, after.place, (self.clicked[1].key.name, key.name))


class Change(Trace):
    description = mark("Change a step")

    def prompt(self) -> str:
        if not self.clicked:
            return tr("Click the line or warehouse of the route that is to be replaced.")
        key, _, step = self.clicked[0]
        if key.kind == "operation":
            return tr("Step {step}: click the line that takes the place of {name}.", step=step, name=key.name)
        return tr("Step {step}: click the warehouse that takes the place of {name}.", step=step, name=key.name)

    def offers(self, key: Key) -> bool:
        return key.kind == self.clicked[0].key.kind if self.clicked else key != START and bool(self._on_route(key))

    def click(self, key: Key, place: int | None) -> Project | None:
        if not self.offers(key):
            raise Refused(self.prompt())
        if not self.clicked:
            self.clicked.append(self._stop(key, place))
            return None
        place = self.clicked[0].place
        line, store = legs_of(self.project, self.route)[place]
        leg = (key.name, store) if key.kind == "operation" else (line, key.name)
        return change_step(self.project, self.route, place, leg)


class Remove(Trace):
    description = mark("Remove a step")

    def prompt(self) -> str:
        return tr("Click the line of the step that is to be removed.")

    def offers(self, key: Key) -> bool:
        return any(stop.step for stop in self._on_route(key))

    def click(self, key: Key, place: int | None) -> Project | None:
        if not self._on_route(key):
            raise Refused(self.prompt())
        if len(legs_of(self.project, self.route)) == 1:
            raise Refused(tr("This is the route's only step. Delete the route instead."))
        return remove_steps(self.project, self.route, [self._stop(key, place).place])

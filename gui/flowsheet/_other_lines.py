"""The other lines in the side panel of a line or a route, and the menus that add one."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton

from ...model.base._language import list_names, tr
from ...model.editing._drawing import Bypass
from ...model.editing._edit_other_lines import open_steps, remove_other_lines
from ...model.editing._edit_plant import names
from ...model.project._project import RouteStep
from ...model.project._schema import OTHER_LINES
from ..base._theme import icon
from ..base._widgets import menu_text
from ._commands import Commands
from ._form import Form, delete_button
from ._state import State
from ._words import about_bypass, about_other_line

_Offers = dict[str, tuple[str, list[RouteStep]]]  # a submenu's title -> a line, and the steps that it could run too


def add_steps(menu: QMenu, commands: Commands, line: str, steps: Sequence[RouteStep]) -> None:
    """An entry for all the steps if they are several, and one for each."""
    if len(steps) > 1:
        own = list_names(dict.fromkeys(step.operation for step in steps))
        text = tr("All {count} steps: {line} in place of {own}", count=len(steps), line=line, own=own)
        menu.addAction(menu_text(text), partial(commands.add_other_line, line, steps))
    for step in steps:
        text = about_other_line(step.route, step.step, line, step.operation)
        menu.addAction(menu_text(text), partial(commands.add_other_line, line, [step]))
    menu.setActiveAction(menu.actions()[0])


def other_lines_layout(state: State) -> Hashable:
    """What decides the section's rows."""
    return len(_bypasses(state)), bool(_to_add(state)), bool(_to_stand_in(state))


def other_lines_section(form: Form) -> None:
    state, count = form.state, len(_bypasses(form.state))
    buttons = {tr("Add other line"): _to_add, tr("Use in place of"): _to_stand_in}
    offered = {text: offers for text, offers in buttons.items() if offers(state)}
    if count or offered:
        form.text(OTHER_LINES.title, "heading")
    if count:
        form.text(tr("Off its route's own line, an order takes its family and rate from the Line rules."), "muted")
    for at in range(count):
        _bypass_rows(form, at)
    for text, offers in offered.items():
        form.wide(_menu_button(form, text, offers))


def _bypasses(state: State) -> list[Bypass]:
    """Those of the selected route, or those over or past the selected line."""
    thing = state.thing
    return [
        each for each in state.sheet.drawing.bypasses if thing in (each.line, each.own.key, ("route", each.row.route))
    ]


def _to_add(state: State) -> _Offers:
    """The lines that could run steps of the selected line or route."""
    offers: _Offers = {}
    for line in names(state.project, "operation"):
        for step in open_steps(state.project, line):
            if state.thing in (("operation", step.operation), ("route", step.route)):
                offers.setdefault(line, (line, []))[1].append(step)
    return offers


def _to_stand_in(state: State) -> _Offers:
    """The lines whose steps the selected line could run."""
    offers: _Offers = {}
    if state.thing and state.thing.kind == "operation":
        for step in open_steps(state.project, state.thing.name):
            offers.setdefault(step.operation, (state.thing.name, []))[1].append(step)
    return offers


def _menu_button(form: Form, text: str, offers: Callable[[State], _Offers]) -> QPushButton:
    made = QPushButton(icon("call-split"), text)
    menu = QMenu(made)

    def fill() -> None:
        for submenu in menu.findChildren(QMenu):
            submenu.deleteLater()
        menu.clear()
        for title, (line, steps) in offers(form.state).items():
            add_steps(menu.addMenu(menu_text(title)), form.commands, line, steps)

    menu.aboutToShow.connect(fill)
    made.setMenu(menu)
    return made


def _bypass_rows(form: Form, at: int) -> None:
    def bypass() -> Bypass:
        return _bypasses(form.state)[at]

    def match() -> dict[str, object]:
        return {field: getattr(bypass().row, field) for field in OTHER_LINES.identity}

    def remove() -> None:
        form.commands.remove_other_lines(remove_other_lines(form.state.project, [bypass().row]))

    form.rule()
    form.text(lambda: about_bypass(bypass()), "strong", beside=delete_button(tr("Remove other line"), remove))
    form.field(OTHER_LINES, "extra_cost", match)

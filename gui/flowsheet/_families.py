"""A line's families in its side panel."""

from collections.abc import Hashable

from ...model.base._language import list_names, tr
from ...model.editing._drawing import Key
from ...model.editing._edit_drawing import find
from ...model.editing._edit_families import about_new_setting, add_family, one_family_lines, set_running
from ...model.plan._describe import format_tonnes
from ...model.problem._build import campaign_minimum
from ...model.project._project import Family
from ...model.project._schema import CHANGEOVERS, FAMILIES, OPERATIONS
from ..base._widgets import button
from ._form import Form, delete_button
from ._state import State

_MOST_SHOWN = 12  # more are better edited in their table
_RUNNING = FAMILIES.column("running")


def families_layout(state: State) -> Hashable:
    """What decides the section's rows."""
    return len(_families(state)), _has_one_family(state)


def families_section(form: Form) -> None:
    state, count = form.state, len(_families(form.state))

    def add() -> None:
        before = state.project
        form.commands.edit(tr("Add a family"), add_family(before, form.name))
        state.field_wanted.emit("families.family")
        state.said.emit(about_new_setting(before, state.project), "accent")

    form.text(FAMILIES.title, "heading")
    form.text(tr(FAMILIES.help), "muted")
    form.field(OPERATIONS, "one_family", lambda: {"operation": form.name}, folds=not count)
    if count and _has_one_family(state):
        _running(form)
        show_matrix = button(CHANGEOVERS.title, lambda: state.document.table_requested.emit(CHANGEOVERS.key), "grid")
        form.wide(show_matrix)
    if count <= _MOST_SHOWN:
        for at in range(count):
            _family_rows(form, at)
    else:
        form.text(lambda: list_names(row.family for row in _families(state)))
    if count < _MOST_SHOWN:
        form.wide(button(tr("Add family"), add, "plus"))
    else:
        form.wide(button(tr("Edit in the table"), lambda: state.document.table_requested.emit(FAMILIES.key), "table"))


def _families(state: State) -> list[Family]:
    return [row for row in state.project.families if state.thing and row.operation == state.thing.name]


def _has_one_family(state: State) -> bool:
    return state.thing is not None and state.thing.name in one_family_lines(state.project)


def _running(form: Form) -> None:
    state = form.state

    def choose(family: str) -> None:
        form.commands.edit(tr("Change {field}", field=_RUNNING.title), set_running(state.project, form.name, family))

    def chosen() -> str:
        return next((row.family for row in _families(state) if row.running), "")

    form.choice(FAMILIES, _RUNNING, lambda: [row.family for row in _families(state)], chosen, choose)


def _family_rows(form: Form, at: int) -> None:
    def row() -> Family:
        return _families(form.state)[at]

    def match() -> dict[str, str]:
        return {"operation": form.name, "family": row().family}

    def usual_minimum() -> str:
        line = find(form.state.project, "operations", {"operation": form.name})
        return format_tonnes(campaign_minimum(Family(), line)) if line.hours and line.rate else ""

    def rename(text: str) -> None:
        form.commands.rename(Key("family", row().family), text, form.name)

    def delete() -> None:
        form.commands.remove([Key("family", row().family)], form.name)

    has_one_family = _has_one_family(form.state)
    beside = delete_button(tr("Delete this family"), delete)
    form.rule()
    form.field(FAMILIES, "family", match, enter=rename if row().family else None, beside=beside)
    form.field(FAMILIES, "start_up_cost", match)
    if not has_one_family:
        form.field(FAMILIES, "campaign_minimum", match, blank=usual_minimum)
        form.field(FAMILIES, "running", match)
    form.field(FAMILIES, "start_up_hours", match, folds=not has_one_family)

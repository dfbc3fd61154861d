"""The side panel's form for each kind of selection."""

from collections.abc import Callable, Hashable
from functools import partial

from ...model.base._language import tr
from ...model.editing._drawing import ROUTELESS, START, Key
from ...model.editing._edit_drawing import find
from ...model.editing._edit_plant import names
from ...model.editing._edit_routes import assign_route, steps_of
from ...model.project._columns import Table
from ...model.project._project import PURCHASE, RouteStep
from ...model.project._schema import OPERATIONS, PRODUCT_STEPS, PRODUCTS, ROUTES, WAREHOUSES
from ...model.project._values import text_of
from ..base._widgets import button
from ._families import families_layout, families_section
from ._form import Form
from ._other_lines import other_lines_layout, other_lines_section
from ._state import State
from ._summaries import arrow_form, missing_form, order_form, plant_form, several_form, start_form
from ._tracing import Walk


def form_for(state: State) -> tuple[Callable[[Form], None], Hashable]:
    """The function that fills the form, and what decides its rows: while both stay the same, so does the form."""
    thing, drawing = state.thing, state.sheet.drawing
    if thing is None:
        if state.order is not None and find(state.project, "orders", {"order": state.order}):
            return order_form, None
        return (arrow_form if state.arrow else several_form if state.picked else plant_form), None
    if thing in drawing.shapes and drawing.shapes[thing].missing:
        return missing_form, None
    if thing.kind == "operation":
        return _line_form, (families_layout(state), other_lines_layout(state))
    if thing.kind == "product":
        return _product_form, tuple(steps_of(state.project, state.route))
    if thing.kind == "warehouse":
        return _warehouse_form, None
    if thing in (START, ROUTELESS):
        return (start_form if thing == START else _routeless_form), None
    return _route_form, other_lines_layout(state)


def _head(form: Form, table: Table, kind: str, *, all_fields: bool = True) -> None:
    """The heading, the day's figures and the thing's own fields, of which the first is its name."""

    def match() -> dict[str, str]:
        return {kind: form.name}

    form.text(lambda: form.name, "heading")
    form.day_figures()
    form.field(table, kind, match, enter=lambda text: form.commands.rename(Key(kind, form.name), text))
    for column in table.columns[1:] if all_fields else ():
        if column.field != "one_family":  # that stands with the families
            form.field(table, column.field, match)


def _warehouse_form(form: Form) -> None:
    _head(form, WAREHOUSES, "warehouse")
    form.more_fields()
    form.other_problems()
    form.routes_here()


def _line_form(form: Form) -> None:
    _head(form, OPERATIONS, "operation")
    form.more_fields()
    families_section(form)
    other_lines_section(form)
    form.other_problems()
    form.routes_here()


def _product_form(form: Form) -> None:
    state, commands = form.state, form.commands

    def assign(route: str) -> None:
        commands.reroute(tr("Change the route"), assign_route(state.project, form.name, route))

    _head(form, PRODUCTS, "product", all_fields=False)
    form.field(
        PRODUCTS, "route", lambda: {"product": form.name}, choices=lambda: list(state.sheet.drawing.stops), enter=assign
    )
    if state.route:
        form.wide(button(tr("Show the route"), lambda: state.pick([Key("route", state.route)]), "vector-polyline"))
    else:
        form.wide(button(tr("Draw its route"), lambda: commands.start(Walk, state.thing), "vector-polyline-plus"))
    for step in steps_of(state.project, state.route):
        if step.step is not None:
            _step_rows(form, step)
    form.other_problems()


def _step_rows(form: Form, step: RouteStep) -> None:
    def match() -> dict[str, object]:
        return {"product": form.name, "step": step.step}

    def usual(table: Table, kind: str, field: str) -> str:
        row = find(form.state.project, table.key, {kind: getattr(step, kind)})
        return (text_of(getattr(row, field)) or tr(table.column(field).blank)) if row else ""

    form.rule()
    form.text(_step_text(step), "strong")
    if step.operation != PURCHASE:
        form.field(
            PRODUCT_STEPS,
            "family",
            match,
            choices=lambda: names(form.state.project, "family", operation=step.operation),
        )
        form.field(PRODUCT_STEPS, "rate", match, blank=partial(usual, OPERATIONS, "operation", "rate"))
    form.field(PRODUCT_STEPS, "holding_cost", match, blank=partial(usual, WAREHOUSES, "warehouse", "holding_cost"))


def _step_text(step: RouteStep) -> str:
    line = tr("Purchase") if step.operation == PURCHASE else step.operation
    return tr(
        "Step {step}: {line} → {warehouse}", step=text_of(step.step), line=line or "?", warehouse=step.warehouse or "?"
    )


def _route_form(form: Form) -> None:
    state = form.state
    _head(form, ROUTES, "route", all_fields=False)
    form.text(lambda: "\n".join(map(_step_text, steps_of(state.project, form.name))))
    other_lines_section(form)
    form.other_problems()
    form.text(PRODUCTS.title, "heading")
    form.things(
        "product", lambda: (row.product for row in state.project.products if row.route == form.name and row.product)
    )
    form.wide(button(tr("Add product"), lambda: form.commands.add_product(form.name), "plus"))


def _routeless_form(form: Form) -> None:
    form.text(tr("Products without a route"), "heading")
    form.things(
        "product", lambda: (name for name, key in form.state.sheet.drawing.ellipses.items() if key == ROUTELESS)
    )

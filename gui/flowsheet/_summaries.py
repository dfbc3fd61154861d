"""The side panel for the whole plant, the purchase, an arrow, an order and several shapes."""

from functools import partial

from ...model.base._language import list_names, tr
from ...model.editing._edit_drawing import find
from ...model.editing._edit_tables import Entry, set_cells
from ...model.plan._describe import format_tonnes, line_name, step_name
from ...model.plan._evaluate import KILOGRAM
from ...model.problem._decisions import decisions
from ...model.project._columns import Column
from ...model.project._schema import OPERATIONS, ORDERS, ROUTES, SETTINGS
from ...model.project._values import cell_text
from ..base._widgets import button
from ._form import Form
from ._words import about_arrow

_MOST_BREACHES = 6


def plant_form(form: Form) -> None:
    state = form.state

    def breaches() -> str:
        told = [sentence for place in state.day.breaches.values() for sentence in place] if state.day else []
        return "\n".join([*told[:_MOST_BREACHES], *["…"] * (len(told) > _MOST_BREACHES)])

    form.text(lambda: tr("Breaches on this day") if breaches() else "", "heading")
    form.text(breaches, "danger")
    form.text(ROUTES.title, "heading")
    about = tr(
        "A route is the way that a product takes: from the purchase into a warehouse, and then through lines, each "
        "followed by a warehouse."
    )
    first = tr("Arrows that lead from Purchase to a product become its route. For a loop or a fork, press New route.")
    form.text(lambda: about if state.sheet.drawing.stops else f"{about}\n\n{first}", "muted")
    form.things("route", lambda: state.sheet.drawing.stops)
    form.text(tr("Select a shape to enter its figures here."), "muted")


def start_form(form: Form) -> None:
    def enter(column: Column, text: str) -> None:
        project = set_cells(form.state.project, SETTINGS, [Entry(0, column, text)])
        form.commands.edit(tr("Change {field}", field=column.title), project)

    form.text(tr("Purchase"), "heading")
    form.day_figures()
    form.text(tr("Hot coil is bought here as it is needed. Every route starts here."), "muted")
    for field in ("lead_time", "purchase_limit"):
        form.field(SETTINGS, field, dict, enter=partial(enter, SETTINGS.column(field)))
    form.more_fields()
    form.routes_here()


def arrow_form(form: Form) -> None:
    state = form.state

    def words() -> list[str]:
        return about_arrow(state, state.arrow) if state.arrow else [""]

    def users() -> tuple[str, ...]:
        return state.sheet.drawing.arrows[state.arrow] if state.arrow else ()

    form.text(lambda: words()[0], "heading")
    form.text(lambda: "\n".join(words()[1 : -1 if users() else None]))
    form.text(lambda: ROUTES.title if users() else "", "heading")
    form.things("route", users)


def several_form(form: Form) -> None:
    state = form.state
    form.text(lambda: tr("{count} shapes", count=len(state.picked)), "heading")
    form.text(lambda: list_names(thing.name or tr("Purchase") for thing in state.picked))
    form.text(tr("Drag one of them to move them all."), "muted")


def missing_form(form: Form) -> None:
    state = form.state

    def define() -> None:
        if thing := state.thing:
            form.commands.add(thing.kind, state.sheet.centres[thing], name=thing.name)

    form.text(lambda: form.name, "heading")
    form.text(tr("A route names this, but it is not defined. Add it, or change the route's step."), "danger")
    form.wide(button(tr("Add it"), define, "plus"))
    form.routes_here()


def order_form(form: Form) -> None:
    state = form.state

    def facts() -> str:
        row = find(state.project, "orders", {"order": state.order})
        cells = ((column.title, cell_text(row, column)) for column in ORDERS.columns[1:])
        return "\n".join(tr("{field}: {value}", field=title, value=text) for title, text in cells if text)

    def by_rules() -> str:
        project = state.project
        row = find(project, "orders", {"order": state.order})
        found = decisions(project, row) if project.product_rules or project.line_rules else []
        return "\n".join(decision.sentence for decision in found if decision.table is not OPERATIONS)

    def steps() -> str:
        order = state.days.plan.problem.order_index.get(state.order or "") if state.days and state.day else None
        if order is None or state.days is None:
            return ""
        plan, problem = state.days.plan, state.days.plan.problem

        def lines(item: int) -> str:
            """Those that run its lots on this day, each with its tonnes if they are several."""
            lots = {line_name(problem, way): plan.lots[way, state.column] for way in problem.ways.listed(item).tolist()}
            running = {line: tonnes for line, tonnes in lots.items() if tonnes > KILOGRAM}
            if len(running) < 2:
                return next(iter(running), step_name(problem, item))
            return " + ".join(f"{line} ({format_tonnes(tonnes)})" for line, tonnes in running.items())

        return "\n".join(
            tr(
                "Step {step}, {line}: {made} t. In {warehouse}: {stock} t.",
                step=problem.items.step[item],
                line=lines(item),
                made=format_tonnes(plan.made[item, state.column]),
                warehouse=problem.warehouses.names[problem.items.warehouse[item]],
                stock=format_tonnes(plan.stock[item, state.column]),
            )
            for item in range(problem.orders.first[order], problem.orders.last[order] + 1)
        )

    form.text(lambda: tr("Order {order}", order=state.order), "heading")
    form.text(facts)
    form.text(lambda: tr("On this day") if steps() else "", "heading")
    form.text(steps)
    form.text(lambda: tr("What the rules make of this order") if by_rules() else "", "heading")
    form.text(by_rules)

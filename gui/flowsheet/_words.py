"""What the flowsheet says: tooltips, and the hint that tells a newcomer what to do next."""

from ...model.base._language import list_names, tr
from ...model.editing._connect import leads_to
from ...model.editing._drawing import START, Arrow, Bypass, Key, maker
from ...model.plan._describe import format_tonnes
from ._state import State

_MOST_PROBLEMS = 4


def about_shape(state: State, key: Key) -> list[str]:
    drawing, day = state.sheet.drawing, state.day
    shape = drawing.shapes[key]
    lines = [shape.title, shape.caption]
    if key.kind == "route":
        lines.append(list_names(product for product, ellipse in drawing.ellipses.items() if ellipse == key))
    elif route := drawing.route_of(key):
        lines.append(tr("Route: {route}", route=route))
    if day:
        lines += [*(day.gauges[key].words if key in day.gauges else ()), *day.breaches.get(key, ())]
    return [line for line in (*lines, *state.look.problems.get(key, [])[:_MOST_PROBLEMS]) if line]


def about_arrow(state: State, arrow: Arrow) -> list[str]:
    drawing = state.sheet.drawing
    lines = [" → ".join(drawing.shapes[key].title for key in arrow)]
    if state.day:
        lines.append(tr("{tonnes} t on this day", tonnes=format_tonnes(state.day.flows.get(arrow, 0.0))))
    lines += [about_bypass(bypass) for bypass in drawing.bypasses if arrow in bypass.arrows]
    users = drawing.arrows[arrow]
    return [*lines, tr("Routes: {routes}", routes=list_names(users)) if users else tr("No route uses this arrow yet.")]


def about_bypass(bypass: Bypass) -> str:
    return about_other_line(bypass.row.route, bypass.own.step, bypass.line.name, bypass.own.key.name)


def about_other_line(route: str, step: int | None, line: str, own: str) -> str:
    return tr("{route}, step {step}: {line} in place of {own}", route=route, step=step, line=line, own=own)


def hint(state: State) -> str:
    drawing = state.sheet.drawing
    kinds = {key.kind for key in drawing.shapes}
    if state.trace:
        return state.trace.prompt()
    if gap := next((row for row in state.project.routes if row.route and row.operation and not row.warehouse), None):
        line = drawing.shapes[maker(gap.operation)].title
        return tr(
            "{route} lacks a warehouse after {line}. Draw an arrow from there to one.", route=gap.route, line=line
        )
    if state.order is not None and state.route:
        return tr("Order {order} takes the route {route}.", order=state.order, route=state.route)
    if state.route:
        return tr("Route: {route}", route=state.route)
    if "warehouse" not in kinds:
        return tr(
            "Start with the hot coil yard: drag a Warehouse from above onto the sheet, or double-click the sheet."
        )
    if not any(source == START for source, _ in drawing.arrows):
        return tr("Draw an arrow: drag from the small circle on Purchase to the warehouse that takes the hot coil.")
    if "operation" not in kinds:
        return tr("Now the first line: drag from the warehouse's circle to an empty place, and choose Line.")
    if not any(key.is_end for key in drawing.shapes):
        return tr("Go on with lines and warehouses in turn. Then add a Product, and connect the last warehouse to it.")
    if product := next((name for name in drawing.ellipses if name not in drawing.routes), None):
        if leads_to(drawing, drawing.ellipses[product]):
            return tr("Several ways lead to {name}. Select it, and choose or draw its route.", name=product)
        return tr("{name} has no route yet. Draw arrows all the way from Purchase to it.", name=product)
    if state.look.problems:
        return tr("A shape marked ! needs your attention. Select it, and the side panel says why.")
    if not state.project.orders:
        return tr("The plant is ready. Next, import your orders, or paste them into the tables.")
    return tr("Click a product to see its route. Drag the sheet to move it, scroll to zoom, Shift-drag to select.")

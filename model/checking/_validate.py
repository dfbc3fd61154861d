"""Everything that stands in the way of a plan, all at once, each with its sheet, its cell and its cure."""

from ..base._issue import Issue
from ..base._language import tr
from ..base._sizes import MAX_DAYS, MAX_ORDERS, MAX_SIZE
from ..problem._routing import Routing
from ..problem._stock import is_set_aside
from ..project._columns import Table
from ..project._project import Project, Stock
from ..project._schema import BY_KEY, INPUTS, ORDERS, RESULTS, ROUTES, SETTINGS, STOCK
from ._validate_cells import Findings, check_cells, check_repeats
from ._validate_lines import check_lines
from ._validate_plan import check_lots, check_planned_changeovers
from ._validate_plant import Steps, check_plant, steps_of_products
from ._validate_rules import check_rules
from ._validate_schedule import check_sequence_rules

_FAR = 3 * 365  # days; a slip in the year, or a serial number of the other epoch, which is four years off
_CHECKED = (*INPUTS, *RESULTS)
_POSITION = {table.key: position for position, table in enumerate(_CHECKED)}


def validate(project: Project) -> list[Issue]:
    """The issues by table and row. If none is an error, `build_problem` works.

    The plan's rows only ever draw warnings, so that an old plan never stops a solve: see `Issue.is_bad_plan_row`.
    """
    found, steps = Findings(project), steps_of_products(project)
    for table in _CHECKED:
        if table.required and not table.rows(project):
            found.error(table, None, "", tr("“{sheet}” has no rows. Add at least one.", sheet=table.title))
        check_cells(found, table)
        check_repeats(found, table)
    for table in INPUTS:
        _check_names(found, table)
    check_plant(found, steps)
    check_lines(found)
    routing = Routing(project)
    check_rules(found, routing)
    check_sequence_rules(found, routing)
    products = {order.order: routing.rules.product(order) for order in project.orders}
    _check_size(found, steps, products)
    _check_orders(found)
    _check_horizon(found)
    _check_stock(found, steps, products)
    _check_coils(found)
    check_lots(found, routing, steps, products)
    check_planned_changeovers(found)
    return sorted(found.issues, key=lambda issue: (_POSITION[issue.table], issue.index or 0))


def _check_names(found: Findings, table: Table) -> None:
    for column in table.columns:
        special = column.refers in ("orders", "families") or (table is ROUTES and column.refers == "operations")
        if column.refers and not special:
            known = set(BY_KEY[column.refers].names(found.project))
            for index, row in enumerate(table.rows(found.project)):
                if (name := getattr(row, column.field)) and name not in known:
                    found.unknown(table, index, column.field, known)


def _check_size(found: Findings, steps: Steps, products: dict[str, str]) -> None:
    orders, days = found.project.orders, found.project.settings.days or 0
    size = days * sum(len(steps.get(products[order.order], ())) for order in orders)
    if len(orders) > MAX_ORDERS:
        message = tr("There are more than {limit} orders. Leave out those due last.", limit=f"{MAX_ORDERS:,}")
        found.error(ORDERS, MAX_ORDERS, "order", message)
    elif size > MAX_SIZE and days <= MAX_DAYS:
        message = tr(
            "Orders × steps × days come to {size}, over the limit of {limit}. Plan {days} days, or fewer orders.",
            size=f"{size:,}",
            limit=f"{MAX_SIZE:,}",
            days=MAX_SIZE * days // size,
        )
        found.error(SETTINGS, 0, "days", message)


def _check_orders(found: Findings) -> None:
    start = found.project.settings.start
    for index, order in enumerate(found.project.orders):
        if order.tonnes == 0:
            found.warn(ORDERS, index, "tonnes", tr("Nothing is made for an order of 0 t. Check it, or delete it."))
        if start and order.due and abs((order.due - start).days) > _FAR:
            message = tr("{date} lies years from the start date. Check it.", date=order.due.isoformat())
            found.warn(ORDERS, index, "due", message)


def _check_horizon(found: Findings) -> None:
    start, days = found.project.settings.start, found.project.settings.days
    dates = [date for order in found.project.orders for date in (order.due, order.promised) if date]
    if start and days and days > 0 and dates and (min(dates) - start).days >= days:
        message = tr(
            "No order is due within the plan's days, so the plan may make nothing. The first is due on {date}. Check "
            "the start date, or plan more days.",
            date=min(dates),
        )
        found.warn(SETTINGS, 0, "days", message)


def _check_stock(found: Findings, steps: Steps, products: dict[str, str]) -> None:
    start, stores = found.project.settings.start, {row.warehouse for row in found.project.warehouses}
    for index, row in enumerate(found.project.stock):
        if is_set_aside(row):
            continue
        if row.order not in products:
            message = tr(
                "There is no order “{order}”, so this stock is left out of the plan. Give it to another order, or "
                "delete the row.",
                order=row.order,
            )
            found.warn(STOCK, index, "order", message)
            continue
        if products.get(row.order) in steps and row.warehouse in stores:
            _check_stock_place(found, index, row, products[row.order], steps)
        if start and row.since and row.since > start and not row.arrives:
            message = tr("This date lies after the start date, but the stock counts as there from the start. Check it.")
            found.warn(STOCK, index, "since", message)


def _check_coils(found: Findings) -> None:
    first: dict[str, int] = {}
    for index, row in enumerate(found.project.stock):
        if row.coil and first.setdefault(row.coil, index) != index:
            found.repeated(STOCK, index, first[row.coil], ("coil",))


def _check_stock_place(found: Findings, index: int, row: Stock, product: str, steps: Steps) -> None:
    visits = sorted(step for step, leg in steps[product].items() if leg.warehouse == row.warehouse)
    names = {"product": product, "warehouse": row.warehouse, "steps": ", ".join(map(str, visits))}
    if not visits:
        message = tr(
            "The route of “{product}” does not pass “{warehouse}”. Correct the warehouse or the order.", **names
        )
        found.error(STOCK, index, "warehouse", message)
    elif row.step is None and len(visits) > 1 and "step" not in dict(row.unread):
        message = tr("The route of “{product}” passes “{warehouse}” more than once. Enter the step: {steps}.", **names)
        found.error(STOCK, index, "step", message)
    elif row.step is not None and row.step >= 0 and row.step not in visits:
        message = tr(
            "This step of “{product}” does not end in “{warehouse}”. Enter the step that does: {steps}.", **names
        )
        found.error(STOCK, index, "step", message)

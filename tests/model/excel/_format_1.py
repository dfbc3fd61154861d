"""The whole content of tests/books/format-1.xlsx, a synthetic project. That file must open like this for ever."""

import datetime as dt
from dataclasses import replace

from coilplan.model.editing._differences import scenario_of
from coilplan.model.project import _project as p


def _day(number):
    return dt.date(2027, 3, number)


_BASE = p.Project(
    settings=p.Settings(_day(1), 4, 30, 15, True, False, 1),
    operations=(
        p.Operation("Mill", "冷轧 mill", 20, 10, 1.25, False, 0),
        p.Operation("Coater", "", 10, 10, own=(("Foreman's note", "=1+1"),)),
    ),
    warehouses=(
        p.Warehouse("Yard", "Hot coil yard", 50, 20, 1, 1),
        p.Warehouse("Bay", "", 10, 20, 2),
        p.Warehouse("Dock", holding_cost=3),
    ),
    routes=(
        p.RouteStep("Coated", 0, "Purchase", "Yard"),
        p.RouteStep("Coated", 1, "Mill", "Bay"),
        p.RouteStep("Coated", 2, "Coater", "Dock"),
    ),
    products=(p.Product("GI", "Coated"), p.Product("GA", "Coated")),
    product_steps=(p.ProductStep("GI", 2, "GI", 12.5, 3.5), p.ProductStep("GA", 2, "GA")),
    families=(p.Family("Coater", "GI", 500, 40, True), p.Family("Coater", "GA", 800)),
    calendar=(p.CalendarDay("Mill", _day(4), 0),),
    orders=(
        p.Order(
            "0041", "<b>Harbour</b>", "GI", 60, _day(2), 2, own=(("Width", 1250), ("Entered", dt.date(2027, 1, 9)))
        ),
        p.Order("A-1", "华东家电", "GA", 33.125, _day(9)),
    ),
    stock=(p.Stock("0041", "Bay", 60, dt.date(2027, 2, 27), 1),),
    plan=(
        p.Lot(_day(1), "0041", 2, 60, True),
        p.Lot(_day(1), "A-1", 0, 41.40625),
        p.Lot(_day(3), "A-1", 1, 33.125, own=(("Remark", "night shift"),)),
        p.Lot(_day(4), "A-1", 2, 0, True),
    ),
    solved=p.SolveRecord("0123456789abcdef", "fast", "cbc", "gap", 1000 / 7, True, 1.5, "fedcba9876543210"),
    nodes=(p.Node("purchase", "", -40, 0), p.Node("operation", "Mill", 120.5, -20), p.Node("product", "GI", 600, 80)),
    links=(p.Link("warehouse", "Yard", "operation", "Coater"), p.Link("purchase", "", "warehouse", "Bay")),
)
_DOWN = replace(_BASE, calendar=(p.CalendarDay("Coater", _day(2), 0),), plan=_BASE.plan[:2])
_DRAFT = replace(_BASE, orders=(p.Order("New", unread=(("tonnes", "lots"),)),), plan=None, solved=None)

FORMAT_1 = replace(
    _BASE, scenarios=(scenario_of(_BASE, "Coater down 停机", _DOWN), scenario_of(_BASE, "Draft", _DRAFT))
)

"""The whole content of tests/books/format-2.xlsx, a synthetic project that uses every sheet.

While format 2 may still change, write the file again with: python -m tests.model.excel._format_2
"""

import datetime as dt
from dataclasses import replace

import main  # noqa: F401 - makes the checkout importable as `coilplan`
from coilplan.model.editing._differences import scenario_of
from coilplan.model.excel.writing._write import write_project
from coilplan.model.project import _project as p
from tests.model.excel._files import BOOKS


def _day(number):
    return dt.date(2027, 3, number)


def _at(day, *clock):
    return dt.datetime(2027, 3, day, *clock)


_BASE = p.Project(
    settings=p.Settings(
        *(_day(1), 3, 30, 15), tolerance=5, lead_time=1, purchase_limit=100, schedule_days=3, day_start=6, delay_cost=20
    ),
    operations=(
        p.Operation("Mill", "", 10, 20, longest_run=800),
        p.Operation("Coater", "", 10, 10, one_family=True, transition_cost=300, transition_hours=0.5, idle_cost=40),
        p.Operation("Spare", "", 10, 5),
    ),
    warehouses=(
        p.Warehouse("Yard", holding_cost=1),
        p.Warehouse("Bay", "", 10, 20, 2, transfer_hours=1),
        p.Warehouse("Dock", holding_cost=3),
    ),
    routes=(
        p.RouteStep("Coated", 0, "Purchase", "Yard"),
        p.RouteStep("Coated", 1, "Mill", "Bay"),
        p.RouteStep("Coated", 2, "Coater", "Dock"),
    ),
    other_lines=(p.OtherLine("Coated", 2, "Spare", 3),),
    products=(p.Product("Galvanized", "Coated"), p.Product("Alloyed", "Coated")),
    product_steps=(p.ProductStep("Alloyed", 2, holding_cost=3.5),),
    families=(p.Family("Coater", "GI", 500, None, True, 2), p.Family("Coater", "GA", 500, start_up_hours=1)),
    changeovers=(p.Changeover("Coater", "GA", "GI", 800, 3),),
    product_rules=(
        p.ProductRule("Galvanized", own=(("Coating", "Z*"), ("Thickness", "0.5..2"))),
        p.ProductRule("Galvanized", own=(("Class", "1,2"),)),
    ),
    line_rules=(
        p.LineRule("Coater", "GA", own=(("Product", "alloyed,Other"),)),
        p.LineRule("Coater", "GI"),
        p.LineRule("Spare", allowed=False, own=(("Width", ">=1300"),)),
        p.LineRule("Spare", rate=7, own=(("Width", 1000),)),
    ),
    sequence_rules=(p.SequenceRule("Coater", "Width", 10, 25, 1, 0.1, True),),
    calendar=(p.CalendarDay("Spare", _day(1), 0),),
    orders=(
        p.Order("A", "", "", 20, _day(1), own=(("Coating", "Z275"), ("Thickness", 0.8), ("Width", 1200))),
        p.Order("B", "华东家电", "Alloyed", 20, _day(2), promised=_day(2), own=(("Width", 1300),)),
        p.Order("C", "", "", 20, _day(3), tolerance=0, coil_weight=25, own=(("Width", 1000), ("Class", 2))),
    ),
    stock=(
        p.Stock("A", "Bay", 19.5, coil="0071"),
        p.Stock("B", "Yard", 20, coil="B1", arrives=_day(2)),
        p.Stock("C", "Bay", 20, coil="C1", held=True),
        p.Stock("", "Yard", 18),
    ),
    import_names=(
        p.ImportName("Next operation", "下道机组"),
        p.ImportName("Next operation", "H04*", "Coater"),
        p.ImportName("Product", "ZF", "Alloyed"),
        p.ImportName("Held", "13", "yes"),
    ),
    plan=(
        p.Lot(_day(1), "A", 2, 19.5, operation="Coater"),
        p.Lot(_day(2), "B", 1, 20),
        p.Lot(_day(2), "B", 2, 20, True, "Coater"),
        p.Lot(_day(2), "C", 0, 20),
        p.Lot(_day(3), "C", 1, 20),
        p.Lot(_day(3), "C", 2, 20, operation="Spare"),
    ),
    changeover_plan=(p.PlannedChangeover(_day(2), "Coater", "GA"),),
    schedule=(
        p.ScheduledJob("Mill", _at(2, 6), _at(2, 7), "B1", "B", 1, 20),
        p.ScheduledJob("Mill", _at(3, 6), _at(3, 7), "C/1", "C", 1, 20),
        p.ScheduledJob("Coater", _at(1, 6), _at(1, 7, 57), "0071", "A", 2, 19.5),
        p.ScheduledJob("Coater", _at(2, 8), _at(2, 10), "B1", "B", 2, 20),
        p.ScheduledJob("Spare", _at(3, 8), _at(3, 10, 51, 26), "C/1", "C", 2, 20),
    ),
    nodes=(p.Node("operation", "Spare", 120.5, -20),),
    links=(p.Link("warehouse", "Yard", "operation", "Coater"),),
)

FORMAT_2 = replace(_BASE, scenarios=(scenario_of(_BASE, "Quick change", replace(_BASE, changeovers=())),))

if __name__ == "__main__":
    write_project(FORMAT_2, BOOKS / "format-2.xlsx")

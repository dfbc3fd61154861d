"""A plan of five days, small enough to check by hand.

A (100 t of GI, due on day 3) is on time, B (50 t of GA, due on day 2) is two days late, and C is never made. Holding
costs 820, two start-ups 1,000 and lateness 2,700. The items of A are 0 to 2, those of B 3 to 5, and those of C 6 to 8.
"""

from dataclasses import replace

from coilplan.model.plan._evaluate import evaluate
from coilplan.model.plan._fingerprint import fingerprint
from coilplan.model.problem._build import build_problem
from coilplan.model.problem._lots import lots_as_array
from coilplan.model.project._project import CalendarDay, Family, Lot, ProductStep, SolveRecord, Stock
from tests.solver.planning._plans import changed, day, order, small_plant

_LOTS = [
    (1, "A", 0, 100.0),
    (2, "A", 1, 60.0),
    (2, "A", 2, 60.0),
    (3, "A", 1, 40.0),
    (3, "A", 2, 40.0),
    (3, "B", 0, 50.0),
    (4, "B", 1, 50.0),
    (4, "B", 2, 50.0),
]


def hand_plan(**cells):
    """`hand_plan(Yard={"slots": 1})` changes a line or warehouse. The lower bound is 4,000."""
    project = small_plant(
        order("A", 100.0, 3),
        order("B", 50.0, 2, "Q"),
        order("C", 80.0, 5),
        families=(Family("Coater", "GI", 500.0, 30.0), Family("Coater", "GA", 500.0, 30.0)),
        product_steps=(ProductStep("P", 2, "GI"), ProductStep("Q", 2, "GA")),
        calendar=(CalendarDay("Coater", day(5), 6.0),),
        plan=tuple(Lot(day(number), *rest) for number, *rest in _LOTS),
    )
    project = changed(project, "Yard", cooling_days=1, slots=10.0, coil_weight=20.0)
    for name, values in cells.items():
        project = changed(project, name, **values)
    solved = SolveRecord(fingerprint(build_problem(project)), "direct", "cbc", "time", 4000.0, True, 1.5)
    return replace(project, solved=solved)


def made_on(project, name, number):
    """The order passes its whole route on that day, whatever rule that breaks."""
    tonnes = next(row.tonnes for row in project.orders if row.order == name)
    others = [lot for lot in project.plan if lot.order != name]
    return replace(project, plan=(*others, *(Lot(day(number), name, step, tonnes) for step in range(3))))


def with_crumbs():
    """Two more orders, which lack only 35 kg and 300 kg on their due date, day 1. Those are made on day 4."""
    project, crumbs = hand_plan(), {"K1": 0.035, "K2": 0.3}
    steps = ((3, 0), (4, 1), (4, 2))
    return replace(
        project,
        orders=(*project.orders, *(order(name, 638 + tonnes, 1, "Q") for name, tonnes in crumbs.items())),
        stock=tuple(Stock(name, "Dispatch", 638.0) for name in crumbs),
        plan=(*project.plan, *(Lot(day(at), name, step, crumbs[name]) for name in crumbs for at, step in steps)),
    )


def priced(project):
    problem = build_problem(project)
    return evaluate(problem, lots_as_array(problem, project.plan))


def lots(project, name):
    """An order's lots as {(step, day): tonnes}."""
    start = project.settings.start
    return {(lot.step, (lot.date - start).days + 1): round(lot.tonnes, 6) for lot in project.plan if lot.order == name}

from dataclasses import replace

from coilplan.model.excel.writing._write import write_project
from tests.model._hand_plan import hand_plan
from tests.solver.console.test_commands import EXACT, folder, run  # noqa: F401 - fixtures
from tests.solver.planning._plans import order, with_settings


def test_a_second_solve_leads_with_the_orders_and_the_share_that_moved(run, folder):  # noqa: F811
    write_project(hand_plan(), folder / "book.xlsx")
    _, out, _ = run("solve", "book.xlsx", "-o", "plan.xlsx", *EXACT, "--steady")
    assert out.startswith("On time again: ") and "% moved." in out.split("\n\n")[0]
    _, answer, _ = run("solve", "plan.xlsx", "-o", "again.xlsx", *EXACT, "--steady", "--json")
    assert answer["moved_share"] == 0


def test_late_orders_come_with_their_tonnes_and_cost(run, folder):  # noqa: F811
    write_project(with_settings(hand_plan(), currency="EUR"), folder / "book.xlsx")
    assert (
        "  B: 50 t late, at a cost of 1,500 EUR. Finished 2027-03-04, 2 d late.\n  C: 80 t"
        in run("check", "book.xlsx")[1]
    )
    assert run("check", "book.xlsx", "--json")[1]["plan"]["late_orders"] == [
        {"order": "B", "tonnes": 50, "days": 2, "cost": 1500},
        {"order": "C", "tonnes": 80, "days": 1, "cost": 1200},
    ]


def test_an_empty_plan_says_why_it_is_empty(run, folder):  # noqa: F811
    write_project(replace(hand_plan(), orders=(order("A", 100.0, 40),), plan=None), folder / "book.xlsx")
    code, out, err = run("solve", "book.xlsx", "-o", "plan.xlsx", *EXACT)
    assert (code, "The plan makes nothing" in out, "No order is due" in err) == (0, True, True)

"""A promised date outweighs cost. Where it cannot hold, there is still a plan, and it says so."""

from dataclasses import replace

import pytest

from coilplan.model.checking._planned import plan_of
from coilplan.model.editing._merge import apply_import
from coilplan.model.editing._roll import roll
from coilplan.model.plan._describe import describe_plan
from coilplan.model.plan._promises import broken_promises
from coilplan.model.plan._proven import proven_bound
from coilplan.model.problem._build import build_problem
from coilplan.model.project._project import Lot, Origin
from coilplan.model.project._schema import ORDERS
from coilplan.solver.planning._offer import accepted
from coilplan.solver.planning._quote import quote
from coilplan.solver.running._record import start_of, with_result
from coilplan.solver.running._solve import solve
from coilplan.solver.search._types import Options
from tests.solver._runs import METHODS, NO_HURRY
from tests.solver.planning._plans import coating_plant, day, order, small_plant


def promising(name, tonnes, promised, product="P", priority=None, due=None):
    return replace(order(name, tonnes, due or promised, product, priority), promised=day(promised))


def solved(project, method="direct"):
    options = Options(method=method, time_limit=NO_HURRY, iterations=None if method == "direct" else 1)
    problem = build_problem(project)
    result = solve(problem, options, start=start_of(project, problem))
    assert result.failure is None
    return with_result(project, options, result)


def missed(project):
    return [project.orders[broken.order].order for broken in broken_promises(plan_of(project))]


@pytest.mark.parametrize(
    ("plant", "method"),
    [*((small_plant, each) for each in METHODS), (coating_plant, "fast"), (coating_plant, "direct")],
)
def test_accepted_quotes_keep_their_dates_in_a_fresh_solve(plant, method):
    project = solved(plant(order("A", 100, 1), order("B", 100, 4), days=7))
    for number, (product, tonnes) in enumerate([("Q", 120), ("P", 90), ("Q", 150)]):
        project = accepted(quote(project, product, tonnes), f"N{number}")
    assert [row.promised for row in project.orders[2:]] == [row.due for row in project.orders[2:]]
    assert missed(project) == []

    pressed = replace(project, orders=(*project.orders, order("Urgent", 300, 2, priority=9)), plan=None, solved=None)
    assert missed(solved(pressed, method)) == []
    unbound = replace(pressed, orders=tuple(replace(row, promised=None) for row in pressed.orders))
    assert missed(replace(solved(unbound, method), orders=pressed.orders))


@pytest.mark.parametrize("method", METHODS)
def test_as_few_promises_as_may_be_are_broken(method):
    orders = promising("Large", 150, 2, priority=9), promising("B", 90, 2), promising("C", 90, 2)
    project = solved(small_plant(*orders, promising("Huge", 900, 5)), method)
    large, huge = broken_promises(plan := plan_of(project))
    assert (large.order, large.promised, large.finished, large.tonnes) == (0, day(2), day(4), pytest.approx(130))
    assert (huge.order, huge.finished) == (3, None)
    assert describe_plan(project, plan)[0] == "The plan misses the promised date of Large, Huge."
    assert 0 < proven_bound(project, plan) <= plan.cost


def test_of_two_promises_the_one_with_the_lower_priority_gives_way():
    for priorities, loser in (((1, 2), "A"), ((2, 1), "B")):
        orders = (promising(name, 40, 1, kind, each) for name, kind, each in zip("AB", "PP", priorities, strict=True))
        assert missed(solved(coating_plant(*orders, promising("C", 40, 1, "Q", 3)))) == [loser]


def test_a_pin_comes_before_a_promise():
    pin = Lot(day(1), "A", 2, 80.0, pinned=True)
    project = solved(small_plant(order("A", 80, 5), promising("B", 50, 1), plan=(pin,)))
    assert pin in project.plan and missed(project) == ["B"]


def test_a_promise_in_the_past_is_broken_and_one_after_the_last_day_is_not():
    assert missed(solved(small_plant(promising("Past", 50, 0), promising("Far", 900, 6)))) == ["Past"]


def test_a_bound_holds_only_while_the_promises_stay():
    project = solved(small_plant(promising("A", 100, 1, due=5)))
    assert proven_bound(project, plan_of(project)) == pytest.approx(plan_of(project).cost)
    for date in (None, day(3)):
        eased = replace(project, orders=(replace(project.orders[0], promised=date),))
        assert proven_bound(eased, plan_of(eased)) is None
        assert plan_of(again := solved(eased)).cost == pytest.approx(again.solved.lower_bound)


def test_a_quote_moves_no_promise_and_is_not_stopped_by_a_broken_one():
    project = solved(small_plant(promising("Early", 100, 1, due=5), promising("Lost", 900, 2, due=9)))
    offer = quote(project, "P", 100)
    assert offer.date == day(2) and missed(accepted(offer, "N")) == ["Lost"]


def test_a_roll_and_an_import_keep_promises():
    rolled = roll(solved(small_plant(order("A", 100, 1), promising("B", 100, 3, due=5))), day(2)).project
    columns = dict(zip(("order", "product", "tonnes", "due"), "ABCD", strict=True))
    listed = replace(order("B", 120, 6), origin=Origin("List", 2, columns))
    (row,) = apply_import(rolled, ORDERS, [listed]).orders
    assert (row.tonnes, row.promised) == (120, day(3))

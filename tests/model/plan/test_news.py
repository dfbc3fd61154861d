from dataclasses import replace

import pytest

from coilplan.model.checking._validate import validate
from coilplan.model.editing._roll import roll
from coilplan.model.plan._describe import describe_blank_penalties, describe_lateness, describe_plan
from coilplan.model.plan._figures import key_figures
from coilplan.model.plan._floor import floor_days
from coilplan.model.plan._news import Turn, describe_moved_share, describe_news, order_news
from coilplan.model.plan._status import order_status
from coilplan.model.project._project import Family, LineRule
from tests.model._hand_plan import hand_plan, made_on, priced, with_crumbs
from tests.solver.planning._plans import day, order, with_settings


def test_the_orders_that_became_late_lead_and_those_that_recovered_follow():
    before = priced(hand_plan())
    after = priced(made_on(made_on(made_on(hand_plan(), "A", 5), "B", 2), "C", 5))
    assert describe_news(order_news(before, after)) == ["Now late: A (100 t, 2 d late).", "On time again: B, C."]
    assert [each.extra_cost for each in order_news(before, after)] == [3000, -1500, -1200]


def test_an_order_that_stays_late_is_told_only_if_it_is_more_or_less_so():
    before, after = priced(hand_plan()), priced(made_on(hand_plan(), "B", 5))
    nothing = "No order became late or recovered."
    assert describe_news(order_news(before, before)) == [nothing]
    assert describe_news(order_news(before, after)) == [nothing, "Later than before: B (50 t, 3 d late)."]
    assert [each.turn for each in order_news(after, before)] == [Turn.LESS_LATE]


def test_an_order_that_is_new_has_neither_recovered_nor_become_late():
    before = priced(hand_plan())
    assert order_news(before, priced(made_on(hand_plan(), "C", 5)), was_solved=False) == []
    assert describe_news(order_news(before, before, was_solved=False)) == [
        "Not planned before, and late: C (80 t short)."
    ]


def test_the_moved_share_is_that_of_the_lines_next_three_days():
    before, after = priced(hand_plan()), priced(made_on(hand_plan(), "A", 3))
    assert describe_moved_share(before, after) == ["Of the lines' tonnes of 2027-03-01 to 2027-03-03, 60% moved."]
    later = priced(made_on(hand_plan(), "B", 5))
    assert describe_moved_share(before, later) == ["The lines' lots of 2027-03-01 to 2027-03-03 stay as they were."]
    assert describe_moved_share(priced(replace(hand_plan(), plan=())), after) == []


def test_a_roll_leads_with_the_orders_that_it_leaves_late():
    project = replace(hand_plan(), orders=(*hand_plan().orders, order("D", 30.0, 7), order("E", 30.0, 9)))
    assert roll(project, day(3)).text().splitlines()[:2] == [
        "Now overdue: B (50 t).",
        "Due in the new days, and late until you solve: D (30 t).",
    ]
    assert roll(project, day(2)).text().startswith("No order became late.\n")


def test_lateness_is_ranked_by_its_cost_and_not_by_its_days():
    plan = priced(with_crumbs())
    status, names = order_status(plan), plan.problem.orders.names
    assert status.cost.sum() == pytest.approx(plan.costs.late + plan.costs.overdue)
    assert [names[at] for at in status.late_by_cost] == ["B", "C", "K2", "K1"]
    assert status.days_late.argmax() in status.late_by_cost[2:]
    assert status.is_crumb.tolist() == [False, False, False, True, True]


def test_the_last_kilograms_do_not_date_the_whole_order():
    project = hand_plan()
    plan = priced(replace(project, orders=(project.orders[0], order("B", 50.035, 2, "Q"), project.orders[2])))
    assert describe_lateness(plan.problem, order_status(plan), 1) == "Finished on 2027-03-04, but for under a tonne"


def test_lots_of_under_a_tonne_share_a_row_of_the_floor_list():
    project = with_crumbs()
    (fourth,) = [each for each in floor_days(project, priced(project)) if (each.line, each.column) == (0, 3)]
    (campaign,) = fourth.campaigns
    assert [lot.order.order for lot in campaign.lots] == ["B"]
    assert campaign.crumbs.text == "Under a tonne: K1, K2"
    assert campaign.crumbs.tonnes + 50 == pytest.approx(fourth.tonnes) == 50.335


def test_a_plan_for_days_in_which_nothing_is_due_does_not_pass_for_faultless():
    project = replace(hand_plan(), orders=(order("A", 100.0, 6), order("B", 50.0, 40, "Q")), plan=())
    assert key_figures(priced(project)).share_on_time is None
    assert describe_plan(project, priced(project))[0].startswith("The plan makes nothing, since no order is due")
    (warning,) = validate(project)
    assert (warning.is_error, warning.field, "2027-03-06" in warning.message) == (False, "days", True)
    assert validate(with_settings(project, days=6)) == []


def test_a_family_that_nothing_uses_draws_a_warning():
    project = hand_plan()
    project = replace(project, families=(*project.families, Family("Mill", "GI", 500.0)))
    (warning,) = validate(project)
    assert (warning.is_error, warning.table, warning.index) == (False, "families", 2)
    assert validate(replace(project, line_rules=(LineRule("Mill", "GI"),))) == []


def test_a_blank_penalty_is_named_with_its_value_where_it_is_paid():
    project = with_settings(hand_plan(), overdue_penalty=None, late_penalty=None, currency="EUR")
    plan = priced(project)
    assert describe_blank_penalties(project, plan) == [
        f"The setting “Late penalty” is blank, and so counts as {plan.costs.late / 180:,.0f} EUR per tonne and day."
    ]
    assert describe_blank_penalties(hand_plan(), priced(hand_plan())) == []

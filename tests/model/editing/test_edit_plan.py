import random
from dataclasses import replace

import numpy as np
import pytest

from coilplan.model.editing._edit_plan import Move, freeze, newly_broken, pin, resize, shift, what_moved, with_moves
from coilplan.model.plan._evaluate import Violation
from coilplan.model.plan._trace import same_material
from coilplan.model.project._project import Lot, Stock
from coilplan.model.rules._material import BALANCE, COOLING
from coilplan.model.rules._purchase import PURCHASE_LIMIT
from tests.benchmarks._random_plant import random_mill, random_plant
from tests.model._hand_plan import hand_plan, lots, priced
from tests.solver.planning._plans import day, random_planned, with_settings


def edited(project, edit, *arguments, **options):
    plan = priced(project)
    return with_moves(project, plan.problem, edit(plan, *arguments, **options))


def material_rules(project):
    return [broken for broken in priced(project).violations if broken.rule in (BALANCE, COOLING)]


def test_a_lot_moved_alone_breaks_the_balance_and_carried_does_not():
    project = hand_plan()
    alone = edited(project, shift, [(5, 3)], -1)
    assert lots(alone, "B") == {(0, 3): 50, (1, 4): 50, (2, 3): 50}
    assert newly_broken(priced(project), priced(alone))[0] == Violation(BALANCE, 4, 2, 50)
    assert newly_broken(priced(alone), priced(alone)) == []
    carried = edited(project, shift, [(5, 3)], -1, carry=True)
    assert lots(carried, "B") == {(0, 2): 50, (1, 3): 50, (2, 3): 50}
    assert not priced(carried).violations
    assert lots(carried, "A") == lots(project, "A")


def test_only_the_lots_own_material_is_carried():
    carried = edited(hand_plan(), shift, [(1, 2)], 1, carry=True)
    assert lots(carried, "A") == {(0, 1): 60, (0, 2): 40, (1, 2): 60, (2, 2): 60, (1, 4): 40, (2, 4): 40}


def test_material_is_followed_through_ratios_and_past_opening_stock():
    project = replace(
        hand_plan(Mill={"input_ratio": 1.25}),
        stock=(Stock("B", "Yard", 25.0),),
        plan=(
            Lot(day(1), "B", 0, 37.5),
            Lot(day(1), "B", 1, 10.0),
            Lot(day(2), "B", 1, 40.0),
            Lot(day(3), "B", 2, 50.0),
        ),
    )
    assert same_material(priced(project), [(4, 0)]) == {(5, 2): 10}
    assert same_material(priced(project), [(3, 0)]) == {(4, 1): 30, (5, 2): 30}


def test_material_is_followed_past_a_coil_on_its_way():
    plan = (Lot(day(1), "B", 0, 10.0), Lot(day(3), "B", 0, 15.0), Lot(day(3), "B", 1, 35.0), Lot(day(4), "B", 1, 15.0))
    project = replace(hand_plan(), stock=(Stock("B", "Yard", 25.0, arrives=day(2)),), plan=plan)
    assert same_material(priced(project), [(4, 2)]) == {(3, 0): 10}
    assert same_material(priced(project), [(3, 2)]) == {(4, 3): 15}


def test_a_carried_purchase_stops_at_the_lead_time():
    project = with_settings(replace(hand_plan(), plan=hand_plan().plan[5:]), lead_time=1)
    assert lots(edited(project, shift, [(5, 3)], -2, carry=True), "B") == {(0, 2): 50, (1, 2): 50, (2, 2): 50}
    (broken,) = newly_broken(priced(project), priced(edited(project, shift, [(3, 2)], -2)))
    assert broken == Violation(PURCHASE_LIMIT, 0, 0, 50)


def test_more_tonnes_are_bought_within_the_purchase_limit():
    project = with_settings(hand_plan(), purchase_limit=100.0)
    more = edited(project, resize, [(8, 3)], 80.0, carry=True)
    assert lots(more, "C") == {(0, 2): 30, (0, 3): 50, (1, 4): 80, (2, 4): 80}


def test_carried_lots_leave_pins_and_frozen_days_alone():
    project = hand_plan()
    pinned = pin(project, priced(project).problem, [(3, 2)])
    assert lots(edited(pinned, shift, [(5, 3)], 1, carry=True), "B") == {(0, 3): 50, (1, 5): 50, (2, 5): 50}
    assert lots(edited(freeze(project, 2), shift, [(5, 3)], -1, carry=True), "B")[0, 3] == 50


def test_a_carried_lot_leaves_the_plan_after_the_last_day():
    assert lots(edited(hand_plan(), shift, [(3, 2)], 2, carry=True), "B") == {(0, 5): 50}


@pytest.mark.parametrize(("edit", "amount"), [(shift, 2), (shift, -4), (resize, -1.0), (resize, float("nan"))])
def test_nonsense_is_refused(edit, amount):
    with pytest.raises(ValueError, match=r"outside|number"):
        edit(priced(hand_plan()), [(5, 3)], amount)


def test_tonnes_change_in_proportion_and_the_other_steps_follow():
    project = hand_plan()
    assert lots(edited(project, resize, [(2, 1), (2, 2)], 50.0), "A") == lots(project, "A") | {(2, 2): 30, (2, 3): 20}
    assert lots(edited(project, resize, [(4, 3)], 20.0, carry=True), "B") == {(0, 3): 20, (1, 4): 20, (2, 4): 20}
    assert lots(edited(project, resize, [(4, 3)], 0.0, carry=True), "B") == {}


def test_a_new_lot_is_supplied_from_spare_stock_first_and_passed_on():
    project = replace(hand_plan(Mill={"input_ratio": 1.25}), stock=(Stock("C", "Yard", 30.0),), plan=())
    carried = edited(project, resize, [(7, 4)], 80.0, carry=True)
    assert lots(carried, "C") == {(0, 4): 70, (1, 5): 80, (2, 5): 80}
    assert not material_rules(carried)


def test_a_moved_lot_keeps_its_pin_and_columns_and_other_rows_are_untouched():
    project, stray = hand_plan(), Lot(day(1), "gone", 1, 5.0)
    marked = replace(project.plan[-1], pinned=True, own=(("Note", "rush"),))
    moved = edited(replace(project, plan=(stray, *project.plan[:-1], marked)), shift, [(5, 3)], 1)
    assert moved.plan == (stray, *project.plan[:-1], replace(marked, date=day(5)))


def test_a_pin_of_nothing_keeps_the_day_free_until_it_is_unpinned():
    project = hand_plan()
    problem = priced(project).problem
    emptied = edited(pin(project, problem, [(5, 3)]), resize, [(5, 3)], 0.0)
    assert priced(emptied).problem.pinned[5, 3] == 0
    assert pin(emptied, problem, [(5, 3)], False).plan == project.plan[:-1]


def test_what_moved_pairs_the_tonnes_up():
    plan = priced(hand_plan())
    after = plan.lots.copy()
    after[1], after[7, 4] = [0, 0, 40, 50, 0], 80
    moves = what_moved(plan.problem, plan.lots, after)
    assert moves == [Move((1, 1), (1, 3), 50), Move((1, 1), None, 10), Move(None, (7, 4), 80)]
    assert moves[0].text(plan.problem) == "Order A, Mill: 50 t moved from 2027-03-02 to 2027-03-04."


@pytest.mark.parametrize("plant", [random_plant, random_mill])
@pytest.mark.parametrize("seed", range(25))
def test_on_random_plants_a_delay_that_is_carried_keeps_the_material_in_order(seed, plant):
    project, rng = random_planned(seed, plant), random.Random(seed)
    project = replace(freeze(project, 0), plan=tuple(replace(lot, pinned=None) for lot in project.plan))
    plan = priced(project)
    places = [tuple(place) for place in np.argwhere(plan.lots[:, :-1] > 0).tolist()]
    chosen = rng.sample(places, min(1, len(places)))
    delayed = edited(project, shift, chosen, 1, carry=True)
    assert not material_rules(delayed)
    assert not material_rules(edited(project, resize, chosen, 0.0, carry=True))
    replayed = with_moves(project, plan.problem, what_moved(plan.problem, plan.lots, priced(delayed).lots))
    assert priced(replayed).lots == pytest.approx(priced(delayed).lots, abs=0.02)

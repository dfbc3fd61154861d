"""The cheapest way found to fit a new order in, once it is known to fit.

At first a move is charged what it adds to the cost, and not credited with what it saves. The plan as it stands is
then the best one without the new order, so tonnes move only to make way for it, however far from optimal the plan
is. Those tonnes alone are then placed at their true cost, so that their other steps follow.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from ...model.plan._evaluate import KILOGRAM, Evaluation, campaigns, evaluate
from ...model.problem._problem import Floats, Ints, sum_by
from ...model.rules._rule import TONNES_ROUNDING
from ._fitting import Cancelled, Fitting, Master
from ._slack import Block

_ROUNDS = 8
_BOTHER = 0.02  # of a day's holding, for each tonne moved
# The choice of start-ups is limited by its size and not by time, so that a slow machine quotes the same cost.
_PATHS, _NODES = 800, 50  # untaken paths, and nodes of the tree


def cheapest_fit(fitting: Fitting) -> Evaluation | None:
    """None if rounding has spoilt every plan that was found."""
    any_way = fitting.tonnes
    way = _best(fitting, _ways(fitting, _move_costs(fitting, credit=False)))
    if way is None:
        way = _best(fitting, [any_way])
    if way is not None and fitting.confine(way):
        way = _best(fitting, [way, *_ways(fitting, _move_costs(fitting, credit=True))])
    return None if way is None else evaluate(fitting.slack.problem, fitting.made(way))


def _ways(fitting: Fitting, cost: Floats) -> list[Floats]:
    """Tonnes on the paths: without regard to start-ups, with a price for them, and with their true cost."""
    ways = []
    for add_costs in (None, partial(_price_start_ups, fitting)):
        fitting.cheapen(cost, _ROUNDS, add_costs)
        ways.append(fitting.tonnes)
    master = fitting.master(cost)
    _count_start_ups(fitting, master)
    program = master.draft.program()
    upper = program.upper.copy()
    upper[master.moves[_unpromising(ways)]] = 0.0
    solution = fitting.engine.solve_mip(replace(program, upper=upper), fitting.should_stop, seconds=1e6, nodes=_NODES)
    if fitting.should_stop():
        raise Cancelled
    return ways if solution.x is None else [*ways, solution.x[master.moves]]


def _unpromising(ways: list[Floats]) -> Ints:
    """The paths that no way takes, but for the last ones found."""
    taken = np.zeros(len(ways[-1]), dtype=bool)
    for way in ways:
        taken[: len(way)] |= way > 1e-9
    return np.flatnonzero(~taken)[:-_PATHS]


def _best(fitting: Fitting, ways: list[Floats]) -> Floats | None:
    least, best = np.inf, None
    for way in ways:
        plan = evaluate(fitting.slack.problem, fitting.made(way))
        cost = plan.costs.operating + windfall(fitting.plan, plan)
        if cost < least - 1e-6 and _keeps_promises(fitting, plan):
            least, best = cost, way
    return best


def windfall(before: Evaluation, after: Evaluation) -> float:
    """The cost of the start-ups that the moves save, beyond those that the new order's own lots would."""
    problem, families = after.problem, after.problem.families
    new = slice(problem.orders.first[-1], None)
    own = sum_by(problem.items.family[new], after.made[new], len(families.names))
    unmoved, _ = campaigns(families, before.output + own)
    saved = np.minimum(before.start_ups.sum(axis=1), unmoved.sum(axis=1)) - after.start_ups.sum(axis=1)
    return float(families.start_up_cost @ np.maximum(0, saved))


def _keeps_promises(fitting: Fitting, plan: Evaluation) -> bool:
    before, orders = fitting.plan, plan.problem.orders
    is_due = np.arange(plan.problem.days) + 1 >= orders.due[:, None]
    promised = np.minimum(before.finished, orders.tonnes[:, None])
    promised[-1] = orders.tonnes[-1]
    in_time = bool((plan.finished >= promised * is_due - TONNES_ROUNDING / 2).all())
    return in_time and plan.keeps_hard_rules and plan.breach <= before.breach + TONNES_ROUNDING


def _move_costs(fitting: Fitting, *, credit: bool) -> Floats:
    """(P, S, T + 1) for a finished tonne, by step and day."""
    pieces, problem = fitting.pieces, fitting.slack.problem
    items, days = problem.items, problem.days
    weight = 1.0 * (np.arange(days + 1) < fitting.slack.shipped[:, None])
    weight[:, days - 1] *= 0.5 + np.maximum(0, problem.orders.due[items.order] - days)
    held = items.holding[:, None] * weight[:, ::-1].cumsum(axis=1)[:, ::-1]
    drawn = np.roll(held, 1, axis=0) * (items.ratio * (items.step > 0))[:, None]
    holding = held - drawn + items.holding[:, None] / 2 * (np.arange(days + 1) < days)
    cost: Floats = holding[pieces.item] - holding[pieces.item, pieces.planned][:, :, None]
    moved = np.arange(days + 1) != pieces.planned[: pieces.first_new, :, None]
    bother = _BOTHER * (float(items.holding.mean()) or 1.0)
    cost[: pieces.first_new] = (cost[: pieces.first_new].clip(min=-np.inf if credit else 0.0) + bother) * moved
    return cost * pieces.tonnes[:, :, None]


def _output_changes(fitting: Fitting, master: Master) -> tuple[Ints, Ints, Ints]:
    """The family, the day and the row of each output that the moves can change."""
    slack = fitting.slack
    at = slack.block[master.cells] == Block.OUTPUT
    resource, day = np.divmod(master.cells[at], slack.problem.days)
    return resource - slack.starts[Block.OUTPUT], day, master.rows[at]


def _price_start_ups(fitting: Fitting, master: Master) -> None:
    """Spread a start-up over the order's tonnes, on a day that needs one or whose campaign would break."""
    plan, draft, families = fitting.plan, master.draft, fitting.plan.problem.families
    family, day, rows = _output_changes(fitting, master)
    output, minimum = plan.output[family, day], families.minimum[family]
    warm_before = np.column_stack([families.running, plan.warm])[family, day]
    goes_on = plan.warm[family, day] & (np.pad(plan.output, ((0, 0), (0, 1)))[family, day + 1] > KILOGRAM)
    a_day = plan.problem.operations.rate[families.operation[family]] * plan.problem.operations.hours.max()
    price = families.start_up_cost[family] / np.minimum(fitting.pieces.size[-1], np.maximum(a_day, 1.0))
    draft.limit(rows, 0.0, 0.0)
    draft.put(rows, draft.columns(price * ((output <= KILOGRAM) & ~warm_before)), -1.0)
    draft.put(rows, draft.columns(0.0, np.where(goes_on, np.maximum(0.0, output - minimum), np.inf)), 1.0)
    draft.put(rows, draft.columns(price), 1.0)


def _count_start_ups(fitting: Fitting, master: Master) -> None:
    """The start-ups as whole numbers [6, 7]. A family pays for those beyond what it has now."""
    plan, draft, families = fitting.plan, master.draft, fitting.plan.problem.families
    family, day, rows = _output_changes(fitting, master)
    chosen, family = np.unique(family, return_inverse=True)
    output, warm = plan.output[chosen], plan.warm[chosen]
    minimum = np.where(warm, np.minimum(output, families.minimum[chosen, None]), families.minimum[chosen, None])
    runs = output * (output > KILOGRAM)
    most = runs.copy()
    most[family, day] += fitting.most_added(master.cells[np.searchsorted(master.rows, rows)])
    change = draft.columns(0.0, (most - runs)[family, day], lower=-output[family, day])
    draft.limit(rows, 0.0, 0.0)
    draft.put(rows, change, -1.0)

    def table(indices: Ints) -> Ints:
        return indices.reshape(output.shape)

    zeros = np.zeros(output.shape)
    on, stays_warm = (table(draft.columns(zeros, 1.0, whole=True)) for _ in range(2))
    starts = table(draft.columns(zeros))
    needs_on, needs_output = table(draft.rows(-runs)), table(draft.rows(output))
    draft.put(needs_on[family, day], change, 1.0)
    draft.put(needs_on, on, -most)
    draft.put(needs_output[family, day], change, -1.0)
    draft.put(needs_output, stays_warm, minimum)
    warm_if_on = table(draft.rows(zeros))
    draft.put(warm_if_on, stays_warm, 1.0)
    draft.put(warm_if_on, on, -1.0)
    needs_start = table(draft.rows(families.running[chosen, None] * (np.arange(output.shape[1]) == 0)))
    draft.put(needs_start, on, 1.0)
    draft.put(needs_start, starts, -1.0)
    draft.put(needs_start[:, 1:], stays_warm[:, :-1], -1.0)
    counted = draft.rows(plan.start_ups[chosen].sum(axis=1))
    draft.put(counted[:, None], starts, 1.0)
    draft.put(counted, draft.columns(families.start_up_cost[chosen]), -1.0)

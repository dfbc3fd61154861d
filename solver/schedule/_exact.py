"""Where the clock plays no part, each line's best order is a travelling salesman's tour, and can be proven.

The tours leave out delay, waiting and the longest run, which can only add to a schedule's cost. So their costs are a
lower bound in any case, and a schedule that meets it is the best.
"""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from ...model.problem._problem import Floats, Ints
from ...model.schedule._evaluate import Schedule
from ...model.schedule._links import links_on
from ...model.schedule._shop import Shop
from ._pairs import pair_links
from ._search import ScheduleSearch
from ._tour import TourSearch

_MOST_STOPS = 1000  # on a line; a tour's tables grow with the square of this


def suits_tours(schedule: Schedule) -> bool:
    """No job has a choice of lines, and this schedule suggests that the links are what matters."""
    shop, costs = schedule.shop, schedule.costs
    pinned = {job for head in shop.heads for job in head}
    if not pinned.issuperset(np.flatnonzero(np.diff(shop.options.first) > 1).tolist()):
        return False
    for line in range(len(shop.heads)):
        free = _free_jobs(schedule, line)
        has_family = shop.options.family[shop.option_on[free, line]] >= 0
        if len(free) > _MOST_STOPS or (has_family.any() != has_family.all()):
            return False  # a job without a family hides the line's state from the next
    return costs.delay + costs.idle <= costs.changeovers + costs.transitions + costs.jumps


def solve_tours(search: ScheduleSearch) -> Iterator[None]:
    """Yields after each node. The shop must suit tours."""
    shop, first = search.shop, search.best
    lines = range(len(shop.heads))
    free = [_free_jobs(first, line) for line in lines]
    tours = [TourSearch(tour_costs(shop, line, free[line]), np.arange(len(free[line]) + 1)) for line in lines]
    fixed = first.costs.other_lines + sum(
        link.cost for line in lines for link in links_on(shop, line, shop.heads[line])
    )

    def offer() -> None:
        search.offer([[*shop.heads[line], *free[line][tours[line].tour[1:] - 1].tolist()] for line in lines])

    offered = np.inf
    for _ in chain.from_iterable(tour.steps() for tour in tours):
        search.raise_bound(fixed + sum(tour.bound for tour in tours))
        if (cost := sum(tour.cost for tour in tours)) < offered:
            offered = cost
            offer()
        yield
    search.raise_bound(fixed + sum(tour.bound for tour in tours))
    offer()


def _free_jobs(schedule: Schedule, line: int) -> Ints:
    return np.array(schedule.sequences[line][len(schedule.shop.heads[line]) :], dtype=np.int64)


def tour_costs(shop: Shop, line: int, free: Ints) -> Floats:
    """Stop × stop. Stop 0 is the end of the pinned head, and the way back to it is free."""
    head = np.array(shop.heads[line], dtype=np.int64)
    families = shop.options.family[shop.option_on[np.append(head, free), line]]
    states = [shop.lines.set_ups[line].first, *(family for family in families[: len(head)] if family >= 0)]
    earlier = np.append(head[-1] if len(head) else -1, free)
    state = np.append(states[-1], families[len(head) :])  # -1 only where no job has a family
    links = pair_links(shop, line, earlier[:, None], state[:, None], free)
    cost = np.zeros((len(earlier), len(earlier)))
    cost[:, 1:] = links.cost
    if shop.jobs.tonnes[np.append(head, free)].sum() > shop.lines.longest_run[line]:  # any jump may be a transition
        cost[:, 1:] = np.where(links.is_break, links.cost, links.cost.clip(max=shop.lines.transition_cost[line]))
    return cost

"""The search for a schedule, in this process."""

from ._exact import solve_tours, suits_tours
from ._search import ScheduleSearch


def run(search: ScheduleSearch) -> None:
    if suits_tours(search.best):
        for _ in solve_tours(search):
            if search.stop:
                return

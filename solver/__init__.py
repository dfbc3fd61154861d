"""Finding plans, and answering a planner's questions about them. See docs/python.md; all else here is private."""

from ._public import NoPlan, Plan, Schedule, check_schedule, make_schedule, solve

__all__ = ["NoPlan", "Plan", "Schedule", "check_schedule", "make_schedule", "solve"]

"""A rule that a schedule breaks, and its words."""

from dataclasses import dataclass
from enum import StrEnum

from ..base._language import mark, tr


class Fault(StrEnum):
    NO_JOB = "not a job"
    TWICE = "twice"
    WRONG_LINE = "wrong line"
    MISSING = "missing"
    TONNES = "tonnes"
    DURATION = "duration"
    LINE_NOT_FREE = "line not free"
    TOO_EARLY = "too early"
    NOT_READY = "not ready"


# The sentence, and the field of the schedule's row in which the cure lies.
_WORDS = {
    Fault.NO_JOB: (mark("The plan has no coil {coil} at step {step} in the days that are scheduled."), "coil"),
    Fault.TWICE: (mark("Coil {coil} is listed twice for step {step}. Delete one of the rows."), "coil"),
    Fault.WRONG_LINE: (mark("Coil {coil} may not run on this line at step {step}."), "operation"),
    Fault.MISSING: (mark("Coil {coil} is missing at step {step}."), ""),
    Fault.TONNES: (mark("The weight of coil {coil} after step {step} is {by} t off."), "tonnes"),
    Fault.DURATION: (mark("The time for coil {coil} at step {step} is {by} min off what the line needs."), "end"),
    Fault.LINE_NOT_FREE: (mark("Coil {coil} starts step {step} {by} min before the line is free."), "start"),
    Fault.TOO_EARLY: (
        mark("Coil {coil} starts step {step} {by} min before it is there and cool, or before the eve of its day."),
        "start",
    ),
    Fault.NOT_READY: (mark("Coil {coil} starts step {step} {by} min before it is ready from its last step."), "start"),
}


@dataclass(frozen=True, slots=True)
class Broken:
    fault: Fault
    coil: str
    step: int
    by: float = 1.0  # hours, or tonnes
    job: int = -1  # -1 for a row that is left out of the schedule
    row: int | None = None  # of the project's schedule, if it was read from there

    @property
    def field(self) -> str:
        return _WORDS[self.fault][1]

    def text(self) -> str:
        by = f"{self.by:,.2f}" if self.fault is Fault.TONNES else f"{self.by * 60:,.1f}".removesuffix(".0")
        return tr(_WORDS[self.fault][0], coil=self.coil, step=self.step, by=by)

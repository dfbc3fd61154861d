"""What a steady solve charges for changing the next days. The charge picks among plans, and is no part of a cost."""

from dataclasses import dataclass

from ...model.plan._evaluate import Evaluation
from ...model.plan._steady import near_lots
from ...model.problem._problem import Flags, Floats

_MOVED, _SAVED = 0.1, 0.01  # moving this share of the near tonnes must save that share of the operating cost


@dataclass(frozen=True, eq=False)
class Steadiness:
    present: Evaluation
    is_near: Flags  # (M, T)
    lots: Floats  # (M, T) the present ones; 0 where they are not near
    toll: float  # for each tonne by which a near lot grows or shrinks

    def charge(self, plan: Evaluation) -> float:
        return self.toll * float(abs(plan.lots - self.lots)[self.is_near].sum())


def steadiness_of(present: Evaluation) -> Steadiness | None:
    """None if its next days hold nothing to keep."""
    is_near = near_lots(present.problem)
    lots = present.lots.clip(min=0.0) * is_near
    if not lots.any():
        return None
    # A tonne that moves shrinks one lot and adds to another. Where holding is free, any small toll will do.
    toll = _SAVED * max(1.0, present.costs.operating) / (2 * _MOVED * float(lots.sum()))
    return Steadiness(present, is_near, lots, toll)

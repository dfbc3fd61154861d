"""Which of two schedules the search prefers: the cheaper, unless it gives up the plan's days for a small saving."""

ON_PLAN_AIM = 0.9  # of the tonnes
_PRICE_OF_A_MISS = 0.03  # a share of the cost
_MOST_SHORTFALL = 0.05  # each point under the aim adds 1% to that price; a shop that is further off goes by cost alone


def merit(cost: float, on_plan: float, ceiling: float) -> float:
    """Lower is better. Nothing that costs more than `ceiling` is preferred to a schedule that costs just that."""
    shortfall = _MOST_SHORTFALL if cost > ceiling else min(_MOST_SHORTFALL, ON_PLAN_AIM - on_plan)
    return cost * (1 + _PRICE_OF_A_MISS + shortfall) if shortfall > 0 else cost

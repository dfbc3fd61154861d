"""The best lots for changeovers that are given, such as those of a hand planner's wheel."""

import numpy as np

from coilplan.model.plan._evaluate import Evaluation
from coilplan.model.problem._problem import Changes
from coilplan.solver.fast._campaigns import with_changes
from coilplan.solver.fast._polish import polish
from coilplan.solver.fast._relax import relax
from coilplan.solver.fast.compiled._codes import BREAK
from coilplan.solver.paths._order_book import build_parcels
from coilplan.solver.search._search import Search


def best_lots(search: Search, changes: Changes) -> Evaluation | None:
    """Start-ups on the other lines fall where they may, and empty changeovers are dropped. None if it was stopped."""
    parcels = build_parcels(search.problem)
    if not (relaxed := relax(search, parcels)):
        return None
    pattern = with_changes(parcels, np.full(parcels.standing.output.shape, BREAK), changes)
    found = polish(search, parcels, relaxed.goal, pattern, relaxed.mix, None)
    return found.plan if found else None

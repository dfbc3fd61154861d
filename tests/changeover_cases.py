"""A line with one family at a time, small enough to check by hand. See `rule_cases` for the plant around it."""

from dataclasses import replace

import numpy as np

from coilplan.model.problem._problem import Change
from coilplan.model.project._project import Changeover, Family, LineRule
from tests.rule_cases import plant

A, B, C = range(3)


def coater(orders, *, days=3, changeovers=(), running="A", **parts):
    """`orders` are (family, tonnes, due). A changeover costs 100 and takes 1 h, unless `changeovers` says otherwise."""
    project = plant(
        orders=[(tonnes, due) for _, tonnes, due in orders],
        settings={"days": days, **parts.pop("settings", {})},
        line={"one_family": True, **parts.pop("line", {})},
        **parts,
    )
    return replace(
        project,
        families=tuple(Family("Mill", name, 100.0, None, name == running, 1.0) for name in "ABC"),
        changeovers=tuple(Changeover("Mill", *row) for row in changeovers),
        line_rules=tuple(LineRule("Mill", row[0], own=(("Order", f"O{o}"),)) for o, row in enumerate(orders)),
    )


def bought_and_rolled(*by_order):
    """The lots of a plan that buys each order's tonnes on the days on which it rolls them."""
    return np.array(by_order, dtype=float).repeat(2, axis=0)


def changes(*days):
    """`changes("B", "", "CA")`: to B on day 1, and to C and then A on day 3."""
    return tuple(Change(column, "ABC".index(name)) for column, names in enumerate(days) for name in names)

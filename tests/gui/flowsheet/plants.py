"""Synthetic plants of several shapes, each given as its routes: warehouses and lines in turn."""

import random

from coilplan.model.project._project import PURCHASE, Operation, Product, Project, RouteStep, Warehouse


def plant(*routes, products=1):
    stops = [route.split() for route in routes]
    lines = dict.fromkeys(name for route in stops for name in route[1::2])
    stores = dict.fromkeys(name for route in stops for name in route[::2])
    return Project(
        operations=tuple(Operation(name, hours=24, rate=10) for name in lines),
        warehouses=tuple(Warehouse(name) for name in stores),
        routes=tuple(
            RouteStep(f"R{r}", step, line, store)
            for r, route in enumerate(stops, 1)
            for step, (line, store) in enumerate(zip([PURCHASE, *route[1::2]], route[::2], strict=True))
        ),
        products=tuple(
            Product(f"P{r}.{n}", f"R{r}") for r in range(1, len(routes) + 1) for n in range(1, products + 1)
        ),
    )


def chain(steps):
    return plant(" ".join(["W0", *(f"L{n} W{n}" for n in range(1, steps + 1))]))


def random_plant(seed, stages=4, wide=3, routes=8, loops=0.15):
    """Stages of parallel lines. A route may skip a stage, or go back to an earlier one."""
    chance, found = random.Random(seed), []
    for _ in range(routes):
        stops, stage = ["Yard"], 0
        while stage < stages and len(stops) < 4 * stages:
            line = chance.randrange(wide if stage else 1)
            stops += [f"L{stage}{line}", f"W{stage}{line if chance.random() < 0.8 else 0}"]
            stage = max(0, stage - 1) if chance.random() < loops else stage + chance.choice((1, 1, 2))
        found.append(" ".join([*stops[:-1], f"Out{chance.randrange(2)}"]))
    return plant(*found)


SHAPES = {
    "rolled twice": plant("Yard Mill Bay Anneal Soft Mill Hard Temper Out", "Yard Mill Bay Anneal Soft Temper Out"),
    "one bay": plant("Yard Mill Bay Anneal Bay Temper Bay Slit Out", "Yard Mill Bay Coat Out"),
    "two passes": plant("Yard Mill Bay Mill Bay Coat Out", "Yard Mill Bay"),
    "two sites": plant("YardA MillA BayA CoatA Out", "YardB MillB BayB CoatB Out", "YardA MillA BayB CoatB Out"),
    "short chain": chain(5),
    "long chain": chain(18),
}

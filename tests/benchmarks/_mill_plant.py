"""A design's families, changeovers and rules, as the rows of a workbook."""

from collections.abc import Iterator
from itertools import permutations, product

from coilplan.model.project._project import Changeover, Family, LineRule, Operation
from tests.benchmarks._mill_designs import Design, Line

_THIN_SPEED, _THICK_SPEED = 0.88, 1.15
_CAMPAIGN_DAYS = 0.25  # of a line's output, on lines that keep several families warm

Classes = tuple[str, ...]  # one class of each trait of a line: a family


def speed(design: Design, thickness: float) -> float:
    """As a share of a line's average rate."""
    if thickness <= design.thin:
        return _THIN_SPEED
    return _THICK_SPEED if thickness > design.thick else 1.0


def operation(key: str, line: Line, rate: float) -> Operation:
    transition_cost, transition_hours = line.transition or (None, None)
    return Operation(
        operation=key,
        name=line.name,
        hours=line.hours,
        rate=rate,
        input_ratio=line.ratio,
        continuous=line.idle_cost is not None,
        feed_cover=line.cover,
        one_family=line.one_family and bool(line.traits),
        transition_cost=transition_cost,
        transition_hours=transition_hours,
        idle_cost=line.idle_cost,
    )


def families(key: str, line: Line, rate: float) -> Iterator[Family]:
    cost, hours = line.set_up
    minimum = None if line.one_family else round(_CAMPAIGN_DAYS * line.hours * rate, -1)
    for position, classes in enumerate(_families(line)):
        yield Family(key, " ".join(classes), cost, minimum, running=position == 0, start_up_hours=hours or None)


def changeovers(key: str, line: Line) -> Iterator[Changeover]:
    """A fixed part and a distance, so that no detour beats the direct changeover."""
    cost, hours = line.set_up
    for source, target in permutations(_families(line) if line.one_family else (), 2):
        effort = 1 + _distance(line, source, target)
        yield Changeover(key, " ".join(source), " ".join(target), round(cost * effort, -1), round(hours * effort, 2))


def line_rules(design: Design, key: str, rate: float) -> Iterator[LineRule]:
    line = design.lines[key]
    for conditions in line.refuses:
        yield LineRule(key, allowed=False, own=tuple(conditions.items()))
    for classes in _families(line):
        own = tuple((trait.property, trait.classes[name]) for trait, name in zip(line.traits, classes, strict=True))
        yield LineRule(key, " ".join(classes), own=own)
    yield LineRule(key, rate=round(rate * _THIN_SPEED, 1), own=(("Thickness", f"<={design.thin}"),))
    yield LineRule(key, rate=round(rate * _THICK_SPEED, 1), own=(("Thickness", f">{design.thick}"),))


def _families(line: Line) -> list[Classes]:
    return list(product(*(trait.classes for trait in line.traits))) if line.traits else []


def _distance(line: Line, source: Classes, target: Classes) -> float:
    total = 0.0
    for trait, before, after in zip(line.traits, source, target, strict=True):
        level = dict(zip(trait.classes, trait.levels or range(len(trait.classes)), strict=True))
        rise = level[after] - level[before]
        total += rise * trait.rise if rise > 0 else -rise * trait.fall
    return total

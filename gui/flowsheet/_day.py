"""One day of a plan, as figures for the shapes and arrows of the flowsheet."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ...model.base._language import mark, tr
from ...model.editing._drawing import START, Arrow, Drawing, Key
from ...model.plan._describe import (
    describe_other_levels,
    describe_stock_parts,
    describe_violation,
    format_cost,
    format_tonnes,
)
from ...model.plan._evaluate import Evaluation, Violation
from ...model.problem._problem import Floats, Ints, sum_by
from ...model.rules._feed_cover import FEED
from ...model.rules._hours import HOURS_USED
from ...model.rules._room import STORED
from ...model.rules._rule import Place

_BREACHES_TOLD = 5  # for one shape and day
_FAMILIES_TOLD = 8


@dataclass(frozen=True)
class Gauge:
    tonnes: float  # made that day, or in stock at its end
    share: float | None  # of the hours or the room; None where there is no limit
    level: float  # how full to draw it, from 0 to 1
    words: tuple[str, ...]
    stopped: bool = False  # a line with no hours that day
    families: tuple[str, ...] = ()  # that a line with one at a time is in that day, in running order


@dataclass(frozen=True)
class Day:
    flows: dict[Arrow, float]
    widest: float  # the largest flow in the plant on any day, so that widths compare across days
    gauges: dict[Key, Gauge]
    breaches: dict[Key, list[str]]


class PlanDays:
    def __init__(self, plan: Evaluation, drawing: Drawing) -> None:
        self.plan = plan
        problem, items, ways = plan.problem, plan.problem.items, plan.problem.ways
        self._lines = [Key("operation", name) for name in problem.operations.names]
        self._stores = [Key("warehouse", name) for name in problem.warehouses.names]
        makers = self._makers = [*self._lines, START]  # the purchase is operation -1
        ends = list(dict.fromkeys(drawing.ellipses.values()))
        number = {key: at for at, key in enumerate(ends)}
        ellipses = (drawing.ellipses.get(product, START) for product in problem.orders.products)
        end = np.array([number.get(key, -1) for key in ellipses], dtype=np.int64)
        on_line, last = np.flatnonzero(ways.operation >= 0), problem.orders.last[end >= 0]
        source = items.warehouse[items.before[ways.item[on_line]]]
        used = items.ratio[ways.item[on_line], None] * plan.lots[on_line]
        self._flows = {
            **_flows(makers, ways.operation % len(makers), self._stores, items.warehouse[ways.item], plan.lots),
            **_flows(self._stores, source, self._lines, ways.operation[on_line], used),
            **_flows(self._stores, items.warehouse[last], ends, end[end >= 0], plan.made[last]),
        }
        # Hot coil comes without limit, and one large purchase would make every other arrow a thread.
        peaks = {arrow: float(flow.max(initial=0)) for arrow, flow in self._flows.items()}
        self._widest = max([0.0, *(t for arrow, t in peaks.items() if START not in arrow)]) or max(
            [0.0, *peaks.values()]
        )
        self.broken: dict[int | None, list[Violation]] = defaultdict(list)  # by column
        for violation in plan.violations:
            self.broken[violation.column].append(violation)

    def place_of(self, broken: Violation) -> Key:
        problem, kind = self.plan.problem, broken.rule.place
        if kind is Place.STOCK:
            return self._stores[int(problem.items.warehouse[broken.place])]
        if kind is Place.STEP:
            ways = problem.ways.listed(broken.place)
            busiest = ways[self.plan.lots[ways].sum(axis=1).argmax()]
            return self._makers[int(problem.ways.operation[busiest])]
        shapes = {Place.PURCHASE: [START], Place.LINE: self._lines, Place.WAREHOUSE: self._stores}
        return shapes[kind][broken.place]

    def day(self, column: int) -> Day:
        flows = {arrow: float(flow[column]) for arrow, flow in self._flows.items()}
        out: dict[Key, float] = defaultdict(float)
        finished: dict[Key, float] = defaultdict(float)
        for (source, target), tonnes in flows.items():
            out[source] += tonnes
            if target.is_end:
                finished[target] += tonnes
        gauges = {
            START: self._purchase(column, out[START]),
            **{key: self._line(k, column, out[key]) for k, key in enumerate(self._lines)},
            **{key: self._store(w, column) for w, key in enumerate(self._stores)},
            **{
                k: Gauge(t, None, 0, (tr("Finished: {tonnes} t", tonnes=format_tonnes(t)),))
                for k, t in finished.items()
            },
        }
        breaches: dict[Key, list[str]] = defaultdict(list)
        for broken in (*self.broken.get(column, ()), *self.broken.get(None, ())):
            if len(told := breaches[self.place_of(broken)]) < _BREACHES_TOLD:
                told.append(describe_violation(self.plan.problem, broken))
        return Day(flows, self._widest, gauges, dict(breaches))

    def _purchase(self, column: int, bought: float) -> Gauge:
        limits = describe_other_levels(self.plan, Place.PURCHASE, 0, column, ())
        return Gauge(bought, None, 0, (tr("Bought: {tonnes} t", tonnes=format_tonnes(bought)), *limits))

    def _line(self, k: int, column: int, made: float) -> Gauge:
        lines = self.plan.problem.operations
        used, hours = float(self.plan.hours_used[k, column]), float(lines.hours[k, column])
        words = [
            tr("Made: {tonnes} t", tonnes=format_tonnes(made)),
            tr("Load: {used} of {hours} h", used=format_tonnes(used), hours=format_tonnes(hours)),
        ]
        if cover := float(lines.cover[k, column]):
            feed = format_tonnes(self.plan.feed[k, column])
            words.append(tr("Feed: {tonnes} t, with {cover} t required", tonnes=feed, cover=format_tonnes(cover)))
        words += describe_other_levels(self.plan, Place.LINE, k, column, (HOURS_USED, FEED))
        families, about_families = self._families(k, column) if k in self.plan.problem.one_family_lines else ([], [])
        share = used / hours if hours else None
        return Gauge(made, share, min(1.0, share or 0.0), (*words, *about_families), not hours, tuple(families))

    def _families(self, k: int, column: int) -> tuple[list[str], list[str]]:
        """The families that the line is in on that day, and the sentences on them."""
        plan, names = self.plan, self.plan.problem.families.names
        changeovers = [each for each in plan.changeovers if (each.line, each.column) == (k, column)]
        if changeovers:
            morning = changeovers[0].source
        else:
            morning = next((int(f) for f in plan.problem.set_ups[k].families if plan.warm[f, column]), -1)
        if morning < 0:
            families, words = [], [tr("Starts the day in no family")]
        else:
            made = format_tonnes(plan.output[morning, column])
            returns = any(each.family == morning for each in changeovers)
            sentence = mark("Starts the day in {family}") if returns else mark("Starts the day in {family}: {tonnes} t")
            families, words = [names[morning]], [tr(sentence, family=names[morning], tonnes=made)]
        for each in changeovers:
            families.append(names[each.family])
            words.append(
                tr(
                    "Changes to {family} ({hours} h, cost {cost}): {tonnes} t",
                    family=names[each.family],
                    hours=format_tonnes(each.hours),
                    cost=format_cost(each.cost, plan.problem.currency),
                    tonnes=format_tonnes(plan.output[each.family, column]),
                )
            )
        if len(words) > _FAMILIES_TOLD + 1:
            words[_FAMILIES_TOLD:] = [tr("… and {count} more.", count=len(words) - _FAMILIES_TOLD)]
        return families, words

    def _store(self, w: int, column: int) -> Gauge:
        stock, room = float(self.plan.stored[w, column]), float(self.plan.problem.warehouses.room[w])
        limited = bool(np.isfinite(room))
        full = room if limited else float(self.plan.stored[w].max())
        share = max(0.0, stock / full if full > 0 else float(stock > 0))
        if limited:
            words = tr("Stock: {tonnes} of {room} t", tonnes=format_tonnes(stock), room=format_tonnes(room))
        else:
            words = tr("Stock: {tonnes} t, with no limit", tonnes=format_tonnes(stock))
        limits = describe_other_levels(self.plan, Place.WAREHOUSE, w, column, (STORED,))
        return Gauge(
            stock,
            share if limited and room else None,
            min(1.0, share),
            (words, *describe_stock_parts(self.plan.problem, w, column), *limits),
        )


def _flows(sources: list[Key], source: Ints, targets: list[Key], target: Ints, tonnes: Floats) -> dict[Arrow, Floats]:
    pairs, group = np.unique(source * len(targets) + target, return_inverse=True)
    sums = sum_by(group, tonnes, len(pairs))
    return {(sources[p // len(targets)], targets[p % len(targets)]): sums[at] for at, p in enumerate(pairs.tolist())}

"""The cost and the broken rules of a project's plan, worked out from its rows in plain loops.

The solvers and the evaluator share each rule's declaration, so they could share a mistake in it. This states the model
once more, and takes nothing from the program but the parser of conditions. Day 1 is the start date.
"""

import datetime as dt
import math
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from coilplan.model.problem._conditions import condition_of

ROUNDING, HOURS_ROUNDING, KILOGRAM = 0.01, 0.0001, 0.001


def given(*values):
    """The first that is not blank."""
    return next((value for value in values if value not in (None, "")), None)


def find(rows, **fields):
    return next((row for row in rows if all(getattr(row, name) == value for name, value in fields.items())), None)


@dataclass
class Way:
    """An order's step on one line."""

    family: str | None
    rate: float
    extra_cost: float


@dataclass
class Step:
    """Of one order. Its lists have an entry for each day, and one for day 0."""

    warehouse: object
    ratio: float
    holding: float
    ways: dict  # by the name of each allowed line; none for the purchase
    coils: list  # the rows of Stock that it may use
    made: list
    to_make: float = 0.0
    entering: list = field(default_factory=list)
    stock: list = field(default_factory=list)


class Check:
    """`costs` by kind, and `broken`: tonnes by (rule, place, day). A place is a name, or a pair of them."""

    def __init__(self, project):
        self.project, self.settings = project, project.settings
        self.last_day = project.settings.days
        self.days = range(1, self.last_day + 1)
        self.costs = dict.fromkeys(("overdue", "late", "holding", "start_up", "terminal", "other_lines"), 0.0)
        self.broken = {}
        self.hours = defaultdict(float)  # by line and day
        self.output = defaultdict(float)  # by line, family and day
        self.steps = {order.order: self.steps_of(order) for order in project.orders}
        self.tonnes = {order.order: self.tonnes_of(order) for order in project.orders}
        self.take_lots()
        for order in project.orders:
            self.check_material(order)
            self.cost_stock_and_lateness(order)
        for line in project.operations:
            if line.one_family:
                self.check_changeovers(line)
            else:
                self.cost_start_ups(line)
            self.check_line(line)
        for day in self.days:
            self.check_purchases(day)
            for warehouse in project.warehouses:
                self.check_warehouse(warehouse, day)

    # What the rows mean

    def day_of(self, date):
        return (date - self.settings.start).days + 1

    def arrival(self, coil):
        """The day on which it is here; 0 for opening stock."""
        return max(0, self.day_of(coil.arrives)) if coil.arrives else 0

    def hours_of(self, line, day):
        date = self.settings.start + dt.timedelta(day - 1)
        return (find(self.project.calendar, operation=line.operation, date=date) or line).hours

    def answer(self, rules, order, question):
        """From the first rule that applies to the order and gives one."""
        properties = {"Order": order.order, **dict(order.own)}
        for rule in rules:
            applies = all(condition_of(cell).holds(properties.get(name)) for name, cell in rule.own)
            if applies and given(getattr(rule, question)) is not None:
                return getattr(rule, question)
        return None

    def steps_of(self, order):
        project, steps = self.project, []
        product = order.product or self.answer(project.product_rules, order, "product")
        route = find(project.products, product=product).route
        for row in sorted((row for row in project.routes if row.route == route), key=lambda row: row.step):
            warehouse = find(project.warehouses, warehouse=row.warehouse)
            stated = find(project.product_steps, product=product, step=row.step)
            line = find(project.operations, operation=row.operation)
            coils = [
                coil
                for coil in project.stock
                if (coil.order, coil.warehouse) == (order.order, row.warehouse)
                and coil.step in (None, row.step)
                and not coil.held
            ]
            step = Step(
                warehouse=warehouse,
                ratio=given(line and line.input_ratio, 1.0),
                holding=given(stated and stated.holding_cost, warehouse.holding_cost, 0.0),
                ways=self.ways_of(order, row, stated) if row.step else {},
                coils=coils,
                made=[0.0] * (self.last_day + 1),
            )
            steps.append(step)
        return steps

    def ways_of(self, order, route_step, stated):
        extra_costs = {route_step.operation: 0.0}
        for other in self.project.other_lines:
            if (other.route, other.step) == (route_step.route, route_step.step):
                extra_costs[other.operation] = other.extra_cost or 0.0
        ways = {}
        for name, extra_cost in extra_costs.items():
            rules = [rule for rule in self.project.line_rules if rule.operation == name]
            if self.answer(rules, order, "allowed") is False:
                continue
            own = stated if name == route_step.operation else None
            usual_rate = find(self.project.operations, operation=name).rate
            family = given(own and own.family, self.answer(rules, order, "family"))
            rate = given(own and own.rate, self.answer(rules, order, "rate"), usual_rate)
            ways[name] = Way(family, rate, extra_cost)
        return ways

    def tonnes_of(self, order):
        """An order whose stock gives nearly its tonnes is what the stock gives."""
        from_stock = 0.0
        for step in self.steps[order.order]:
            from_stock = from_stock / step.ratio + sum(coil.tonnes for coil in step.coils)
        tolerance = given(order.tolerance, self.settings.tolerance, 0.0) / 100
        return from_stock if abs(from_stock - order.tonnes) <= tolerance * order.tonnes else order.tonnes

    def penalty(self, kind):
        """For a tonne and day; `kind` is "overdue" or "late"."""
        stated = getattr(self.settings, f"{kind}_penalty")
        if stated is not None:
            return stated
        orders = [order for order in self.project.orders if self.kind_of(order) == kind]
        steps = [step for of_order in self.steps.values() for step in of_order]
        dearest = max(step.holding for step in steps) or 1.0
        largest = max(self.tonnes[order.order] for order in orders)
        ratio = max(line.input_ratio or 1.0 for line in self.project.operations)
        first_late_day = max(1, min(self.day_of(order.due) for order in orders))
        span = max(1, self.last_day - first_late_day)
        penalty = len(self.project.operations) * dearest * largest * ratio * span
        if kind == "overdue" and "late" in map(self.kind_of, self.project.orders):
            return max(penalty, self.penalty("late"))
        return penalty

    def kind_of(self, order):
        due = self.day_of(order.due)
        if due > self.last_day:
            return "terminal"
        return "overdue" if due < 1 else "late"

    def take_lots(self):
        for lot in self.project.plan or ():
            step, day = self.steps[lot.order][lot.step], self.day_of(lot.date)
            step.made[day] += lot.tonnes
            if step.ways:
                line = lot.operation or next(iter(step.ways))
                way = step.ways[line]
                self.hours[line, day] += lot.tonnes / way.rate
                self.output[line, way.family, day] += lot.tonnes
                self.costs["other_lines"] += lot.tonnes * way.extra_cost

    def note(self, rule, place, day, tonnes, rounding=ROUNDING):
        if tonnes > rounding:
            self.broken[rule, place, day] = tonnes

    # Each order by itself

    def check_material(self, order):
        steps, needed = self.steps[order.order], self.tonnes[order.order]
        for number in reversed(range(len(steps))):
            step, place = steps[number], (order.order, number)
            following = steps[number + 1] if number + 1 < len(steps) else None
            step.to_make = max(0.0, needed - sum(coil.tonnes for coil in step.coils))
            needed = step.ratio * step.to_make
            if following is None or not self.settings.allow_surplus:
                self.note("surplus", place, None, sum(step.made) - step.to_make)

            for day in (0, *self.days):
                arriving = sum(coil.tonnes for coil in step.coils if self.arrival(coil) == day)
                step.entering.append(step.made[day] + arriving)
                used = following.ratio * sum(following.made[: day + 1]) if following else 0.0
                step.stock.append(sum(step.entering) - used)
                if following and day:
                    hot = self.still_hot(step, day)
                    self.note("cooling" if hot else "balance", place, day, hot - step.stock[day])

    def still_hot(self, step, day):
        first = day - (step.warehouse.cooling_days or 0) + 1
        hot = sum(step.made[max(first, 0) : day + 1])
        for coil in step.coils:
            came = coil.arrives or coil.since
            if came and first <= self.day_of(came) <= day:
                hot += coil.tonnes
        return hot

    def cost_stock_and_lateness(self, order):
        steps, tonnes = self.steps[order.order], self.tonnes[order.order]
        due, kind = self.day_of(order.due), self.kind_of(order)
        for day in range(max(due, 1), self.last_day + 1):
            finished = steps[-1].stock[day]
            self.costs[kind] += self.penalty(kind) * given(order.priority, 1.0) * max(0.0, tonnes - finished)
            if given(self.settings.ship_when_due, True):
                steps[-1].stock[day] = max(0.0, finished - tonnes)
        for step in steps:
            for day in self.days:
                self.costs["holding"] += step.holding * (step.stock[day - 1] + step.entering[day] + step.stock[day]) / 2
            self.costs["terminal"] += max(0, due - self.last_day) * step.holding * step.stock[-1]

    # What orders share

    def families_of(self, line):
        return [family for family in self.project.families if family.operation == line.operation]

    def cost_start_ups(self, line):
        for family in self.families_of(line):
            minimum, warm = given(family.campaign_minimum, line.hours * line.rate / 3), family.running
            for day in self.days:
                output = self.output[line.operation, family.family, day]
                runs = output > KILOGRAM
                if runs and not warm:
                    self.costs["start_up"] += family.start_up_cost
                warm = (runs or warm) and output >= minimum - ROUNDING

    def check_changeovers(self, line):
        name, families = line.operation, self.families_of(line)
        state = next((family.family for family in families if family.running), None)
        for day in self.days:
            morning, changed_to = state, []
            for change in self.project.changeover_plan:
                if change.operation != name or self.day_of(change.date) != day:
                    continue
                if change.family == state or change.family in changed_to:
                    self.broken["changeover", (name, change.family), day] = 0.0
                if change.family != state:
                    new = find(families, family=change.family)
                    row = find(self.project.changeovers, operation=name, source=state, target=change.family)
                    self.costs["start_up"] += given(row and row.cost, new.start_up_cost)
                    self.hours[name, day] += given(row and row.hours, new.start_up_hours, 0.0)
                state = change.family
                changed_to.append(state)
            for family in families:
                if family.family != morning and family.family not in changed_to:
                    output = self.output[name, family.family, day]
                    self.note("family not set up", (name, family.family), day, output, KILOGRAM)

    def check_line(self, line):
        name, rounding = line.operation, HOURS_ROUNDING * line.rate
        for day in self.days:
            over = (self.hours[name, day] - self.hours_of(line, day)) * line.rate
            self.note("hours", name, day, over, rounding)
            if line.continuous:
                self.note("continuous", name, day, -over, rounding)

            feed = still_to_come = 0.0
            for order in self.project.orders:
                for before, step in pairwise(self.steps[order.order]):
                    if name in step.ways:
                        feed += before.stock[day]
                        if self.day_of(order.due) > day:
                            still_to_come += step.ratio * step.to_make
            cover = (line.feed_cover or 0.0) * self.hours_of(line, day + 1) * line.rate
            if not self.settings.allow_surplus:
                cover = min(cover, still_to_come)
            if cover > 0:
                self.note("feed cover", name, day, cover - feed)

    def check_purchases(self, day):
        bought = sum(steps[0].made[day] for steps in self.steps.values())
        is_too_soon = day <= (self.settings.lead_time or 0)
        limit = 0.0 if is_too_soon else given(self.settings.purchase_limit, math.inf)
        self.note("purchase", "Purchase", day, bought - limit)

    def check_warehouse(self, warehouse, day):
        name = warehouse.warehouse
        steps = [step for of_order in self.steps.values() for step in of_order if step.warehouse is warehouse]
        if warehouse.intake_limit is not None:
            self.note("intake", name, day, sum(step.made[day] for step in steps) - warehouse.intake_limit)
        if warehouse.slots is not None:
            stored = sum(step.stock[day] for step in steps)
            for coil in self.project.stock:
                if coil.warehouse == name and (coil.held or not coil.order) and self.arrival(coil) <= day:
                    stored += coil.tonnes
            self.note("warehouse", name, day, stored - warehouse.slots * warehouse.coil_weight)

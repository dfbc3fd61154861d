"""A project as the planner entered it: one frozen row for each row of the workbook.

A blank cell is `None` (or "" for a name) and stays blank; `build_problem` fills in its meaning. A project may be
half finished or wrong, so that it can always be saved. Validation says what stands in the way of a plan.
"""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field

PURCHASE = "Purchase"  # the operation of step 0

Cell = str | float | bool | dt.date | dt.time | dt.timedelta | None
ColumnKey = tuple[str, str]  # (field, "") for a column of the schema; ("", header) for one of the planner's own


@dataclass(frozen=True, slots=True)
class Origin:
    """Where a row was read, so that a message can name the cell."""

    sheet: str
    row: int
    columns: Mapping[str, str]  # field -> column letter; for the settings, field -> whole address


@dataclass(frozen=True, slots=True)
class Extra:
    """What a cell of a workbook held besides its value. It goes wherever its row goes."""

    column: ColumnKey
    row: int  # where the formula stood, from 0
    value: Cell  # the formula is kept only while the cell keeps this value
    formula: str = ""
    # The rest is as the reader hands it to the writer.
    array: object = None  # if the formula is an array formula
    note: object = None
    look: object = None  # colour, font, number format and lock
    runs: str = ""  # a text's pieces, where they differ in font
    link: object = None
    outline: object = None  # whether the whole row is hidden or grouped


@dataclass(frozen=True, slots=True)
class Carried:
    """The parts of an opened workbook that are the planner's own, and that a save puts back."""

    book: bytes | None = None  # a workbook of their own sheets
    results: Mapping[str, Mapping[str, Cell]] = field(default_factory=dict)  # sheet -> address -> a formula's value
    layouts: Mapping[str, tuple[ColumnKey, ...]] = field(default_factory=dict)  # table -> its columns, in order
    beside: Mapping[ColumnKey, tuple[Cell, ...]] = field(default_factory=dict)  # setting -> the cells after its value
    sheets: Mapping[str, str] = field(default_factory=dict)  # table -> the name by which formulas know its sheet
    numeric: frozenset[str] = frozenset()  # the names that were stored as numbers
    kept: object = None  # theme, protection, named ranges and the like, as the reader hands them to the writer
    format: int = 1  # a save never goes back to an older one


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    unread: tuple[tuple[str, str], ...] = ()  # (field, text) that is no value of the field's type; the field is blank
    own: tuple[tuple[str, Cell], ...] = ()  # (header, value) of the planner's own columns
    origin: Origin | None = field(default=None, compare=False, repr=False)
    extras: tuple[Extra, ...] = field(default=(), compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class Settings(Row):
    start: dt.date | None = None
    days: int | None = None
    overdue_penalty: float | None = None  # M1
    late_penalty: float | None = None  # M2
    ship_when_due: bool | None = None
    allow_surplus: bool | None = None
    frozen_days: int | None = None  # a solve leaves this many first days of the plan as they are
    tolerance: float | None = None  # percent
    lead_time: int | None = None
    purchase_limit: float | None = None
    schedule_days: int | None = None
    day_start: float | None = None  # an hour of the clock
    delay_cost: float | None = None
    currency: str = ""


@dataclass(frozen=True, slots=True)
class Operation(Row):
    operation: str = ""
    name: str = ""
    hours: float | None = None
    rate: float | None = None
    input_ratio: float | None = None
    continuous: bool | None = None
    feed_cover: float | None = None
    one_family: bool | None = None
    transition_cost: float | None = None
    transition_hours: float | None = None
    idle_cost: float | None = None
    longest_run: float | None = None


@dataclass(frozen=True, slots=True)
class Warehouse(Row):
    warehouse: str = ""
    name: str = ""
    slots: float | None = None
    coil_weight: float | None = None
    holding_cost: float | None = None
    cooling_days: int | None = None
    transfer_hours: float | None = None
    intake_limit: float | None = None


@dataclass(frozen=True, slots=True)
class RouteStep(Row):
    route: str = ""
    step: int | None = None
    operation: str = ""
    warehouse: str = ""


@dataclass(frozen=True, slots=True)
class OtherLine(Row):
    route: str = ""
    step: int | None = None
    operation: str = ""
    extra_cost: float | None = None


@dataclass(frozen=True, slots=True)
class Product(Row):
    product: str = ""
    route: str = ""


@dataclass(frozen=True, slots=True)
class ProductStep(Row):
    product: str = ""
    step: int | None = None
    family: str = ""
    rate: float | None = None
    holding_cost: float | None = None


@dataclass(frozen=True, slots=True)
class Family(Row):
    operation: str = ""
    family: str = ""
    start_up_cost: float | None = None
    campaign_minimum: float | None = None
    running: bool | None = None
    start_up_hours: float | None = None


@dataclass(frozen=True, slots=True)
class Changeover(Row):
    operation: str = ""
    source: str = ""
    target: str = ""
    cost: float | None = None
    hours: float | None = None


@dataclass(frozen=True, slots=True)
class ProductRule(Row):
    """Its conditions are its `own` cells, each under the name of a property."""

    product: str = ""


@dataclass(frozen=True, slots=True)
class LineRule(Row):
    """Its conditions are its `own` cells, each under the name of a property."""

    operation: str = ""
    family: str = ""
    rate: float | None = None
    allowed: bool | None = None


@dataclass(frozen=True, slots=True)
class SequenceRule(Row):
    operation: str = ""
    property: str = ""
    largest_rise: float | None = None
    largest_fall: float | None = None
    cost_of_rise: float | None = None
    cost_of_fall: float | None = None
    in_percent: bool | None = None


@dataclass(frozen=True, slots=True)
class CalendarDay(Row):
    operation: str = ""
    date: dt.date | None = None
    hours: float | None = None


@dataclass(frozen=True, slots=True)
class Order(Row):
    order: str = ""
    customer: str = ""
    product: str = ""
    tonnes: float | None = None
    due: dt.date | None = None
    priority: float | None = None
    tolerance: float | None = None  # percent
    coil_weight: float | None = None
    promised: dt.date | None = None


@dataclass(frozen=True, slots=True)
class Stock(Row):
    order: str = ""
    warehouse: str = ""
    tonnes: float | None = None
    since: dt.date | None = None
    step: int | None = None
    coil: str = ""
    arrives: dt.date | None = None
    held: bool | None = None


@dataclass(frozen=True, slots=True)
class ImportName(Row):
    """One of the mill's own words: a header if `ours` is blank, else a value in that column."""

    column: str = ""
    theirs: str = ""
    ours: str = ""


@dataclass(frozen=True, slots=True)
class Lot(Row):
    date: dt.date | None = None
    order: str = ""
    step: int | None = None
    tonnes: float | None = None
    pinned: bool | None = None  # a solve keeps exactly these tonnes of this order and step on this date
    operation: str = ""  # blank for the step's first allowed line


@dataclass(frozen=True, slots=True)
class PlannedChangeover(Row):
    date: dt.date | None = None
    operation: str = ""
    family: str = ""  # the one changed to
    pinned: bool | None = None  # a solve keeps all changeovers of this line on this date


@dataclass(frozen=True, slots=True)
class ScheduledJob(Row):
    operation: str = ""
    start: dt.datetime | None = None
    end: dt.datetime | None = None
    coil: str = ""
    order: str = ""
    step: int | None = None
    tonnes: float | None = None
    pinned: bool | None = None  # scheduling again keeps the line's jobs up to this one, in their order


@dataclass(frozen=True, slots=True)
class Node(Row):
    """The place of one shape in the flowsheet."""

    kind: str = ""  # "purchase", "operation", "warehouse", "route" or "product"
    name: str = ""
    x: float | None = None
    y: float | None = None


@dataclass(frozen=True, slots=True)
class Link(Row):
    """An arrow that was drawn but that no route uses yet. All other arrows follow from the routes."""

    source_kind: str = ""
    source: str = ""
    target_kind: str = ""
    target: str = ""


@dataclass(frozen=True, slots=True)
class SolveRecord:
    """What the last solve proved. It holds only while the problem's fingerprint is the same."""

    fingerprint: str
    method: str
    engine: str
    stop: str
    lower_bound: float
    least_breach_proven: bool
    seconds: float
    pins: str = ""  # the pins' fingerprint: a bound proven with pins holds only while they are the same
    breach: float = 0.0  # of the plan that it gave
    promises: str = ""  # the fingerprint of those that the plan kept: they limit the bound as pins do


@dataclass(frozen=True, slots=True)
class ScheduleRecord:
    """What the schedule was made for. It is out of date once the shop's fingerprint is another."""

    fingerprint: str
    least_cost: float | None = None  # if a schedule was proven the best
    pins: str = ""  # the fingerprint of the pinned heads with which it was proven


@dataclass(frozen=True, slots=True)
class Scenario:
    """What differs from the main data, which it otherwise follows. `project_of` gives the whole of it."""

    name: str
    own: Project  # its plan and schedule, and the rows that it adds or changes
    replaced: Project | None = None  # the rows that it changes or removes, as they were; None if `own` has all rows


@dataclass(frozen=True, slots=True)
class Project:
    settings: Settings = field(default_factory=Settings)
    operations: tuple[Operation, ...] = ()
    warehouses: tuple[Warehouse, ...] = ()
    routes: tuple[RouteStep, ...] = ()
    products: tuple[Product, ...] = ()
    product_steps: tuple[ProductStep, ...] = ()
    families: tuple[Family, ...] = ()
    calendar: tuple[CalendarDay, ...] = ()
    orders: tuple[Order, ...] = ()
    stock: tuple[Stock, ...] = ()
    plan: tuple[Lot, ...] | None = None  # None: no plan; empty: a plan that makes nothing
    solved: SolveRecord | None = None
    nodes: tuple[Node, ...] = ()
    links: tuple[Link, ...] = ()
    scenarios: tuple[Scenario, ...] = ()
    other_lines: tuple[OtherLine, ...] = ()
    changeovers: tuple[Changeover, ...] = ()
    product_rules: tuple[ProductRule, ...] = ()
    line_rules: tuple[LineRule, ...] = ()
    sequence_rules: tuple[SequenceRule, ...] = ()
    import_names: tuple[ImportName, ...] = ()
    changeover_plan: tuple[PlannedChangeover, ...] = ()  # in running order
    schedule: tuple[ScheduledJob, ...] = ()
    scheduled: ScheduleRecord | None = None
    carried: Carried | None = field(default=None, compare=False, repr=False)

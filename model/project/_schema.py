"""The one schema: every sheet and column of the workbook.

The English and Chinese names are part of the file format. Add to them freely; never change or remove one.
"""

from dataclasses import replace

from ..base._language import mark
from ..base._sizes import MAX_DAYS
from . import _aliases as aliases
from . import _project as rows
from ._columns import Column, Kind, Table

FORMAT = 2
RECORD_SHEET = "Coilplan"  # hidden, and the same in every language

NAME, TEXT, NUMBER, WHOLE, DATE, FLAG, MOMENT = Kind

# fmt: off
_PER_TONNE_DAY, _TONNES, _DAYS, _RATE = mark("per tonne and day"), mark("t"), mark("days"), mark("t/h")
_NO, _NONE = mark("no"), mark("none")
_AUTOMATIC = mark("automatic, far above any holding cost")

_OPERATION = Column("operation", "Operation", "工序", NAME, mark("The line, as the Operations sheet names it."),
                    required=True, refers="operations", aliases=("Line", "Work center", "Work centre", "机组", "产线"))
_WAREHOUSE = Column("warehouse", "Warehouse", "仓库", NAME, mark("The warehouse that takes the output of this step."),
                    required=True, refers="warehouses", aliases=aliases.WAREHOUSE)
_PRODUCT = Column("product", "Product", "产品", NAME, mark("The product, as the Products sheet names it."),
                  required=True, refers="products", aliases=aliases.PRODUCT)
_ORDER = Column("order", "Order", "订单号", NAME, mark("The order that these tonnes belong to."),
                required=True, refers="orders", aliases=aliases.ORDER)
_ROUTE = Column("route", "Route", "工艺路线", NAME, mark("The route on which the product is made."),
                required=True, refers="routes", aliases=("Routing", "路线"))
_STEP = Column("step", "Step", "步骤", WHOLE, mark("The place in the route. Step 0 is the purchase of hot coil."),
               required=True, most=999, aliases=("Step number", "工步", "步骤号"))
_DATE = Column("date", "Date", "日期", DATE, mark("The day on which the lot is made or bought."), required=True)
_NAME = Column("name", "Name", "名称", TEXT, mark("A longer name, shown beside the short one."),
               aliases=("Description", "描述"))
_WEIGHT = Column("tonnes", "Tonnes", "吨数", NUMBER, mark("The tonnes made or bought."), _TONNES,
                 required=True, most=1e9, weight=True, aliases=aliases.WEIGHT)
_HOLDING = Column("holding_cost", "Holding cost", "库存费用", NUMBER,
                  mark("What it costs to keep one tonne here for one day."), _PER_TONNE_DAY, blank="0",
                  aliases=("持有成本", "库存成本"))
_FAMILY = Column("family", "Family", "产品族", NAME, mark("The family in which the product runs on this step's line."),
                 blank=_NONE, refers="families")
_RATE_HERE = Column("rate", "Rate", "小时产量", NUMBER, mark("The line's output of this product in an hour."), _RATE,
                    blank=mark("the operation's"), positive=True, most=1e9, weight=True,
                    aliases=("Tonnes per hour", "生产率"))
_TOLERANCE = Column("tolerance", "Tolerance", "重量容差", NUMBER,
                    mark("If an order's coils come this close to its tonnes, they fill it, and no remainder is made."),
                    "%", blank="0", most=100, since=2)
_COIL = Column("coil", "Coil", "钢卷号", NAME, mark("The coil's name. A row that has one is a single coil."), since=2)

# The Settings sheet has a row for each of its table's columns, under these two headers.
SETTING = Column("setting", "Setting", "设置项", NAME, mark("The name of the setting."), required=True,
                 aliases=("Parameter", "参数"))
VALUE = Column("value", "Value", "值", TEXT, mark("Its value. Each setting has a note that explains it."),
               required=True, aliases=("数值",))
VERSION = Column("format", "Format", "格式版本", WHOLE,
                 mark("The version of the workbook's layout. Leave it as it is."), blank="1",
                 aliases=("Format version",))

SETTINGS = Table("settings", rows.Settings, "Settings", "设置", mark("The days to plan, and the rules that apply."), (
    Column("start", "Start date", "开始日期", DATE, mark("The first day of the plan."), required=True,
           aliases=("Start",)),
    Column("days", "Days", "计划天数", WHOLE, mark("How many days to plan."), _DAYS, required=True, least=1,
           most=MAX_DAYS, aliases=("Horizon", "天数")),
    Column("overdue_penalty", "Overdue penalty", "逾期罚金", NUMBER,
           mark("The cost of each day that a tonne waits, for an order that was due before the start date."),
           _PER_TONNE_DAY, blank=_AUTOMATIC),
    Column("late_penalty", "Late penalty", "拖期罚金", NUMBER,
           mark("The cost of each day that a tonne is late, for an order that is due within the plan."),
           _PER_TONNE_DAY, blank=_AUTOMATIC),
    Column("ship_when_due", "Ship when due", "到期发货", FLAG,
           mark("Yes: finished coil leaves its warehouse on the due date. No: it stays to the end of the plan."),
           blank=mark("yes")),
    Column("allow_surplus", "Allow surplus", "允许超产", FLAG,
           mark("Yes: steps before the last may make more than the order needs, to keep a line fed or busy."),
           blank=_NO),
    Column("frozen_days", "Frozen days", "冻结天数", WHOLE,
           mark("A solve leaves this many first days of the present plan as they are."), _DAYS, blank="0",
           most=MAX_DAYS),
    _TOLERANCE,
    Column("lead_time", "Purchase lead time", "采购提前期", WHOLE,
           mark("No hot coil that is still to be bought can arrive within this many first days."), _DAYS, blank="0",
           most=MAX_DAYS, since=2),
    Column("purchase_limit", "Purchase limit", "每日采购上限", NUMBER,
           mark("The most hot coil that can be bought for one day."), mark("t/day"), blank=_NONE, weight=True, since=2),
    Column("schedule_days", "Schedule days", "排程天数", WHOLE,
           mark("How many first days of the plan are scheduled coil by coil."), _DAYS, blank="3", least=1,
           most=MAX_DAYS, since=2),
    Column("day_start", "Day starts at", "每日起始时刻", NUMBER,
           mark("The hour of the clock at which the mill's day begins: 6 for 06:00."), mark("h"), blank="0", most=24,
           since=2),
    Column("delay_cost", "Delay cost", "排程延误费用", NUMBER,
           mark("The cost of each day by which a scheduled tonne ends after its planned day."), _PER_TONNE_DAY,
           blank=mark("the Late penalty, or else ten times the dearest holding cost"), since=2),
    Column("currency", "Currency", "货币", TEXT,
           mark("The unit of all costs, such as CNY or EUR. It is only shown beside them."), blank=mark("not named"),
           since=2),
), required=True)

OPERATIONS = Table("operations", rows.Operation, "Operations", "工序", mark("The lines of the plant."), (
    replace(_OPERATION, refers="", help=mark("The line's short name, by which the other sheets know it.")),
    _NAME,
    Column("hours", "Hours per day", "每日工时", NUMBER,
           mark("The hours that the line can run on an ordinary day. The calendar holds the exceptions."), mark("h"),
           required=True, most=24, aliases=("Hours", "Hours a day", "Daily hours", "工时")),
    Column("rate", "Rate", "小时产量", NUMBER, mark("The line's average output in an hour."), _RATE,
           required=True, positive=True, most=1e9, weight=True, aliases=("Tonnes per hour", "生产率")),
    Column("input_ratio", "Input ratio", "投入系数", NUMBER,
           mark("The tonnes that go in for each tonne that comes out: 1.03 if 3% more is needed."), mark("t/t"),
           blank="1", positive=True, most=1000, aliases=("投料系数", "投料比")),
    Column("continuous", "Continuous", "连续生产", FLAG,
           mark("Yes: the line must run all its hours, as a furnace does."), blank=_NO),
    Column("feed_cover", "Feed cover", "备料天数", NUMBER,
           mark("The days of work that must wait in front of the line at the end of each day."), _DAYS, blank=_NONE,
           most=MAX_DAYS),
    Column("one_family", "One family at a time", "同时只开一个产品族", FLAG,
           mark("Yes: the line is set up for one family, and each change to another takes its cost and hours."),
           blank=_NO, since=2),
    Column("transition_cost", "Transition cost", "过渡费用", NUMBER,
           mark("The cost of a dummy coil or a roll change between two coils that differ too much."),
           mark("per transition"), blank="0", since=2),
    Column("transition_hours", "Transition hours", "过渡工时", NUMBER, mark("The hours that a transition takes."),
           mark("h"), blank="0", most=1000, since=2),
    Column("idle_cost", "Idle cost", "空转费用", NUMBER,
           mark("The cost of each working hour in which a continuous line waits in the schedule."), mark("per hour"),
           blank="0", since=2),
    Column("longest_run", "Longest run", "最大连续产量", NUMBER,
           mark("The most tonnes between two changeovers or transitions, as the rolls wear."), _TONNES, blank=_NONE,
           positive=True, weight=True, since=2),
), ("operation",), required=True, aliases=("Lines", "机组"))

WAREHOUSES = Table("warehouses", rows.Warehouse, "Warehouses", "仓库", mark("The places where coils wait."), (
    replace(_WAREHOUSE, refers="", help=mark("The warehouse's short name, by which the other sheets know it.")),
    _NAME,
    Column("slots", "Slots", "垛位数", NUMBER, mark("How many coils fit in. The room is slots × coil weight."),
           mark("coils"), blank=mark("unlimited"), most=1e9, aliases=("库位数",)),
    Column("coil_weight", "Coil weight", "卷重", NUMBER, mark("The average weight of a coil here."), _TONNES,
           blank=mark("needed only with Slots"), most=1e9, weight=True, aliases=("平均卷重",)),
    _HOLDING,
    Column("cooling_days", "Cooling days", "冷却天数", WHOLE,
           mark("The days that a coil must lie here before its next step."), _DAYS, blank="0", most=MAX_DAYS,
           aliases=("Cooling",)),
    Column("transfer_hours", "Transfer hours", "转运时间", NUMBER,
           mark("The hours that a coil needs from its line, through this warehouse, to the next line."), mark("h"),
           blank="0", most=1000, since=2),
    Column("intake_limit", "Intake limit", "入库上限", NUMBER,
           mark("The most that lines and purchases may put in on one day. It is never exceeded."), mark("t/day"),
           blank=_NONE, weight=True, since=2),
), ("warehouse",), required=True)

ROUTES = Table("routes", rows.RouteStep, "Routes", "工艺路线", mark("The steps of each route, one to a row."), (
    replace(_ROUTE, refers="", help=mark("The route's name, repeated on each of its steps.")),
    _STEP,
    replace(_OPERATION, help=mark("The line that does this step. Step 0 has Purchase.")),
    _WAREHOUSE,
), ("route", "step"), required=True, aliases=("Routings",))

OTHER_LINES = Table("other_lines", rows.OtherLine, "Other lines", "替代机组",
                    mark("The lines that can do a step in place of the route's own."), (
    replace(_ROUTE, help=mark("The route that has the step.")),
    replace(_STEP, least=1, help=mark("The step that may run on another line.")),
    replace(_OPERATION, help=mark("The other line.")),
    Column("extra_cost", "Extra cost", "附加费用", NUMBER, mark("What each tonne costs more on this line."),
           mark("per tonne"), blank="0"),
), ("route", "step", "operation"), since=2)

PRODUCTS = Table("products", rows.Product, "Products", "产品", mark("What can be ordered, and on which route."), (
    replace(_PRODUCT, refers="", help=mark("The product's name, as the orders give it.")),
    _ROUTE,
), ("product",), required=True)

PRODUCT_STEPS = Table("product_steps", rows.ProductStep, "Product steps", "产品步骤",
                      mark("Where a product has a family, a rate or a holding cost of its own."), (
    _PRODUCT,
    _STEP,
    _FAMILY,
    _RATE_HERE,
    replace(_HOLDING, blank=mark("the warehouse's"),
            help=mark("What it costs to keep one tonne of this product for one day after this step.")),
), ("product", "step"))

FAMILIES = Table("families", rows.Family, "Families", "产品族",
                 mark("Groups of products that a line runs together, in campaigns."), (
    _OPERATION,
    Column("family", "Family", "产品族", NAME, mark("The family's name on this line."), required=True),
    Column("start_up_cost", "Start-up cost", "启动费用", NUMBER, mark("What it costs to start a campaign."),
           mark("per start-up"), required=True, aliases=("Set-up cost", "启动成本")),
    Column("campaign_minimum", "Campaign minimum", "连产最低日产量", NUMBER,
           mark("The tonnes a day that keep a campaign going. After a day with less, it must start up again."),
           mark("t/day"), blank=mark("a third of Hours per day × Rate"), weight=True),
    Column("running", "Running", "正在生产", FLAG,
           mark("Yes: the campaign is under way on the eve of the start date."), blank=_NO),
    Column("start_up_hours", "Start-up hours", "启动工时", NUMBER,
           mark("The hours of a change to this family. The plan counts them on lines with one family at a time."),
           mark("h"), blank="0", most=1000, since=2),
), ("operation", "family"))

CHANGEOVERS = Table("changeovers", rows.Changeover, "Changeovers", "换产",
                    mark("Where a change from one family to another has a cost or hours of its own."), (
    _OPERATION,
    Column("source", "From", "原产品族", NAME, mark("The family that the line leaves."), required=True,
           refers="families"),
    Column("target", "To", "新产品族", NAME, mark("The family that the line changes to."), required=True,
           refers="families"),
    Column("cost", "Cost", "费用", NUMBER, mark("What this changeover costs."), mark("per changeover"),
           blank=mark("the new family's start-up cost")),
    Column("hours", "Hours", "工时", NUMBER, mark("The hours that this changeover takes."), mark("h"),
           blank=mark("the new family's start-up hours"), most=1000),
), ("operation", "source", "target"), since=2)

PRODUCT_RULES = Table("product_rules", rows.ProductRule, "Product rules", "产品规则",
                      mark("Which product an order is, by its properties. The first rule that fits decides."), (
    replace(_PRODUCT, aliases=(), help=mark(
        "The product of the orders that meet all of this row's conditions. For a condition, add a column with the "
        "header of one in Orders, and enter values, <5, >=5 or 1..5, with commas between them.")),
), since=2, has_conditions=True)

LINE_RULES = Table("line_rules", rows.LineRule, "Line rules", "机组规则",
                   mark("How an order runs on a line, by its properties. The first rule with an answer decides."), (
    replace(_OPERATION, aliases=(), help=mark(
        "The line that the rule is for. For a condition, add a column with the header of one in Orders, and enter "
        "values, <5, >=5 or 1..5, with commas between them.")),
    replace(_FAMILY, help=mark("The family of the orders that meet all of this row's conditions.")),
    replace(_RATE_HERE, aliases=(), help=mark("The line's output of those orders in an hour.")),
    Column("allowed", "Allowed", "允许", FLAG, mark("No: the line cannot run those orders."), blank=mark("yes")),
), since=2, has_conditions=True)

SEQUENCE_RULES = Table("sequence_rules", rows.SequenceRule, "Sequence rules", "排序规则",
                       mark("How far a property may jump from one coil to the next on a line, and at what cost."), (
    _OPERATION,
    Column("property", "Property", "属性", NAME, mark("A column of Orders that holds numbers, such as the width."),
           required=True),
    Column("largest_rise", "Largest rise", "最大升幅", NUMBER, mark("A greater rise needs a transition."), blank=_NONE),
    Column("largest_fall", "Largest fall", "最大降幅", NUMBER, mark("A greater fall needs a transition."), blank=_NONE),
    Column("cost_of_rise", "Cost of rise", "升幅费用", NUMBER, mark("The cost of each unit by which it rises."),
           blank="0"),
    Column("cost_of_fall", "Cost of fall", "降幅费用", NUMBER, mark("The cost of each unit by which it falls."),
           blank="0"),
    Column("in_percent", "In percent", "按百分比", FLAG,
           mark("Yes: a rise or fall is measured in percent of the earlier coil."), blank=_NO),
), since=2)

CALENDAR = Table("calendar", rows.CalendarDay, "Calendar", "日历",
                 mark("The days on which a line has other hours than usual."), (
    _OPERATION,
    replace(_DATE, help=mark("The day with other hours than usual.")),
    Column("hours", "Hours", "工时", NUMBER, mark("The hours that the line can run on that day: 0 if it stands still."),
           mark("h"), required=True, most=24, aliases=("Available hours", "可用工时")),
), ("operation", "date"))

ORDERS = Table("orders", rows.Order, "Orders", "订单", mark("The open orders."), (
    replace(_ORDER, refers="", help=mark("The order's number. No two orders may share one.")),
    Column("customer", "Customer", "客户", TEXT, mark("Who ordered it. This does not affect the plan."),
           aliases=aliases.CUSTOMER),
    replace(_PRODUCT, required=False, blank=mark("by the Product rules")),
    replace(_WEIGHT, help=mark("The finished tonnes still to be delivered.")),
    Column("due", "Due", "交货期", DATE, mark("The day by which it must be finished. It may lie outside the plan."),
           required=True, aliases=aliases.DUE),
    Column("priority", "Priority", "优先级", NUMBER,
           mark("Multiplies the penalty: with 2, being late costs twice as much."), blank="1", most=1e6,
           aliases=aliases.PRIORITY),
    replace(_TOLERANCE, blank=mark("the setting")),
    Column("coil_weight", "Coil weight", "卷重", NUMBER,
           mark("The weight of this order's coils, where the schedule has to cut tonnes into coils."), _TONNES,
           blank=mark("the warehouse's, or else 20"), positive=True, most=1e9, weight=True, since=2),
    Column("promised", "Promised", "已承诺日期", DATE, mark("A date that every solve keeps if it can."),
           blank=_NONE, since=2),
), ("order",), required=True, aliases=("Order book", "Order list", "Sales orders", "Open orders", "合同", "订单明细"))

STOCK = Table("stock", rows.Stock, "Stock", "库存", mark("The coils that lie in the plant on the start date."), (
    replace(_ORDER, required=False, blank=mark("none: the coils only take room")),
    replace(_WAREHOUSE, help=mark("Where the coils lie.")),
    replace(_WEIGHT, aliases=aliases.WEIGHT + aliases.STOCK_WEIGHT,
            help=mark("Their weight. Several rows for one order and place add up.")),
    Column("since", "Since", "入库日期", DATE, mark("The day on which they arrived, which counts for cooling."),
           blank=mark("long ago"), aliases=aliases.SINCE),
    replace(_STEP, required=False, blank=mark("the only step that uses this warehouse"),
            help=mark("The step that made them. Needed only where the route visits the warehouse twice.")),
    _COIL,
    Column("arrives", "Arrives", "预计到货日期", DATE,
           mark("The day on which coils that are on their way will be here."),
           blank=mark("they are here"), since=2),
    Column("held", "Held", "封锁", FLAG, mark("Yes: the coils take room, but may not be used."), blank=_NO, since=2),
), aliases=("Opening stock", "期初库存"))

IMPORT_NAMES = Table("import_names", rows.ImportName, "Import names", "导入名称",
                     mark("The mill's own words for columns and values, which every import understands."), (
    Column("column", "Column", "列", NAME, mark("Coilplan's name for the column."), required=True),
    Column("theirs", "Theirs", "对方用词", NAME, mark("The header or value in the mill's list. * is a wildcard."),
           required=True),
    Column("ours", "Ours", "本方用词", NAME, mark("What that value means here."), blank=mark("Theirs is a header")),
), since=2)

PLAN = Table("plan", rows.Lot, "Plan", "计划", mark("The plan: one row for each lot, purchases included."), (
    _DATE,
    _ORDER,
    _STEP,
    _WEIGHT,
    Column("pinned", "Pinned", "锁定", FLAG, mark("Yes: a solve keeps exactly these tonnes on this day."), blank=_NO),
    replace(_OPERATION, required=False, aliases=(), refers="", since=2, blank=mark("the step's first allowed line"),
            help=mark("The line on which the lot runs.")),
), derived=tuple(
    replace(column, required=False, refers="", aliases=(),
            help=mark("Follows from the order and the step. A change here has no effect."))
    for column in (_PRODUCT, _WAREHOUSE)
))

CHANGEOVER_PLAN = Table("changeover_plan", rows.PlannedChangeover, "Changeover plan", "换产计划",
                        mark("The plan's changeovers, in running order."), (
    replace(_DATE, help=mark("The day of the changeover.")),
    _OPERATION,
    replace(_FAMILY, required=True, blank="", help=mark("The family that the line changes to.")),
    Column("pinned", "Pinned", "锁定", FLAG, mark("Yes: a solve keeps all changeovers of this line and day."),
           blank=_NO),
), since=2, derived=tuple(
    replace(CHANGEOVERS.column(field), required=False, refers="", blank="",
            help=mark("Follows from the line's changeovers. A change here has no effect."))
    for field in ("source", "hours", "cost")
))

SCHEDULE = Table("schedule", rows.ScheduledJob, "Schedule", "排程",
                 mark("The schedule: one row for each coil and step."), (
    _OPERATION,
    Column("start", "Start", "开始时间", MOMENT, mark("When the coil starts on the line."), required=True),
    Column("end", "End", "结束时间", MOMENT, mark("When the coil is done."), required=True),
    replace(_COIL, required=True, since=1, help=mark("The coil's name.")),
    _ORDER,
    _STEP,
    replace(_WEIGHT, help=mark("The coil's weight after this step.")),
    Column("pinned", "Pinned", "锁定", FLAG,
           mark("Yes: scheduling again keeps the line's coils up to this one, in their order."), blank=_NO),
), since=2, derived=tuple(
    Column(*values) for values in (
        ("size", "Size", "规格", TEXT, mark("The order's thickness × width. A change here has no effect.")),
        ("family", "Family", "产品族", TEXT, mark("The coil's family on this line. A change here has no effect.")),
        ("planned_day", "Planned day", "计划日", DATE,
         mark("The day on which the plan makes the coil. A change here has no effect.")),
        ("link", "Before the coil", "卷前衔接", TEXT,
         mark("The changeover, transition or jump from the coil before. A change here has no effect.")),
        ("link_cost", "Cost before the coil", "卷前衔接费用", NUMBER,
         mark("What that changeover, transition or jump costs. A change here has no effect.")),
        ("remark", "Schedule's remark", "排程提示", TEXT,
         mark("Why the line waits, a broken rule, or that the row is out of date. A change here has no effect.")),
    )
))

_SHAPE = mark("The kind of shape: purchase, operation, warehouse, route or product.")
_SHAPE_NAME = mark("The name of what the shape stands for.")

NODES = Table("nodes", rows.Node, "Flowsheet", "流程图", mark("Where each shape of the flowsheet stands."), (
    Column("kind", "Kind", "类型", NAME, _SHAPE, required=True),
    Column("name", "Name", "名称", NAME, _SHAPE_NAME),
    Column("x", "X", "X", NUMBER, mark("The distance to the right."), required=True, least=-1e15),
    Column("y", "Y", "Y", NUMBER, mark("The distance downwards."), required=True, least=-1e15),
))

LINKS = Table("links", rows.Link, "Flowsheet links", "流程图连线",
              mark("Arrows that were drawn, but that no route uses yet."), (
    Column("source_kind", "From kind", "起点类型", NAME, _SHAPE, required=True),
    Column("source", "From", "起点", NAME, _SHAPE_NAME),
    Column("target_kind", "To kind", "终点类型", NAME, _SHAPE, required=True),
    Column("target", "To", "终点", NAME, _SHAPE_NAME),
))
# fmt: on

INPUTS = (
    *(SETTINGS, OPERATIONS, WAREHOUSES, ROUTES, OTHER_LINES, PRODUCTS, PRODUCT_STEPS, FAMILIES, CHANGEOVERS),
    *(PRODUCT_RULES, LINE_RULES, SEQUENCE_RULES, CALENDAR, ORDERS, STOCK, IMPORT_NAMES),
)
PENALTIES = ("overdue_penalty", "late_penalty")  # settings, and the fields of `Problem` that hold them as used
RESULTS = (PLAN, CHANGEOVER_PLAN, SCHEDULE)
DRAWING = (NODES, LINKS)
TABLES = (*INPUTS, *RESULTS, *DRAWING)
BY_KEY = {table.key: table for table in TABLES}

# Words in cells, in English and in Chinese.
YES, NO = ("yes", "是"), ("no", "否")
PURCHASE_WORDS = (rows.PURCHASE, "采购")
EMPTY_ROW = ("(empty row)", "（空行）")  # holds the place of a row that was added but never filled in

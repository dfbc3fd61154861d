"""The Summary sheet: what the plan costs, how good it is, and the rules that it breaks."""

import math
from collections.abc import Iterator

from ...base._language import tr
from ...plan import _describe as words
from ...plan._evaluate import Evaluation, gap, operating_gap
from ...plan._figures import key_figures, line_load
from ...plan._promises import broken_promises
from ...plan._proven import is_solved, proven_bound
from ...project._project import Project
from ...project._schema import PENALTIES, SETTINGS
from ...schedule._describe import OUT_OF_DATE, PROVEN_BEST, cost_names, describe_schedule
from ...schedule._evaluate import Schedule
from ...schedule._stored import is_proven_best
from ._charts import add_cost_chart
from ._sheet import COST, DATE, HOURS, SHARE, TONNES, WHOLE, Column, Look, Sheet

_WIDTHS = (32, 20, 24, 12, 44)  # together no wider than a small screen, or than a page at full size
_GAP = "[<0.001]0.000000%_);0.00%_)"


def write_summary(sheet: Sheet, project: Project, plan: Evaluation, schedule: Schedule | None) -> None:
    problem, key, bound, solved = plan.problem, key_figures(plan), proven_bound(project, plan), project.solved
    money, orders = words.money_unit(problem), tr("orders")
    sheet.set_widths(_WIDTHS)
    sheet.cells.freeze_panes = "A2"
    sheet.cells.sheet_view.showGridLines = False

    def figure(name: str, value: object, number_format: str = "", unit: str = "", look: Look = "") -> None:
        if value is None or value == math.inf:
            value = tr("not known")
        sheet.append(
            [sheet.cell(name, "", look), sheet.cell(value, number_format, look or "right"), sheet.cell(unit, "", look)]
        )

    def section(title: str) -> None:
        sheet.append()
        figure(title, "", look="total")

    sheet.append(sheet.header([Column(tr("Figure")), Column(tr("Value"), COST), Column(tr("Unit"))]))
    figure(tr("First day"), problem.start, DATE)
    figure(tr("Last day"), problem.date(problem.days - 1), DATE)
    section(tr("Orders"))
    figure(tr("Tonnes due"), key.tonnes_due, TONNES, tr("t"))
    figure(tr("Tonnes on time"), key.tonnes_on_time, TONNES, tr("t"))
    figure(tr("Tonnes late"), key.tonnes_late, TONNES, tr("t"))
    figure(tr("Share on time"), tr("nothing is due") if key.share_on_time is None else key.share_on_time, SHARE)
    figure(tr("Orders due"), key.orders_due, WHOLE, orders)
    figure(tr("Late or short orders"), key.late_orders, WHOLE, orders)
    figure(tr("Of those, overdue at the start"), key.overdue_orders, WHOLE, orders)
    section(tr("Cost by kind"))
    kinds = words.cost_kinds(problem)
    for kind, name in kinds.items():
        figure(name, getattr(plan.costs, kind), COST, money)
    add_cost_chart(sheet, sheet.rows - len(kinds) + 1, sheet.rows, words.with_unit(tr("Cost by kind"), problem))
    figure(tr("Total cost"), plan.cost, COST, money, "strong")
    for field in PENALTIES:
        if (penalty := getattr(problem, field)) is not None:
            name = SETTINGS.column(field).title
            name = tr("{name} (automatic)", name=name) if getattr(project.settings, field) is None else name
            figure(name, penalty, COST, tr("{money} per t and day", money=money))
    section(tr("Plant"))
    figure(tr("Number of start-ups"), key.start_ups, WHOLE)
    if problem.one_family_lines:
        figure(tr("Of those, changeovers"), len(plan.changeovers), WHOLE)
        figure(tr("Changeover hours"), float(plan.changeover_hours.sum()), HOURS, tr("h"))
    if key.bottleneck is not None:
        figure(tr("Busiest line"), problem.operations.names[key.bottleneck])
        figure(tr("Share of its hours used"), float(line_load(plan)[key.bottleneck]), SHARE)
    figure(tr("Breach"), plan.breach, COST, tr("t"))
    section(tr("How good the plan is"))
    figure(tr("Lower bound"), bound, COST, money)
    figure(tr("Gap"), None if bound is None else gap(plan.cost, bound), _GAP)
    figure(tr("Operating gap"), None if bound is None else operating_gap(plan.costs, bound), _GAP)
    if solved and is_solved(project, problem):
        figure(tr("Method"), solved.method)
        figure(tr("Engine"), solved.engine)
        figure(tr("Solving time"), solved.seconds, TONNES, tr("s"))
    for sentence in words.describe_plan(project, plan):
        sheet.append([sheet.cell(sentence)])
    if promises := broken_promises(plan):
        section(tr("Broken promises"))
        for broken in promises:
            sheet.append([sheet.cell(words.describe_broken_promise(problem, broken))])
    if project.schedule:
        section(tr("Schedule"))
        if schedule:
            for kind, name in cost_names().items():
                figure(name, getattr(schedule.costs, kind), COST, money)
            figure(tr("Cost of the schedule"), schedule.cost, COST, money, "strong")
        for sentence in _of_schedule(project, schedule):
            sheet.append([sheet.cell(sentence)])
    sheet.append()
    _write_violations(sheet, plan)


def _of_schedule(project: Project, schedule: Schedule | None) -> Iterator[str]:
    if schedule is None:
        yield tr(OUT_OF_DATE)
        return
    yield describe_schedule(schedule)
    if schedule.broken:
        yield tr("Rules that the schedule breaks: {count}.", count=len(schedule.broken))
    elif is_proven_best(project, schedule):
        yield tr(PROVEN_BEST)


def _write_violations(sheet: Sheet, plan: Evaluation) -> None:
    problem = plan.problem
    if not plan.violations:
        sheet.append([tr("It keeps every other rule.") if broken_promises(plan) else tr("Every rule is kept.")])
        return
    titles = {tr("Broken rule"): "", tr("Place"): "", tr("Date"): DATE, tr("Tonnes"): COST, tr("Details"): ""}
    sheet.append(sheet.header([Column(*title) for title in titles.items()]))
    sheet.cells.auto_filter.ref = f"A{sheet.rows}:E{sheet.rows + len(plan.violations)}"
    for at, broken in enumerate(plan.violations):
        sheet.advance(at, len(plan.violations))
        sheet.make_room(sentence := words.describe_violation(problem, broken), _WIDTHS[-1])
        sheet.append(
            [
                tr(broken.rule.name),
                sheet.cell(words.violation_place(problem, broken)),
                None if broken.column is None else sheet.cell(problem.date(broken.column), DATE),
                sheet.cell(broken.tonnes, COST),
                sheet.cell(sentence, "", "wrap"),
            ]
        )

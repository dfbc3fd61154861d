"""A schedule's costs, links and waits in a planner's words, the same in the window, the export and the terminal."""

import math

from ..base._language import mark, tr
from ..plan._describe import format_percent, format_tonnes
from ..project._numbers import number_text
from ._evaluate import Schedule, ready_after
from ._links import Link, LinkKind
from ._shop import SLACK_HOURS, Shop

OUT_OF_DATE = mark("The schedule is out of date: its plan or the data have changed. Schedule again.")
PROVEN_BEST = mark("No schedule of this plan can be cheaper.")

_COST_KINDS = {  # by the field of `Costs`
    "changeovers": mark("Changeover cost"),
    "transitions": mark("Transition cost"),
    "jumps": mark("Jump cost"),
    "idle": mark("Idle cost"),
    "other_lines": mark("Extra cost of other lines"),
    "delay": mark("Delay cost"),
}


def cost_names() -> dict[str, str]:
    """By the field of `Costs`."""
    return {kind: tr(name) for kind, name in _COST_KINDS.items()}


def describe_schedule(schedule: Schedule) -> str:
    return tr(
        "Jobs: {jobs}. Changeovers: {changeovers}. Transitions: {transitions}. On plan: {share} of the tonnes.",
        jobs=f"{len(schedule.shop.jobs):,}",
        changeovers=schedule.count(LinkKind.CHANGEOVER),
        transitions=schedule.count(LinkKind.TRANSITION),
        share=format_on_plan(schedule.on_plan),
    )


def format_on_plan(share: float) -> str:
    """Rounded down, so that 100% means all."""
    return format_percent(math.floor(100 * share + 1e-9) / 100)


def family_of(schedule: Schedule, job: int) -> str:
    """On the line that runs it; "" for none."""
    shop, line = schedule.shop, int(schedule.line[job])
    state = int(shop.options.family[shop.option_on[job, line]])
    return shop.lines.families[line][state] if state >= 0 else ""


def describe_link(schedule: Schedule, job: int) -> str:
    """What comes before the job, and why; "" if nothing changes."""
    shop, link, line = schedule.shop, schedule.links[job], int(schedule.line[job])
    if link.kind is LinkKind.CHANGEOVER:
        families, target = shop.lines.families[line], family_of(schedule, job)
        if link.state == len(families):
            return tr("Setting up for {target}", target=target)
        return tr("Changeover from {source} to {target}", source=families[link.state], target=target)
    if link.kind is LinkKind.TRANSITION:
        return tr("Transition: {reason}", reason=_why_transition(shop, line, link, job))
    if link.kind is LinkKind.FIRST:
        return ""
    steps = []
    for rule in shop.rules.of_line(line):
        old, new = _values(shop, rule, link, job)
        if abs(new - old) > 0:
            steps.append(f"{shop.rules.property[rule]} {number_text(old)} → {number_text(new)}")
    return tr(", ").join(steps)


def _values(shop: Shop, rule: int, link: Link, job: int) -> tuple[float, float]:
    values, order = shop.rules.values[rule], shop.jobs.order
    return float(values[order[link.before]]), float(values[order[job]])


def _why_transition(shop: Shop, line: int, link: Link, job: int) -> str:
    rules, rule = shop.rules, link.rule
    if rule < 0:
        return tr("the run would pass {tonnes} t", tonnes=format_tonnes(shop.lines.longest_run[line]))
    old, new = _values(shop, rule, link, job)
    if math.isnan(old + new):
        return tr("{property} is not known for one of the two coils", property=rules.property[rule])
    if new > old:
        words, limit = mark("{property} rises from {old} to {new}, by more than {limit}"), rules.largest_rise[rule]
    else:
        words, limit = mark("{property} falls from {old} to {new}, by more than {limit}"), rules.largest_fall[rule]
    most = number_text(float(limit)) + "%" * bool(rules.in_percent[rule])
    return tr(words, property=rules.property[rule], old=number_text(old), new=number_text(new), limit=most)


def describe_wait(schedule: Schedule, job: int) -> str:
    """Why the line stands before the job; "" if it does not."""
    if schedule.waits[job] <= SLACK_HOURS:
        return ""
    shop, jobs = schedule.shop, schedule.shop.jobs
    hours, earlier = format_tonnes(float(schedule.waits[job])), int(jobs.previous[job])
    if earlier >= 0 and schedule.line[earlier] >= 0:
        end, transfer = float(schedule.end[earlier]), float(jobs.transfer[job])
        ready = ready_after(end, transfer, int(jobs.cooling[job]))
        if ready > max(jobs.release[job], end + transfer):
            return tr("The line waits {hours} h for the coil to cool.", hours=hours)
        if ready > jobs.release[job]:
            line = shop.lines.names[schedule.line[earlier]]
            return tr("The line waits {hours} h for the coil from {line}.", hours=hours, line=line)
    if jobs.is_held_back[job]:
        return tr("The line waits {hours} h for the coil to arrive or cool.", hours=hours)
    return tr("The line waits {hours} h: a coil may start at most one day before its planned day.", hours=hours)

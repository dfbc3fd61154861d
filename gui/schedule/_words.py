"""What the views say of a job."""

from collections import Counter

from ...model.base._language import tr
from ...model.plan._describe import format_cost, format_tonnes
from ...model.schedule._describe import describe_link, describe_wait, family_of
from ...model.schedule._links import LinkKind
from ...model.schedule._shop import DAY
from ..base._dates import weekday
from ._board import Board


def when(board: Board, time: float) -> str:
    moment = board.shop.moment(time)
    return f"{weekday(moment.date())} {moment:%m-%d %H:%M}"


def until(board: Board, job: int) -> str:
    """Its end, with the weekday only if it starts on another."""
    start, end = (board.shop.moment(float(times[job])) for times in (board.schedule.start, board.schedule.end))
    return f"{end:%H:%M}" if end.date() == start.date() else f"{weekday(end.date())} {end:%H:%M}"


def describe_line(board: Board, line: int) -> str:
    jobs = board.schedule.sequences[line]
    links = [board.schedule.links[job] for job in jobs]
    kinds = Counter(link.kind for link in links)
    return tr(
        "Changeovers: {changeovers} · Transitions: {transitions} · Cost between coils: {cost} · Waiting: {hours} h",
        changeovers=kinds[LinkKind.CHANGEOVER],
        transitions=kinds[LinkKind.TRANSITION],
        cost=format_cost(sum(link.cost for link in links)),
        hours=format_tonnes(float(board.schedule.waits[list(jobs)].sum())),
    )


def planned_day(board: Board, job: int) -> str:
    return short_day(board, int(board.shop.jobs.day[job]))


def short_day(board: Board, day: int) -> str:
    date = board.shop.date(day)
    return f"{weekday(date)} {date:%m-%d}"


def lead(board: Board, job: int) -> str:
    """What happens on the line between the job before and this one."""
    return " · ".join(filter(None, [describe_link(board.schedule, job), describe_wait(board.schedule, job)]))


def describe_way(board: Board, job: int) -> str:
    steps = [f"{board.lines[board.schedule.line[each]]} {_from_to(board, each)}" for each in board.way(job)]
    return tr("{place}: {message}", place=_coil(board, job), message="  →  ".join(steps))


def remarks(board: Board, job: int) -> list[str]:
    """Its broken rules, its weight and sizes, what comes before it, and its delay."""
    schedule, jobs, line = board.schedule, board.shop.jobs, int(board.schedule.line[job])
    broken = [each.text() for each in schedule.broken if each.job == job] if board.is_broken[job] else []
    tonnes = tr("{tonnes} t", tonnes=format_tonnes(float(jobs.tonnes[job])))
    sizes = [f"{size.name} {size.text(job)}" for size in board.sizes(line) if size.text(job)]
    link, cost = describe_link(schedule, job), schedule.links[job].cost
    if round(cost, 2):
        link = tr("{link} (cost {cost})", link=link, cost=format_cost(cost))
    delay = ""
    if not schedule.is_on_plan[job]:
        hours = format_tonnes(float(schedule.end[job] - DAY * jobs.day[job]))
        delay = tr("It ends {hours} h after its planned day, {day}.", hours=hours, day=planned_day(board, job))
    facts = tr(", ").join(filter(None, [tonnes, family_of(schedule, job), *sizes]))
    return list(filter(None, [*broken, facts, link, describe_wait(schedule, job), delay]))


def describe_job(board: Board, job: int) -> str:
    place = f"{board.lines[board.schedule.line[job]]} {_from_to(board, job)}"
    return "\n".join([_coil(board, job), place, *remarks(board, job)])


def _coil(board: Board, job: int) -> str:
    return tr("Coil {coil}, order {order}", coil=board.shop.jobs.coil[job], order=board.order_name(job))


def _from_to(board: Board, job: int) -> str:
    start = board.shop.moment(float(board.schedule.start[job]))
    return f"{weekday(start.date())} {start:%H:%M}–{until(board, job)}"

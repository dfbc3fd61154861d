"""How the campaign chart divides a line's days: into its families' work, changeovers, idle hours and maintenance."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto

from ...model.rules._one_family import PricedChangeover
from ...model.rules._rule import HOURS_ROUNDING
from ._shown import Shown


class Use(Enum):
    WORK = auto()
    CHANGEOVER = auto()
    IDLE = auto()
    MAINTENANCE = auto()


@dataclass(frozen=True)
class Block:
    use: Use
    column: int
    hours: float
    run: int = -1  # for work, the row of `Runs`
    campaign: int | None = None  # its place in the running order of a line with one family at a time
    changeover: PricedChangeover | None = None
    start: float = 0.0  # in days from the start of the plan, as is `end`
    end: float = 0.0


def maintenance_hours(shown: Shown, line: int, column: int) -> float:
    usual = shown.project.operations[line].hours or 0.0
    return max(0.0, usual - shown.problem.operations.hours.item(line, column))


def lay_out(shown: Shown, line: int) -> list[list[Block]]:
    """Each day's blocks. Idle hours and maintenance go where they split no campaign that could be in one piece."""
    days, laid = _busy_blocks(shown, line), []
    for column, today in enumerate(days):
        idle = shown.problem.operations.hours.item(line, column) - shown.plan.hours_used.item(line, column)
        rests = Block(Use.IDLE, column, idle), Block(Use.MAINTENANCE, column, maintenance_hours(shown, line, column))
        at = _place_to_rest(days[column - 1] if column else [], today, days[column + 1 : column + 2])
        blocks = [*today[:at], *(rest for rest in rests if rest.hours > HOURS_ROUNDING), *today[at:]]
        whole, start = sum(block.hours for block in blocks) or 1.0, float(column)
        for index, block in enumerate(blocks):
            blocks[index] = replace(block, start=start, end=start + block.hours / whole)
            start = blocks[index].end
        laid.append(blocks)
    return laid


def joined(blocks: list[Block]) -> Iterator[Block]:
    """Blocks of one kind that meet at midnight, as one."""
    stretch = None
    for block in blocks:
        if stretch and (stretch.use, stretch.run) == (block.use, block.run) and block.start - stretch.end < 1e-6:
            block = replace(stretch, end=block.end)
        elif stretch:
            yield stretch
        stretch = block
    if stretch:
        yield stretch


def _busy_blocks(shown: Shown, line: int) -> list[list[Block]]:
    runs = shown.runs
    days: list[list[Block]] = [[] for _ in range(shown.problem.days)]
    run_of = {int(runs.family[run]): run for run in runs.rows_of(line)}
    for index, campaign in enumerate(runs.running_orders[line]):
        if change := campaign.changeover:
            days[change.column].append(Block(Use.CHANGEOVER, change.column, change.hours, -1, index, change))
        for column in campaign.columns:
            run = run_of[campaign.family]
            days[column].append(Block(Use.WORK, column, runs.hours.item(run, column), run, index))
    for column, turns in enumerate(runs.turns(line)):
        in_campaigns = {block.run for block in days[column]}
        others = [
            Block(Use.WORK, column, runs.hours.item(run, column), run) for run in turns if run not in in_campaigns
        ]
        at = _last_campaign_begins(days[column]) or len(days[column])
        days[column][at:at] = others
    return days


def _last_campaign_begins(today: list[Block]) -> int:
    """The index of the day's last block, or of the changeover that leads to it."""
    has_changeover = len(today) > 1 and today[-2].changeover and today[-2].campaign == today[-1].campaign
    return max(0, len(today) - (2 if has_changeover else 1))


def _place_to_rest(yesterday: list[Block], today: list[Block], days_after: list[list[Block]]) -> int:
    def carries_on(evening: list[Block], morning: list[Block]) -> bool:
        if not (evening and morning):
            return False
        last, first = evening[-1], morning[0]
        return last.campaign == first.campaign and (last.campaign is not None or last.run == first.run)

    goes_on = any(carries_on(today, tomorrow) for tomorrow in days_after)
    came_in = len(today) == 1 and carries_on(yesterday, today)
    return _last_campaign_begins(today) if goes_on and not came_in else len(today)

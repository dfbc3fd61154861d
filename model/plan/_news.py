"""What a solve or an edit has done to a plan, in the order in which a planner asks: first the orders, then the lots."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from ..base._language import list_names, mark, tr
from ._compare import Fate, fates
from ._describe import format_percent
from ._evaluate import Evaluation
from ._steady import STEADY_DAYS, moved_share, near_lots

_MOST_ORDERS = 3  # that one sentence names


class Turn(Enum):
    """What has become of an order, the gravest first: its name, and the sentence for all such orders."""

    LATE = mark("Now late"), mark("Now late: {orders}.")
    NEW_AND_LATE = mark("New and late"), mark("Not planned before, and late: {orders}.")
    RECOVERED = mark("Recovered"), mark("On time again: {orders}.")
    LATER = mark("Later"), mark("Later than before: {orders}.")
    LESS_LATE = mark("Less late"), mark("Less late than before: {orders}.")

    @property
    def title(self) -> str:
        return tr(self.value[0])

    @property
    def is_major(self) -> bool:
        """The order was not simply late in both plans."""
        return self not in (Turn.LATER, Turn.LESS_LATE)

    @property
    def is_good(self) -> bool:
        return self in (Turn.RECOVERED, Turn.LESS_LATE)


@dataclass(frozen=True, slots=True)
class OrderNews:
    order: str
    turn: Turn
    before: Fate | None  # None if the old plan knew nothing of the order
    after: Fate

    @property
    def extra_cost(self) -> float:
        return self.after.cost - (self.before.cost if self.before else 0.0)

    def text(self) -> str:
        return tr("{order} ({fate})", order=self.order, fate=self.after.text()) if self.after.days_late else self.order


def order_news(before: Evaluation, after: Evaluation, *, was_solved: bool = True) -> list[OrderNews]:
    """Of two plans for one problem: by turn, and then by what the change costs or saves.

    Unless the old plan `was_solved` for these data, a late order without a lot in it is taken for a new one.
    """
    old, new = fates(before), fates(after)
    planned = set(before.problem.items.order[before.made.any(axis=1)].tolist())
    news = []
    for index, order in enumerate(after.problem.orders.names):
        is_new = not was_solved and index not in planned and old[order].short
        fate = None if is_new else old[order]
        if turn := _turn(fate, new[order]):
            news.append(OrderNews(order, turn, fate, new[order]))
    turns = list(Turn)
    return sorted(news, key=lambda each: (turns.index(each.turn), -abs(each.extra_cost)))


def _turn(before: Fate | None, after: Fate) -> Turn | None:
    if before is None:
        return Turn.NEW_AND_LATE if after.days_late else None
    if bool(before.days_late) != bool(after.days_late):
        return Turn.LATE if after.days_late else Turn.RECOVERED
    if not after.days_late or before.text() == after.text():
        return None
    return Turn.LATER if after.backlog > before.backlog else Turn.LESS_LATE


def describe_news(news: Sequence[OrderNews], most: int = _MOST_ORDERS) -> list[str]:
    """A sentence for each turn that some order has taken."""
    sentences = []
    if not any(each.turn.is_major for each in news):
        sentences.append(tr("No order became late or recovered."))
    for turn in Turn:
        if orders := [each.text() for each in news if each.turn is turn]:
            sentences.append(tr(turn.value[1], orders=list_names(orders, most)))
    return sentences


def describe_moved_share(before: Evaluation, after: Evaluation) -> list[str]:
    """One sentence, or none if the old plan had no work in its next days."""
    problem = after.problem
    if not before.lots[near_lots(problem)].any():
        return []
    share = moved_share(before, after)
    text = mark("Of the lines' tonnes of {first} to {last}, {share} moved.")
    if share < 1e-5:
        text = mark("The lines' lots of {first} to {last} stay as they were.")
    first, end = problem.frozen_days, min(problem.frozen_days + STEADY_DAYS, problem.days)
    return [tr(text, first=problem.date(first), last=problem.date(end - 1), share=format_percent(share))]

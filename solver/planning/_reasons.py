"""The reasons for which an order can be late, and their sentences."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from ...model.base._language import list_names, mark, tr
from ...model.plan._describe import format_cost, format_tonnes
from ...model.rules._rule import SharedRule, Words

MOST_NAMES = 3  # in one sentence


class Cause(StrEnum):
    OVERDUE = "overdue"
    COOLING = "cooling"
    ON_ITS_WAY = "on its way"
    HELD = "held"
    LEAD_TIME = "lead time"
    RULE = "rule"  # a shared rule leaves too little; it has its own words
    CLOSED = "closed"  # a shared rule allows nothing at all
    PINNED = "pinned"
    SET_UP = "set up"  # a line with one family at a time is in another
    NOT_ALLOWED = "not allowed"  # on another line that has hours to spare
    CAMPAIGN = "campaign"
    COST = "cost"


_SENTENCES = {
    Cause.OVERDUE: mark("It was overdue already: it was due on {days}, before the plan starts."),
    Cause.COOLING: mark("Its route, with cooling in {place}, allows nothing sooner than {days}."),
    Cause.ON_ITS_WAY: mark("It waits for {tonnes} t of coil on the way to {place}, which arrive on {days}."),
    Cause.HELD: mark("{tonnes} t of its coils are held in {place}, so other coil must take their place."),
    Cause.LEAD_TIME: mark("It needs hot coil, and the purchase lead time lets none arrive on {days}."),
    Cause.PINNED: mark("Pins or frozen days fix its lots at {place} on {days}."),
    Cause.SET_UP: mark(
        "It waits for a changeover to {family}: {place} is set up for {others} on {days}. "
        "That changeover costs {start_up}, and the wait costs {wait}."
    ),
    Cause.NOT_ALLOWED: mark("{place} has {spare} h free on {days}, but the line rules do not allow this order there."),
    Cause.CAMPAIGN: mark(
        "It waits for a campaign: {family} does not run on {place} on {days}. "
        "A start-up costs {start_up}, and the wait costs {wait}."
    ),
    Cause.COST: mark(
        "No single line, warehouse or campaign holds it back on {days}. That wait costs {wait}: "
        "either an earlier finish would cost more, or solving again will bring it forward."
    ),
}


@dataclass(frozen=True, slots=True)
class Reason:
    cause: Cause
    places: tuple[str, ...]  # lines or warehouses
    dates: tuple[dt.date, ...]  # ascending
    rule: SharedRule | None = None
    orders: tuple[str, ...] = ()  # the largest of those that fill the place
    more_orders: int = 0
    spare: float = 0.0  # in the rule's unit: on all the days together; of stock, the most on one of them
    family: str = ""
    others: tuple[str, ...] = ()  # the families that its line is set up for instead
    start_up: float = 0.0  # what one costs, or the cheapest changeover from those
    changeover_hours: float = 0.0  # that a full line loses on these days
    wait: float = 0.0  # the penalty that this reason accounts for
    tonnes: float = 0.0  # of its coils that are held or on their way; for a rule, the most that no plan can free

    def text(self, currency: str = "") -> str:
        place = list_names(self.places, MOST_NAMES) if self.places else tr("Purchase")
        tonnes = format_tonnes(self.tonnes)
        text = tr(
            self._sentence(),
            place=place,
            limit=tr(self.rule.words.limit, place=place) if self.rule else "",
            days=list_days(self.dates),
            orders=list_names(self.orders, MOST_NAMES, self.more_orders),
            spare=format_tonnes(self.spare),
            family=self.family,
            others=list_names(self.others, MOST_NAMES) if self.others else tr("no family"),
            start_up=format_cost(self.start_up, currency),
            wait=format_cost(self.wait, currency),
            tonnes=tonnes,
        )
        if self.rule and self.rule.words.besides and self.tonnes:
            text = tr(self.rule.words.besides, reason=text, tonnes=tonnes)
        if self.changeover_hours:
            hours = format_tonnes(self.changeover_hours)
            text = tr("{reason} Changeovers take {hours} h of its time.", reason=text, hours=hours)
        return text

    def _sentence(self) -> str:
        if self.rule:
            return self._rule_sentence(self.rule.words)
        if self.cause is Cause.COOLING and not self.dates:
            return mark("Its route, with cooling in {place}, allows no finish within the plan's days.")
        if self.cause is Cause.ON_ITS_WAY and not self.dates:
            return mark("It waits for {tonnes} t of coil on the way to {place}, which arrive after the plan's days.")
        if self.cause is Cause.CAMPAIGN and self.wait < self.start_up:
            return mark(
                "Waiting ({wait}) is cheaper than a start-up ({start_up}): {family} does not run on {place} on {days}."
            )
        return _SENTENCES[self.cause]

    def _rule_sentence(self, words: Words) -> str:
        if self.cause is Cause.CLOSED:
            return words.closed
        sentence = words.nearly_used_up if self.spare else words.used_up
        return words.too_small if "{orders}" in sentence and not self.orders else sentence


def list_days(dates: Sequence[dt.date]) -> str:
    """Days in a row become a range."""
    runs: list[list[dt.date]] = []
    for date in dates:
        if runs and (date - runs[-1][1]).days == 1:
            runs[-1][1] = date
        else:
            runs.append([date, date])
    return tr(", ").join(
        first.isoformat() if first == last else tr("{first} to {last}", first=first.isoformat(), last=last.isoformat())
        for first, last in runs
    )

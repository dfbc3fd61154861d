"""The reasons for which an order can be late, and their sentences."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from ...model.base._language import list_names, mark, tr
from ...model.plan._describe import format_cost, format_tonnes

MOST_NAMES = 3  # in one sentence


class Cause(StrEnum):
    OVERDUE = "overdue"
    COOLING = "cooling"
    ON_ITS_WAY = "on its way"
    LEAD_TIME = "lead time"
    PURCHASE_LIMIT = "purchase limit"
    HELD = "held"
    LINE_DOWN = "line down"
    LINE_FULL = "line full"
    PINNED = "pinned"
    FEED = "feed"
    WAREHOUSE_FULL = "warehouse full"
    CAMPAIGN = "campaign"
    COST = "cost"


_PLAIN = {
    Cause.OVERDUE: mark("It was overdue already: it was due on {days}, before the plan starts."),
    Cause.COOLING: mark("Its route, with cooling in {place}, allows nothing sooner than {days}."),
    Cause.ON_ITS_WAY: mark("It waits for {tonnes} t of coil on the way to {place}, which arrive on {days}."),
    Cause.LEAD_TIME: mark("It needs hot coil, and the purchase lead time lets none arrive on {days}."),
    Cause.PURCHASE_LIMIT: mark("It needs hot coil, and the purchase limit is reached on {days}, with {orders}."),
    Cause.HELD: mark("{tonnes} t of its coils are held in {place}, so other coil must take their place."),
    Cause.LINE_DOWN: mark("{place} has no hours on {days}."),
    Cause.LINE_FULL: mark("{place} is full on {days}, with {orders}."),
    Cause.PINNED: mark("Pins or frozen days fix its lots at {place} on {days}."),
    Cause.FEED: mark("It is held as feed for {place} on {days}: the line has no more than its cover."),
    Cause.WAREHOUSE_FULL: mark("{place} is full on {days}, with {orders}."),
    Cause.CAMPAIGN: mark(
        "It waits for a campaign: {family} does not run on {place} on {days}. "
        "A start-up costs {start_up}, and the wait costs {wait}."
    ),
    Cause.COST: mark(
        "No single line, warehouse or campaign holds it back on {days}. That wait costs {wait}: "
        "either an earlier finish would cost more, or solving again will bring it forward."
    ),
}
_WITH_SPARE = {
    Cause.PURCHASE_LIMIT: mark(
        "It needs hot coil, and the purchase limit leaves only {spare} t on {days}. The rest goes to {orders}."
    ),
    Cause.LINE_FULL: mark("{place} has only {spare} h free on {days}, too few for it. The rest goes to {orders}."),
    Cause.FEED: mark("It is held as feed for {place} on {days}: the line has at most {spare} t over its cover."),
    Cause.WAREHOUSE_FULL: mark("{place} has room for at most {spare} t more on {days}. It holds {orders}."),
}
_WITHOUT_ORDERS = {
    Cause.PURCHASE_LIMIT: mark("It needs hot coil, and the purchase limit allows only {spare} t on {days}."),
    Cause.LINE_FULL: mark("{place} has only {spare} h on {days}, too few for it."),
    Cause.WAREHOUSE_FULL: mark("{place} has room for only {spare} t on {days}, too little for it."),
}


@dataclass(frozen=True, slots=True)
class Reason:
    cause: Cause
    places: tuple[str, ...]  # lines or warehouses
    dates: tuple[dt.date, ...]  # ascending
    orders: tuple[str, ...] = ()  # the largest of those that fill the place
    more_orders: int = 0
    spare: float = 0.0  # free hours or purchases on all the days together; or the most free tonnes on one of them
    family: str = ""
    start_up: float = 0.0  # what one costs
    wait: float = 0.0  # the penalty that this reason accounts for
    tonnes: float = 0.0  # of its coils that are held or on their way
    set_aside: float = 0.0  # the most tonnes in a full warehouse that are held or have no order

    def text(self) -> str:
        text = tr(
            self._sentence(),
            place=list_names(self.places, MOST_NAMES) if self.places else tr("Purchase"),
            days=list_days(self.dates),
            orders=list_names(self.orders, MOST_NAMES, self.more_orders),
            spare=format_tonnes(self.spare),
            family=self.family,
            start_up=format_cost(self.start_up),
            wait=format_cost(self.wait),
            tonnes=format_tonnes(self.tonnes),
        )
        if not self.set_aside:
            return text
        tonnes = format_tonnes(self.set_aside)
        return tr(
            "{reason} Stock that is held or has no order takes {tonnes} t of its room.", reason=text, tonnes=tonnes
        )

    def _sentence(self) -> str:
        if self.cause is Cause.COOLING and not self.dates:
            return mark("Its route, with cooling in {place}, allows no finish within the plan's days.")
        if self.cause is Cause.ON_ITS_WAY and not self.dates:
            return mark("It waits for {tonnes} t of coil on the way to {place}, which arrive after the plan's days.")
        if self.cause is Cause.CAMPAIGN and self.wait < self.start_up:
            return mark(
                "Waiting ({wait}) is cheaper than a start-up ({start_up}): {family} does not run on {place} on {days}."
            )
        if not self.orders and self.cause in _WITHOUT_ORDERS:
            return _WITHOUT_ORDERS[self.cause]
        return (_WITH_SPARE if self.spare else _PLAIN)[self.cause]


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

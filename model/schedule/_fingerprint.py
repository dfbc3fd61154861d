"""What a stored schedule was made for. A workbook keeps this, so the same shop must give the same text for ever."""

import hashlib
from functools import lru_cache

import numpy as np

from ..problem._problem import Floats
from ._shop import Shop

_LENGTH = 16


@lru_cache(maxsize=1)
def shop_fingerprint(shop: Shop) -> str:
    """Changes with any job, rule or cost, and with the coils' own names; not with other names, pins or sorting."""
    lines, rules = shop.lines, shop.rules
    line, column = np.nonzero(lines.hours != lines.usual_hours[:, None])
    tables = [
        _options(shop),
        np.array([line, column, lines.hours[line, column]]),
        np.array([lines.usual_hours, lines.transition_cost, lines.transition_hours, lines.idle_cost]),
        lines.longest_run,
        np.array([rules.line, rules.largest_rise, rules.largest_fall]),
        np.array([rules.cost_of_rise, rules.cost_of_fall, rules.in_percent]),
        *(np.array([set_ups.cost, set_ups.hours]) for set_ups in lines.set_ups),
    ]
    firsts = [set_ups.first for set_ups in lines.set_ups]
    digest = hashlib.sha256(repr((shop.origin.isoformat(), shop.days, firsts, _own_names(shop))).encode())
    for table in tables:
        digest.update(repr(table.shape).encode() + _single(table).tobytes())
    return digest.hexdigest()[:_LENGTH]


def heads_fingerprint(shop: Shop) -> str:
    """Empty if nothing is pinned."""
    heads = [[(shop.jobs.coil[job], int(shop.jobs.step[job])) for job in head] for head in shop.heads]
    return hashlib.sha256(repr(heads).encode()).hexdigest()[:_LENGTH] if any(heads) else ""


def _own_names(shop: Shop) -> list[str]:
    """Of the coils that are not named after their order."""
    coils = zip(shop.jobs.coil, shop.jobs.order.tolist(), strict=True)
    return sorted({coil for coil, order in coils if coil.rpartition("/")[0] != shop.orders[order]})


def _options(shop: Shop) -> Floats:
    """A column for each option, with all that is known of its job, sorted."""
    jobs, options = shop.jobs, shop.options
    of_jobs = [jobs.step, jobs.tonnes, jobs.day, jobs.previous < 0, jobs.release, jobs.transfer, jobs.cooling]
    of_jobs += [jobs.delay_cost, *shop.rules.values[:, jobs.order]]
    of_options = [options.line, options.family, options.hours, options.extra_cost]
    table = _single(np.array([*(row[options.job] for row in of_jobs), *of_options]))
    return table[:, np.lexsort(table)]


def _single(table: Floats) -> Floats:
    """In single precision, because a spreadsheet keeps only 15 digits of a number; and with one form of NaN."""
    return np.where(np.isnan(table), -np.inf, table).astype("<f4")

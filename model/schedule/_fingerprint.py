"""What a stored schedule was made for. A workbook keeps this, so the same shop must give the same text for ever."""

import hashlib
from functools import lru_cache

import numpy as np

from ..problem._problem import Floats, Ints
from ..problem._standard_order import by_keys, key_of, new_numbers
from ._shop import Shop

_LENGTH = 16


@lru_cache(maxsize=1)
def shop_fingerprint(shop: Shop) -> str:
    """Changes with any job, rule or cost, and with the coils' own names; not with other names, pins or sorting."""
    lines, rules = shop.lines, shop.rules
    order = _line_order(shop)
    new_line = new_numbers(order)
    states = [_state_order(shop, line) for line in range(len(order))]
    hours, usual = lines.hours[order], lines.usual_hours[order]
    line, column = np.nonzero(hours != usual[:, None])
    of_rules = np.array([new_line[rules.line], rules.largest_rise, rules.largest_fall, rules.in_percent])
    of_rules = np.vstack([of_rules, rules.cost_of_rise, rules.cost_of_fall])
    rule_order = by_keys([(key_of(of_rules[:, at]), name) for at, name in enumerate(rules.property)])
    tables = [
        _options(shop, new_line, states, rule_order),
        np.array([line, column, hours[line, column]]),
        _of_lines(shop)[:, order],
        of_rules[:, rule_order],
    ]
    firsts = []
    for at in order:
        set_ups, cells = lines.set_ups[at], np.ix_(states[at], states[at][:-1])
        tables.append(np.array([set_ups.cost[cells], set_ups.hours[cells]]))
        firsts.append(states[at].tolist().index(set_ups.first))
    digest = hashlib.sha256(repr((shop.origin.isoformat(), shop.days, firsts, _own_names(shop))).encode())
    for table in tables:
        digest.update(repr(table.shape).encode() + _single(table).tobytes())
    return digest.hexdigest()[:_LENGTH]


def heads_fingerprint(shop: Shop) -> str:
    """Empty if nothing is pinned."""
    in_order = [shop.heads[line] for line in _line_order(shop)] if any(shop.heads) else []
    heads = [[(shop.jobs.coil[job], int(shop.jobs.step[job])) for job in head] for head in in_order]
    return hashlib.sha256(repr(heads).encode()).hexdigest()[:_LENGTH] if any(heads) else ""


def _own_names(shop: Shop) -> list[str]:
    """Of the coils that are not named after their order."""
    coils = zip(shop.jobs.coil, shop.jobs.order.tolist(), strict=True)
    return sorted({coil for coil, order in coils if coil.rpartition("/")[0] != shop.orders[order]})


def _of_lines(shop: Shop) -> Floats:
    lines = shop.lines
    costs = lines.transition_cost, lines.idle_cost
    return np.array([lines.usual_hours, lines.transition_hours, lines.longest_run, *costs])


def _line_order(shop: Shop) -> Ints:
    """By what they are and do. A name decides only between lines that are alike."""
    figures, options, keys = _of_lines(shop), shop.options, []
    for line, name in enumerate(shop.lines.names):
        work, changeovers = options.hours[options.line == line], shop.lines.set_ups[line].cost.ravel()
        keys.append((key_of(figures[:, line], shop.lines.hours[line], np.sort(work), np.sort(changeovers)), name))
    return by_keys(keys)


def _state_order(shop: Shop, line: int) -> Ints:
    """Likewise for a line's families. The state of having none stays the last."""
    set_ups, options, keys = shop.lines.set_ups[line], shop.options, []
    for state, name in enumerate(shop.lines.families[line]):
        work = options.hours[(options.line == line) & (options.family == state)]
        shares = work, set_ups.cost[state], set_ups.cost[:, state], set_ups.hours[state], set_ups.hours[:, state]
        keys.append((key_of(state == set_ups.first, *map(np.sort, shares)), name))
    return np.append(by_keys(keys), len(keys))


def _options(shop: Shop, new_line: Ints, states: list[Ints], rule_order: Ints) -> Floats:
    """A column for each option, with all that is known of its job, sorted."""
    jobs, options = shop.jobs, shop.options
    of_jobs = [jobs.step, jobs.tonnes, jobs.day, jobs.previous < 0, jobs.release, jobs.transfer, jobs.cooling]
    of_jobs += [jobs.delay_cost, *shop.rules.values[rule_order][:, jobs.order]]
    family = options.family.copy()
    for line, order in enumerate(states):
        here = options.line == line
        family[here] = new_numbers(order)[options.family[here]]
    of_options = [new_line[options.line], family, options.hours, options.extra_cost]
    table = _single(np.array([*(row[options.job] for row in of_jobs), *of_options]))
    return table[:, np.lexsort(table)]


def _single(table: Floats) -> Floats:
    """In single precision, because a spreadsheet keeps only 15 digits of a number; and with one form of NaN."""
    return np.where(np.isnan(table), -np.inf, table).astype("<f4")

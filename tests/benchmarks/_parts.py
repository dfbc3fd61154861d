"""The parts of the benchmark of the methods. Each gives the text and the table of one section of the page."""

from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean

from coilplan.model.plan._describe import format_percent
from coilplan.model.plan._evaluate import Evaluation, as_little_breach
from coilplan.solver.search._types import OPERATING_GAP_TARGET, Method, Options, Progress
from tests.benchmarks._books import (
    TABLE_1,
    Book,
    find,
    in_folder,
    read_book,
    synthetic,
    synthetic_lot_sizing,
    synthetic_mill,
    with_blank_penalties,
)
from tests.benchmarks._figure import draw
from tests.benchmarks._measure import Run, measure
from tests.benchmarks._mill_designs import DESIGNS
from tests.benchmarks._shapes import SHAPES
from tests.benchmarks._wheel import best_wheel

# Time limits in seconds, by days and orders
_PLANTS = {(14, 140): 60, (28, 220): 60, (28, 2000): 60, (28, 5000): 120}
_GENERATED = {(28, 220): 60, (28, 2000): 60, (28, 20_000): 60, (180, 1000): 120}
_MILLS = {(7, 60): 60, (14, 140): 60, (28, 220): 60, (28, 2000): 120, (28, 5000): 120}
_MEDIUM = ((14, 140), (28, 220))  # a part takes the largest that is allowed
_LOT_SIZING = {(15, 14): 5, (28, 26): 12}  # families
_MOST_ORDERS_FOR_ALL = 220  # larger books get the slow methods only if `--methods` names them
_RUN_COLUMNS = "Book|Method|Limit|First plan|Cost|Over best known|Bound|Gap|Time|Overrun|Peak memory"


def generated(given: Namespace) -> str:
    """Generated books of every size"""
    rows = []
    for size in _sizes(given, _GENERATED):
        book = synthetic("plant", *size)
        rows += [_run_row(book, _run(given, book, method, _GENERATED[size])) for method in _methods(given, "fast")]
    return _table(_RUN_COLUMNS, rows)


def plants(given: Namespace) -> str:
    """Plants with best known costs"""
    rows, runs = [], dict[str, list[Run]]()
    for size in _sizes(given, _PLANTS):
        book = find(given.books, "plant", *size)
        others: list[Method] = ["paper", "direct"] if size[1] <= _MOST_ORDERS_FOR_ALL else []
        runs[book.name] = [_run(given, book, method, _PLANTS[size]) for method in _methods(given, "fast", *others)]
        rows += [_run_row(book, run) for run in runs[book.name]]
    figure = f"cost-over-time-{given.engine}.png"
    if runs:
        draw(given.output / figure, runs)
    return f"{_table(_RUN_COLUMNS, rows)}\n\n![Cost and lower bound over time]({figure})"


def mills(given: Namespace) -> str:
    """Mills with changeovers, against the product wheel"""
    rows = []
    for book in _mill_books(given):
        orders = len(book.problem.orders.names)
        seconds = _MILLS.get((book.problem.days, orders), 60)
        wheel = best_wheel(book.problem)
        costs = _cost(wheel.cost, wheel.breach), _over_best_known(book, wheel.cost)
        rows.append((book.name, "wheel", "–", "–", *costs, *["–"] * 6))
        others: list[Method] = ["direct"] if orders <= _MOST_ORDERS_FOR_ALL else []
        for method in _methods(given, "fast", *others):
            run = _run(given, book, method, seconds)
            rows.append((*_run_row(book, run), _saving(run, wheel)))
    text = (
        "The *wheel* is a hand planner's baseline: each line changes to its next family every one, two or three days, "
        "whichever is best, and an LP finds the lots. Changeovers after which it makes nothing are dropped. "
        "A line with more than seven families takes several at each "
        "turn. *Saving* is the share of the wheel's cost; it compares only plans with the same breach."
    )
    return f"{text}\n\n{_table(f'{_RUN_COLUMNS}|Saving', rows)}"


def shapes(given: Namespace) -> str:
    """Plants of other shapes"""
    sizes = _sizes(given, _MEDIUM)[-1:]
    books = (synthetic("plant", *size, shape=shape) for size in sizes for shape in SHAPES if shape != "mill")
    rows = [_run_row(book, _run(given, book, method, 60)) for book in books for method in _methods(given, "fast")]
    text = "`reversing` visits lines twice, `tinplate` cools after a continuous line, and `tight` has little room."
    return f"{text}\n\n{_table(_RUN_COLUMNS, rows)}"


def penalties(given: Namespace) -> str:
    """Stated and blank penalties"""
    rows = []
    for size in _sizes(given, _MEDIUM)[-1:]:
        books = synthetic("plant", *size), with_blank_penalties(*size)
        for method in _methods(given, "fast"):
            runs = [_run(given, book, method, 60, percent=0) for book in books]
            rows.append((books[0].name, method, *(_share(run.operating_gap) for run in runs)))
    text = "The operating gap of one book with campaign minimums, with its own penalties and with both left blank."
    return f"{text}\n\n{_table('Book|Method|Stated|Blank', rows)}"


def paper_books(given: Namespace) -> str:
    """Books of the paper's kind"""
    rows = []
    for size in _sizes(given, TABLE_1):
        book, target = find(given.books, "paper", *size), TABLE_1[size][0] / 100
        for method in _methods(given, "fast"):
            run = _run(given, book, method, 60)
            reached = (point.seconds for point in run.history if _is_within(point, target))
            shares = map(_share, (target, run.gap, run.operating_gap))
            rows.append((book.name, method, *shares, _seconds(next(reached, None)), _seconds(run.seconds)))
    text = "*Reached* is the time to the paper's gap for that size or to an operating gap of 0.5%, whichever is first."
    return f"{text}\n\n{_table('Book|Method|Paper’s gap|Gap|Operating gap|Reached|Time', rows)}"


def race(given: Namespace) -> str:
    """Time to the paper's gap"""
    rows = []
    for size in _sizes(given, TABLE_1)[-1:]:
        others = (synthetic("paper", *size, seed) for seed in range(1, min(3, given.repeats)))
        for book in (find(given.books, "paper", *size), *others):
            fast, direct = (_run(given, book, method, 300, TABLE_1[size][0]) for method in ("fast", "direct"))
            # A `direct` that the limit stopped would have taken longer still.
            ratio = f"{'' if direct.stop == 'gap' else 'over '}{direct.seconds / fast.seconds:.1f}"
            times = [_seconds(run.seconds) + ("" if run.stop == "gap" else ", not reached") for run in (fast, direct)]
            rows.append((book.name, *times, _share(fast.gap), _share(direct.gap), ratio if fast.stop == "gap" else "–"))
    return _table("Book|`fast`|`direct`|Gap of `fast`|Gap of `direct`|Times sooner", rows)


def scaling(given: Namespace) -> str:
    """Ten times the orders"""
    rows, most = [], min(5000, given.most_orders)
    for method in _methods(given, "fast"):
        books = [synthetic("plant", min(28, given.most_days), orders) for orders in (most // 10, most)]
        small, large = runs = [_run(given, book, method, 60) for book in books]
        for book, run in zip(books, runs, strict=True):
            rows.append((book.name, method, _seconds(run.first_plan_seconds), _memory(run)))
        pairs = ((small.first_plan_seconds, large.first_plan_seconds), (small.peak_bytes, large.peak_bytes))
        rows.append(("Growth", method, *(f"× {b / a:.1f}" if a and b else "–" for a, b in pairs)))
    return _table("Book|Method|First plan|Peak memory", rows)


def experiment(given: Namespace) -> str:
    """The paper's experiment"""
    methods, sizes, rows = _methods(given, "paper", "fast"), _sizes(given, TABLE_1), []
    every: dict[Method, list[Run]] = {method: [] for method in methods}
    for size in sizes:
        percent, seconds = TABLE_1[size]
        books = [synthetic("paper", *size, seed) for seed in range(given.repeats)]
        row = [f"{size[0]} × {size[1]}", f"{percent:.6f}%", f"{seconds} s"]
        for method in methods:
            runs = [_run(given, book, method, 60, percent) for book in books]
            every[method] += runs
            row += _means(runs)
        rows.append(row)
    if sizes:
        percent, seconds = (fmean(TABLE_1[size][at] for size in sizes) for at in (0, 1))
        means = [cell for runs in every.values() for cell in _means(runs)]
        rows.append(["All", f"{percent:.6f}%", f"{seconds:.0f} s", *means])
    text = (
        f"Means of {given.repeats} books for each size, beside Table 1 of Liu, Zhang and Tang (2012). A run stops at "
        "the table's gap for its size, or at the time limit. Our books are synthetic and the paper's came from a mill, "
        "and its times are from other hardware. The gap depends mostly on a book's penalties: the fewer late orders, "
        "the larger it is."
    )
    columns = "".join(f"|`{method}`: gap|time|reached" for method in methods)
    return f"{text}\n\n{_table(f'Days × orders|Table 1: gap|time{columns}', rows)}"


def _mill_books(given: Namespace) -> Iterator[Book]:
    if given.workbooks:
        yield from map(read_book, given.workbooks)
        return
    for design in DESIGNS:
        for days, orders in _sizes(given, _MILLS):
            yield in_folder(given.books, f"{design}-{days}x{orders}") or synthetic_mill(design, days, orders)
    for size in _sizes(given, _LOT_SIZING):
        yield synthetic_lot_sizing(*size, _LOT_SIZING[size])


def _saving(run: Run, wheel: Evaluation) -> str:
    if run.cost is None or run.breach is None:
        return "–"
    if not as_little_breach(run.breach, wheel.breach):
        return "more breach"
    if not as_little_breach(wheel.breach, run.breach):
        return "less breach"
    return f"{1 - run.cost / wheel.cost:.1%}" if wheel.cost else "–"


def _is_within(point: Progress, target: float) -> bool:
    if not point.least_breach_proven or point.gap is None or point.operating_gap is None:
        return False
    return point.gap <= target or point.operating_gap <= OPERATING_GAP_TARGET


def _sizes(given: Namespace, sizes: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    return [(days, orders) for days, orders in sizes if days <= given.most_days and orders <= given.most_orders]


def _methods(given: Namespace, *usual: Method) -> Sequence[Method]:
    return given.methods or usual


def _run(given: Namespace, book: Book, method: Method, seconds: float, percent: float | None = None) -> Run:
    options = Options(method=method, engine=given.engine, time_limit=given.time_limit or seconds, gap_percent=percent)
    return measure(book.name, book.problem, options)


def _run_row(book: Book, run: Run) -> Sequence[str]:
    return (
        *(book.name, run.options.method, f"{run.options.time_limit:g} s", _seconds(run.first_plan_seconds)),
        *(
            _cost(run.cost, run.breach),
            _over_best_known(book, run.cost),
            f"{run.bound:,.0f}",
            _share(run.gap),
            _seconds(run.seconds) + ", failed" * (run.stop == "failed"),
        ),
        *(f"{run.overrun:.1%}", _memory(run)),
    )


def _cost(cost: float | None, breach: float | None) -> str:
    return "no plan" if cost is None else f"{cost:,.0f}" + f", breach {breach:,.0f} t" * bool(breach)


def _over_best_known(book: Book, cost: float | None) -> str:
    return f"{cost / book.best_known - 1:+.1%}" if cost and book.best_known else "–"


def _means(runs: list[Run]) -> list[str]:
    gaps = [run.gap for run in runs if run.gap is not None and run.bound]
    mean = f"{100 * fmean(gaps):.6f}%" + f" ({len(gaps)} books)" * (len(gaps) < len(runs)) if gaps else "–"
    reached = sum(run.stop == "gap" for run in runs)
    return [mean, _seconds(fmean(run.seconds for run in runs)), f"{reached} of {len(runs)}"]


def _seconds(seconds: float | None) -> str:
    return "–" if seconds is None else f"{seconds:.1f} s"


def _share(fraction: float | None) -> str:
    return "–" if fraction is None else format_percent(fraction)


def _memory(run: Run) -> str:
    return f"{run.peak_bytes / 2**20:,.0f} MiB" if run.peak_bytes else "–"


def _table(columns: str, rows: Iterable[Sequence[str]]) -> str:
    header = columns.split("|")
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))

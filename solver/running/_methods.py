"""Run the chosen method in this process."""

from collections.abc import Callable

from ...model.base._language import tr
from ..engines._interface import EngineError
from ..search._search import Search
from ..search._types import Method, Stop
from ._pins import settle_commitments

_LARGEST_WHOLE = 1_000_000  # items × days of a model that holds them all; each takes about 3 kB


def run_method(search: Search) -> Stop:
    """Raises `Conflict` if pins or promises cannot hold, and `EngineError`; `search` keeps what it had."""
    if not search.problem.orders.names:
        only = search.offer(search.problem.empty_plan())
        search.prove_breach(only.breach)
    if search.options.method != "fast" and search.problem.items.hot.size > _LARGEST_WHOLE:
        message = tr("This book is too large for the method “{method}”. Use “fast”.", method=search.options.method)
        raise EngineError(message)
    if search.options.method == "paper" and search.problem.one_family_lines:
        lines = tr(", ").join(search.problem.operations.names[line] for line in search.problem.one_family_lines)
        message = tr(
            "The paper's model has no lines with one family at a time, such as {lines}. Use “fast” or “direct”.",
            lines=lines,
        )
        raise EngineError(message)
    settle_commitments(search)
    if not search.should_stop():
        _method(search.options.method)(search)
    return search.stop or "iterations"


def _method(name: Method) -> Callable[[Search], None]:
    if name == "fast":
        from ..fast._method import run
    elif name == "paper":
        from ..whole._paper import run
    else:
        from ..whole._direct import run
    return run

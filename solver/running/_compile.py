"""The work of the process that compiles hot loops."""

from collections.abc import Sequence

from ..jit._cache import OWNERS
from ..jit._compiling import mark_compiled


def compile_loops(owners: Sequence[str]) -> None:
    """Those of all owners, if none is named."""
    for owner in owners or OWNERS:
        from ..fast._rehearsal import rehearse

        rehearse()
        mark_compiled(owner)

"""The work of the processes that compile hot loops."""

import gc
import time
from collections.abc import Sequence
from importlib import import_module

from ..engines._interface import POLL_SECONDS
from ..jit._cache import OWNERS
from ..jit._compiling import compiling, install, is_installed, mark_compiled
from ..jit._turn import own_turn


def compile_loops(owners: Sequence[str]) -> None:
    """Run each loop once, which loads it or compiles it. Those of all owners, if none is named."""
    gc.set_threshold(100_000)  # the compiler makes millions of objects, and keeps most of them
    for owner in owners or OWNERS:
        with own_turn(owner):
            import_module(f"..{owner}._rehearsal", __package__).rehearse()
            mark_compiled(owner)


def precompile() -> bool:
    """Give this installation the machine code that it lacks. False if that failed: each user then compiles."""
    missing = [owner for owner in OWNERS if not is_installed(owner)]
    with compiling(*missing) as is_compiling:
        while is_compiling():
            time.sleep(POLL_SECONDS)
    for owner in missing:
        install(owner)
    return all(map(is_installed, missing))

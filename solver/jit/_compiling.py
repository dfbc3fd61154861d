"""Getting the hot loops compiled, once for each machine, without holding up the first plan.

The compiler is Python code that would hog the interpreter's lock, so it runs in a process of its own and leaves
the machine code in the user's cache folder. This module imports no numba.
"""

import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..engines._process import child_process, own_command
from ._cache import cache_folder, read_sound, write_checked

_CONTENTS = "complete"  # the file that lists the others, once they are all there


def is_compiled(owner: str) -> bool:
    """False again when a file is lost or damaged, so that the next solve replaces it."""
    folder = cache_folder(owner)
    if folder is None or not (names := read_sound(folder / _CONTENTS)):
        return False
    return all(read_sound(folder / name) for name in names.decode().splitlines())


@contextmanager
def compiling(*owners: str) -> Iterator[Callable[[], bool]]:
    """Compile in the background if need be, until leaving. Gives a function that tells whether that still goes on."""
    missing = [owner for owner in owners if cache_folder(owner) and not is_compiled(owner)]
    if not missing:
        yield lambda: False
        return
    with child_process(own_command("--compile", *missing), stderr=subprocess.DEVNULL) as process:
        yield lambda: process.poll() is None and not all(map(is_compiled, missing))


def mark_compiled(owner: str) -> None:
    """Call this once each of the owner's loops has run."""
    if folder := cache_folder(owner):
        names = [path.name for path in folder.glob("*.code") if read_sound(path)]
        write_checked(folder / _CONTENTS, "\n".join(names).encode())

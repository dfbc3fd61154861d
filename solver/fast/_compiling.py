"""Getting the hot loops compiled, once for each machine, without holding up the first plan.

The compiler is Python code that would hog the interpreter's lock, so it runs in a process of its own and leaves
the machine code in the user's cache folder. This module imports no numba.
"""

import hashlib
import os
import platform
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from coilplan.solver.engines._process import child_process, own_command


@cache
def cache_folder() -> Path | None:
    """None if no folder can be written. Its name changes with the code: numba itself watches one file only."""
    here = Path(__file__).resolve().parent
    digest = hashlib.sha256(f"{here} {sys.version} {platform.node()} {version('numba')}".encode(errors="replace"))
    for source in sorted((here / "compiled").glob("*.py")):
        digest.update(f"{source.stat().st_mtime}".encode() + source.read_bytes())
    home = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    folder = Path(home) / "Coilplan" / "compiled" / digest.hexdigest()[:16]
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder):
            return folder
    return None


def is_compiled() -> bool:
    folder = cache_folder()
    return folder is not None and (folder / "complete").exists()


@contextmanager
def compiling() -> Iterator[Callable[[], bool]]:
    """Compile in the background if need be, until leaving. Gives a function that tells whether that still goes on."""
    if is_compiled() or cache_folder() is None:
        yield lambda: False
        return
    with child_process(own_command("--compile"), stderr=subprocess.DEVNULL) as process:
        yield lambda: process.poll() is None and not is_compiled()


def compile_all() -> None:
    """The work of that process."""
    from coilplan.solver.fast._rehearsal import rehearse

    rehearse()
    if folder := cache_folder():
        (folder / "complete").touch()

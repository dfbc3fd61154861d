"""Getting the hot loops compiled where the installation has no code that fits, without holding up the first plan.

The compiler is Python code that would hog the interpreter's lock, so it runs in a process of its own and leaves
the machine code in the user's cache folder. This module imports no numba.
"""

import re
import shutil
import subprocess
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ..engines._process import child_process, own_command
from ._cache import cache_folder, code_folders, find_sound, installed_folder, read_sound, write_checked

_CONTENTS = "complete"  # the file that lists the others, once they are all there


def is_compiled(owner: str) -> bool:
    """False again when a file is lost or damaged, so that the next solve replaces it."""
    return bool(_complete_list(owner))


def is_installed(owner: str) -> bool:
    """Whether the installation alone has all the code, so that no user has to compile."""
    folder = installed_folder(owner)
    names = _listed_in(folder)
    return bool(names) and all(read_sound(folder / name) for name in names)


@contextmanager
def compiling(*owners: str) -> Iterator[Callable[[], bool]]:
    """Compile in the background if need be, until leaving. Gives a function that tells whether that still goes on."""
    missing = [owner for owner in owners if cache_folder(owner) and not is_compiled(owner)]
    with ExitStack() as stack:
        compilers = {
            owner: stack.enter_context(child_process(own_command("--compile", owner), stderr=subprocess.DEVNULL))
            for owner in missing
        }
        yield lambda: any(process.poll() is None and not is_compiled(owner) for owner, process in compilers.items())


def mark_compiled(owner: str) -> None:
    """Call this once each of the owner's loops has run."""
    if cache := cache_folder(owner):
        names = {path.name for folder in code_folders(owner) for path in folder.glob("*.code") if read_sound(path)}
        write_checked(cache / _CONTENTS, "\n".join(sorted(names)).encode())


def install(owner: str) -> None:
    """Copy the compiled code into the installation, in the place of any that no longer fits."""
    folder, names = installed_folder(owner), _complete_list(owner)
    if not names:
        return
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        for other in folder.parent.iterdir():
            if other != folder and re.fullmatch(f"{owner}-[0-9a-f]{{16}}", other.name):
                shutil.rmtree(other, ignore_errors=True)
    for name in names:
        write_checked(folder / name, find_sound(owner, name) or b"")
    write_checked(folder / _CONTENTS, "\n".join(names).encode())


def _complete_list(owner: str) -> list[str]:
    """The names of all the owner's files, if each is whole in one folder or the other."""
    for names in map(_listed_in, code_folders(owner)):
        if names and all(find_sound(owner, name) for name in names):
            return names
    return []


def _listed_in(folder: Path) -> list[str]:
    return (read_sound(folder / _CONTENTS) or b"").decode().splitlines()

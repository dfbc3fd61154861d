"""The folders of machine code, and their files. Each begins with a checksum, so that a damaged one is never run.

Code is looked for in the user's cache, and then in the folder that came with the installation. A solve writes only
to the first.
"""

import hashlib
import os
from contextlib import suppress
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.metadata import version
from pathlib import Path

from ...model.base._files import check_writable, replacing

# The folders of `solver` that have a folder `compiled`, and a `rehearse` in `_rehearsal.py`.
OWNERS = ("fast", "schedule")

_CHECKSUM_BYTES = hashlib.sha256().digest_size


@cache
def cache_folder(owner: str) -> Path | None:
    """None if no folder can be written."""
    home = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    folder = Path(home) / "Coilplan" / "compiled" / _cache_key(owner)
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        check_writable(folder)
        return folder
    return None


@cache
def installed_folder(owner: str) -> Path:
    """It does not exist if the installation has no code that fits."""
    usual = Path(__file__).resolve().parents[2] / "machine_code"
    return Path(os.environ.get("COILPLAN_MACHINE_CODE") or usual) / _cache_key(owner)


def code_folders(owner: str) -> list[Path]:
    return [folder for folder in (cache_folder(owner), installed_folder(owner)) if folder]


def _cache_key(owner: str) -> str:
    """Changes with all that the machine code depends on, but not with the computer or the place of the program."""
    here = Path(__file__).resolve().parent
    interface = EXTENSION_SUFFIXES[0]  # names Python's minor version, the system and the processor's architecture
    digest = hashlib.sha256(f"{interface} {version('numba')}".encode())
    for source in (here / "_jit.py", *sorted((here.parent / owner / "compiled").glob("*.py"))):
        digest.update(source.read_bytes())
    return f"{owner}-{digest.hexdigest()[:16]}"


def find_sound(owner: str, name: str) -> bytes | None:
    """The content of the first file of this name that is whole."""
    return next(filter(None, (read_sound(folder / name) for folder in code_folders(owner))), None)


def read_sound(path: Path) -> bytes | None:
    """What `write_checked` wrote; None if the file is missing or damaged."""
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    return content if hashlib.sha256(content).digest() == checksum else None


def write_checked(path: Path, content: bytes) -> None:
    """A full disk raises nothing: the code is in memory, and the solve goes on with it."""
    with suppress(OSError), replacing(path) as stream:
        stream.write(hashlib.sha256(content).digest() + content)

"""The folders of compiled code, and their files. Each begins with a checksum, so that a damaged one is never run."""

import hashlib
import os
import sys
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from ...model.base._files import check_writable, replacing

OWNERS = ("fast",)  # the folders of `solver` that have a folder `compiled`

_CHECKSUM_BYTES = hashlib.sha256().digest_size
_CPU_INFO = Path("/proc/cpuinfo")
_CPU_FACTS = ("vendor_id", "cpu family", "model", "flags", "CPU implementer", "CPU part", "Features")
_CPU_VARIABLES = ("PROCESSOR_IDENTIFIER", "NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES")  # Windows sets the first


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


def _cache_key(owner: str) -> str:
    """Changes with all that the machine code depends on. A bundle's two launchers have the same key."""
    here = Path(__file__).resolve().parent
    digest = hashlib.sha256(f"{here} {owner} {sys.version} {version('numba')} {_processor()}".encode(errors="replace"))
    for source in (here / "_jit.py", *sorted((here.parent / owner / "compiled").glob("*.py"))):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


def _processor() -> str:
    """The kind of CPU, as the system tells it: to ask the compiler would load 170 MB into the window."""
    facts = [os.environ.get(name, "") for name in _CPU_VARIABLES]
    with suppress(OSError):
        lines = _CPU_INFO.read_text(encoding="ascii", errors="replace").splitlines()
        facts += sorted({line for line in lines if line.partition(":")[0].strip() in _CPU_FACTS})
    return " ".join(facts)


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

"""The tree of a process, from Linux's /proc. Elsewhere it is empty."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_SAMPLE_SECONDS = 0.1


def descendants(pid: int) -> list[int]:
    children = []
    with suppress(OSError):  # a process may end at any moment
        for thread in Path(f"/proc/{pid}/task").iterdir():
            with suppress(OSError):
                children += [int(word) for word in (thread / "children").read_text().split()]
    return [found for child in children for found in (child, *descendants(child))]


def name_of(pid: int) -> str:
    return _status(pid).get("Name", "")


def is_alive(pid: int) -> bool:
    return _status(pid).get("State", "Z")[0] not in "ZX"


def resident_bytes(pid: int) -> int:
    return 1024 * int(_status(pid).get("VmRSS", "0 kB").split()[0])


@contextmanager
def watched_memory() -> Iterator[list[int]]:
    """Samples of the resident bytes of this process and its descendants together."""
    samples, done = [0], threading.Event()

    def watch() -> None:
        while not done.wait(_SAMPLE_SECONDS):
            samples.append(sum(map(resident_bytes, [os.getpid(), *descendants(os.getpid())])))

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield samples
    finally:
        done.set()


def _status(pid: int) -> dict[str, str]:
    try:
        lines = Path(f"/proc/{pid}/status").read_text(errors="replace").splitlines()
    except OSError:
        return {}
    return {key: value.strip() for key, _, value in (line.partition(":") for line in lines)}

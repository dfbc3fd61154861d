"""One compiler at a time for each owner: a solve waits for that of the window, and does not repeat its work."""

import errno
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from ._cache import cache_folder


@contextmanager
def own_turn(owner: str) -> Iterator[None]:
    """The system frees the lock when its holder ends in any way. Where there are no locks, all go ahead at once."""
    with ExitStack() as stack:
        if folder := cache_folder(owner):
            with suppress(OSError):
                _wait_for_lock(stack.enter_context((folder / "lock").open("ab")).fileno())
        yield


if sys.platform == "win32":
    import msvcrt

    def _wait_for_lock(file: int) -> None:
        while True:
            try:
                return msvcrt.locking(file, msvcrt.LK_LOCK, 1)
            except OSError as error:
                if error.errno != errno.EDEADLOCK:  # its word for giving up after ten seconds
                    raise

else:
    import fcntl

    def _wait_for_lock(file: int) -> None:
        fcntl.flock(file, fcntl.LOCK_EX)

"""Ctrl-C, a plain `kill` and a closed terminal all stop a command in the same orderly way."""

import ctypes
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager

_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
_CONSOLE_CLOSED = 2  # CTRL_CLOSE_EVENT


@contextmanager
def stop_as_event() -> Iterator[threading.Event]:
    """Around a solve and the writing of its result: a stop sets the event, and so cannot spoil the writing."""
    event = threading.Event()
    with on_stop_signals(event.set), _on_console_closed(event.set):
        yield event


def stop_as_interrupt() -> AbstractContextManager[None]:
    """Around all other work: a stop raises `KeyboardInterrupt`, which clears away drafts and temporary folders."""

    def interrupt() -> None:
        raise KeyboardInterrupt

    return on_stop_signals(interrupt)


@contextmanager
def on_stop_signals(stop: Callable[[], None]) -> Iterator[None]:
    with ExitStack() as restore:
        if threading.current_thread() is threading.main_thread():
            for number in _SIGNALS:
                under_nohup = number.name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN
                if not under_nohup:
                    restore.callback(signal.signal, number, signal.signal(number, lambda *_: stop()))
        yield


@contextmanager
def _on_console_closed(stop: Callable[[], None]) -> Iterator[None]:
    """Windows ends the program when its handler returns, or after five seconds. So the handler waits for the work."""
    done = threading.Event()

    def handle(event: int) -> bool:
        if event != _CONSOLE_CLOSED:
            return False
        stop()
        return done.wait()

    with _console_handler(handle):
        try:
            yield
        finally:
            done.set()


@contextmanager
def _console_handler(handle: Callable[[int], bool]) -> Iterator[None]:
    if sys.platform == "win32":
        handler = ctypes.WINFUNCTYPE(ctypes.c_int, ctypes.c_ulong)(handle)
        ctypes.windll.kernel32.SetConsoleCtrlHandler(handler, True)
        try:
            yield
        finally:
            ctypes.windll.kernel32.SetConsoleCtrlHandler(handler, False)
    else:
        yield

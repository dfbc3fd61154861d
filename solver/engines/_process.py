"""Child processes that cannot outlive this one, however it ends, and that open no console window."""

import os
import signal
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, Any


def own_command(*arguments: str) -> list[str]:
    """The command that starts this program again, from a checkout, an installed copy or a bundle."""
    if getattr(sys, "frozen", False):
        return [sys.executable, *arguments]
    return [sys.executable, "-P", str(Path(__file__).resolve().parents[2] / "main.py"), *arguments]


@contextmanager
def child_process(
    command: Sequence[str],
    *,
    folder: Path | None = None,
    environment: Mapping[str, str] | None = None,
    stdin: int = subprocess.DEVNULL,
    stdout: int = subprocess.PIPE,
    stderr: int | IO[bytes] = subprocess.STDOUT,
    leader: bool = False,
) -> Iterator["subprocess.Popen[bytes]"]:
    """Start a process, and kill and reap it on leaving.

    A `leader` starts others. They are killed with it, and a terminal's Ctrl-C reaches none of them.
    """
    streams: dict[str, Any] = {"stdin": stdin, "stdout": stdout, "stderr": stderr}
    with ExitStack() as stack:
        if sys.platform == "win32":
            from ._windows import job_of

            flags = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
            process = subprocess.Popen(command, cwd=folder, env=environment, creationflags=flags, **streams)
            stack.callback(_end, process)
            stack.enter_context(job_of(process.pid))
        else:
            theirs, ours = os.pipe()
            stack.callback(os.close, ours)
            stack.callback(os.close, theirs)
            process = subprocess.Popen(
                command, cwd=folder, env=environment, pass_fds=[theirs], start_new_session=leader, **streams
            )
            stack.callback(_end, process)
            if leader:
                stack.callback(_kill_group, process.pid)
            _kill_when_closed(theirs, -process.pid if leader else process.pid)
        yield process


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    process.wait()


if sys.platform != "win32":
    import fcntl

    def _kill_group(leader: int) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(leader, signal.SIGKILL)

    def _kill_when_closed(pipe: int, victim: int) -> None:
        """Have Linux kill a process (a group, if negative) when the pipe's other end closes, as at our death.

        The usual PR_SET_PDEATHSIG needs Python code between fork and exec, which is slow and unsafe with threads.
        """
        if sys.platform == "linux":
            with suppress(ProcessLookupError):
                fcntl.fcntl(pipe, fcntl.F_SETOWN, victim)
                fcntl.fcntl(pipe, fcntl.F_SETSIG, signal.SIGKILL)
                fcntl.fcntl(pipe, fcntl.F_SETFL, os.O_ASYNC)

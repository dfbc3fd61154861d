"""Try the Linux bundle as a plant laptop would have it, and time its start.

    sudo python3 packaging/_prove_linux.py dist/Coilplan-1.0.0-linux-x86_64 SCREENSHOT.png

It runs as the user `nobody`, with no network, no Python on the path and no Chinese font in the system, from a read-only
folder with spaces and Chinese characters in its name. Root is needed only to make the private namespaces for that.
It needs the packages xvfb, openbox, xdotool and imagemagick.
"""

import json
import os
import pwd
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

STARTS = 5
SOLVE_SECONDS = 15


def output(*command: object, **how: Any) -> str:
    return str(subprocess.check_output(list(map(str, command)), text=True, **how))


@contextmanager
def running(*command: object, **how: Any) -> Iterator["subprocess.Popen[bytes]"]:
    with subprocess.Popen(list(map(str, command)), **how) as process:
        try:
            yield process
        finally:
            process.terminate()


def wait_for(what: str, happened: Callable[[], object], seconds: float = 60) -> None:
    end = time.monotonic() + seconds
    while not happened():
        if time.monotonic() > end:
            sys.exit(f"Failed: {what} did not come within {seconds} s.")
        time.sleep(0.02)


def window(title: str) -> bool:
    return not subprocess.run(["xdotool", "search", "--onlyvisible", "--name", title], capture_output=True).returncode


def solvers(pid: int) -> list[str]:
    command = ["pgrep", "--parent", str(pid), "--full", "--", "--worker"]
    return subprocess.run(command, capture_output=True, text=True).stdout.split()


def isolate(bundle: Path, place: Path) -> tuple[Path, dict[str, Any]]:
    """Mount what the laptop has, in this process's own namespace. Returns the program, and how to run it."""
    if Path("/proc/self/net/route").read_text(encoding="ascii").splitlines()[1:]:
        sys.exit("Failed: this namespace has a network.")
    output("mount", "-t", "tmpfs", "-o", "mode=755", "tmpfs", place)
    folder, home = place / "冷轧 计划 (只读)", place / "李 伟"
    nobody = pwd.getpwnam("nobody")
    for each in (folder, home, home / "临时 文件"):
        each.mkdir()
        os.chown(each, nobody.pw_uid, nobody.pw_gid)
    output("mount", "--bind", "-o", "ro", bundle, folder)
    fonts = {Path(line).parent for line in output("fc-list", "--format=%{file}\\n", ":charset=4e00").splitlines()}
    Path("/tmp/.X11-unix").mkdir(mode=0o1777, exist_ok=True)
    for hidden in (*fonts, "/tmp/.X11-unix"):
        output("mount", "-t", "tmpfs", "tmpfs", hidden)
    environment = {"PATH": "/nonexistent", "HOME": str(home), "TMPDIR": str(home / "临时 文件")}
    environment |= {"LANG": "C.UTF-8", "LANGUAGE": "zh_CN"}
    how = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": [], "cwd": home, "env": environment}
    return folder / "coilplan", how


def command_line(program: Path, how: dict[str, Any]) -> None:
    home = how["cwd"]
    print(output(program, "self-test", **how))
    sample = program.parent / "_internal" / "coilplan" / "resources" / "sample.xlsx"
    solved = json.loads(output(program, "solve", sample, "-o", "计划 1.xlsx", "--time-limit", 10, "--json", **how))
    checked = json.loads(output(program, "check", "计划 1.xlsx", "--json", **how))
    if abs(checked["plan"]["cost"] - solved["cost"]) > 1e-6 * solved["cost"]:
        sys.exit("Failed: the exported plan does not cost what the solver said.")
    limit = ("--time-limit", 5, "--json")
    scheduled = json.loads(output(program, "schedule", "计划 1.xlsx", "-o", "排程 1.xlsx", *limit, **how))
    checked = json.loads(output(program, "check", "排程 1.xlsx", "--json", **how))
    if not scheduled["jobs"] or checked["schedule"]["jobs"] != scheduled["jobs"]:
        sys.exit("Failed: the exported schedule does not have the jobs that the search gave.")
    if any(home.glob(".cache/Coilplan/compiled/*/*.code")):
        sys.exit("Failed: the solver had to compile, so the bundle's machine code does not fit.")
    print(f"The command line solved and scheduled the sample: cost {solved['cost']:,.0f}, {scheduled['jobs']} jobs.")


def start_times(program: Path, how: dict[str, Any]) -> None:
    times = []
    for _ in range(STARTS):
        began = time.monotonic()
        with running(program, **how):
            wait_for("the window", lambda: window("Coilplan"))
            times.append(time.monotonic() - began)
        wait_for("the end of the window", lambda: not window("Coilplan"))
    print(f"The window was up after {statistics.median(times):.2f} s (median of {STARTS}; the first {times[0]:.2f} s).")


def solve_in_window(program: Path, how: dict[str, Any], screenshot: Path) -> None:
    book, plan = how["cwd"] / "样例 1.xlsx", how["cwd"] / "from window.xlsx"
    book.write_bytes((program.parent / "_internal" / "coilplan" / "resources" / "sample.xlsx").read_bytes())
    with running(program, book, **how) as process:
        wait_for("the open workbook", lambda: window("1.*Coilplan"))
        time.sleep(3)
        output("xdotool", "key", "F5")
        wait_for("the solver's process", lambda: solvers(process.pid))
        time.sleep(SOLVE_SECONDS)
        output("xdotool", "key", "shift+F5")
        wait_for("the end of the solve", lambda: not solvers(process.pid))
        time.sleep(3)
        output("xdotool", "key", "ctrl+e", "sleep", 3)
        output("import", "-window", "root", screenshot)
        output("xdotool", "key", "ctrl+a", "type", f"{plan.name}\r")
        wait_for("the exported plan", plan.exists)
    cost = json.loads(output(program, "check", plan, "--json", **how))["plan"]["cost"]
    print(f"The window solved and exported the sample: cost {cost:,.0f}. Look at {screenshot} for missing glyphs.")


def prove(bundle: Path, screenshot: Path, place: Path) -> None:
    program, how = isolate(bundle, place)
    screen = ("Xvfb", "-displayfd", 1, "-screen", 0, "1366x768x24", "-nolisten", "tcp")
    with running(*screen, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        assert server.stdout
        os.environ["DISPLAY"] = how["env"]["DISPLAY"] = f":{int(server.stdout.readline())}"
        with running("openbox", stderr=subprocess.DEVNULL):
            start_times(program, how)
            solve_in_window(program, how, screenshot)
            command_line(program, how)


if __name__ == "__main__":
    if len(sys.argv) == 4 and Path("/proc/self/ns/mnt").readlink() != Path(f"/proc/{os.getppid()}/ns/mnt").readlink():
        prove(*(Path(argument).resolve() for argument in sys.argv[1:]))
    elif len(sys.argv) == 3:
        with tempfile.TemporaryDirectory() as empty:
            sys.exit(subprocess.call(["unshare", "--net", "--mount", sys.executable, *sys.argv, empty]))
    else:
        sys.exit(__doc__)

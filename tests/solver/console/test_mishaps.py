"""What can befall a command on a planner's laptop: a kill, a closed terminal, a folder or a disk that takes nothing."""

import errno
import json
import os
import signal
import subprocess
import sys
import threading
import zipfile
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import pytest

import main
from coilplan.model.excel._read import read_project
from coilplan.solver.console import _files, _self_test, _solve, _stopping
from tests.solver._runs import BOOKS, NO_HURRY

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, terminals or limits")
PROGRAM = (sys.executable, main.__file__)
EXAMPLE = str(BOOKS / "worked-example.xlsx")
EXACT = ("--method", "direct", "--gap", "0", "--time-limit", str(NO_HURRY))
LONG_SOLVE = (*PROGRAM, "solve", BOOKS / "plant-14x140.xlsx", "-o", "plan.xlsx", *EXACT)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The working folder, which is the temporary one too."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    return tmp_path


def assert_only_a_plan_is_in(folder):
    assert [path.name for path in folder.iterdir()] == ["plan.xlsx"]
    assert read_project(folder / "plan.xlsx").project.plan


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_ctrl_c_and_a_plain_kill_keep_the_best_plan(folder, name):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*LONG_SOLVE, "--json"], text=True, start_new_session=True, **pipes) as program:
        next(line for line in program.stderr if "cost" in line)
        os.killpg(program.pid, getattr(signal, name))  # as a terminal does
        data = json.loads(program.communicate()[0])
    assert (program.returncode, data["stop"], data["error"]) == (0, "cancelled", None)
    assert_only_a_plan_is_in(folder)


@posix_only
def test_a_closed_terminal_keeps_the_best_plan(folder):
    screen, terminal = os.openpty()
    heed = partial(signal.signal, signal.SIGHUP, signal.SIG_DFL)  # the tests themselves may run under nohup
    streams = {"stdout": terminal, "stderr": terminal}
    with subprocess.Popen(LONG_SOLVE, start_new_session=True, preexec_fn=heed, **streams) as program:
        os.close(terminal)
        shown = b""
        while b"cost" not in shown:
            shown += os.read(screen, 1000)
        os.close(screen)
        program.send_signal(signal.SIGHUP)  # as the shell does
    assert program.returncode == 0
    assert_only_a_plan_is_in(folder)


@posix_only
def test_under_nohup_a_closed_terminal_stops_nothing():
    usual = signal.signal(signal.SIGHUP, signal.SIG_IGN)
    try:
        with _stopping.stop_as_event() as stopped:
            signal.raise_signal(signal.SIGHUP)
    finally:
        signal.signal(signal.SIGHUP, usual)
    assert not stopped.is_set()


def test_a_closed_windows_console_waits_for_the_writing(monkeypatch):
    handlers, steps = [], []

    @contextmanager
    def console(handle):
        handlers.append(handle)
        yield

    monkeypatch.setattr(_stopping, "_console_handler", console)
    with _stopping.stop_as_event() as stopped:
        assert handlers[0](0) is False  # Ctrl-C is left to Python
        windows = threading.Thread(target=lambda: steps.append(handlers[0](2) and "ended"))
        windows.start()
        assert stopped.wait(NO_HURRY)
        windows.join(0.05)
        steps.append("written")
    windows.join()
    assert steps == ["written", "ended"]


def test_a_kill_outside_a_solve_is_an_interruption(monkeypatch, capsys):
    monkeypatch.setattr(_solve, "build_problem", lambda *_: signal.raise_signal(signal.SIGTERM))
    assert main.main(["solve", EXAMPLE, "-o", "plan.xlsx", "--json"]) == 1
    assert "Interrupted" in json.loads(capsys.readouterr().out)["error"]


def test_a_folder_that_takes_no_file_is_refused_before_the_solve(monkeypatch, capsys):
    def deny(*_, **__):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(Path, "touch", deny)  # a mode would not stop root
    monkeypatch.setattr(_solve, "solve", lambda *_, **__: pytest.fail("solved"))
    assert main.main(["solve", EXAMPLE, "-o", "plan.xlsx"]) == 2
    assert "cannot be written" in capsys.readouterr().err


@pytest.mark.parametrize("full_disks", [1, 2], ids=["the plan's", "the temporary folder's too"])
def test_a_full_disk_is_said_once(folder, monkeypatch, capsys, full_disks):
    (spare := folder / "spare").mkdir()
    replace = Path.replace

    def run_out(draft, target):
        if full_disks == 2 or target.parent != spare:
            raise OSError(errno.ENOSPC, "No space left on device")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", run_out)
    monkeypatch.setattr(_files.tempfile, "tempdir", str(spare))
    assert main.main(["solve", EXAMPLE, "-o", "plan.xlsx", *EXACT]) == 1
    said = capsys.readouterr().err
    assert said.count("disk is full") == 1 and "“plan.xlsx”" in said
    assert list(folder.rglob("*.xlsx")) == ([spare / "plan (2).xlsx"] if full_disks == 1 else [])


def test_a_full_temporary_folder_is_named_before_a_solve(folder, monkeypatch, capsys):
    def run_out(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", run_out)
    monkeypatch.setattr(_files.tempfile, "tempdir", str(folder))
    assert main.main(["solve", EXAMPLE, "-o", "plan.xlsx"]) == 1
    said = capsys.readouterr().err
    assert said.count("disk is full") == 1 and f"temporary folder is {folder}" in said


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_an_answer_that_cannot_be_printed_is_a_failure_in_words():
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*PROGRAM, "check", EXAMPLE, "--json"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (1, "The answer could not be printed: No space left on device.\n")


def test_the_self_test_notices_a_copy_without_its_rules(monkeypatch, capsys):
    monkeypatch.setattr(_self_test, "shared_rules", tuple)
    assert main.main(["self-test"]) == 1
    assert "lacks the rules" in capsys.readouterr().out


def test_json_is_alone_on_standard_output_with_a_damaged_file():
    with zipfile.ZipFile(EXAMPLE) as sound, zipfile.ZipFile("damaged.xlsx", "w") as damaged:
        for name in sound.namelist():
            part = sound.read(name)
            if name == "xl/styles.xml":
                before, _, rest = part.partition(b"<cellStyleXfs")
                part = before + rest.partition(b"</cellStyleXfs>")[2]
            damaged.writestr(name, part)
    done = subprocess.run([*PROGRAM, "check", "damaged.xlsx", "--json"], capture_output=True, text=True)
    assert "problems" in json.loads(done.stdout)
    assert "out of range" in done.stderr  # what openpyxl prints


def test_whatever_a_library_prints_stays_out_of_the_json(monkeypatch, capfd):
    build = _solve.build_problem

    def noisy(project):
        print("from Python")
        os.write(1, b"from C")
        return build(project)

    monkeypatch.setattr(_solve, "build_problem", noisy)
    main.main(["solve", EXAMPLE, "-o", "plan.xlsx", "--time-limit", "0.001", "--json"])
    out, err = capfd.readouterr()
    assert json.loads(out)["stop"] == "time"
    assert "from Python" in err and "from C" in err

"""`run.py` installs missing system packages. Stand-ins take the place of apt-get and sudo, and note their calls."""

import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import run
from coilplan.gui import _system_libraries

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Other systems need no packages")
INSTALL = "apt-get -q install -y --no-install-recommends --no-remove"


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def launch(tmp_path, monkeypatch):
    """Runs `run.py` where the environment is ready and one library is missing. Gives the calls of the stand-ins."""
    (log := tmp_path / "calls").touch()
    for name, script in (("apt-get", f'echo apt-get "$@" >> "{log}"'), ("sudo", f'echo sudo >> "{log}"; exec "$@"')):
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    (tmp_path / "env").symlink_to(shutil.which("env"))
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    state = [sys.platform, *run._LOCK.read_text(encoding="utf-8").splitlines(), *run._requirements(["test"])]
    (tmp_path / "installed.txt").write_text("\n".join(state), encoding="utf-8")
    monkeypatch.setattr(run, "_INSTALLED", tmp_path / "installed.txt")
    monkeypatch.setattr(run, "_ENVIRONMENT", tmp_path / "environment")
    monkeypatch.setattr(run, "_PYTHON", Path(sys.executable))
    monkeypatch.setattr(run, "_hand_over", lambda *_: 0)
    monkeypatch.setattr(_system_libraries, "ALWAYS", {"libabsent.so.9": ("absent9", "absent")})
    monkeypatch.setattr(_system_libraries, "FOR_X11", {})

    def call(*arguments, user=0, stdin=None):
        monkeypatch.setattr(os, "geteuid", lambda: user)
        monkeypatch.setattr(sys, "stdin", stdin)
        assert run.main(list(arguments)) == 0
        return log.read_text().splitlines()

    return call


@pytest.mark.parametrize("arguments", [(), ("test",), ("--language", "zh"), (__file__,)])
def test_root_gets_the_windows_packages_at_once(launch, arguments):
    assert launch(*arguments) == ["apt-get -q update", f"{INSTALL} absent9"]


def test_a_command_needs_none_of_them(launch):
    assert launch("solve", __file__) == launch("--language", "zh", "self-test") == []


@pytest.mark.parametrize(
    ("arguments", "is_new", "waits"),
    [
        ((), True, [False]),
        (("solve", __file__), True, [True]),
        (("solve", __file__), False, []),
        (("setup",), False, [True]),
        (("setup", "--no-wait"), True, [False]),
    ],
)
def test_the_set_up_compiles_and_no_window_waits_for_it(monkeypatch, arguments, is_new, waits):
    compiled = []
    monkeypatch.setattr(run, "_prepare", lambda window=False: is_new)
    monkeypatch.setattr(run, "_compile", lambda wait: compiled.append(wait))
    monkeypatch.setattr(run, "_hand_over", lambda *_: 0)
    assert (run.main(list(arguments)), compiled) == (0, waits)


def test_another_user_is_asked_first(launch):
    for stdin in (Terminal("n\n"), Terminal("\n"), Terminal(""), io.StringIO("y\n")):
        assert launch(user=1000, stdin=stdin) == []
    assert launch(user=1000, stdin=Terminal("y\n")) == ["sudo", "apt-get -q update", "sudo", f"{INSTALL} absent9"]


def test_a_python_that_cannot_make_an_environment_gets_its_package(launch, monkeypatch):
    run._INSTALLED.unlink()
    monkeypatch.setattr(run, "find_spec", lambda name: None)
    assert run._missing_packages(window=True) == [f"python3.{sys.version_info.minor}-venv", "absent9"]


def test_the_packages_are_found_before_any_library_is_installed():
    script = "import run; print(run._missing_packages(window=True))"
    assert subprocess.check_output([sys.executable, "-S", "-c", script], cwd=run._ROOT).startswith(b"[")

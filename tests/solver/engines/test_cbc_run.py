import os
import sys

import pulp
import pytest

from coilplan.solver.engines import _cbc_run
from coilplan.solver.engines._cbc_run import cbc_path, cbc_version, run_cbc

# Like CBC, this leaves the buffering to the C library. It prints a line, and then works on for a while.
SLOW = "import ctypes, os, time; ctypes.CDLL(None).puts(b'a bound'); time.sleep(30); os._exit(0)"


def test_windows_on_arm_takes_the_program_for_x64(tmp_path, monkeypatch):
    monkeypatch.setattr(pulp.PULP_CBC_CMD, "pulp_cbc_path", str(tmp_path / "apis/../win/arm64/cbc.exe"))
    assert cbc_path.__wrapped__() == tmp_path / "win" / "i64" / "cbc.exe"


@pytest.mark.skipif(os.name != "posix", reason="Windows has no such terminals")
def test_a_line_of_the_log_is_seen_while_the_engine_runs(tmp_path, monkeypatch):
    monkeypatch.setattr(_cbc_run, "cbc_path", lambda: sys.executable)
    lines = []
    assert not run_cbc(tmp_path, ["-E", "-c", SLOW], lambda: bool(lines), lines.append)
    assert lines == ["a bound"]


def test_the_log_is_read_from_a_pipe_where_there_is_no_terminal(monkeypatch):
    def refuse():
        raise OSError("out of pty devices")

    monkeypatch.setattr(os, "openpty", refuse, raising=False)
    assert cbc_version().startswith("2.")

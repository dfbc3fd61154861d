"""No process outlives its parent. They all hold one pipe, so its end shows that they are gone, on any system."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

# Each level starts the next, as the program starts the solver and the solver an engine.
CHAIN = """
import os, sys, time
import main
from coilplan.solver.engines._process import child_process

depth = int(sys.argv[1])
if depth == 2:
    print("started", flush=True)
    time.sleep(300)
    sys.exit()
command = [sys.executable, __file__, str(depth + 1)]
with child_process(command, stderr=sys.stderr.buffer, leader=not depth) as child:
    print(child.stdout.readline().decode().strip(), os.getpid(), flush=True)
    if depth:
        time.sleep(300)
    sys.stdin.readline()
"""


@pytest.mark.skipif(sys.platform not in ("linux", "win32"), reason="the system has no way to tie a process to another")
@pytest.mark.parametrize("ending", ["in order", "program killed", "solver killed"])
def test_the_last_process_ends_with_those_before_it(tmp_path, ending):
    script = tmp_path / "chain.py"
    script.write_text(CHAIN)
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[3])}
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, script, "0"], env=environment, **pipes) as program:
        word, solver, first = program.stdout.readline().split()
        assert word == b"started"
        if ending == "solver killed":
            os.kill(int(solver), 9)
        if ending != "in order":
            os.kill(int(first), 9)
        assert program.communicate(b"", timeout=120)[1] == b""

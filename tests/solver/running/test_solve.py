"""`solve` with its child process: progress, stopping, and what happens when something is killed."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from coilplan.model.base._language import tr
from coilplan.model.plan._evaluate import evaluate
from coilplan.model.problem._build import build_problem
from coilplan.solver.running._solve import solve
from coilplan.solver.search._types import Options
from tests._chinese import speaking
from tests.benchmarks._processes import descendants, is_alive, name_of
from tests.rule_cases import plant
from tests.solver._runs import BOOKS, ENGINES, NO_HURRY, book

DIRECT = Options(method="direct", gap_percent=0.0, time_limit=NO_HURRY)
MAIN = Path(__file__).parents[3] / "main.py"

linux = pytest.mark.skipif(sys.platform != "linux", reason="finds processes through /proc")


@pytest.fixture(scope="module")
def hard():
    """A book whose optimum no engine proves in a test's time."""
    return book("plant-14x140")


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    folder = tmp_path / "Li Wei 临时"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return result


def engines_of(pid):
    return [child for child in descendants(pid) if name_of(child) == "cbc"]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_solve_in_a_folder_with_any_name_leaves_nothing(engine, scratch):
    seen = []
    result = solve(book("worked-example"), replace(DIRECT, engine=engine), seen.append)
    assert (result.stop, result.failure, result.least_breach_proven) == ("gap", None, True)
    assert (result.plan.cost, result.lower_bound, seen[-1].cost, seen[-1].gap) == pytest.approx((4770, 4770, 4770, 0))
    assert result.first_plan_seconds == next(progress.seconds for progress in seen if progress.cost)
    assert not list(scratch.iterdir())


@pytest.mark.parametrize("engine", ENGINES)
def test_cancelling_keeps_the_best_plan(hard, engine, scratch):
    cancel, costs, before = threading.Event(), [], set(descendants(os.getpid()))

    def watch(progress):
        if progress.cost:
            costs.append(progress.cost)
            cancel.set()

    result = solve(hard, replace(DIRECT, engine=engine), watch, cancel)
    assert (result.stop, result.failure, result.plan.cost) == ("cancelled", None, min(costs))
    assert result.plan.violations == ()
    assert set(descendants(os.getpid())) <= before and not list(scratch.iterdir())


def test_time_can_run_out_before_a_plan(hard):
    result = solve(hard, replace(DIRECT, time_limit=1e-3))
    assert (result.stop, result.plan, result.first_plan_seconds, result.failure) == ("time", None, None, None)


def test_the_start_stays_if_nothing_better_comes():
    start = evaluate(build_problem(plant()), np.array([[100.0, 0, 0]] * 2))
    assert solve(build_problem(plant()), replace(DIRECT, time_limit=1e-3), start=start).plan.cost == 350
    assert solve(build_problem(plant()), DIRECT, start=start).plan.cost == 150
    with pytest.raises(ValueError, match="not a plan of this problem"):
        solve(build_problem(plant(settings={"days": 4})), DIRECT, start=start)


def test_pins_that_cannot_hold_come_back_in_the_callers_language():
    problem = replace(build_problem(plant()), pinned=np.array([[np.nan] * 3, [70, 70, np.nan]]))
    with speaking("zh"):
        result = solve(problem, DIRECT)
        assert tr("These are more than the order needs:") in result.failure
    assert (result.plan, result.conflict) == (None, ((1, 0), (1, 1)))


def test_a_temporary_folder_that_cannot_be_used_is_a_plain_failure(scratch):
    scratch.rmdir()
    assert "could not be started" in solve(build_problem(plant()), DIRECT).failure


@linux
@pytest.mark.parametrize(("victim", "words"), [("engine", "The CBC engine ended"), ("worker", "The solver ended")])
def test_the_best_plan_stays_when_a_process_dies(hard, victim, words, scratch):
    before, started = set(descendants(os.getpid())), set()

    def kill(progress):
        if progress.cost and (engines := engines_of(os.getpid())):
            started.update(set(descendants(os.getpid())) - before)
            for pid in engines if victim == "engine" else started - set(engines):
                if is_alive(pid):
                    os.kill(pid, signal.SIGKILL)

    result = solve(hard, DIRECT, kill)
    assert words in result.failure
    assert result.plan.violations == () and result.lower_bound <= result.plan.cost
    wait_until(lambda: not any(map(is_alive, started)))
    assert not list(scratch.iterdir())


@linux
@pytest.mark.parametrize("with_worker", [False, True])
def test_no_engine_outlives_a_killed_program(tmp_path, with_worker):
    command = [sys.executable, MAIN, "solve", BOOKS / "plant-14x140.xlsx", "-o", tmp_path / "plan.xlsx"]
    command += ["--method", "direct", "--gap", "0", "--time-limit", str(NO_HURRY)]
    with subprocess.Popen(command, env={**os.environ, "TMPDIR": str(tmp_path)}, stderr=subprocess.DEVNULL) as program:
        try:
            (engine,) = wait_until(lambda: next(tmp_path.glob("*/*/in.mps"), None) and engines_of(program.pid))
            os.kill(engine, signal.SIGSTOP)  # so that it cannot end by itself
            (worker,) = set(descendants(program.pid)) - {engine}
            if with_worker:
                os.kill(worker, signal.SIGKILL)
        finally:
            program.kill()
    wait_until(lambda: not is_alive(worker) and not is_alive(engine))

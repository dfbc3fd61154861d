"""The command `self-test`: does this copy work on this machine?"""

import math
import platform
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import get_args

from ...model.base._language import tr
from ...model.checking._planned import plan_of
from ...model.excel._read import read_project
from ...model.plan._describe import format_cost
from ...model.problem._build import build_problem
from ...model.rules._limits import shared_rules
from ...resources import SAMPLE
from ..engines._cbc_run import cbc_version
from ..engines._choose import EngineName
from ..engines._process import child_process, own_command
from ..jit._cache import OWNERS
from ..jit._compiling import is_compiled
from ..planning._export import export_plan
from ..running._record import with_result
from ..running._solve import solve
from ..search._types import Options
from ._output import Answer, Exit, say
from ._versions import own_version, version_of

_LIBRARIES = {
    "Qt": "PySide6_Essentials",
    "NumPy": "numpy",
    "numba": "numba",
    "openpyxl": "openpyxl",
    "PuLP": "pulp",
    "HiGHS": "highspy",
}
_GAP_PERCENT = 100.0  # a real plan and a real bound, without the wait for good ones


def self_test() -> Answer:
    for name, version in _versions():
        say(f"{name:<10}{version}")
    if not shared_rules():  # they are found by listing a folder, which a bundle only pretends to have
        return Answer(Exit.FAILED, [tr("This copy lacks the rules that a plan must keep. Install it again.")])
    faults = 0
    for names, trial in ((OWNERS, _try_loops), (get_args(EngineName), _try_engine)):
        for name in names:
            passed, outcome = trial(name)
            faults += not passed
            say(f"{name:<10}{outcome}")
    if faults:
        return Answer(Exit.FAILED, [tr("The self-test failed.")])
    return Answer(Exit.DONE, [tr("The self-test passed.")])


def _versions() -> Iterator[tuple[str, str]]:
    yield "Coilplan", own_version()
    yield "Python", f"{platform.python_version()}, {platform.platform()}"
    yield from ((name, version_of(distribution)) for name, distribution in _LIBRARIES.items())
    yield "CBC", cbc_version()


def _try_loops(owner: str) -> tuple[bool, str]:
    """They run in a process of their own, which machine code that does not suit the processor would end."""
    if not is_compiled(owner):
        say(f"{owner:<10}" + tr("Compiling the solver's loops, which can take a minute."))
    with child_process(own_command("--compile", owner)) as process:
        said = process.communicate()[0].decode(errors="replace").strip().splitlines()
    if process.returncode:
        return False, tr("The solver's loops did not run: {reason}", reason=said[-1] if said else process.returncode)
    return True, tr("The compiled loops ran.")


def _try_engine(engine: EngineName) -> tuple[bool, str]:
    project, options = read_project(SAMPLE).project, Options(engine=engine, gap_percent=_GAP_PERCENT)
    result = solve(build_problem(project), options)
    plan = result.plan
    if result.failure or plan is None or plan.violations or not 0 < result.lower_bound <= plan.cost:
        return False, result.failure or tr("The sample got no valid plan with a bound.")
    with TemporaryDirectory(prefix="coilplan-") as folder:
        path = Path(folder, "sample 样例.xlsx")
        export_plan(with_result(project, options, result), path)
        reopened = plan_of(read_project(path).project)
    if reopened.violations or not math.isclose(reopened.cost, plan.cost, rel_tol=1e-6):
        return False, tr("The exported plan is not the one that was solved.")
    figures = {"cost": format_cost(plan.cost), "seconds": f"{result.seconds:.1f}"}
    return True, tr("Solved the sample in {seconds} s at a cost of {cost}, exported it and opened it again.", **figures)

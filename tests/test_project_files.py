"""The lock and the check of imports, which only CI would otherwise try."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import run

ROOT = Path(__file__).parents[1]


def test_every_library_is_locked_at_a_version_that_the_project_allows():
    pins = re.findall(r"^([\w-]+)==(\S+)", run._LOCK.read_text(encoding="utf-8"), re.MULTILINE)
    groups = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["dependency-groups"]
    for needed in map(Requirement, run._requirements(list(groups))):
        versions = [version for name, version in pins if name == needed.name.lower()]
        assert versions, needed
        assert all(version in needed.specifier for version in versions), needed


@pytest.mark.parametrize(
    ("place", "line", "allowed"),
    [
        ("gui/_a.py", "from coilplan.solver.running._solve import solve", True),
        ("solver/engines/_a.py", "import pulp", True),
        ("model/_a.py", "from coilplan import solver", False),
        ("solver/_a.py", "from ..gui import _app", False),
        ("solver/_a.py", "def f():\n    from PySide6 import QtCore", False),
        ("solver/_a.py", "import pulp", False),
        ("gui/_a.py", "import model", False),
    ],
)
def test_an_import_that_points_the_wrong_way_fails_the_check(tmp_path, place, line, allowed):
    (tmp_path / "main.py").touch()
    (tmp_path / place).parent.mkdir(parents=True)
    (tmp_path / place).write_text(line, encoding="utf-8")
    done = subprocess.run([sys.executable, ROOT / ".ci" / "check_imports.py", tmp_path], capture_output=True, text=True)
    assert (done.returncode == 0, place in done.stdout) == (allowed, not allowed)

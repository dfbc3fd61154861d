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


def check_imports(root, files):
    for place, text in {"main.py": "", **files}.items():
        (root / place).parent.mkdir(parents=True, exist_ok=True)
        (root / place).write_text(text, encoding="utf-8")
    done = subprocess.run([sys.executable, ROOT / ".ci" / "check_imports.py", root], capture_output=True, text=True)
    return done.returncode, done.stdout


TARGETS = dict.fromkeys(("gui/_b.py", "model/plan/_b.py", "model/excel/writing/_b.py", "solver/running/_b.py"), "")


@pytest.mark.parametrize(
    ("place", "line"),
    [
        ("gui/_a.py", "from ..solver.running._b import solve"),
        ("model/editing/_a.py", "from ..plan import _b"),
        ("model/excel/_a.py", "from .writing._b import write"),
        ("solver/engines/_a.py", "import pulp"),
    ],
)
def test_an_import_that_points_the_right_way_passes(tmp_path, place, line):
    assert check_imports(tmp_path, TARGETS | {place: line})[0] == 0


@pytest.mark.parametrize(
    ("place", "line", "fault"),
    [
        ("solver/_a.py", "from ..gui import _b", "solver may not import gui"),
        ("model/rules/_a.py", "from ..plan._b import cost", "model/rules may not import model/plan"),
        ("model/excel/formats/_a.py", "from ..writing import _b", "formats may not import model/excel/writing"),
        ("gui/tables/_a.py", "from .._b import log", "gui/tables may not import gui/_b.py"),
        ("solver/_a.py", "def f():\n    from PySide6 import QtCore", "only gui may import Qt"),
        ("solver/_a.py", "import pulp", "may import PuLP"),
        ("gui/_a.py", "import model", "relative names"),
        ("gui/_a.py", "from coilplan.model import plan", "relative names"),
        ("gui/_a.py", "from ._moved import name", "no such module"),
        ("model/new/_a.py", "", "model/new: give this folder its place"),
    ],
)
def test_an_import_that_points_the_wrong_way_fails(tmp_path, place, line, fault):
    code, said = check_imports(tmp_path, TARGETS | {place: line})
    assert code == 1 and fault in said


@pytest.mark.parametrize("guard", ["", "if TYPE_CHECKING: ", "def later(): "])
def test_a_circle_fails_however_it_is_hidden(tmp_path, guard):
    files = {
        "gui/_a.py": "from ._b import b",
        "gui/_b.py": "from . import _c",
        "gui/_c.py": f"{guard}from ._a import a",
    }
    assert check_imports(tmp_path, files) == (1, "a circle: gui/_a.py -> gui/_b.py -> gui/_c.py -> gui/_a.py\n")

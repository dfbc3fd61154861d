"""Run by an installed copy's Python, outside the checkout: it is whole, and it owns no name but `coilplan`."""

import importlib
import os
import pkgutil
import subprocess
import sys
import tempfile
from importlib.metadata import files
from pathlib import Path

import coilplan
from coilplan.resources import FOLDER, SAMPLE
from coilplan.solver.jit._cache import OWNERS
from coilplan.solver.jit._compiling import is_installed

package = Path(coilplan.__path__[0])
assert package.is_relative_to(sys.prefix), package
names = {path.parts[0] for path in files("coilplan") or ()}
assert {name for name in names if name != ".." and not name.endswith(".dist-info")} == {"coilplan"}, names
for path in (SAMPLE, FOLDER / "translations" / "zh.json", package / "docs" / "install.md"):
    assert path.is_file(), path
found = [module.name for module in pkgutil.walk_packages(coilplan.__path__, "coilplan.")]
modules = [importlib.import_module(name) for name in found if not name.endswith("._windows")]
assert all(map(is_installed, OWNERS)), "The installed copy has no machine code that fits."
with tempfile.TemporaryDirectory() as cache:  # a new user's
    program = Path(sys.executable).with_name("coilplan")
    subprocess.run([program, "--compile"], env=os.environ | {"LOCALAPPDATA": cache}, check=True)
    assert not any(Path(cache).rglob("*.code")), "A new user has to compile."
print(f"The installed copy has its resources and its machine code, and its {len(modules)} modules import.")

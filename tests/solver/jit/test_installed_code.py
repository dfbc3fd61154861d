"""A wheel carries its machine code. Here one small loop stands in for those of each owner."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import main
from coilplan.solver.jit._cache import OWNERS

ROOT = Path(main.__file__).parent
LOOP = """
from ...jit._jit import entry

@entry
def triple(number):
    return 3 * number
"""
REHEARSAL = """
from .compiled._stand_in import triple

def rehearse():
    print(triple(14), "compiled" if triple.stats.cache_misses else "loaded")
"""
IS_COMPILED = "import main; from coilplan.solver.jit._compiling import is_compiled; print(is_compiled('fast'))"


def built_wheel(folder, rehearsal):
    source = folder / "source"
    for part in ("model", "solver", "packaging", "resources"):
        shutil.copytree(ROOT / part, source / part)
    for part in ("gui", "docs"):
        (source / part).mkdir()
    for part in ("main.py", "pyproject.toml"):
        shutil.copy(ROOT / part, source)
    for owner in OWNERS:
        (source / "solver" / owner / "compiled" / "_stand_in.py").write_text(LOOP)
        (source / "solver" / owner / "_rehearsal.py").write_text(rehearsal)
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=source, check=True)
    shutil.rmtree(source)
    return next(folder.glob("*.whl"))


class Copy:
    """An unpacked wheel, and a user who has never run it."""

    def __init__(self, wheel, folder):
        with zipfile.ZipFile(wheel) as packed:
            packed.extractall(folder / "冷轧 site")
        self.package, self.cache = folder / "冷轧 site" / "coilplan", folder / "cache"

    def python(self, *arguments):
        environment = os.environ | {"LOCALAPPDATA": str(self.cache)}
        return subprocess.run([sys.executable, *arguments], cwd=self.package, env=environment, capture_output=True)

    def rehearse(self):
        return self.python("main.py", "--compile", "fast").stdout.decode().strip()

    def is_compiled(self):
        return {b"True": True, b"False": False}[self.python("-c", IS_COMPILED).stdout.strip()]


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    return built_wheel(tmp_path_factory.mktemp("wheel"), REHEARSAL)


@pytest.fixture
def copy(wheel, tmp_path):
    return Copy(wheel, tmp_path)


def test_a_new_user_compiles_nothing_even_without_a_cache(copy):
    copy.cache.touch()  # so no folder can be made there
    assert copy.is_compiled() and copy.rehearse() == "42 loaded"


def test_damage_is_mended_in_the_users_cache(copy):
    (file,) = copy.package.glob("machine_code/fast-*/*.code")
    file.write_bytes(b"damaged")
    assert not copy.is_compiled()
    assert (copy.rehearse(), copy.is_compiled(), file.read_bytes()) == ("42 compiled", True, b"damaged")


def test_code_that_does_not_fit_is_passed_over_and_can_be_replaced(copy):
    (old,) = copy.package.glob("machine_code/fast-*")
    (copy.package / "solver" / "fast" / "compiled" / "_stand_in.py").write_text(LOOP.replace("3 *", "4 *"))
    assert not copy.is_compiled()
    assert copy.python("main.py", "--precompile").returncode == 0
    shutil.rmtree(copy.cache)
    assert copy.rehearse() == "56 loaded" and not old.exists()


def test_a_failed_compile_leaves_the_wheel_whole_and_fails_the_self_test(tmp_path):
    copy = Copy(built_wheel(tmp_path, "raise RuntimeError('no compiler')"), tmp_path)
    assert not (copy.package / "machine_code").exists()
    tested = copy.python("main.py", "self-test")
    assert tested.returncode == 1 and b"did not run: RuntimeError: no compiler" in tested.stdout

import ctypes
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import main
from coilplan.solver.jit import _cache, _cpp_runtime
from coilplan.solver.jit._cache import cache_folder, installed_folder
from coilplan.solver.jit._compiling import is_compiled
from coilplan.solver.jit._turn import own_turn
from coilplan.solver.running._solve import solve
from coilplan.solver.search._types import Options
from tests.solver._runs import NO_HURRY, book

# A program with one small loop. It prints the loop's result, and whether it had to compile it.
ONE_LOOP = """
import sys
import main
from coilplan.solver.jit import _compiling
exec(sys.argv[1])
from coilplan.solver.jit._jit import entry

@entry
def triple(number):
    return 3 * number

print(triple(14), "compiled" if triple.stats.cache_misses else "loaded")
_compiling.mark_compiled("fast")
exec(sys.argv[2])
"""
DAMAGE = {
    "emptied": lambda code: b"",
    "cut short": lambda code: code[: len(code) // 2],
    "one bit": lambda code: code[:999] + bytes([code[999] ^ 1]) + code[1000:],
}


@pytest.fixture
def cache_home(monkeypatch, tmp_path):
    """Moves the user's cache, in a copy that came with no machine code."""
    monkeypatch.setenv("COILPLAN_MACHINE_CODE", str(tmp_path / "none"))
    installed_folder.cache_clear()

    def move(folder):
        monkeypatch.setenv("LOCALAPPDATA", str(folder))
        cache_folder.cache_clear()

    yield move
    installed_folder.cache_clear()
    cache_folder.cache_clear()


@pytest.fixture
def launch(cache_home, tmp_path):
    cache_home(tmp_path)
    program = tmp_path / "fast" / "compiled" / "loop.py"
    program.parent.mkdir(parents=True)
    program.write_text(ONE_LOOP)

    def call(prelude="", afterwards=""):
        environment = os.environ | {"PYTHONPATH": str(Path(main.__file__).parent)}
        return subprocess.check_output([sys.executable, program, prelude, afterwards], env=environment, text=True)

    return call


def test_the_first_plan_does_not_wait_for_the_compiler(cache_home, tmp_path):
    cache_home(tmp_path / "李 伟")
    compiled_at_plan = []

    def note(progress):
        if progress.cost is not None:
            compiled_at_plan.append(is_compiled("fast"))

    result = solve(book("plant-14x140"), Options(time_limit=NO_HURRY, iterations=2), note)
    assert result.failure is None and result.iterations == 2
    assert (compiled_at_plan[0], compiled_at_plan[-1]) == (False, True)

    files = list(cache_folder("fast").iterdir())
    max(files, key=lambda file: file.stat().st_size).write_bytes(b"damaged")
    assert not is_compiled("fast")
    again = solve(book("plant-14x140"), Options(time_limit=NO_HURRY, iterations=2))
    assert (again.failure, again.plan.cost, is_compiled("fast")) == (None, result.plan.cost, True)
    assert set(cache_folder("fast").iterdir()) == set(files)


def test_any_damage_is_seen_and_mended(launch):
    assert launch() == "42 compiled\n"
    (file,) = cache_folder("fast").glob("*.code")
    sound = file.read_bytes()
    for name, damage in DAMAGE.items():
        file.write_bytes(sound)
        assert is_compiled("fast")
        file.write_bytes(damage(sound))
        assert not is_compiled("fast"), name
    assert (launch(), is_compiled("fast")) == ("42 compiled\n", True)
    file.unlink()
    assert not is_compiled("fast")


def test_the_launchers_of_a_bundle_share_their_code(launch, tmp_path):
    said = []
    for name in ("Coilplan.exe", "coilplan-cli.exe"):
        (tmp_path / name).write_text(name)
        said.append(launch(f"sys.frozen, sys.executable = True, {str(tmp_path / name)!r}"))
    assert said == ["42 compiled\n", "42 loaded\n"]


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits")
def test_a_full_disk_does_not_stop_the_loops(launch):
    assert launch("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))") == "42 compiled\n"
    assert not is_compiled("fast")


def test_a_constant_argument_makes_no_variant_of_a_loop(launch):
    variants = "import numba; numba.njit(lambda: triple(1) + triple(2))(); print(len(triple.signatures))"
    assert launch(afterwards=variants) == "42 compiled\n1\n"


def test_the_code_is_not_made_for_this_processor_alone(launch):
    target = "print(triple.targetctx.codegen().magic_tuple()[1:])"
    assert launch(afterwards=target).splitlines()[1] in ("('x86-64-v2', '')", "('generic', '')")


def test_code_that_is_whole_but_cannot_be_loaded_is_compiled_anew(launch):
    launch()
    (file,) = cache_folder("fast").glob("*.code")
    _cache.write_checked(file, b"cno_such_library\nname\n.")
    assert (launch(), launch()) == ("42 compiled\n", "42 loaded\n")


def test_a_second_compiler_waits_for_the_first(cache_home, tmp_path):
    def second():
        with own_turn("fast"):
            had_turn.set()

    cache_home(tmp_path)
    had_turn = threading.Event()
    with own_turn("fast"):
        threading.Thread(target=second).start()
        assert not had_turn.wait(0.3)
    assert had_turn.wait(NO_HURRY)


def test_the_cpp_runtime_comes_from_qt_without_importing_it(tmp_path, monkeypatch):
    (tmp_path / "shiboken6").mkdir()
    (tmp_path / "shiboken6" / "__init__.py").write_text("raise ImportError")
    (library := tmp_path / "shiboken6" / "msvcp140.dll").touch()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "shiboken6", raising=False)
    loaded = []
    monkeypatch.setattr(ctypes, "CDLL", loaded.append)
    _cpp_runtime.load_cpp_runtime()
    assert loaded == [str(library)]


def test_without_a_folder_to_write_to_there_is_no_cache(cache_home, tmp_path):
    (tmp_path / "file").touch()
    cache_home(tmp_path / "file")
    assert cache_folder("fast") is None and not is_compiled("fast")

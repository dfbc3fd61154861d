"""Machine code is kept under a key that hashes `compiled/`, so nothing from outside that folder may be compiled in."""

import ast
import shutil
from pathlib import Path

import pytest

from coilplan.solver.jit import _cache

SOLVER = Path(_cache.__file__).parents[1]
COMPILED = [SOLVER / owner / "compiled" for owner in _cache.OWNERS]
LOOP_MARKS = {"entry", "inner", "tiny"}
ARRAYS = {"Flags", "Floats", "Ints"}  # they only annotate; the type of each array is part of a loop's signature


def is_loop(node):
    return any(ast.unparse(mark) in LOOP_MARKS for mark in getattr(node, "decorator_list", ()))


def compiled_in_from_outside(source):
    """The program's names from other folders that stand anywhere but in a plain Python function.

    A constant would be frozen into the machine code, and so would the order of a named tuple's fields.
    """
    statements = ast.parse(source).body
    imports = [node for node in statements if isinstance(node, ast.ImportFrom) and node.level > 1]
    outside = {alias.asname or alias.name for node in imports for alias in node.names}
    compiled = [node for node in statements if is_loop(node) or not isinstance(node, ast.FunctionDef)]
    used = {node.id for statement in compiled for node in ast.walk(statement) if isinstance(node, ast.Name)}
    return (used & outside) - ARRAYS - LOOP_MARKS


def test_the_loops_take_nothing_from_outside_their_folder():
    files = [file for folder in COMPILED for file in folder.glob("*.py")]
    assert files
    for file in files:
        assert compiled_in_from_outside(file.read_text(encoding="utf-8")) == set(), file.name


@pytest.mark.parametrize(
    "use", ["@inner\ndef f(x): return x > DUST", "_SMALL = 2 * DUST", "@entry\ndef f(x: DUST): ..."]
)
def test_a_name_from_outside_is_noticed(use):
    assert compiled_in_from_outside(f"from .._scales import DUST\n{use}") == {"DUST"}


def test_no_loop_stands_outside_the_folder():
    for file in SOLVER.rglob("*.py"):
        if any(map(is_loop, ast.walk(ast.parse(file.read_text(encoding="utf-8"))))):
            assert file.parent in COMPILED, f"the key does not cover {file}"


@pytest.mark.parametrize(
    ("name", "other"), [("version", lambda _: "0.1"), ("EXTENSION_SUFFIXES", [".cp310-win_arm64.pyd"])]
)
def test_another_numba_python_or_system_has_another_key(monkeypatch, name, other):
    usual = _cache._cache_key("fast")
    monkeypatch.setattr(_cache, name, other)
    assert _cache._cache_key("fast") != usual


def test_a_change_to_a_file_changes_the_key_of_its_owner_only(tmp_path, monkeypatch):
    for folder in ("jit", "fast/compiled"):
        shutil.copytree(SOLVER / folder, tmp_path / folder)
    monkeypatch.setattr(_cache, "__file__", str(tmp_path / "jit" / "_cache.py"))
    files = [tmp_path / "jit" / "_jit.py", *(tmp_path / "fast").rglob("*.py")]
    keys, other_keys = {_cache._cache_key("fast")}, {_cache._cache_key("schedule")}
    for file in files:
        file.write_bytes(file.read_bytes() + b"\n")
        keys.add(_cache._cache_key("fast"))
        other_keys.add(_cache._cache_key("schedule"))
    assert (len(keys), len(other_keys)) == (1 + len(files), 2)

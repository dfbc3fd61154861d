"""Machine code is kept under a key that hashes `compiled/`, so nothing from outside that folder may be compiled in."""

import ast
import shutil
from pathlib import Path

import pytest

from coilplan.solver.fast import _cache

COMPILED = Path(_cache.__file__).parent / "compiled"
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
    return (used & outside) - ARRAYS


def test_the_loops_take_nothing_from_outside_their_folder():
    files = [file for file in COMPILED.glob("*.py") if file.name != "_jit.py"]
    assert files
    for file in files:
        assert compiled_in_from_outside(file.read_text(encoding="utf-8")) == set(), file.name


@pytest.mark.parametrize(
    "use", ["@inner\ndef f(x): return x > DUST", "_SMALL = 2 * DUST", "@entry\ndef f(x: DUST): ..."]
)
def test_a_name_from_outside_is_noticed(use):
    assert compiled_in_from_outside(f"from .._scales import DUST\n{use}") == {"DUST"}


def test_no_loop_stands_outside_the_folder():
    for file in COMPILED.parents[1].rglob("*.py"):
        if any(map(is_loop, ast.walk(ast.parse(file.read_text(encoding="utf-8"))))):
            assert file.parent == COMPILED, f"the key does not cover {file}"


def test_a_change_to_any_file_of_the_folder_changes_the_key(tmp_path, monkeypatch):
    copy = shutil.copytree(COMPILED, tmp_path / "compiled")
    monkeypatch.setattr(_cache, "__file__", str(tmp_path / "_cache.py"))
    files, keys = list(copy.rglob("*.py")), {_cache._cache_key()}
    for file in files:
        file.write_bytes(file.read_bytes() + b"\n")
        keys.add(_cache._cache_key())
    assert len(keys) == 1 + len(files) > 1

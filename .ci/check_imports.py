"""Fail if an import points the wrong way or closes a circle. An import in a function or for types counts as any other.

Usage: python .ci/check_imports.py CHECKOUT
"""

import ast
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import NamedTuple

# What each folder may import: those before it in its list. Modules that are not listed come last.
ORDER = {
    "": ("resources", "model", "solver", "gui"),
    "model": ("base", "project", "problem", "rules", "plan", "schedule", "checking", "editing", "excel"),
    "model/excel": ("formats", "reading", "own_work", "writing", "importing", "report"),
    "solver": (
        *("engines", "jit", "formulation", "search", "paths", "whole", "fast"),
        *("schedule", "running", "planning", "console"),
    ),
    "solver/fast": ("compiled",),
    "solver/schedule": ("compiled",),
    "gui": ("base", "tables", "results", "schedule", "solving", "flowsheet", "planning"),
}
QT = ("PySide6", "shiboken6", "pyqtgraph")
WITH_PULP = ("solver/engines/", "solver/formulation/")


class Import(NamedTuple):
    file: str  # from the root, such as `model/plan/_evaluate.py`
    line: int
    library: str | None  # the first word of an absolute import
    target: str | None  # the file that a relative import names, if there is one


def imports_of(file: str, root: Path) -> Iterator[Import]:
    for node in ast.walk(ast.parse((root / file).read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            for alias in node.names:
                yield Import(file, node.lineno, alias.name.partition(".")[0], None)
        elif isinstance(node, ast.ImportFrom):
            words = node.module.split(".") if node.module else []
            if not node.level:
                yield Import(file, node.lineno, words[0], None)
                continue
            module = (root / file).parents[node.level - 1].joinpath(*words)
            for alias in node.names:
                target = file_of(module / alias.name, root) or file_of(module, root)
                yield Import(file, node.lineno, None, target)


def file_of(module: Path, root: Path) -> str | None:
    for path in (module.with_suffix(".py"), module / "__init__.py"):
        if path.is_file() and path.is_relative_to(root):
            return path.relative_to(root).as_posix()
    return None


def wrong_way(file: str, target: str) -> str | None:
    """Compare the two where their paths part."""
    ours, theirs = file.split("/"), target.split("/")
    while len(ours) > 1 and ours[0] == theirs[0]:
        ours, theirs = ours[1:], theirs[1:]
    parent = "/".join(file.split("/")[: -len(ours)])
    order = ORDER.get(parent, ())
    our_place, their_place = (order.index(name) if name in order else len(order) for name in (ours[0], theirs[0]))
    if our_place < their_place:
        return f"{Path(parent, ours[0]).as_posix()} may not import {Path(parent, theirs[0]).as_posix()}"
    return None


def fault(each: Import) -> str | None:
    if each.library is None:
        return wrong_way(each.file, each.target) if each.target else "there is no such module"
    if each.library in ("coilplan", *ORDER[""]):
        return "import the program's own modules by relative names"
    if each.library in QT and not each.file.startswith("gui/"):
        return "only gui may import Qt"
    if each.library == "pulp" and not each.file.startswith(WITH_PULP):
        return f"only {' and '.join(WITH_PULP)} may import PuLP"
    return None


def unlisted(files: list[str]) -> Iterator[str]:
    for folder in sorted({file.rpartition("/")[0] for file in files} - {""}):
        parent, _, name = folder.rpartition("/")
        if name not in ORDER.get(parent, ()):
            yield f"{folder}: give this folder its place in ORDER of .ci/check_imports.py"


def circles(imports: list[Import]) -> Iterator[str]:
    targets: dict[str, list[str]] = {}
    for each in imports:
        if each.target and each.target not in targets.setdefault(each.file, []):
            targets[each.file].append(each.target)
    while True:
        try:
            TopologicalSorter(targets).prepare()
            return
        except CycleError as error:
            circle = error.args[1][::-1]
        yield "a circle: " + " -> ".join(circle)
        targets[circle[0]].remove(circle[1])  # so that the next one comes to light


def faults(root: Path) -> list[str]:
    paths = [path for layer in ORDER[""] for path in sorted((root / layer).rglob("*.py"))]
    files = ["main.py", *(path.relative_to(root).as_posix() for path in paths)]
    imports = [each for file in files for each in imports_of(file, root)]
    wrong = [f"{each.file}:{each.line}: {message}" for each in imports if (message := fault(each))]
    return [*unlisted(files), *dict.fromkeys(wrong), *circles(imports)]


if __name__ == "__main__":
    found = faults(Path(sys.argv[1]).resolve())
    print("\n".join(found) or "Imports point one way, and there is no circle.")
    sys.exit(bool(found))

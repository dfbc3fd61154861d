"""Fail if an import points the wrong way: main -> gui -> solver -> model, Qt in gui alone, PuLP in few places."""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

LAYERS = ("resources", "model", "solver", "gui", "main")  # each may import those before it
QT = ("PySide6", "shiboken6", "pyqtgraph")


def imports(path: Path, root: Path) -> Iterator[tuple[int, list[str]]]:
    """Each import's line and absolute name, in parts."""
    package = ["coilplan", *path.relative_to(root).parts[:-1]]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else []
            module = node.module.split(".") if node.module else []
            yield from ((node.lineno, [*base, *module, alias.name]) for alias in node.names)


def fault(place: Path, name: list[str]) -> str | None:
    layer = place.parts[0].removesuffix(".py")
    if name[0] in LAYERS:
        return "imports a top-level folder that an installed copy does not have; begin with `coilplan.`"
    if name[0] == "coilplan" and len(name) > 1 and name[1] not in LAYERS[: LAYERS.index(layer) + 1]:
        return f"{layer} may not import {name[1]}"
    if name[0] in QT and layer != "gui":
        return "only gui may import Qt"
    formulates = "engines" in place.parts or any("formulation" in part for part in place.parts)
    if name[0] == "pulp" and not (layer == "solver" and formulates):
        return "only the solver's engine and formulation modules may import PuLP"
    return None


def faults(root: Path) -> list[str]:
    paths = [root / "main.py", *(path for layer in LAYERS for path in sorted((root / layer).rglob("*.py")))]
    return [
        f"{path.relative_to(root).as_posix()}:{line}: {message}"
        for path in paths
        for line, name in imports(path, root)
        if (message := fault(path.relative_to(root), name))
    ]


if __name__ == "__main__":
    found = faults(Path(sys.argv[1]))
    print("\n".join(dict.fromkeys(found)) or "Imports point one way.")
    sys.exit(bool(found))

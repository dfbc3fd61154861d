"""Lay the checkout's top-level folders out under the one package `coilplan`, where they collide with no other."""

import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PARTS = ("main.py", "gui", "model", "solver", "resources", "docs")


class PackageHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        self._scratch = tempfile.TemporaryDirectory()
        init, typed = (Path(self._scratch.name, name) for name in ("__init__.py", "py.typed"))
        typed.touch()
        files = {str(init): "coilplan/__init__.py", str(typed): "coilplan/py.typed"}
        text = f'"""{self.metadata.core.description}."""\n'
        if version == "editable":
            text += f"\n__path__ = [{str(root)!r}]\n"
            build_data["force_include_editable"] = files
        else:
            build_data["force_include"] = files | {str(root / part): f"coilplan/{part}" for part in PARTS}
        init.write_text(text, encoding="utf-8")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()

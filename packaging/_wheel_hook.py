"""Lay the checkout's top-level folders out under the one package `coilplan`, where they collide with no other.

The hot loops are compiled here, so that a new user's first solve has them.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PARTS = ("main.py", "gui", "model", "solver", "resources", "docs")
_FOR_THE_WINDOW = ("pyqtgraph", "pyside6", "qtawesome")
_CPP_RUNTIME = "shiboken6; sys_platform == 'win32'"  # see solver/jit/_cpp_runtime.py
_PATIENCE = 1200  # seconds


class PackageHook(BuildHookInterface):  # type: ignore[misc]
    def dependencies(self) -> list[str]:
        """What compiling needs: the solver's libraries."""
        libraries = [name for name in self.metadata.core.dependencies if not name.lower().startswith(_FOR_THE_WINDOW)]
        return [*libraries, _CPP_RUNTIME]

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        self._scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        init, typed = (Path(self._scratch.name, name) for name in ("__init__.py", "py.typed"))
        typed.touch()
        files = {str(init): "coilplan/__init__.py", str(typed): "coilplan/py.typed"}
        text = f'"""{self.metadata.core.description}."""\n'
        if version == "editable":
            text += f"\n__path__ = [{str(root)!r}]\n"
            build_data["force_include_editable"] = files
            self._compile_into(root / "machine_code")
        else:
            code = Path(self._scratch.name, "machine_code")
            with suppress(OSError):
                shutil.copytree(root / code.name, code)  # the checkout's own, which is kept if it fits
            if self._compile_into(code):
                files[str(code)] = f"coilplan/{code.name}"
            build_data["force_include"] = files | {str(root / part): f"coilplan/{part}" for part in PARTS}
        init.write_text(text, encoding="utf-8")

    def _compile_into(self, folder: Path) -> bool:
        """A failure does not stop the build, because the program can compile for itself."""
        command = [sys.executable, str(Path(self.root, "main.py")), "--precompile"]
        places = {"COILPLAN_MACHINE_CODE": str(folder), "LOCALAPPDATA": self._scratch.name}
        with suppress(OSError, subprocess.SubprocessError):
            subprocess.run(command, env=os.environ | places, timeout=_PATIENCE, check=True)
            return True
        self.app.display_warning("The solver's loops could not be compiled. The first solve will compile them.")
        return False

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()

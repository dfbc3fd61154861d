"""Run mypy on the checkout, with each module under the name that it has when installed. Run from the checkout's root.

mypy's command line names a module by its folders, and a checkout has no folder `coilplan`.
"""

import sys
from pathlib import Path

from mypy.build import build
from mypy.errors import CompileError
from mypy.main import process_options
from mypy.modulefinder import BuildSource

PACKAGE = ("main.py", "gui", "model", "solver", "resources")
SCRIPTS = ("packaging", ".ci")  # each is run as a file, and imports its neighbours by their bare names


def faults() -> list[str]:
    found, options = process_options(list(PACKAGE))
    sources = [BuildSource(".", "coilplan")]
    sources += [BuildSource(each.path, f"coilplan.{each.module}") for each in found]
    scripts = [Path("run.py"), *(path for folder in SCRIPTS for path in sorted(Path(folder).glob("*.py")))]
    sources += [BuildSource(str(path), path.stem) for path in scripts]
    try:
        return build(sources, options).errors
    except CompileError as error:
        return error.messages


if __name__ == "__main__":
    messages = faults()
    print("\n".join(messages) or "The types agree.")
    sys.exit(bool(messages))

"""The command line: parse, call, print."""

import sys
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from pathlib import Path

if not __package__ and "coilplan" not in sys.modules:
    # An installed copy keeps gui, model and solver inside the package `coilplan`, where they cannot collide
    # with another project's. A checkout has them at its top level, so that folder is given the same name.
    _spec = ModuleSpec("coilplan", None, is_package=True)
    _spec.submodule_search_locations = [str(Path(__file__).resolve().parent)]
    sys.modules["coilplan"] = module_from_spec(_spec)


def main() -> int:
    if sys.argv[1:2] == ["--worker"]:
        from coilplan.solver._worker import work

        work(Path(sys.argv[2]))
    from coilplan.gui._app import run

    return run(Path(sys.argv[1]) if sys.argv[1:] else None)


if __name__ == "__main__":
    sys.exit(main())

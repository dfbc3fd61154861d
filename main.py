"""The command line: parse, call, print."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from pathlib import Path

__all__ = ["main"]

if not __package__ and "coilplan" not in sys.modules:
    # An installed copy keeps gui, model and solver inside the package `coilplan`, where they cannot collide
    # with another project's. A checkout has them at its top level, so that folder is given the same name.
    _spec = ModuleSpec("coilplan", None, is_package=True)
    _spec.submodule_search_locations = [str(Path(__file__).resolve().parent)]
    sys.modules["coilplan"] = module_from_spec(_spec)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, or open the window, and return the exit code."""
    if not __package__:  # run as a file; the relative imports below need this module's name inside the package
        code: int = import_module("coilplan.main").main(argv)
        return code

    words = sys.argv[1:] if argv is None else list(argv)
    # Each branch imports only what it needs: the solver's process starts sooner, and no command loads Qt.
    if words[:1] == ["--worker"]:
        from .solver.running._worker import work

        work(Path(words[1]))
    if words[:1] == ["--compile"]:
        from .solver.running._compile import compile_loops

        compile_loops(words[1:])
        return 0
    if words == ["--precompile"]:
        from .solver.running._compile import precompile

        return 0 if precompile() else 1

    from .solver.console._arguments import parse
    from .solver.console._output import Exit, prepare_streams, warn

    prepare_streams()
    arguments = parse(words)
    if arguments.command:
        from .solver.console._commands import run_command

        return run_command(arguments)

    from .gui._system_libraries import window_obstacle

    if obstacle := window_obstacle():
        warn(obstacle)
        return Exit.FAILED

    from .gui._app import run

    return run(arguments.book, language=arguments.language)


if __name__ == "__main__":
    sys.exit(main())

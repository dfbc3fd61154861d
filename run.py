"""Run Coilplan from a checkout, with nothing installed but Python 3.11 or later.

    python run.py                      open the window on the sample plant
    python run.py ARGUMENTS            the same as `coilplan ARGUMENTS`: a workbook, solve, check, roll, quote
    python run.py test [ARGUMENTS]     run the tests; the arguments go to pytest
    python run.py setup [GROUP ...]    only make the environment; the groups are those of pyproject.toml
    python run.py bundle               build the portable folder and its archive in dist/
    python run.py wheels SYSTEM        collect the wheels for `windows` or `linux`, for an offline install
    python run.py lock                 refresh requirements.lock after a change to pyproject.toml

The first run installs the locked versions of the libraries into .venv, beside this file.
"""

import os
import subprocess
import sys
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036 - the message is for those with an older Python
    sys.exit("Coilplan needs Python 3.11 or later, and this is Python " + sys.version.split()[0] + ".")

import tomllib

__all__ = ["main"]

_ROOT = Path(__file__).resolve().parent
_LOCK = _ROOT / "requirements.lock"
_ENVIRONMENT = _ROOT / ".venv"
_PYTHON = _ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
_INSTALLED = _ENVIRONMENT / "installed.txt"  # what has been installed, so that later runs need no network
_TOOLS = {"bundle": "bundle", "wheels": "wheels", "lock": "wheels"}  # the scripts of packaging/, and the group of each


def _call(*command: object, cwd: "Path | None" = None, quiet: bool = False) -> int:
    output = subprocess.DEVNULL if quiet else None
    # Standard output is kept for the program, whose --json must be all that is on it.
    return subprocess.call([str(part) for part in command], cwd=cwd, stdout=output or sys.stderr, stderr=output)


def _requirements(groups: "list[str]") -> "list[str]":
    project = tomllib.loads((_ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    known = project["dependency-groups"]
    for group in groups:
        if group not in known:
            sys.exit(f"There is no group {group}. The groups are: {', '.join(known)}.")
    return [*project["project"]["dependencies"], *(name for group in groups for name in known[group])]


def _prepare(*groups: str) -> None:
    """Make the private environment, unless it already holds the locked versions of all that is needed."""
    wanted = _requirements(list(groups))
    state = [sys.platform, *_LOCK.read_text(encoding="utf-8").splitlines()]
    present = _INSTALLED.read_text(encoding="utf-8").splitlines() if _INSTALLED.exists() else []
    if not present or not _PYTHON.exists() or _call(_PYTHON, "-c", "", quiet=True):
        present = []
        if _call(sys.executable, "-m", "venv", "--clear", _ENVIRONMENT):
            sys.exit(
                f"The environment {_ENVIRONMENT} could not be made. See that its folder can be written to. "
                "On Debian and Ubuntu, Python also needs the package python3-venv."
            )
    extras = present[len(state) :] if present[: len(state)] == state else []
    if set(wanted) <= set(extras):
        return
    print(f"Installing the libraries into {_ENVIRONMENT}. This is needed only once.", file=sys.stderr)
    install = ("-m", "pip", "install", "--disable-pip-version-check", "--only-binary", ":all:")
    if _call(_PYTHON, *install, "--constraint", _LOCK.name, *wanted, cwd=_ROOT):
        sys.exit("The libraries could not be installed. Without a network, see Offline install in docs/install.md.")
    _INSTALLED.write_text("\n".join([*state, *sorted({*extras, *wanted})]), encoding="utf-8")


def _hand_over(*arguments: object) -> int:
    """Run the private Python in this one's place, so that Ctrl+C and a kill reach the program itself."""
    command = [str(part) for part in (_PYTHON, *arguments)]
    if os.name != "nt":
        os.execv(_PYTHON, command)
    with subprocess.Popen(command) as program:  # on Windows, exec returns to the prompt at once
        while True:
            try:
                return program.wait()
            except KeyboardInterrupt:
                continue  # the program has had its own Ctrl+C, and ends in its own time


def main(arguments: "list[str]") -> int:
    command, *rest = arguments or [""]
    if command in ("-h", "--help"):
        print(__doc__)
        return 0
    if command == "setup":
        _prepare(*rest)
        return 0
    if command == "test":
        _prepare("test")
        os.chdir(_ROOT)
        return _hand_over("-m", "pytest", *rest)
    if command in _TOOLS:
        _prepare(_TOOLS[command])
        return _hand_over(_ROOT / "packaging" / f"_{command}.py", *rest)
    _prepare()
    return _hand_over(_ROOT / "main.py", *(arguments or [str(_ROOT / "resources" / "sample.xlsx")]))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

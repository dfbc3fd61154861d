"""Run Coilplan from a checkout, with nothing installed but Python 3.11 or later.

    python run.py                      open the window on the sample plant
    python run.py ARGUMENTS            the same as `coilplan ARGUMENTS`: a workbook, solve, check, roll, quote
    python run.py test [ARGUMENTS]     run the tests on several cores, or pytest with these arguments
    python run.py setup [GROUP ...]    only make the environment; the groups are those of pyproject.toml
    python run.py bundle               build the portable folder and its archive in dist/
    python run.py wheels SYSTEM        collect the wheels for `windows` or `linux`, for an offline install
    python run.py lock                 refresh requirements.lock after a change to pyproject.toml

The first run installs the locked versions of the libraries into .venv, beside this file, and compiles the
solver. A command waits for that; the window and `setup --no-wait` do not. On Debian and Ubuntu it also
installs the system packages that are missing: at once as root, otherwise after asking.
"""

import os
import runpy
import shutil
import subprocess
import sys
from argparse import ArgumentParser
from importlib.util import find_spec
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
_SIDE_BY_SIDE = ("--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile")  # for the whole suite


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


def _agrees(question: str) -> bool:
    """False if nobody is there to ask."""
    if not (sys.stdin and sys.stdin.isatty()):
        return False
    print(f"{question} [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def _install_system_packages(packages: "list[str]") -> None:
    """Where this is declined or fails, the step that needs a package stops and names it."""
    if sys.platform != "linux" or not packages or not shutil.which("apt-get"):
        return
    print(f"Coilplan needs these system packages: {' '.join(packages)}", file=sys.stderr)
    if os.geteuid() == 0:
        as_root = []
    elif shutil.which("sudo") and _agrees("Install them with sudo apt-get?"):
        as_root = ["sudo"]
    else:
        return
    apt_get = (*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-q")
    _call(*apt_get, "update")  # a bare system has no lists yet; with one source out of reach, the others may do
    _call(*apt_get, "install", "-y", "--no-install-recommends", "--no-remove", *packages)


def _missing_packages(*, window: bool) -> "list[str]":
    packages = []
    if not _INSTALLED.exists() and not find_spec("ensurepip"):  # Debian keeps it in a package of its own
        packages.append(f"python3.{sys.version_info.minor}-venv")
    if window:
        runpy.run_path(str(_ROOT / "main.py"))  # makes the checkout importable as `coilplan`
        from coilplan.gui._system_libraries import missing_packages

        packages += missing_packages()
    return packages


def _opens_window(arguments: "list[str]") -> bool:
    """The program's own parser needs the libraries, which may not be there yet."""
    parser = ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--language", nargs="?")
    _, words = parser.parse_known_args(arguments)
    return not words or Path(words[0]).is_file()


def _prepare(*groups: str, window: bool = False) -> bool:
    """Make the private environment. False if it already holds the locked versions of all that is needed."""
    _install_system_packages(_missing_packages(window=window))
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
        return False
    print(f"Installing the libraries into {_ENVIRONMENT}. This is needed only once.", file=sys.stderr)
    install = ("-m", "pip", "install", "--disable-pip-version-check", "--only-binary", ":all:")
    if _call(_PYTHON, *install, "--constraint", _LOCK.name, *wanted, cwd=_ROOT):
        sys.exit("The libraries could not be installed. Without a network, see Offline install in docs/install.md.")
    _INSTALLED.write_text("\n".join([*state, *sorted({*extras, *wanted})]), encoding="utf-8")
    return True


def _compile(*, wait: bool) -> None:
    """Put the solver's machine code into the checkout, unless it is there. If this fails, the first solve compiles."""
    command = [str(_PYTHON), str(_ROOT / "main.py"), "--precompile"]
    if wait:
        print("Compiling the solver where needed, which can take a minute.", file=sys.stderr)
        _call(*command, quiet=True)
        return
    nowhere, no_console = subprocess.DEVNULL, getattr(subprocess, "CREATE_NO_WINDOW", 0)
    subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere, creationflags=no_console)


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
        _prepare(*(group for group in rest if group != "--no-wait"))
        _compile(wait="--no-wait" not in rest)
        return 0
    if command == "test":
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")  # which needs fewer packages
        _prepare("test", window=True)
        os.chdir(_ROOT)
        return _hand_over("-m", "pytest", *(rest or _SIDE_BY_SIDE))
    if command in _TOOLS:
        _prepare(_TOOLS[command])
        return _hand_over(_ROOT / "packaging" / f"_{command}.py", *rest)
    window = _opens_window(arguments)
    if _prepare(window=window):
        _compile(wait=not window)
    return _hand_over(_ROOT / "main.py", *(arguments or [str(_ROOT / "resources" / "sample.xlsx")]))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

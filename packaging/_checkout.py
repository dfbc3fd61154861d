"""What the packaging scripts know of the checkout."""

import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LOCK = ROOT / "requirements.lock"
DIST = ROOT / "dist"
BUILD = ROOT / "build" / "bundle"
STAGE = BUILD / "stage"  # the unpacked wheel, from which the bundle is made

_PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
VERSION: str = _PYPROJECT["project"]["version"]
ALL_GROUPS = [f"--group={group}" for group in _PYPROJECT["dependency-groups"]]

PYTHONS = ("3.11", "3.12", "3.13", "3.14")
GLIBC = 34  # PySide6's wheels need glibc 2.34
SYSTEMS = {"windows": "x86_64-pc-windows-msvc", "linux": f"x86_64-manylinux_2_{GLIBC}"}


def python_module(*arguments: object) -> str:
    """Run `python -m ...` in the checkout and return its output. If it fails, so does this script."""
    command = [sys.executable, "-m", *map(str, arguments)]
    done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, encoding="utf-8", errors="replace")
    if done.returncode:
        sys.exit(f"{done.stdout}\nThis failed: python -m {' '.join(command[2:])}")
    return done.stdout


def resolve(*options: str) -> str:
    """The project's libraries, a pinned one on each line. Only those that come as wheels count."""
    common = ("pyproject.toml", "--only-binary=:all:", "--no-annotate", "--no-header")
    this_python = (f"--python={sys.executable}", "--no-python-downloads")  # or uv fetches each Python that is named
    return python_module("uv", "pip", "compile", *common, *this_python, *options)


def pins(system: str, python: str, *, all_groups: bool) -> list[str]:
    """The locked libraries that one system needs. It fails if one has no wheel for it."""
    target = (f"--python-platform={SYSTEMS[system]}", f"--python-version={python}")
    return resolve(*target, f"--constraints={LOCK.name}", *(ALL_GROUPS if all_groups else ())).split()


def build_wheel(folder: Path) -> Path:
    python_module("hatchling", "build", "--target=wheel", f"--directory={folder}")
    return folder / f"coilplan-{VERSION}-py3-none-any.whl"

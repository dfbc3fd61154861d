"""Collect Coilplan and the locked libraries as wheels, for a computer that has Python but no network."""

import argparse
import shutil
from pathlib import Path

from _checkout import DIST, GLIBC, LOCK, PYTHONS, ROOT, SYSTEMS, VERSION, build_wheel, pins, python_module

TAGS = {
    "windows": ["win_amd64"],
    "linux": ["manylinux2014_x86_64", *(f"manylinux_2_{minor}_x86_64" for minor in range(5, GLIBC + 1))],
}


def collect(system: str, pythons: list[str], *, all_groups: bool) -> Path:
    folder = DIST / f"coilplan-{VERSION}-wheels-{system}"
    shutil.rmtree(folder, ignore_errors=True)
    build_wheel(folder)
    for python in pythons:
        print(f"Collecting the wheels for Python {python} on {system}.", flush=True)
        # pip reads a requirement's conditions for the system that it runs on, so it gets a finished list.
        options = ("--no-deps", "--only-binary=:all:", f"--python-version={python}", f"--dest={folder}")
        tags = (f"--platform={tag}" for tag in TAGS[system])
        python_module("pip", "download", *options, *tags, *pins(system, python, all_groups=all_groups))
    shutil.copy(LOCK, folder)
    shutil.copy(ROOT / "packaging" / "_install.py", folder / "install.py")
    return folder


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="run.py wheels", description=__doc__)
    parser.add_argument("system", choices=SYSTEMS)
    parser.add_argument("--python", choices=PYTHONS, action="append", help="only for this Python; the default is all")
    parser.add_argument("--tools", action="store_true", help="add the tools that test and bundle a checkout")
    asked = parser.parse_args()
    made = collect(asked.system, asked.python or list(PYTHONS), all_groups=asked.tools)
    print(f"Copy {made} to the other computer, and run `python install.py` in it.")

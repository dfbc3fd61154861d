"""Write or check requirements.lock: one version of each library, for every system and every Python from 3.11 on."""

import argparse
import sys

from _checkout import ALL_GROUPS, LOCK, PYTHONS, SYSTEMS, pins, resolve


def check() -> None:
    locked = {line.split()[0] for line in LOCK.read_text(encoding="utf-8").splitlines()}
    for system in SYSTEMS:
        for python in PYTHONS:
            needed = pins(system, python, all_groups=True)
            if loose := sorted(set(needed) - locked):
                sys.exit(f"Not locked: {', '.join(loose)}. Run `python run.py lock`.")
            print(f"{system}, Python {python}: all {len(needed)} libraries are locked and have a wheel.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="run.py lock", description=__doc__)
    parser.add_argument("--upgrade", action="store_true", help="also move the locked versions to the newest")
    parser.add_argument("--check", action="store_true", help="only see that each has a wheel for Windows and Linux")
    asked = parser.parse_args()
    if not asked.check:
        target = ("--universal", f"--python-version={PYTHONS[0]}", f"--output-file={LOCK.name}")
        resolve(*target, *ALL_GROUPS, *(["--upgrade"] if asked.upgrade else []))
    else:
        check()

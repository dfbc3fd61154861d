"""A new user's first solve beside a later one.

    python -m tests.benchmarks._first_run [BOOK] [--time-limit 15] [--seeds 3] [--program COILPLAN]

COILPLAN is the command of an installed copy or of the portable folder. The default is this checkout, after its set-up.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

_ROOT = Path(__file__).parents[2]
_CHECKOUT = [sys.executable, str(_ROOT / "main.py")]


def compare(program: list[str], book: Path, seconds: float, seeds: int, folder: Path) -> dict[str, list[float]]:
    """The cost for each seed. The users take turns, so that other work on the machine weighs on all alike."""
    later = {"LOCALAPPDATA": str(folder / "later")}
    subprocess.run([*program, "--compile"], env=os.environ | later, check=True)
    costs: dict[str, list[float]] = {}
    for seed in range(seeds):
        bare = {"LOCALAPPDATA": str(folder / f"bare {seed}"), "COILPLAN_MACHINE_CODE": str(folder / "none")}
        new = {"LOCALAPPDATA": str(folder / f"new {seed}")}
        solve = ["solve", book, "-o", folder / "plan.xlsx", "--json", f"--time-limit={seconds}", f"--seed={seed}"]
        for user, places in {"A later run": later, "A new user": new, "A new user, no machine code": bare}.items():
            done = subprocess.run([*program, *solve], env=os.environ | places, capture_output=True)
            if not done.stdout:
                sys.exit(done.stderr.decode(errors="replace"))
            costs.setdefault(user, []).append(json.loads(done.stdout)["cost"])
    return costs


def run() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("book", nargs="?", type=Path, default=_ROOT / "tests" / "books" / "plant-14x140.xlsx")
    parser.add_argument("--time-limit", type=float, default=15)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--program")
    given = parser.parse_args()
    if not given.program:
        subprocess.run([*_CHECKOUT, "--precompile"], check=True)
    with TemporaryDirectory() as folder:
        program = [given.program] if given.program else _CHECKOUT
        costs = compare(program, given.book, given.time_limit, given.seeds, Path(folder))
    print("| Solve | Mean cost | Dearest | Over a later run |\n| --- | --- | --- | --- |")
    for user, each in costs.items():
        print(
            f"| {user} | {fmean(each):,.0f} | {max(each):,.0f} | {fmean(each) / fmean(costs['A later run']) - 1:+.1%} |"
        )


if __name__ == "__main__":
    run()

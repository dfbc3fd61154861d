"""Solve a few books with an installed `coilplan`, and have the independent auditors judge each export.

usage: audit_plans.py COILPLAN SHARED_FOLDER
"""

import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import openpyxl

# book, arguments, the optimum where it must be reached, and whether the book forces a breach
RUNS = (
    ("worked-example", "--method direct --gap 0", 4770.0, False),
    ("dellaert-jeunet", "--method direct --gap 0 --engine highs", 2028.375, False),
    ("paper-7x60", "--method paper --iterations 2", None, False),
    ("plant-14x140", "--time-limit 20", None, False),
    ("plant-thin-14x80", "--time-limit 20", None, True),
    ("worked-mill", "--gap 0 --time-limit 10", 1524.0, False),
    ("pigment15a", "--time-limit 10", None, False),
    ("mill-7x60", "--time-limit 20", None, False),
)
# planned book, seconds, and the optimum where it must be reached
SCHEDULES = (
    ("worked-mill", 2, 690.0),
    ("galvanizing-17", 10, 4422.0),
    ("galvanizing-114", 10, 8685.0),
    ("mill-7x60", 3, None),
    ("mill-7x950", 3, None),
)
SOFT_RULES = {"continuous", "feed cover", "warehouse"}


def answer(*command: object, cwd: Path) -> tuple[int, dict[str, Any]]:
    done = subprocess.run([str(part) for part in command], cwd=cwd, capture_output=True, text=True, timeout=180)
    if not done.stdout:
        sys.exit(f"{command} exited {done.returncode}:\n{done.stderr}")
    return done.returncode, json.loads(done.stdout)


def faults(code: int, solved: dict[str, Any], audit: dict[str, Any], best: float | None, thin: bool) -> Iterator[str]:
    if code != (3 if thin else 0):
        yield f"exit code {code}"
    if not math.isclose(solved["cost"], audit["cost"], rel_tol=1e-6):
        yield f"cost {solved['cost']}, but the auditor finds {audit['cost']}"
    if not math.isclose(solved["breach"], audit["breach"], rel_tol=1e-4, abs_tol=0.01):
        yield f"breach {solved['breach']}, but the auditor finds {audit['breach']}"
    if (solved["lower_bound"] or 0) > audit["cost"] * (1 + 1e-6):
        yield f"bound {solved['lower_bound']} is above the cost"
    if best is not None and not math.isclose(audit["cost"], best, rel_tol=1e-6):
        yield f"cost {audit['cost']} is not the optimum {best}"
    if broken := {item["rule"] for item in audit["broken"]} - (SOFT_RULES if thin else set()):
        yield f"breaks {sorted(broken)}"
    if audit["empty_changeovers"]:
        yield f"{audit['empty_changeovers']} empty changeovers"


def yard_faults(program: Path, shared: Path, folder: Path) -> Iterator[str]:
    """A coil list as orders and stock. Only the exported plan holds them as sheets, so it is its own input."""
    yard, plan = shared / "cases" / "yard", folder / "yard.xlsx"
    lists = ("--orders", yard / "coils.xlsx", "--stock", yard / "coils.xlsx")
    code, solved = answer(
        program, "solve", yard / "plant.xlsx", *lists, "-o", plan, "--json", "--time-limit", 20, cwd=folder
    )
    _, audit = answer(sys.executable, "-B", shared / "audit.py", plan, plan, cwd=folder)
    yield from faults(code, solved, audit, None, False)

    expected = json.loads((yard / "coils.json").read_text(encoding="utf-8"))
    _, checked = answer(program, "check", plan, "--json", cwd=folder)
    counts = len(checked["stock"]), sum(row["held"] for row in checked["stock"]), len(checked["orders"])
    if counts != (expected["coils"], expected["held"], len(expected["orders"])):
        yield f"coils, held coils and orders are {counts}"
    found = {row["order"]: row for row in checked["orders"]}
    for wanted in expected["orders"]:
        order = found.get(wanted["order"], {"tonnes": 0})
        if order | {"tonnes": round(order["tonnes"], 3)} != wanted:
            yield f"{order} is not {wanted}"


def property_faults(program: Path, shared: Path, folder: Path) -> Iterator[str]:
    """Line rules, tolerance, lead time and a coil on its way: the worked mill, with plain start-ups on one coater."""
    source, plan = folder / "properties.xlsx", folder / "properties plan.xlsx"
    book = openpyxl.load_workbook(shared / "cases" / "worked-mill.xlsx")
    del book["Other lines"], book["Changeovers"]
    headers = [cell.value for cell in book["Operations"][1]]
    book["Operations"].delete_cols(headers.index("One family at a time") + 1)
    book.save(source)
    code, solved = answer(program, "solve", source, "-o", plan, "--json", "--time-limit", 20, cwd=folder)
    _, audit = answer(sys.executable, "-B", shared / "audit.py", source, plan, cwd=folder)
    yield from faults(code, solved, audit, None, False)


def schedule_faults(program: Path, shared: Path, folder: Path) -> Iterator[str]:
    for book, seconds, optimum in SCHEDULES:
        source, out = shared / "cases" / "planned" / f"{book}.xlsx", folder / f"{book} 排程.xlsx"
        code, made = answer(program, "schedule", source, "-o", out, "--json", "--time-limit", seconds, cwd=folder)
        _, audit = answer(sys.executable, "-B", shared / "audit_schedule.py", out, cwd=folder)
        _, checked = answer(program, "check", out, "--json", cwd=folder)
        if code or audit["broken"]:
            yield f"{book}: exit code {code}, breaks {audit['broken'][:3]}"
        for key in ("cost", "jobs", "on_plan"):
            if not all(math.isclose(told[key], audit[key], rel_tol=1e-6) for told in (made, checked["schedule"])):
                yield f"{book}: {key} {made[key]}, checked {checked['schedule'][key]}, audited {audit[key]}"
        if optimum is not None and not math.isclose(audit["cost"], optimum, rel_tol=1e-6):
            yield f"{book}: cost {audit['cost']} is not the optimum {optimum}"
        if book.startswith("galvanizing") and made["stop"] != "optimal":
            yield f"{book}: not proven, stopped by {made['stop']}"


def main(program: Path, shared: Path) -> int:
    failed = False
    with tempfile.TemporaryDirectory(prefix="冷轧 plans ") as name:
        folder = Path(name)
        for book, arguments, optimum, thin in RUNS:
            source, plan = shared / "cases" / f"{book}.xlsx", folder / f"{book} 计划.xlsx"
            code, solved = answer(program, "solve", source, "-o", plan, "--json", *arguments.split(), cwd=folder)
            _, audit = answer(sys.executable, "-B", shared / "audit.py", source, plan, cwd=folder)
            found = list(faults(code, solved, audit, optimum, thin))
            print(f"{book} {arguments}: {'; '.join(found) or 'accepted'}, cost {audit['cost']:.3f}", flush=True)
            failed |= bool(found)
        for book, judge in (("yard", yard_faults), ("properties", property_faults), ("schedules", schedule_faults)):
            found = list(judge(program, shared, folder))
            print(f"{book}: {'; '.join(found) or 'accepted'}", flush=True)
            failed |= bool(found)
    return failed


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).absolute(), Path(sys.argv[2]).resolve()))

"""Write requirements.lock: one version of each library, for every system and every Python from 3.11 on.

Versions that are locked already stay, unless --upgrade is given.
"""

import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

if __name__ == "__main__":
    groups = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["dependency-groups"]
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--output-file=requirements.lock"]
    command += ["--universal", "--python-version=3.11", "--only-binary=:all:", "--quiet"]
    command += ["--no-annotate", "--custom-compile-command=python run.py lock"]
    sys.exit(subprocess.call([*command, *(f"--group={group}" for group in groups), *sys.argv[1:]], cwd=ROOT))

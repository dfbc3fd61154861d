"""Install Coilplan from the wheels beside this file, with no network and no administrator.

    python install.py [FOLDER]

It goes into a private environment in FOLDER, by default `Coilplan` in your home folder.
"""

import os
import subprocess
import sys
from pathlib import Path

if __name__ == "__main__":
    if len(sys.argv) > 2 or sys.argv[-1].startswith("-"):
        sys.exit(__doc__)
    target = Path(sys.argv[1]).resolve() if sys.argv[1:] else Path.home() / "Coilplan"
    programs = target / ("Scripts" if os.name == "nt" else "bin")
    if subprocess.call([sys.executable, "-m", "venv", str(target)]):
        sys.exit("The environment could not be made. On Debian and Ubuntu, Python needs the package python3-venv.")
    wheels = Path(__file__).resolve().parent
    pip = [str(programs / "python"), "-m", "pip", "--isolated", "install", "--no-index", "--find-links=."]
    if subprocess.call([*pip, "--upgrade", "--constraint=requirements.lock", "coilplan"], cwd=wheels):
        version = "{}.{}".format(*sys.version_info)
        sys.exit(f"The install failed. See that these wheels were collected for this system and for Python {version}.")
    print("Compiling the solver, unless the wheel has machine code for this computer.", flush=True)
    subprocess.call([str(programs / "coilplan"), "--precompile"])  # if this fails, the first solve compiles
    print(f"The window:       {programs / 'coilplan-window'}\nThe command line: {programs / 'coilplan'}")

# PyInstaller's recipe. `python run.py bundle` prepares its inputs and runs it.
import sys

sys.path.insert(0, SPECPATH)
from _checkout import BUILD, STAGE
from _contents import LEFT_OUT, data_files, modules, wanted
from _licences import write_licences

found = Analysis(
    ["_entry.py"],
    pathex=[str(STAGE)],
    hiddenimports=modules(),
    datas=data_files(),
    excludes=LEFT_OUT,
    # Machine code is kept under a hash of these sources, so they must be real files.
    module_collection_mode={f"coilplan.solver.{name}": "py" for name in ("jit", "fast.compiled", "schedule.compiled")},
)
binaries, datas = wanted(found.binaries, found.datas)
write_licences(BUILD / "licences", [source for _, source, _ in (*found.pure, *binaries, *datas)])

code = PYZ(found.pure)
if sys.platform == "win32":  # a program either has a console or has none, and file names ignore case
    common = {"exclude_binaries": True, "icon": str(BUILD / "coilplan.ico"), "upx": False}
    programs = [
        EXE(code, found.scripts, name="Coilplan", console=False, **common),
        EXE(code, found.scripts, name="coilplan-cli", console=True, **common),
    ]
else:
    programs = [EXE(code, found.scripts, name="coilplan", exclude_binaries=True, upx=False)]
COLLECT(*programs, binaries, datas, name="Coilplan", upx=False)

"""Build the portable folder and its archive in dist/, for the system that this runs on."""

import platform
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

from _checkout import BUILD, DIST, ROOT, STAGE, VERSION, build_wheel, python_module

NAME = f"Coilplan-{VERSION}-{platform.system().lower()}-{platform.machine().lower()}"


def draw_icon(target: Path) -> None:
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QGuiApplication, QImageReader

    app = QGuiApplication(["", "-platform", "offscreen"])
    reader = QImageReader(str(ROOT / "resources" / "icons" / "coilplan.svg"))
    reader.setScaledSize(QSize(256, 256))
    if not reader.read().save(str(target)):
        sys.exit(f"The icon could not be drawn: {reader.errorString()}")
    app.shutdown()


def strip_python(inside: Path) -> None:
    """A Python that was built from source carries its debugging symbols. The wheels' libraries have none."""
    if shutil.which("strip"):
        libraries = [*inside.glob("libpython*.so*"), *inside.glob("python3*/lib-dynload/*.so")]
        subprocess.run(["strip", "--strip-debug", *libraries], check=True)


def megabytes(*paths: Path) -> int:
    return round(sum(path.lstat().st_size for path in paths if not path.is_dir()) / 1e6)


def build() -> None:
    folder = DIST / NAME
    for old in (BUILD, folder):
        shutil.rmtree(old, ignore_errors=True)
    with zipfile.ZipFile(build_wheel(BUILD)) as wheel:  # so the bundle holds just what an installed copy does
        wheel.extractall(STAGE)
    if not (STAGE / "coilplan" / "machine_code").exists():
        sys.exit("The solver's loops could not be compiled. `python main.py --compile` shows why.")
    draw_icon(BUILD / "coilplan.ico")
    places = (f"--workpath={BUILD}", f"--distpath={BUILD / 'out'}")
    python_module("PyInstaller", "--noconfirm", "--log-level=WARN", *places, ROOT / "packaging" / "coilplan.spec")
    DIST.mkdir(exist_ok=True)
    shutil.move(BUILD / "out" / "Coilplan", folder)
    shutil.move(BUILD / "licences", folder)
    shutil.copy(ROOT / "packaging" / "bundle-readme.txt", folder / "README.txt")
    if sys.platform == "linux":
        strip_python(folder / "_internal")
    form = "zip" if sys.platform == "win32" else "gztar"  # a zip would lose the links and the right to execute
    archive = Path(shutil.make_archive(str(folder), form, DIST, NAME))
    print(f"{folder}: {megabytes(*folder.rglob('*'))} MB\n{archive}: {megabytes(archive)} MB")


if __name__ == "__main__":
    if sys.argv[1:]:
        sys.exit(__doc__)
    build()

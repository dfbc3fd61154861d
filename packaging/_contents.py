"""What goes into the bundle beyond what PyInstaller finds, and what it finds but the program never uses."""

import re
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

from _checkout import STAGE
from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import copy_metadata

Entry = tuple[str, str, str]  # the place in the bundle, the source and the kind

LEFT_OUT = [
    *("tkinter", "setuptools", "pip", "pytest", "hypothesis", "mypy", "scipy", "pandas", "matplotlib", "PIL", "yaml"),
    *("ssl", "_ssl", "sqlite3", "readline", "curses", "pygments", "qtpy", "qtawesome", "pulp.tests"),
    *("pyqtgraph.opengl", "pyqtgraph.examples", "numba.tests", "numba.np.ufunc.tbbpool", "numba.np.ufunc.omppool"),
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "UiTools", "Sql", "DBus")),
]
_VERSIONED = ("highspy", "numba", "numpy", "openpyxl", "pulp", "pyqtgraph", "PySide6-Essentials", "python-calamine")
_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland|windows|cocoa|offscreen)|imageformats/(lib)?q(svg|jpeg|ico)|iconengines/"
    r"|platforminputcontexts/lib(compose|ibus)|platformthemes/libqxdg|wayland-(shell|decoration)"
)
_CHINESE_FONT = re.compile(r"NotoSans(CJK|SC).*Regular|wqy-microhei")  # their licences let them be passed on


def modules() -> list[str]:
    """All of our own, since some are imported by name."""
    paths = (path.relative_to(STAGE).with_suffix("") for path in STAGE.glob("coilplan/**/*.py"))
    return [".".join(path.parts).removesuffix(".__init__") for path in paths]


def data_files() -> list[tuple[str, str]]:
    sys.path.insert(0, str(STAGE))
    from coilplan.solver.engines._cbc_run import cbc_path

    site = Path(str(distribution("pulp").locate_file(""))).resolve()
    cbc = cbc_path()  # PuLP has one for each system
    borrowed = [cbc, cbc.with_name("coin-license.txt"), *site.glob("qtawesome/fonts/materialdesignicons6*")]
    ours = [path for path in STAGE.rglob("*") if path.is_file() and path.suffix not in (".py", ".pyc")]
    return [
        *((str(path), str(path.parent.relative_to(site))) for path in borrowed),
        *((str(path), str(path.parent.relative_to(STAGE))) for path in ours),
        *(entry for name in _VERSIONED for entry in copy_metadata(name)),
        *([(_chinese_font(), "coilplan/resources/fonts")] if sys.platform == "linux" else []),
    ]


def wanted(binaries: list[Entry], datas: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    """Leave out Qt's unused plugins and translations, and the libraries that only they need."""
    kept = [entry for entry in binaries if not _unused(entry[0])]
    libraries = {Path(place).name.lower(): source for place, source, _ in kept if _only_linked(place)}
    needed: set[str] = set()
    waiting = [source for place, source, _ in kept if not _only_linked(place)]
    while waiting:
        names = {Path(name).name.lower() for name, _ in get_imports(waiting.pop())} & libraries.keys()
        waiting += [libraries[name] for name in names - needed]
        needed |= names
    kept = [entry for entry in kept if not _only_linked(entry[0]) or Path(entry[0]).name.lower() in needed]
    places = {place for place, _, _ in kept}
    return kept, [entry for entry in datas if (entry[1] in places if entry[2] == "SYMLINK" else not _unused(entry[0]))]


def _unused(place: str) -> bool:
    place = Path(place).as_posix()
    if "/plugins/" in place and place.startswith("PySide6/"):
        return not _PLUGINS.search(place)
    if place.endswith(".qm"):
        return not place.endswith("qtbase_zh_CN.qm")
    return "/sboms/" in place or place.endswith(("opengl32sw.dll", ".dist-info/RECORD"))


def _only_linked(place: str) -> bool:
    """A library of Qt or of the system, which nothing loads by name."""
    path = Path(place)
    if sys.platform == "linux" and len(path.parts) == 1:
        return path.name.startswith("lib") and not path.name.startswith("libpython")
    return path.name.startswith(("libQt6", "Qt6"))


def _chinese_font() -> str:
    """Windows always has one, but a Linux system may not."""
    listed = subprocess.run(["fc-list", "--format=%{file}\\n", ":lang=zh-cn"], capture_output=True, text=True)
    fonts = sorted(path for path in listed.stdout.splitlines() if _CHINESE_FONT.search(path))
    return fonts[0] if fonts else sys.exit("The bundle needs a Chinese font. Install the package fonts-noto-cjk.")

"""Gather the licence of everything that is in the bundle, from the packages that it came from."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib.metadata import Distribution, distribution, distributions
from pathlib import Path

_LICENCE = re.compile(r"licen[sc]e|copying|notice", re.IGNORECASE)
_NOTES = """
Qt and PySide6 are used under the GNU LGPL, version 3 (see GNU-LGPL-3.txt). They are unchanged, and separate files in
_internal/PySide6 that you may replace. Their source is at https://download.qt.io/official_releases/.
CBC comes with PuLP, under the Eclipse Public License. Its source is at https://github.com/coin-or/Cbc.
The icons are the Material Design Icons of Pictogrammers, from QtAwesome, under the Apache License 2.0.
"""


def write_licences(folder: Path, sources: Iterable[str | None]) -> None:
    bundled = {Path(source).resolve() for source in sources if source}
    lines = [f"Python {sys.version.split()[0]}: PSF-2.0"]
    python = (Path(sys.base_prefix), Path(sysconfig.get_path("stdlib")))
    _copy([path for place in python for path in place.glob("LICENSE.txt")], folder / "Python")
    for package in sorted(distributions(), key=lambda package: package.name.lower()):
        files = _files(package)
        if package.name.lower() == "pyinstaller" or (package.name != "coilplan" and bundled & set(files)):
            texts = [path for path in files if _LICENCE.search(path.name) and path.suffix not in (".py", ".pyc")]
            _copy(texts or [path for path in files if path.name == "METADATA"], folder / package.name)
            lines.append(f"{package.name} {package.version}: {_terms(package)}")
    for name in _system_packages(bundled):
        _copy(Path("/usr/share/doc", name).glob("copyright"), folder / name)
        lines.append(f"{name}: from the system on which this was built")
    if Path("/usr/share/common-licenses").is_dir():  # Debian's copyright files refer to these
        shutil.copytree("/usr/share/common-licenses", folder / "common-licenses")
    shutil.copy(_lgpl(), folder / "GNU-LGPL-3.txt")
    head = "The software in this folder besides Coilplan. The text of each licence is in the folder of that name.\n\n"
    (folder / "README.txt").write_text(head + "\n".join(lines) + "\n" + _NOTES, encoding="utf-8")


def _files(package: Distribution) -> list[Path]:
    root = Path(str(package.locate_file(""))).resolve()
    return [root / path for path in package.files or ()]


def _terms(package: Distribution) -> str:
    about = package.metadata
    classes = [line.split(" :: ")[-1] for line in about.get_all("Classifier", []) if line.startswith("License")]
    expression: str = about.get_all("License-Expression", [""])[0]
    in_words: str = about.get_all("License", ["see its folder"])[0]
    return expression or ", ".join(classes) or in_words[:60]


def _copy(paths: Iterable[Path], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    texts = {path.read_bytes(): path for path in paths if path.is_file()}
    for text, path in texts.items():
        target = folder / path.name
        target = target.with_name(f"{path.parent.name}-{path.name}") if target.exists() else target
        target.write_bytes(text)


def _system_packages(bundled: set[Path]) -> list[str]:
    if not shutil.which("dpkg-query"):
        return []
    # Debian lists some files under /lib, which is a link to /usr/lib.
    paths = [name for path in bundled if path.is_relative_to("/usr") for name in (str(path), str(path)[4:])]
    owners = subprocess.run(["dpkg-query", "--search", *paths], capture_output=True, text=True).stdout
    return sorted({line.split(":")[0] for line in owners.splitlines() if " " not in line.split(":")[0]})


def _lgpl() -> Path:
    """PySide6's wheels lack the text of their licence. One of the libraries inside setuptools has the same."""
    for path in _files(distribution("setuptools")):
        text = path.read_text(encoding="utf-8") if path.name == "LICENSE" else ""
        if text.split()[:7] == ["GNU", "LESSER", "GENERAL", "PUBLIC", "LICENSE", "Version", "3,"]:
            return path
    sys.exit("No copy of the GNU LGPL 3 was found, and Qt may not be passed on without one.")

"""Where the window keeps its settings, log and recovery copies: in the user's own folder, never beside the program."""

from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

_moved: Path | None = None


def home() -> Path:
    data = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return _moved or Path(data) / "Coilplan"


def move_home(folder: Path | None) -> None:
    """Keep everything in another folder, as tests and screenshots must."""
    global _moved
    _moved = folder


def settings() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)

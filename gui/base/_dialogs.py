"""File dialogs that start where the planner last was, and writing what was chosen."""

import re
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QWidget

from ...model.base._files import CannotSave, replacing
from ...model.base._language import tr
from ...resources import FOLDER
from ._places import settings
from ._widgets import tell


def choose_to_open(parent: QWidget | None, title: str, filters: str, proposed: Path | None = None) -> Path | None:
    dialog = QFileDialog(parent, title, str(proposed.parent if proposed else _last_folder()), filters)
    if proposed:
        dialog.selectFile(proposed.name)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def choose_to_save(parent: QWidget | None, title: str, name: str | Path, filters: str) -> Path | None:
    """`name` is a file name or a whole path. A name typed without a suffix gets that of the chosen filter."""
    proposed = _last_folder() / name
    dialog = QFileDialog(parent, title, str(proposed.parent), filters)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.selectFile(proposed.name)
    dialog.setDefaultSuffix(_suffix(filters))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(_suffix(chosen)))
    return _chosen(dialog)


def choose_picture(parent: QWidget, title: str, name: str) -> Path | None:
    kinds = tr("PNG picture (*.png)"), tr("SVG drawing (*.svg)"), tr("PDF document (*.pdf)")
    return choose_to_save(parent, title, name, ";;".join(kinds))


def write_file(parent: QWidget, path: Path, content: bytes) -> bool:
    """If that fails, say why. An older file is then left whole."""
    try:
        with replacing(path) as stream:
            stream.write(content)
    except CannotSave as error:
        tell(parent, str(error))
        return False
    return True


def remember_folder(path: Path) -> None:
    settings().setValue("folder", str(path.parent))


def _suffix(filters: str) -> str:
    found = re.search(r"\*\.(\w+)", filters)
    return found[1] if found else ""


def _last_folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folders = (Path(str(settings().value("folder", documents))), Path(documents))
    return next((folder for folder in folders if folder.is_dir()), Path.home())


def _chosen(dialog: QFileDialog) -> Path | None:
    # Qt's own dialog, shown where the system has none, lacks these two in its Chinese catalogue.
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, tr("&Look in:"))
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, tr("Files of &type:"))
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path and path.parent.resolve() != FOLDER.resolve():  # the next save must not land among the program's files
        remember_folder(path)
    return path
